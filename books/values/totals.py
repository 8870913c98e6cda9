"""A report's totals and row counts, used as controls: if one disagrees, a row has been lost or changed."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ..findings import Noted, Reason
from ..layout.headings import KEYS, QUANTITIES
from ..layout.odd_rows import TOTAL
from ..layout.table import Table
from ..numbers import read_number
from ..sides import side_of
from .contracts import normal
from .spans import Spans

_AGAIN = "Export the file again."
# Rows that are not in the book, but that a total may or may not count.
_MAY_COUNT = (Reason.OTHER_ASSET, Reason.CANCELLED, Reason.REPEATED, Reason.LOT)
_Wrong = dict[int, tuple[str, str]]  # by row, the column and what is wrong with it


def revive_clients_called_total(table: Table) -> bool:
    """A row whose client is "Total" is a position after all, if no such row totals anything."""
    maybe = table.controls.maybe_totals
    if not maybe or set(maybe) != _called_total(table) or not set(maybe) <= _Totals(table).wrong().keys():
        return False
    revived = table.only(maybe)
    table.live = table.live | revived
    table.aside[Reason.TOTAL] = table.aside[Reason.TOTAL] & ~revived
    table.controls.maybe_totals = []
    message = "'Total' is read as a client, since its rows total nothing above them."
    table.reading.note(Noted.CLIENT_CALLED_TOTAL, message, tuple(f"line {table.lines[row]}" for row in maybe))
    return True


def check_totals(table: Table) -> None:
    controls = table.controls
    if not (controls.totals or controls.maybe_totals or controls.counts):
        return
    _doubt_members_in_totals(table)
    totals = _Totals(table)
    wrong, called_total = totals.wrong(), _called_total(table)
    if not wrong and set(controls.maybe_totals) == called_total and all(map(totals.echoes, called_total)):
        why = "could be a subtotal of the one row above, or a client. Remove the subtotal, or rename the client."
        wrong = dict.fromkeys(called_total, ("client", why))
    for column in {name for name, _ in wrong.values()}:
        table.refuse(table.only([row for row in wrong if wrong[row][0] == column]), column, lambda row: wrong[row][1])
    for row, count in controls.counts.items():
        if count not in totals.counts(row):
            why = f"is in a row that counts {count} rows, but there are {totals.above[row]}. {_AGAIN}"
            table.refuse(table.only([row]), next(iter(table.places)), why)
            break
    if unchecked := [
        f"line {table.lines[row]}" for row in totals.rows if not totals.stated(row) and not totals.is_dashed(row)
    ]:
        message = "some totals hold no readable quantity, so they were not checked."
        table.reading.note(Noted.UNCHECKED_TOTAL, message, tuple(unchecked))


def _doubt_members_in_totals(table: Table) -> None:
    """Where only the totals name the members, their books would be rounded as one."""
    if "member" in table.columns or "member" in table.reading.profile.columns:
        return
    rows = np.array(table.controls.totals, int)
    labels = {
        text: row
        for row, texts in zip(rows.tolist(), table.grid.body.cells(rows), strict=True)
        for text in texts
        if re.search(r"(?i)\b(member|broker|firm)\b", text)
    }
    if len(labels) > 1:
        why = "is one member's total, but no row names its member. Add a member column, or 'Member: ABC' above each."
        table.doubt(table.only(list(labels.values())), why)


def _called_total(table: Table) -> set[int]:
    return {row for row in table.controls.maybe_totals if table.written("client")[row].lower() == "total"}


class _Totals:
    def __init__(self, table: Table) -> None:
        self.table, self.mark = table, table.mark or "."
        self.rows = sorted(table.controls.totals + table.controls.maybe_totals)
        self.counted = np.logical_or.reduce(
            [table.live, *(table.aside[each] for each in _MAY_COUNT if each in table.aside)]
        )
        self.has_others = bool((self.counted & ~table.live).any())
        self.above = np.cumsum(self.counted)  # for each row, how many counted rows there are up to it
        self.codes = {name: table.columns[name].take(self.counted).compact() for name in KEYS if name in table.columns}
        self.known = {name: set(each.texts) - {""} for name, each in self.codes.items()}
        self.written = {name: table.written(name) for name in KEYS}
        self.starts = [np.searchsorted(table.lines[self.counted], lines).tolist() for lines in table.controls.starts]
        self._spans: dict[tuple[str, str, bool], Spans] = {}

    def stated(self, row: int) -> dict[str, Fraction | int]:
        cells = {name: self.table.columns[name][row] for name in QUANTITIES if name in self.table.columns}
        return {name: value for name, text in cells.items() if (value := read_number(text, self.mark)) is not None}

    def is_dashed(self, row: int) -> bool:
        """A total of money, with `--` where the quantities would be."""
        return self.table.column("position")[row] == "--"

    def echoes(self, row: int) -> bool:
        """Whether it only repeats the row above, as a client's position might by chance."""
        end = int(self.above[row])
        last = {name: self._over(name, "net", False).between(end - 1, end) for name in self.stated(row)} if end else {}
        return bool(end) and all(abs(value) == abs(last[name]) for name, value in self.stated(row).items())

    def counts(self, row: int) -> set[int]:
        end, live = int(self.above[row]), int(self.table.live[:row].sum())
        earlier = [int(self.above[each]) for each in self.table.controls.counts if each < row][-1:]
        in_section = {end - start for start in (*earlier, *self._section_starts(end))}
        return {end, live, int(self.above[-1]), end + len(self.rows), *in_section}

    def wrong(self) -> _Wrong:
        wrong: _Wrong = {}
        called_total = _called_total(self.table)
        previous, by_label = 0, dict[str, int]()
        for row, texts in zip(self.rows, self.table.grid.body.cells(np.array(self.rows, int)), strict=True):
            label = next((text for text in texts if TOTAL.search(text)), "")
            end, stated = int(self.above[row]), self.stated(row)
            if not stated and row in called_total:
                wrong[row] = "client", "may be a client, and its row has no quantity. Fill that in, or remove the row."
            for name, value in stated.items():
                starts = {previous, by_label.get(label, 0)} - {end}
                # In a crosstab, a member may hold nothing in one of the contracts.
                is_of_nothing = (
                    not value and previous == end and self.table.header.across and "grand" not in label.lower()
                )
                if not is_of_nothing and value not in self._candidates(row, label, name, starts):
                    first = next(self._candidates(row, label, name, starts))
                    wrong[row] = name, f"is a total, but its rows add up to {first}, so one is lost. {_AGAIN}"
            previous = by_label[label] = end
        return wrong

    def _candidates(self, row: int, label: str, column: str, starts: set[int]) -> Iterator[Fraction | int]:
        """The sums that the total could be, the likeliest first."""
        end, names = int(self.above[row]), self._names(row, label)
        for with_others in (False, True) if self.has_others else (False,):
            for measure in self._measures(row, label, column):
                over = self._over(column, measure, with_others)
                spans = list(over.named(names, end)) if names else []
                if "grand" not in label.lower():
                    starts = starts | self._section_starts(end)
                    spans += [over.between(start, end) for start in sorted(starts, reverse=True) if start or not names]
                if not names or not spans:
                    spans += [over.between(0, end or len(over.amounts))]
                yield from spans
                if "short" in (column, measure):
                    yield from (-span for span in spans)

    def _section_starts(self, end: int) -> set[int]:
        """For each kind of heading, where the section that ends here began."""
        return {starts[before - 1] for starts in self.starts if (before := bisect_left(starts, end))}

    def _over(self, column: str, measure: str, with_others: bool) -> Spans:
        if (column, measure, with_others) not in self._spans:
            amounts = np.where(self.table.live | with_others, self.table.amounts[column], 0)
            if with_others and Reason.OTHER_ASSET in self.table.aside:
                amounts = amounts.astype(object)  # a fund's units need not be whole
                for row in np.flatnonzero(self.table.aside[Reason.OTHER_ASSET]).tolist():
                    amounts[row] = read_number(self.table.columns[column][row], self.mark) or 0
            amounts = amounts[self.counted]
            by_side = {"long": np.maximum(amounts, 0), "short": np.maximum(-amounts, 0), "gross": np.abs(amounts)}
            self._spans[column, measure, with_others] = Spans(self.codes, by_side.get(measure, amounts))
        return self._spans[column, measure, with_others]

    def _measures(self, row: int, label: str, column: str) -> list[str]:
        if word := re.search(r"long|short|gross", label.lower()):
            return [word[0] if column == "position" else "net"]
        if column == "position" and (
            dealt := re.search(r"\b(buys|bought|purchases)|\b(sells|sold|sales)", label.lower())
        ):
            return ["long" if dealt[1] else "short"]
        if "side" in self.table.places and (side := side_of(self.table.written("side")[row])):
            return ["long" if side > 0 else "short"]
        # A spreadsheet's own sum of an unsigned column is the gross.
        return ["net", "gross"] if "side" in (*self.table.places, *self.table.origins) else ["net"]

    def _names(self, row: int, label: str) -> dict[str, str]:
        """The member, client and contract that a total says it is for."""
        rest = re.sub(r"(?i)^(member|client|account|contract)\b", "", TOTAL.sub("", label).strip(" :-()")).strip(" :")
        names: dict[str, str] = {}
        for name, known in self.known.items():
            own = self.written[name][row]
            for text in (own, rest):
                code = normal(text) if name == "contract" else text
                if code in known and (text == own or code not in names.values()):
                    names[name] = code
                    break
        return names
