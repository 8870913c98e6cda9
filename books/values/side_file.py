"""A table of figures by contract, read with the same formats, headings and number rules as a book."""

import hashlib
from collections.abc import Callable
from fractions import Fraction

from ...calculator import ExdateError
from .. import dates
from ..book import Source
from ..files import Positions, load_files
from ..findings import Reason
from ..layout.table import sheet_place
from ..numbers import doubtful_mark, read_number
from ..options import Profile, Wanted
from ..scope import Scope
from .contracts import joined_code
from .marks import AMBIGUOUS, MARKS, mark_by_habit, only_mark
from .quantities import fault_of
from .side_tables import KEYS, Layouts, SideRow, SideTables


class SideFile:
    """Every table whose header fits one of `layouts`."""

    def __init__(self, given: Positions, profile: Profile | None, wanted: Wanted | None, layouts: Layouts) -> None:
        self.file, *others = load_files(given)
        if others:
            raise ExdateError(f"{others[0].name} is a second file of {layouts[-1][-1]}. Put all the rows in one file.")
        self.profile, self.scope = profile or Profile(), Scope(wanted or Wanted())
        found = SideTables(self.file, self.profile, self.scope, layouts)
        self.tables, self.rows, self.skipped, self.left_out = found.tables, found.rows, found.skipped, found.left_out
        texts = [text for row in self.rows for name, text in row.cells.items() if name not in KEYS]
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
            if row.table.sheet is first.sheet:
                skipped.setdefault(reason.value, []).append(row.line)
            else:
                elsewhere.append(f"{sheet_place(row.table.sheet)}, line {row.line}: {reason}")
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
            sheets=list(dict.fromkeys(table.sheet.name for table in self.tables if table.sheet.name)),
            set_aside=self.left_out + elsewhere,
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
        if text.strip("-").lower() in ("", "n/a"):
            return None
        if not self.mark and doubtful_mark(text):
            raise row.bad(name, AMBIGUOUS)
        price = read_number(text, self.mark or ".")
        if price is None or price < 0:
            raise row.bad(name, "is not a price. Write it in rand, such as 238.13, or leave it blank.")
        return Fraction(price)
