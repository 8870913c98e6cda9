"""The tables of a side file, on every sheet, with an account of what lies outside them."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from ...calculator import ExdateError
from .. import dates, limits
from ..cells import is_rule, tidy
from ..files import Stored
from ..findings import Reason
from ..formats.detect import open_sheets
from ..formats.sheet import Row, Sheet
from ..layout.header import is_foreign_header
from ..layout.headings import HOLDINGS, Vocabulary, candidates
from ..layout.labels import is_code
from ..layout.odd_rows import TOTAL
from ..layout.table import sheet_place
from ..numbers import is_number
from ..options import Profile
from ..scope import Scope

Layouts = Sequence[tuple[str, ...]]  # the sets of columns that a header may have, the best first
SERIES = ("expiry", "strike", "option_type")
KEYS = ("member", "contract", "date", *SERIES)
_PRICE = "(settlement|settle|closing|close|mtm)?(price|px|settlement|close|mtm)"
_INTEREST = "(openint(erest)?|oi)"
_KNOWN: Vocabulary = {
    **{name: HOLDINGS[name] for name in ("member", *SERIES)},
    **{side: (*HOLDINGS[side], f"{side}{_INTEREST}|{_INTEREST}{side}") for side in ("long", "short")},
    "contract": (*HOLDINGS["contract"], "series"),
    "date": ("trad(e|ing)(date|day)|" + HOLDINGS["date"][0], *HOLDINGS["date"][1:]),
    "open_interest": (f"(total|market|closing)?{_INTEREST}",),
    "ldt_price": (f"ldt({_PRICE})?|{_PRICE}(at|on)?ldt",),
    "ex_date_price": (f"ex(date)?{_PRICE}|{_PRICE}(at|on)?exdate",),
}
_OF_INTEREST = re.compile(r"open.?int|\boi\b", re.I)


@dataclass(eq=False)
class SideTable:
    """The rows under one header."""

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


class SideTables:
    def __init__(self, file: Stored, profile: Profile, scope: Scope, layouts: Layouts) -> None:
        self.profile, self.scope, self.layouts = profile, scope, layouts
        self.tables: list[SideTable] = []
        self.rows: list[SideRow] = []
        self.skipped: list[tuple[SideRow, Reason]] = []
        self.left_out: list[str] = []  # whole sheets and tables, each with its reason
        for sheet in self._chosen(open_sheets(file.name, file.content, profile.encoding)):
            self._read(sheet)
        if not self.tables:
            forms = " or ".join(",".join(layout) for layout in reversed(layouts))
            raise ExdateError(
                f"{file.name} has no header with one column each for {forms}. "
                f"Head the columns so, or name one, as in --column {layouts[-1][-1]}=HEADING."
            )

    def _chosen(self, sheets: list[Sheet]) -> list[Sheet]:
        if any(sheet.delimiter for sheet in sheets):  # rival ways to cut one text
            return list(islice(filter(self._has_a_header, sheets), 1))
        # The profile may be the one for the position files, so a name in it is tried, not required.
        named = [sheet for sheet in sheets if str(sheet.name).casefold() == (self.profile.sheet or "").casefold()]
        if named:
            others = [sheet.name for sheet in sheets if sheet not in named]
            self.left_out += [f"sheet {name!r}: another was chosen with --sheet" for name in others]
        return named or sheets

    def _has_a_header(self, sheet: Sheet) -> bool:
        with suppress(ExdateError):  # quotes look broken under the wrong delimiter
            return any(self._table_at(sheet, row) for row in islice(_filled(sheet), limits.HEADER_ROWS))
        return False

    def _table_at(self, sheet: Sheet, row: Row) -> SideTable | None:
        line, cells = row
        if any(map(is_number, cells)):
            return None
        found = candidates(cells, Profile(), _KNOWN) | candidates(cells, self.profile, _KNOWN)
        for layout in self.layouts:
            if all(len(found.get(name, ())) == 1 for name in layout):
                optional = SERIES if "ldt_price" in layout else (*SERIES, "date")  # prices are of two days
                present = [name for name in optional if name in found and self.profile.columns.get(name) != ""]
                return SideTable(sheet, line, list(cells), {name: found[name][0] for name in (*layout, *present)})
        return None

    def _read(self, sheet: Sheet) -> None:
        text_lines: list[Row] = []
        table: SideTable | None = None
        other_header: Sequence[str] = ()  # of a table that is none of ours
        for line, cells in _filled(sheet):
            if table and cells == table.header:
                self.skipped.append((SideRow(table, line, {}), Reason.REPEATED_HEADER))
            elif found := self._table_at(sheet, (line, cells)):
                table, found.text_lines = found, text_lines
                self.tables.append(table)
            elif is_foreign_header(cells, after_a_gap=False):
                if table:
                    self.left_out.append(f"{sheet_place(sheet)}, the table from line {line}: it has no such header")
                table, other_header = None, cells
            elif table is None:
                self._refuse_lost_interest(sheet, (line, cells), other_header)
                text_lines.append((line, cells))
            elif self._sort(table, line, cells) == Reason.TEXT:
                text_lines.append((line, cells))
        if not any(each.sheet is sheet for each in self.tables):
            self.left_out.append(f"sheet {sheet.name!r}: it has no such header")

    def _sort(self, table: SideTable, line: int, cells: Sequence[str]) -> Reason | None:
        row = SideRow(table, line, {name: tidy(cells[n]) if n < len(cells) else "" for name, n in table.places.items()})
        if reason := _why_skipped(row, cells):
            self.skipped.append((row, reason))
        else:
            self.rows.append(row)
        beyond = max(table.places.values()) + 1  # a second table may stand beside this one
        self._refuse_lost_interest(table.sheet, (line, cells[beyond:]), table.header[beyond:])
        return reason

    def _refuse_lost_interest(self, sheet: Sheet, row: Row, header: Sequence[str]) -> None:
        """A contract that both this file and the book lacked would pass unseen."""
        line, cells = row
        if "open_interest" not in self.layouts[-1] or not any(map(_OF_INTEREST.search, header)):
            return
        if any(map(is_number, cells)) and (code := next(filter(self.scope.covers, filter(is_code, cells)), None)):
            raise ExdateError(
                f"{sheet_place(sheet)}, line {line}: {code} has open interest under a header that we do not know. "
                "Put it under the header contract,open_interest."
            )


def _filled(sheet: Sheet) -> Iterable[Row]:
    rows = ((line, [cell.strip() for cell in cells]) for line, cells in sheet.checked_rows())
    return ((line, cells) for line, cells in rows if not is_rule("".join(cells)))


def _why_skipped(row: SideRow, written: Sequence[str]) -> Reason | None:
    table, cells = row.table, row.cells
    labels = [cells.get(name, "") for name in KEYS] if cells["contract"] else written
    if any(map(TOTAL.search, labels)):
        return Reason.TOTAL
    if table.sheet.delimiter and any(cell.strip() for cell in written[len(table.header) :]):
        raise row.bad("contract", "is on a line with more cells than the header. Put quotes round them.")
    has_figure = any(is_number(text) for name, text in cells.items() if name not in KEYS)
    if has_figure and not cells["contract"]:
        raise row.bad("contract", "is blank. Fill in the contract code.")
    is_a_contract = is_code(cells["contract"]) or (cells["contract"] and dates.readings(cells.get("expiry", "")))
    return None if has_figure or is_a_contract else Reason.TEXT
