"""A table of figures by contract, read with the same formats, headings and number rules as a book."""

import hashlib
from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ...calculator import ExdateError
from .. import dates, limits
from ..book import Source
from ..cells import is_rule, tidy
from ..files import Positions, Stored, load_files
from ..findings import Reason
from ..formats.detect import open_sheets
from ..formats.sheet import Row, Sheet
from ..layout.headings import HOLDINGS, Vocabulary, candidates
from ..layout.labels import is_code
from ..layout.odd_rows import TOTAL
from ..layout.table import sheet_place
from ..numbers import doubtful_mark, is_number, read_number
from ..options import Profile, Wanted
from ..scope import Scope
from .contracts import joined_code
from .marks import AMBIGUOUS, MARKS, mark_by_habit, only_mark
from .quantities import fault_of

_PRICE = "(settlement|settle|closing|close|mtm)?(price|px|settlement|close|mtm)"
_SERIES = ("expiry", "strike", "option_type")
_KNOWN: Vocabulary = {
    **{name: HOLDINGS[name] for name in ("member", "contract", "long", "short", *_SERIES)},
    "date": ("trad(e|ing)(date|day)|" + HOLDINGS["date"][0], *HOLDINGS["date"][1:]),
    "open_interest": ("(total|market)?openint(erest)?|oi",),
    "ldt_price": (f"ldt({_PRICE})?|{_PRICE}(at|on)?ldt",),
    "ex_date_price": (f"ex(date)?{_PRICE}|{_PRICE}(at|on)?exdate",),
}
_KEYS = ("member", "contract", "date", *_SERIES)


@dataclass(eq=False)
class SideTable:
    """One sheet's part of the file."""

    sheet: Sheet
    line: int  # of its header
    header: list[str]
    places: dict[str, int]
    text_lines: list[Row] = field(default_factory=list)  # its titles, headings and footers

    @property
    def headings(self) -> dict[str, str]:
        return {name: self.header[place] for name, place in self.places.items()}


class SideRow(NamedTuple):
    table: SideTable
    line: int
    cells: dict[str, str]  # by column

    def bad(self, name: str, why: str) -> ExdateError:
        shown = repr(self.cells[name][:60]) if self.cells[name] else "the cell"
        place = f"{sheet_place(self.table.sheet)}, line {self.line}, column {self.table.headings[name]}"
        return ExdateError(f"{place}: {shown} {why}")


class SideFile:
    """Every sheet whose header fits one of `layouts`."""

    def __init__(
        self, given: Positions, profile: Profile | None, wanted: Wanted | None, layouts: Sequence[tuple[str, ...]]
    ) -> None:
        self.file, *others = load_files(given)
        if others:
            raise ExdateError(f"{others[0].name} is a second file of {layouts[-1][-1]}. Put all the rows in one file.")
        self.profile, self.scope = profile or Profile(), Scope(wanted or Wanted())
        self.tables, self.other_sheets = _find_tables(self.file, self.profile, layouts)
        self.rows: list[SideRow] = []
        self.skipped: list[tuple[SideRow, Reason]] = []
        for table in self.tables:
            self._read(table)
        texts = [text for row in self.rows for name, text in row.cells.items() if name not in _KEYS]
        first = self.tables[0]
        delimiter = first.sheet.delimiter
        self.mark = MARKS.get(self.profile.decimal or "") or only_mark(texts) or mark_by_habit(delimiter, texts)
        if not self.mark and delimiter == "," and "ldt_price" in first.places:
            self.mark = "."
        expiries = {row.cells.get("expiry", "") for row in self.rows}
        self._date_order = self.profile.date_order or dates.proven_order(expiries)

    @property
    def source(self) -> Source:
        first = self.tables[0]
        skipped: dict[str, list[int]] = {}
        elsewhere = []
        for row, reason in sorted(self.skipped, key=lambda each: each[0].line):
            if row.table is first:
                skipped.setdefault(reason.value, []).append(row.line)
            else:
                elsewhere.append(f"sheet {row.table.sheet.name!r}, line {row.line}: {reason}")
        return Source(
            name=self.file.name,
            sha256=hashlib.sha256(self.file.content).hexdigest(),
            format=first.sheet.format,
            encoding=first.sheet.encoding,
            sheet=first.sheet.name,
            header_line=first.line,
            columns=first.headings,
            ignored_columns=[cell for n, cell in enumerate(first.header) if cell and n not in first.places.values()],
            decimal=next((word for word, mark in MARKS.items() if mark == self.mark), None),
            rows_read=len(self.rows),
            rows_skipped=len(self.skipped),
            skipped=skipped,
            sheets=[table.sheet.name for table in self.tables if table.sheet.name],
            set_aside=self.other_sheets + elsewhere,
        )

    def set_aside(self, test: Callable[[SideRow], bool], reason: Reason) -> None:
        self.skipped += [(row, reason) for row in self.rows if test(row)]
        self.rows = [row for row in self.rows if not test(row)]

    def is_anothers(self, row: SideRow) -> bool:
        """Whether the row is plainly on some other share, so that nothing in it can matter."""
        code = row.cells["contract"]
        return bool(self.scope.codes) and not (self.scope.has_code(code) or self.scope.has_name(code))

    def code(self, row: SideRow) -> str:
        """With any expiry, strike and option type from columns of their own."""
        code, column, fault = joined_code(row.cells, self._date_order, self.mark, self.scope)
        if fault:
            raise row.bad(column, fault)
        return code

    def count(self, row: SideRow, name: str) -> int:
        text = row.cells[name]
        fault = fault_of(text, self.mark or ".") if text else "is blank, and a blank is not zero. Fill it in."
        if not self.mark and doubtful_mark(text):
            fault = AMBIGUOUS
        if fault:
            raise row.bad(name, fault)
        count = int(read_number(text, self.mark or ".") or 0)
        if count < 0 and name != "short":
            raise row.bad(name, "is negative. Write the number of contracts.")
        return abs(count)

    def price(self, row: SideRow, name: str) -> Fraction | None:
        text = row.cells[name]
        if not text.strip("-"):
            return None
        if not self.mark and doubtful_mark(text):
            raise row.bad(name, AMBIGUOUS)
        price = read_number(text, self.mark or ".")
        if price is None or price < 0:
            raise row.bad(name, "is not a price. Write it in rand, such as 238.13, or leave it blank.")
        return Fraction(price)

    def _read(self, table: SideTable) -> None:
        for line, written in table.sheet.checked_rows():
            if line < table.line:
                table.text_lines.append((line, written))
            elif line > table.line and not is_rule("".join(written)):
                cells = {name: tidy(written[n]) if n < len(written) else "" for name, n in table.places.items()}
                row = SideRow(table, line, cells)
                if (reason := _why_skipped(row, written)) is None:
                    self.rows.append(row)
                    continue
                self.skipped.append((row, reason))
                if reason == Reason.TEXT:
                    table.text_lines.append((line, written))


