"""Telling positions from what report writers add: blank rows, headings, footers and totals."""

import numpy as np
import pyarrow.compute as pc

from ..codes import Ints, Mask
from ..findings import Reason
from ..numbers import ACCOUNTING_ZERO
from .facts import Note
from .headings import KEYS
from .odd_rows import OddRows
from .table import Table
from .wrapped import doubt_wrapped_accounts, join_wrapped_codes

_LABELS = (
    r"(?i)tota|^sum:?$|^\(?all\)?$|\bpage\b|(carried|brought) f"
    r"|^(trading |clearing )?(member|firm|broker|client|account|acct|a/c|customer|rekening|lid)"
    r"( (code|id|no|nr|number|#))?\.? ?(:|$)"
)


def find_furniture(table: Table) -> list[Note]:
    """Sets aside the rows that hold no position, and gives those that are text. Only odd rows are looked at."""
    figure = table.has_quantity()
    if "position" in table.columns:
        figure = figure | table.columns["position"].where(ACCOUNTING_ZERO.fullmatch)
    if "contract" in table.columns:
        plain = figure & ~table.columns["contract"].blank()
    else:
        plain = figure & ~(table.column("member").blank() & table.column("client").blank())
    rows = _without_empty(table, np.flatnonzero(~plain | _may_be_labelled(table)))
    if not len(rows):
        return []
    rows = join_wrapped_codes(table, rows, plain)
    doubt_wrapped_accounts(table, rows, plain)
    sorter = OddRows(table, figure, np.flatnonzero(plain))
    for row, texts in zip(rows.tolist(), table.grid.body.cells(rows), strict=True):
        sorter.sort(row, texts)
    for reason, found in sorter.reasons.items():
        table.set_aside(table.only(found), reason)
    return sorter.notes


def _may_be_labelled(table: Table) -> Mask:
    """Rows that have a figure and a code, and may still be a total, a heading or a page line."""
    found = np.zeros(len(table), bool)
    for name in KEYS:
        if name in table.places:
            found |= table.columns[name].matches(_LABELS, b"tTuUgGdDmMlLkK/")
    if unused := table.unused():
        # A subtotal labelled in some other column would pass for the house account.
        house = np.flatnonzero(table.column("client").blank())
        for place in unused:
            found[house] |= pc.match_substring(
                table.grid.body.columns[place].take(house), "total", ignore_case=True
            ).to_numpy()
    return found


def _without_empty(table: Table, rows: Ints) -> Ints:
    """Excel can save a million empty rows after the last real one. They are not worth listing."""
    if not len(rows):
        return rows
    columns = table.grid.body.columns
    empty = np.logical_and.reduce([pc.binary_length(column.take(rows)).to_numpy() == 0 for column in columns])
    blank = table.only(rows[empty])
    end = np.flatnonzero(~blank).max(initial=0)
    table.set_aside(blank & (np.arange(len(table)) < end), Reason.BLANK)
    table.live = table.live & ~blank
    return np.compress(~empty, rows)
