"""An unused column of dates, which may mark some rows as of another day."""

import re
from datetime import date

import numpy as np

from ..codes import Mask
from ..dates import readings
from ..layout.headings import squeezed
from ..layout.table import Table
from ..options import Role

_OPENED_ON = re.compile("(trade|deal|open|opened|opening|acquisition)(date|day|dt)|date(opened|acquired)")
_NOT_OF_THE_TRADE = re.compile("sett|value|exp|matur|order|valid|good|open|acquir|prev|orig")


def check_unused_days(table: Table, place: int, rows: Mask, harmless: str) -> None:
    wanted, heading = table.reading.wanted, table.heading_at(place)
    if wanted.day is None:
        return
    if not wanted.role.is_journal and _OPENED_ON.fullmatch(squeezed(heading)):
        other, kind = _later(table, place, wanted.day), "business date"  # no lot was opened after its book's day
    elif wanted.role == Role.TRADES and "date" not in table.columns and not _NOT_OF_THE_TRADE.search(squeezed(heading)):
        other, kind = _earlier_among(table, place, rows, wanted.day), "day of the trade"
    else:
        return
    remedy = f'If that is the {kind}, give --column "date={heading}". {harmless}'
    table.doubt(rows & other, f"is of another day than {wanted.day}, by column {heading}. {remedy}")


def _later(table: Table, place: int, day: date) -> Mask:
    return table.grid.column(place).where(lambda text: min(readings(text).values(), default=day) > day)


def _earlier_among(table: Table, place: int, rows: Mask, day: date) -> Mask:
    """The rows of earlier days, if any row is of that day."""
    column = table.grid.column(place)
    dated = rows & column.has(r"\d[-/. ]+\w+[-/., ]+\d|^20\d{6}")
    if not dated.any() or not (dated & column.where(lambda text: day in readings(text).values())).any():
        return np.zeros(len(table), bool)
    return dated & column.where(lambda text: max(readings(text).values(), default=day) < day)
