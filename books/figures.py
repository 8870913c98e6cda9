"""The small side files: open interest, and settlement prices."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeVar

from ..calculator import ExdateError
from .book import Source, StatedDay
from .files import Positions, Stored
from .findings import Reason
from .layout.odd_rows import TOTAL
from .layout.table import sheet_place
from .options import Profile, Wanted
from .values.side_days import keep_one_day
from .values.side_file import SideFile
from .values.side_tables import SideRow


@dataclass(frozen=True)
class Interest:
    """The market's open interest in a contract, which is both its longs and its shorts; or one member's totals."""

    member: str | None  # None for the whole market
    contract: str
    long: int
    short: int  # a size, never negative
    line: int


@dataclass(frozen=True)
class Price:
    contract: str
    ldt_price: Fraction | None
    ex_date_price: Fraction | None
    line: int


@dataclass(frozen=True)
class OpenInterest:
    source: Source
    files: tuple[Stored, ...]
    rows: tuple[Interest, ...]
    days: tuple[StatedDay, ...]


@dataclass(frozen=True)
class Prices:
    source: Source
    files: tuple[Stored, ...]
    rows: tuple[Price, ...]


def read_open_interest(file: Positions, profile: Profile | None = None, wanted: Wanted | None = None) -> OpenInterest:
    """Of a file of several days, the wanted one is taken."""
    side = SideFile(file, profile, wanted, [("member", "contract", "long", "short"), ("contract", "open_interest")])
    _check_total(side)
    days = keep_one_day(side, wanted.day if wanted else None)
    rows = _once_each(side, _interest)
    return OpenInterest(side.source, (side.file,), rows, days)


def read_prices(file: Positions, profile: Profile | None = None, wanted: Wanted | None = None) -> Prices:
    side = SideFile(file, profile, wanted, [("contract", "ldt_price", "ex_date_price")])
    rows = _once_each(side, _price)
    return Prices(side.source, (side.file,), rows)


def _interest(side: SideFile, row: SideRow) -> Interest:
    cells = row.cells
    if "member" not in cells:
        interest = side.count(row, "open_interest")
        return Interest(None, side.code(row), interest, interest, row.line)
    if not cells["member"] or not cells["long"] + cells["short"]:
        raise row.bad("long" if cells["member"] else "member", "is blank. Fill it in.")
    long, short = (side.count(row, name) if cells[name] else 0 for name in ("long", "short"))
    return Interest(cells["member"], side.code(row), long, short, row.line)


def _price(side: SideFile, row: SideRow) -> Price:
    return Price(side.code(row), side.price(row, "ldt_price"), side.price(row, "ex_date_price"), row.line)


def _check_total(side: SideFile) -> None:
    """A sheet's one total, below all its rows, shows whether any was lost."""
    for table in side.tables:
        totals = [row for row, reason in side.skipped if row.table is table and reason == Reason.TOTAL]
        rows = [row for row in side.rows if row.table is table]
        if len(totals) != 1 or not rows or totals[0].line < rows[-1].line or "open_interest" not in table.places:
            continue
        try:
            stated, *counts = (side.count(row, "open_interest") for row in (*totals, *rows))
        except ExdateError:  # the cell is refused later, if it matters
            continue
        if stated != sum(counts) and _is_of_all(totals[0]):
            why = f"is a total, but its rows add up to {sum(counts):,}. A row may be lost: export the file again."
            raise totals[0].bad("open_interest", why)


def _is_of_all(total: SideRow) -> bool:
    """Not a subtotal, such as `AGL Total`."""
    return bool(TOTAL.fullmatch(total.cells["contract"]))


_Row = TypeVar("_Row", Interest, Price)


def _once_each(side: SideFile, read: Callable[[SideFile, SideRow], _Row]) -> tuple[_Row, ...]:
    """A fault in a row of some other share does not stop the audit."""
    first: dict[tuple[str | None, str], _Row] = {}
    faulty = set()
    for row in side.rows:
        try:
            figures = read(side, row)
            earlier = first.setdefault((row.cells.get("member"), figures.contract), figures)
            if replace(figures, line=earlier.line) != earlier:
                raise ExdateError(
                    f"{sheet_place(row.table.sheet)}, lines {earlier.line} and {row.line}: {figures.contract} is given "
                    "twice, with different figures. Keep the right one."
                )
        except ExdateError:
            if not side.is_anothers(row):
                raise
            faulty.add((row.table, row.line))
    side.set_aside(lambda row: (row.table, row.line) in faulty, Reason.OTHER_SHARE)
    return tuple(first.values())
