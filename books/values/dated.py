"""The day that each row states, by a column or a heading."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np

from ...calculator.contracts import parse_contract
from .. import dates
from ..codes import Codes, Mask
from ..layout.facts import Fact
from ..layout.headings import LOOSE_DATE, squeezed
from ..layout.table import Table

Days = frozenset[date]  # the readings of one written date
_MOST_DAYS = 40


@dataclass(frozen=True, eq=False)
class Dated:
    """The rows of one table that state one day."""

    table: Table
    number: int  # the table's, among all
    rows: Mask
    days: Days
    firm: bool  # whether the file says that it is the business date
    origin: str


def dated_rows(table: Table, number: int) -> list[Dated]:
    if not table.live.any() or table.reading.profile.columns.get("date") == "":
        return []
    sources: list[tuple[Codes, bool, str]] = []
    if "date" in table.columns and not _is_the_expiry(table):
        heading = table.heading("date")
        named = "date" in table.reading.profile.columns
        loose = re.fullmatch(LOOSE_DATE, squeezed(heading))
        sources.append((table.columns["date"], named or not loose, f"column {heading}"))
    for fact in (Fact.DAY, Fact.LOOSE_DAY):
        if fact in table.stated:
            sources.append((table.stated[fact], fact == Fact.DAY, "a heading"))
    if len(sources) > 1 and is_plain(table) and not varies(table):
        sources = sources[1:] if sources[1][1] else sources  # "as at" says more than "Date" does
    for codes, firm, origin in sources:
        if found := _by_day(table, codes):
            return [Dated(table, number, rows, days, firm, origin) for days, rows in found.items()]
    return []


def is_plain(table: Table) -> bool:
    """A column that is called only Date may hold the day of the book, or each lot's own."""
    return (
        squeezed(table.heading("date")) in ("date", "datum")
        and "date" in table.places
        and "date" not in table.reading.profile.columns
    )


def _is_the_expiry(table: Table) -> bool:
    if not is_plain(table):
        return False
    expiries = {contract.expiry for contract in map(parse_contract, table.columns["contract"].texts) if contract}
    return (
        all(days & expiries for days in _by_day(table, table.columns["date"]))
        and table.reading.wanted.day not in expiries
    )


def varies(table: Table) -> bool:
    return len(_by_day(table, table.columns["date"])) > 1


def _by_day(table: Table, codes: Codes) -> dict[Days, Mask]:
    texts = codes.take(table.live).compact().texts
    order = table.reading.profile.date_order or dates.proven_order(texts)
    meaning = {text: dates.days(text, order) or dates.days(text, None) for text in texts}
    numbers = {days: n for n, days in enumerate(dict.fromkeys(meaning.values())) if days}
    number = np.array([numbers.get(meaning.get(text, frozenset()), -1) for text in codes.texts], np.int32)[codes.index]
    if len(numbers) > _MOST_DAYS:
        # So many are lots' dates or a long history. All but the wanted day are treated as one.
        others = [n for days, n in numbers.items() if table.reading.wanted.day not in days]
        number[np.isin(number, others)] = others[0]
        numbers = {days: n for days, n in numbers.items() if n == others[0] or table.reading.wanted.day in days}
    return {days: table.live & (number == n) for days, n in numbers.items()}
