"""A report's totals and row counts, used as controls: if one disagrees, a row has been lost or changed."""

import re
from collections.abc import Iterator

import numpy as np

from ..calculator.contracts import parse_contract
from ..calculator.findings import Finding
from .cells import Cells
from .codes import Codes, Ints, combinations, sums
from .furniture import TOTAL, Furniture
from .numbers import read_number
from .quantities import QUANTITIES, SIDES

_AGAIN = "Export the file again."
_Group = tuple[dict[tuple[str, ...], int], Ints, Ints]  # its number by codes; each row's number; each run's start


class _Sums:
    """Sums over the spans that a total could cover, each found without another pass over the rows."""

    def __init__(self, codes: dict[str, Codes], amounts: Ints) -> None:
        self.codes, self.amounts = codes, amounts
        self.running = np.concatenate([[0], np.cumsum(amounts)])
        self._groups: dict[tuple[str, ...], tuple[_Group, Ints]] = {}

    def between(self, start: int, end: int) -> int:
        return int(self.running[end] - self.running[start])

    def named(self, names: dict[str, str], end: int) -> Iterator[int]:
        """Over the run of such rows just above, and over all such rows."""
        (numbers, index, starts), totals = self._grouped(tuple(names))
        number = numbers.get(tuple(names.values()))
        if number is not None:
            if end and index[end - 1] == number:
                yield self.between(starts[end - 1], end)
            yield int(totals[number])

    def _grouped(self, columns: tuple[str, ...]) -> tuple[_Group, Ints]:
        if columns not in self._groups:
            values, index = combinations([self.codes[column] for column in columns])
            totals = sums(index, self.amounts, len(values))
            starts = np.maximum.accumulate(np.where(np.diff(index, prepend=-1) != 0, np.arange(len(index)), 0))
            self._groups[columns] = ({value: n for n, value in enumerate(values)}, index, starts), totals
        return self._groups[columns]


