"""A small table of figures by contract, read with the same formats, headings and number rules as a book."""

import hashlib
from collections.abc import Collection, Sequence
from contextlib import nullcontext, suppress
from fractions import Fraction
from itertools import islice

from ...calculator import ExdateError
from .. import limits
from ..book import Source
from ..cells import is_rule, tidy
from ..files import Positions, Stored, load_files
from ..findings import Reason
from ..formats.detect import open_sheets
from ..formats.sheet import Sheet
from ..layout.headings import HOLDINGS, Vocabulary, candidates
from ..layout.labels import is_code
from ..layout.odd_rows import TOTAL
from ..layout.table import sheet_place
from ..numbers import doubtful_mark, is_number, read_number
from ..options import Profile
from .marks import AMBIGUOUS, MARKS, mark_by_habit, only_mark
from .quantities import fault_of

_PRICE = "(settlement|settle|closing|close|mtm)?(price|px|settlement|close|mtm)"
_KNOWN: Vocabulary = {
    **{name: HOLDINGS[name] for name in ("member", "contract", "long", "short")},
    "date": ("trad(e|ing)(date|day)|" + HOLDINGS["date"][0], *HOLDINGS["date"][1:]),
    "open_interest": ("(total|market)?openint(erest)?|oi",),
    "ldt_price": (f"ldt({_PRICE})?|{_PRICE}(at|on)?ldt",),
    "ex_date_price": (f"ex(date)?{_PRICE}|{_PRICE}(at|on)?exdate",),
}
_KEYS = ("member", "contract", "date")


class SideFile:
    """One table, under the first of `layouts` that a header fits."""

    def __init__(self, given: Positions, profile: Profile | None, layouts: Sequence[tuple[str, ...]]) -> None:
        self.file, *others = load_files(given)
        if others:
            raise ExdateError(f"{others[0].name} is a second file of {layouts[-1][-1]}. Put all the rows in one file.")
        self.profile = profile = profile or Profile()
        self.sheet, self.header_line, self.header, places = _find_header(self.file, profile, layouts)
        self.headings = {name: self.header[place] for name, place in places.items()}
        self.unused = [cell for place, cell in enumerate(self.header) if cell and place not in places.values()]
        self.rows: list[tuple[int, dict[str, str]]] = []
        self.text_lines: list[tuple[int, Sequence[str]]] = []  # titles and headings
        self.skipped: dict[str, list[int]] = {}
        for line, written in self.sheet.checked_rows():
            if line < self.header_line:
                self.text_lines.append((line, written))
            elif line > self.header_line and not is_rule("".join(written)):
                row = {name: tidy(written[place]) if place < len(written) else "" for name, place in places.items()}
                self._sort_row(line, row, written)
        texts = [text for _, row in self.rows for name, text in row.items() if name not in _KEYS]
        self.mark = MARKS.get(profile.decimal or "") or only_mark(texts) or mark_by_habit(self.sheet.delimiter, texts)
        if not self.mark and self.sheet.delimiter == "," and "ldt_price" in places:
            self.mark = "."

    @property
    def source(self) -> Source:
        return Source(
            name=self.file.name,
            sha256=hashlib.sha256(self.file.content).hexdigest(),
            format=self.sheet.format,
            encoding=self.sheet.encoding,
            sheet=self.sheet.name,
            header_line=self.header_line,
            columns=self.headings,
            ignored_columns=self.unused,
            decimal=next((word for word, mark in MARKS.items() if mark == self.mark), None),
            rows_read=len(self.rows),
            rows_skipped=sum(map(len, self.skipped.values())),
            skipped=self.skipped,
        )

    def set_aside(self, lines: Collection[int], reason: Reason) -> None:
        if gone := set(lines):
            self.rows = [(line, row) for line, row in self.rows if line not in gone]
            self.skipped.setdefault(reason.value, []).extend(sorted(gone))

    def _sort_row(self, line: int, row: dict[str, str], written: Sequence[str]) -> None:
        reason = self._why_skipped(line, row, written)
        if reason is None:
            self.rows.append((line, row))
            return
        self.skipped.setdefault(reason.value, []).append(line)
        if reason == Reason.TEXT:
            self.text_lines.append((line, written))

    def _why_skipped(self, line: int, row: dict[str, str], written: Sequence[str]) -> Reason | None:
        if row == self.headings:
            return Reason.REPEATED_HEADER
        if any(TOTAL.search(row.get(name, "")) for name in _KEYS):
            return Reason.TOTAL
        if self.sheet.delimiter and any(cell.strip() for cell in written[len(self.header) :]):
            raise self.bad(
                line, row, "contract", "is on a line with more cells than the header. Put quotes round them."
            )
        has_figure = any(is_number(text) for name, text in row.items() if name not in _KEYS)
        if has_figure and not row["contract"]:
            raise self.bad(line, row, "contract", "is blank. Fill in the contract code.")
        return None if has_figure or is_code(row["contract"]) else Reason.TEXT

    def bad(self, line: int, row: dict[str, str], name: str, why: str) -> ExdateError:
        shown = repr(row[name][:60]) if row[name] else "the cell"
        return ExdateError(f"{sheet_place(self.sheet)}, line {line}, column {self.headings[name]}: {shown} {why}")

    def count(self, line: int, row: dict[str, str], name: str) -> int:
        fault = fault_of(row[name], self.mark or ".") if row[name] else "is blank, and a blank is not zero. Fill it in."
        if not self.mark and doubtful_mark(row[name]):
            fault = AMBIGUOUS
        if fault:
            raise self.bad(line, row, name, fault)
        count = int(read_number(row[name], self.mark or ".") or 0)
        if count < 0 and name != "short":
            raise self.bad(line, row, name, "is negative. Write the number of contracts.")
        return abs(count)

    def price(self, line: int, row: dict[str, str], name: str) -> Fraction | None:
        if not row[name].strip("-"):
            return None
        if not self.mark and doubtful_mark(row[name]):
            raise self.bad(line, row, name, AMBIGUOUS)
        price = read_number(row[name], self.mark or ".")
        if price is None or price < 0:
            raise self.bad(line, row, name, "is not a price. Write it in rand, such as 238.13, or leave it blank.")
        return Fraction(price)


def _find_header(
    file: Stored, profile: Profile, layouts: Sequence[tuple[str, ...]]
) -> tuple[Sheet, int, list[str], dict[str, int]]:
    sheets = open_sheets(file.name, file.content, profile.encoding)
    # The profile may be the one for the position files, so a name in it is tried, not required.
    chosen = [sheet for sheet in sheets if profile.sheet and str(sheet.name).casefold() == profile.sheet.casefold()]
    for sheet in chosen or sheets:
        with (
            suppress(ExdateError) if sheet.delimiter else nullcontext()
        ):  # quotes look broken under the wrong delimiter
            for line, written in islice((row for row in sheet.checked_rows() if any(row[1])), limits.HEADER_ROWS):
                cells = [cell.strip() for cell in written]
                found = candidates(cells, Profile(), _KNOWN) | candidates(cells, profile, _KNOWN)
                layout = next((each for each in layouts if all(len(found.get(name, ())) == 1 for name in each)), None)
                if layout:
                    dated = ["date"] if "date" in found and "ldt_price" not in layout else []  # prices are of two days
                    return sheet, line, cells, {name: found[name][0] for name in (*layout, *dated)}
    forms = " or ".join(",".join(layout) for layout in reversed(layouts))
    raise ExdateError(f"{file.name} has no header with one column each for {forms}. Head the columns so.")
