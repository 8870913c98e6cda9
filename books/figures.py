"""The small side files: open interest, and settlement prices."""

from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import TypeVar

from ..calculator import ExdateError
from .book import Source, StatedDay
from .files import Positions, Stored
from .layout.table import sheet_place
from .options import Profile
from .values.contracts import normal
from .values.side_days import keep_one_day
from .values.side_file import SideFile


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


def read_open_interest(file: Positions, profile: Profile | None = None, day: date | None = None) -> OpenInterest:
    """Of a file of several days, `day` is taken."""
    side = SideFile(file, profile, [("member", "contract", "long", "short"), ("contract", "open_interest")])
    days = keep_one_day(side, day)
    rows = []
    for line, row in side.rows:
        if "member" not in row:
            interest = side.count(line, row, "open_interest")
            rows.append(Interest(None, normal(row["contract"]), interest, interest, line))
        elif not row["member"] or not row["long"] + row["short"]:
            raise side.bad(line, row, "long" if row["member"] else "member", "is blank. Fill it in.")
        else:
            long, short = (side.count(line, row, name) if row[name] else 0 for name in ("long", "short"))
            rows.append(Interest(row["member"], normal(row["contract"]), long, short, line))
    return OpenInterest(side.source, (side.file,), _once_each(side, rows), days)


def read_prices(file: Positions, profile: Profile | None = None) -> Prices:
    side = SideFile(file, profile, [("contract", "ldt_price", "ex_date_price")])
    rows = [
        Price(normal(row["contract"]), side.price(line, row, "ldt_price"), side.price(line, row, "ex_date_price"), line)
        for line, row in side.rows
    ]
    return Prices(side.source, (side.file,), _once_each(side, rows))


_Row = TypeVar("_Row", Interest, Price)


def _once_each(side: SideFile, rows: list[_Row]) -> tuple[_Row, ...]:
    first: dict[tuple[str | None, str], _Row] = {}
    for row in rows:
        earlier = first.setdefault((row.member if isinstance(row, Interest) else None, row.contract), row)
        if replace(row, line=earlier.line) != earlier:
            raise ExdateError(
                f"{sheet_place(side.sheet)}, lines {earlier.line} and {row.line}: {row.contract} is given twice, "
                "with different figures. Keep the right one."
            )
    return tuple(first.values())
