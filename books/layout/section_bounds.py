"""Where other records share the positions' header, only the titles tell them apart. Each must cover its rows."""

from collections.abc import Sequence

import numpy as np

from ..codes import Ints, Mask, last_where
from ..findings import Reason
from ..options import FROM_HEADING
from .facts import Fact, Kind
from .headings import KEYS
from .sections import Section
from .table import Table

_NESTED = (Fact.MEMBER, Fact.CLIENT, Fact.CONTRACT, Fact.EXPIRY, Fact.SIDE)


def check_section_bounds(table: Table, sections: Sequence[Section]) -> None:
    if Fact.KIND not in table.stated or table.reading.ignores(FROM_HEADING):
        return
    if Reason.OTHER_SECTION in table.aside:
        _check_ends(table, sections)
    if not table.reading.wanted.role.is_journal:
        _check_untitled(table)


def _check_ends(table: Table, sections: Sequence[Section]) -> None:
    """After a gap or a new page, a member, client or contract that the book lacks may be the book again."""
    scope = table.reading.scope
    is_new = np.zeros(len(table), bool)
    for codes in map(table.column, KEYS):
        is_new |= ~codes.blank() & ~np.isin(codes.index, codes.index[table.live])
    ours = table.column("contract").where(lambda code: scope.covers(code) or scope.has_code(code))
    why = (
        "follows a section of other records, and it is not clear where that ends. If the row counts, put a heading "
        "such as 'Open positions' or 'Trades' above it. If it is of that section, give --column \"ignore=(heading)\"."
    )
    table.doubt(_after_a_gap(table, _titled(sections)) & is_new & ours, why)


def _titled(sections: Sequence[Section]) -> Ints:
    """The lines that say what their rows are, or whose they are. A page that repeats a key says neither."""
    lines = []
    earlier: dict[Fact, str] = {}
    for section in sections:
        if Fact.KIND in section.said or any(section.facts.get(key) != earlier.get(key) for key in _NESTED):
            lines.append(section.line)
        earlier = section.facts
    return np.array(lines, np.int64)


def _after_a_gap(table: Table, titled: Ints) -> Mask:
    """The rows that were set aside, from the first break in their run down to the next title."""
    rows = np.flatnonzero(table.aside[Reason.OTHER_SECTION])
    lines = table.lines[rows]
    starts = np.diff(np.searchsorted(titled, lines, "right"), prepend=-1) != 0
    gaps = np.diff(lines, prepend=lines[0]) > 1
    return table.only(rows[last_where(gaps) > last_where(starts)])


def _check_untitled(table: Table) -> None:
    """Where an account has a section of open positions, its rows outside that may be anything."""
    kind, rows = table.stated[Fact.KIND], table.in_scope()
    titled, untitled = rows & kind.where(Kind.HOLDINGS.__eq__), rows & kind.blank()
    if Fact.SIDE in table.stated:
        untitled &= table.stated[Fact.SIDE].blank()  # "Short positions" is a title too
    if titled.any() and untitled.any():
        accounts = table.keys("member", "client")
        why = (
            "is not under the title of its account's open positions. If it is no position, delete that section. "
            'If it is one, give --column "ignore=(heading)".'
        )
        table.doubt(untitled & np.isin(accounts, accounts[titled]), why)