class Controls:
    def __init__(self, cells: Cells, found: Furniture, contracts: Codes, read: dict[str, Ints], mark: str) -> None:
        self.cells, self.found, self.mark = cells, found, mark
        codes = {name: cells.columns[name] for name in ("member", "client") if name in cells.columns}
        self.codes = {name: each.take(found.live).compact() for name, each in (codes | {"contract": contracts}).items()}
        self.known = {name: set(each.texts) - {""} for name, each in self.codes.items()}
        self.read = {name: amounts[found.live] for name, amounts in read.items()}
        self.above = np.cumsum(found.live)
        self._sums: dict[tuple[str, str], _Sums] = {}

    def check(self) -> list[Finding]:
        """Refuse the totals that disagree. Rows that prove to be clients called "Total" become positions again."""
        rows = sorted(self.found.totals + self.found.maybe_totals)
        wrong: dict[int, tuple[str, str]] = {}
        unread, previous, by_label = [], 0, dict[str, int]()
        called_total = {row for row in self.found.maybe_totals if self.cells.columns["client"][row].lower() == "total"}
        echoes = set()  # rows that only repeat the row above, as a client's position might by chance
        for row, texts in zip(rows, self.cells.body.cells(np.array(rows, int)), strict=True):
            label = next((text for text in texts if TOTAL.search(text)), "")
            end = int(self.above[row])
            stated = {
                name: value
                for name in QUANTITIES
                if name in self.cells.columns
                and (value := read_number(self.cells.columns[name][row], self.mark)) is not None
            }
            if not stated and row in called_total:
                wrong[row] = "client", "may be a client, and its row has no quantity. Fill that in, or remove the row."
            elif not stated:
                unread.append(int(self.cells.body.lines[row]))
            if end and all(abs(value) == abs(int(self.read[name][end - 1])) for name, value in stated.items()):
                echoes.add(row)
            for name, value in stated.items():
                candidates = list(self._candidates(row, label, name, {previous, by_label.get(label, 0)} - {end}))
                if value not in candidates:
                    wrong[row] = name, f"is a total, but its rows add up to {candidates[0]}, so one is lost. {_AGAIN}"
            previous = by_label[label] = end
        findings = self._clients_called_total(called_total, wrong)
        if not wrong and set(self.found.maybe_totals) == called_total and called_total <= echoes:
            why = "could be a subtotal of the one row above, or a client. Remove the subtotal, or rename the client."
            wrong = dict.fromkeys(called_total, ("client", why))
        for column in {name for name, _ in wrong.values()}:
            bad = np.isin(np.arange(len(self.above)), [row for row in wrong if wrong[row][0] == column])
            self.cells.refuse(bad, column, lambda row: wrong[row][1])
        for row, count in self.found.counts.items():
            if count not in (self.above[row], self.above[-1], self.above[row] + len(rows)):
                why = f"is in a row that counts {count} rows, but there are {self.above[row]}. {_AGAIN}"
                self.cells.refuse(np.arange(len(self.above)) == row, next(iter(self.cells.columns)), why)
                break
        if unread:
            message = f"{self.cells.sheet.file}: some totals hold no readable quantity, so they were not checked."
            findings.append(Finding("unchecked-total", message, tuple(f"line {line}" for line in unread)))
        return findings

    def _clients_called_total(self, called_total: set[int], wrong: dict[int, tuple[str, str]]) -> list[Finding]:
        maybe = self.found.maybe_totals
        if not maybe or set(maybe) != called_total or any(row not in wrong for row in maybe):
            return []
        self.found.live[maybe] = True
        self.found.skipped["total"] = self.found.totals
        self.found.maybe_totals = []
        # The other totals must now be met with these rows counted.
        wrong.clear()
        message = f"{self.cells.sheet.file}: 'Total' is read as a client, since its rows total nothing above them."
        return [Finding("client-called-total", message, tuple(f"line {self.cells.body.lines[row]}" for row in maybe))]

    def _candidates(self, row: int, label: str, column: str, starts: set[int]) -> Iterator[int]:
        end = int(self.above[row])
        names = self._names(row, label)
        for measure in self._measures(row, label, column):
            if (column, measure) not in self._sums:
                amounts = self.read[column]
                by_side = {"long": np.maximum(amounts, 0), "short": np.maximum(-amounts, 0), "gross": np.abs(amounts)}
                self._sums[column, measure] = _Sums(self.codes, by_side.get(measure, amounts))
            over = self._sums[column, measure]
            spans = list(over.named(names, end)) if names else []
            if "grand" not in label.lower():
                spans += [over.between(start, end) for start in sorted(starts, reverse=True) if start or not names]
            if not names or not spans:
                spans += [over.between(0, end or len(over.amounts))]
            yield from spans
            if "short" in (column, measure):
                yield from (-span for span in spans)

    def _measures(self, row: int, label: str, column: str) -> list[str]:
        side = SIDES.get(self.cells.columns["side"][row].lower()) if "side" in self.cells.columns else None
        if word := re.search(r"long|short|gross", label.lower()):
            return [word[0] if column == "position" else "net"]
        if side:
            return ["long" if side > 0 else "short"]
        # A spreadsheet's own sum of an unsigned column is the gross.
        return ["net", "gross"] if "side" in self.cells.columns else ["net"]

    def _names(self, row: int, label: str) -> dict[str, str]:
        """The member, client and contract that a total says it is for."""
        rest = re.sub(r"(?i)^(member|client|contract)\b", "", TOTAL.sub("", label).strip(" :-()")).strip(" :")
        names: dict[str, str] = {}
        for name, known in self.known.items():
            own = self.cells.columns[name][row]
            for text in (own, rest):
                text = str(parse_contract(text)) if name == "contract" else text
                if text in known and (text == own or text not in names.values()):
                    names[name] = text
                    break
        return names
