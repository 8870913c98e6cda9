"""A statement's other sections: closed positions and trades beside the open positions, or the other way round."""

import re
from collections.abc import Sequence

import numpy as np

from ..codes import Mask
from ..findings import Reason
from ..options import FROM_HEADING
from .facts import Fact, Kind, unwanted_kinds
from .headings import TRADED, squeezed
from .table import Table


def set_aside_other_kinds(tables: Sequence[Table]) -> None:
    """A title alone does not empty a book: some other section must be of the kind that is wanted."""
    others = [_of_another_kind(table) for table in tables]
    if not any((table.live & ~other).any() for table, other in zip(tables, others, strict=True)) and not any(
        not len(table) and Fact.KIND in table.stated for table in tables
    ):
        return
    kept = {table.header.signature for table, other in zip(tables, others, strict=True) if (table.live & ~other).any()}
    for table, other in zip(tables, others, strict=True):
        if table.header.signature in kept:
            other = other & ~_doubted_additions(table)
        if other.any():
            table.set_aside(other, Reason.OTHER_SECTION)
            controls = table.controls
            controls.totals = [row for row in controls.totals if not other[row]]
            controls.maybe_totals = [row for row in controls.maybe_totals if not other[row]]
            controls.counts = {row: count for row, count in controls.counts.items() if not other[row]}


def _doubted_additions(table: Table) -> Mask:
    """Under the positions' own header, adjustments and transfers may be more of the book."""
    if Fact.KIND not in table.stated or table.reading.wanted.role.is_journal:
        return np.zeros(len(table), bool)
    rows = table.stated[Fact.KIND].where(Kind.ADDITIONS.__eq__)
    if not table.reading.ignores(FROM_HEADING):
        why = (
            "is an adjustment or a transfer, which the positions may or may not include. If they do, delete that "
            'section. If it adds to them, give --column "ignore=(heading)".'
        )
        scope = table.reading.scope
        table.doubt(rows & table.live_where("contract", lambda code: scope.covers(code) or scope.has_code(code)), why)
    return rows


def _of_another_kind(table: Table) -> Mask:
    is_journal = table.reading.wanted.role.is_journal
    if not is_journal and re.fullmatch(TRADED, squeezed(table.heading("position"))):
        return np.ones(len(table), bool)
    if Fact.KIND not in table.stated:
        return np.zeros(len(table), bool)
    unwanted = unwanted_kinds(table.reading.wanted.role)
    return table.stated[Fact.KIND].where(lambda kind: kind in unwanted)