def _why_skipped(row: SideRow, written: Sequence[str]) -> Reason | None:
    table, cells = row.table, row.cells
    if cells == table.headings:
        return Reason.REPEATED_HEADER
    if any(TOTAL.search(cells.get(name, "")) for name in _KEYS):
        return Reason.TOTAL
    if table.sheet.delimiter and any(cell.strip() for cell in written[len(table.header) :]):
        raise row.bad("contract", "is on a line with more cells than the header. Put quotes round them.")
    has_figure = any(is_number(text) for name, text in cells.items() if name not in _KEYS)
    if has_figure and not cells["contract"]:
        raise row.bad("contract", "is blank. Fill in the contract code.")
    is_a_contract = is_code(cells["contract"]) or (cells["contract"] and dates.readings(cells.get("expiry", "")))
    return None if has_figure or is_a_contract else Reason.TEXT


def _find_tables(
    file: Stored, profile: Profile, layouts: Collection[tuple[str, ...]]
) -> tuple[list[SideTable], list[str]]:
    """The tables, and why each other sheet is left out."""
    sheets = open_sheets(file.name, file.content, profile.encoding)
    # The profile may be the one for the position files, so a name in it is tried, not required.
    chosen = [sheet for sheet in sheets if profile.sheet and str(sheet.name).casefold() == profile.sheet.casefold()]
    tables = []
    for sheet in chosen or sheets:
        # Quotes look broken under the wrong delimiter.
        with suppress(ExdateError) if sheet.delimiter else nullcontext():
            if table := _table_in(sheet, profile, layouts):
                tables.append(table)
        if tables and sheet.delimiter:
            break  # the others are rival ways to cut the same text
    if not tables:
        forms = " or ".join(",".join(layout) for layout in reversed(list(layouts)))
        raise ExdateError(f"{file.name} has no header with one column each for {forms}. Head the columns so.")
    why = "another was chosen with --sheet" if chosen else "it has no such header"
    used = {table.sheet.name for table in tables}
    return tables, [f"sheet {sheet.name!r}: {why}" for sheet in sheets if sheet.name not in used]


def _table_in(sheet: Sheet, profile: Profile, layouts: Collection[tuple[str, ...]]) -> SideTable | None:
    for line, written in islice((row for row in sheet.checked_rows() if any(row[1])), limits.HEADER_ROWS):
        cells = [cell.strip() for cell in written]
        found = candidates(cells, Profile(), _KNOWN) | candidates(cells, profile, _KNOWN)
        layout = next((each for each in layouts if all(len(found.get(name, ())) == 1 for name in each)), None)
        if layout:
            optional = _SERIES if "ldt_price" in layout else (*_SERIES, "date")  # prices are of two days
            present = [name for name in optional if name in found and profile.columns.get(name) != ""]
            return SideTable(sheet, line, cells, {name: found[name][0] for name in (*layout, *present)})
    return None
