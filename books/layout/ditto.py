"""A code that is written once, and left blank or marked `"` on the rows below it."""

import numpy as np

from ..codes import Codes, Ints, Mask, last_where, numbered, repeated
from ..findings import Layout, Noted
from ..options import BlankClient
from .table import Table

_MARKS = "^(\"|''|\u3003|\u201d|\\^|\\.\\.+|-\"-|,,|[Dd]itto|-do-|[Dd]o\\.|[Ii]dem|[Ss]ame( as above)?|[Aa]s above)$"
CHOOSE = "Say which with --blank-client house, --blank-client above or --blank-client total."


def fill_marks(table: Table) -> None:
    for name in ("member", "client", "contract", "expiry"):
        if name in table.places:
            marked = table.columns[name].matches(_MARKS, b"\"'^.,om\xe3\xe2") & table.live
            if marked.any():
                _fill(table, name, marked)


def fill_members(table: Table) -> bool:
    """A lost cell must not pass for this, so no member may be written on two rows running."""
    if "member" not in table.places or "member" in table.origins:
        return False
    blank = _unwritten(table, "member")
    if not blank.any() or not _is_written_once(table, table.columns["member"].index, blank):
        return False
    _fill(table, "member", blank)
    return True


def fill_contracts(table: Table) -> None:
    if "contract" not in table.places or "contract" in table.origins:
        return
    blank = _unwritten(table, "contract")
    if not blank.any() or not _is_written_once(table, table.keys("member", "contract", "expiry", "strike"), blank):
        return
    filled = _filled(table, "contract", blank)
    others = [table.column(name) for name in ("member", "client", "expiry", "strike", "option_type")]
    if blank.sum() > 1 and not repeated(numbered([*others, filled])[table.live]).any():
        _fill(table, "contract", blank)


def fill_days(table: Table) -> None:
    """In a journal of several days, each may be written on its first row alone."""
    if "date" not in table.places or not table.reading.wanted.role.is_journal:
        return
    blank = _unwritten(table, "date")
    written = table.columns["date"].index[table.live & ~blank]
    if blank.any() and len(written) > 1 and not repeated(written).any() and not blank[table.live][0]:
        _fill(table, "date", blank)


def fill_clients(table: Table, members_filled: bool) -> None:
    """A blank client is the house account, unless only the other reading makes sense of the rows."""
    if "client" not in table.places or "client" in table.origins:
        return
    blank = _unwritten(table, "client")
    choice = table.reading.profile.blank_client
    if not blank.any() or choice not in (None, BlankClient.ABOVE):
        return
    # A blank with no client above it in its own member can only be the house account.
    members, above = table.column("member").index, last_where(table.live & ~blank)
    follows = blank & (above >= 0) & (members[above] == members)
    if choice == BlankClient.ABOVE:
        _fill(table, "client", follows)
    elif follows.any() and _is_written_once(table, table.keys("member", "client"), follows, table.live & ~blank):
        _weigh_clients(table, follows, above, members_filled)


def _weigh_clients(table: Table, follows: Mask, above: Ints, members_filled: bool) -> None:
    section = [table.column("member"), table.column("date"), *table.stated.values()]
    series = [*section, *(table.column(name) for name in ("contract", "expiry", "strike", "option_type", "side"))]
    twice_as_above = repeated(numbered([*series, _filled(table, "client", follows)])[table.live]).any()
    twice_as_house = repeated(numbered([*series, table.columns["client"]])[table.live]).any()
    # The house account's rows lie together. Blanks that stand for the row above follow several clients.
    scattered = repeated(numbered(section)[np.unique(above[follows])]).any()
    # In a shuffled book the same client comes back, though seldom on the next row.
    written = np.flatnonzero(table.live & ~_unwritten(table, "client"))
    clients = numbered([*section, table.columns["client"]])[written]
    grouped = not repeated(clients[np.diff(clients, prepend=-1) != 0]).any()
    crowded = twice_as_house and _is_most(table, follows, above)
    if members_filled and not twice_as_above:
        _fill(table, "client", follows)
    elif table.reading.wanted.role.is_journal and not members_filled:
        return
    elif grouped and scattered and twice_as_house and not twice_as_above:
        _fill(table, "client", follows)
        message = "a blank client is read as the client above it. If it is the house, give --blank-client house."
        table.reading.note(Noted.BLANK_CLIENT, message)
    elif members_filled or (grouped and scattered and not twice_as_above) or crowded:
        why = f"has a blank client, which could be the house account or the client above. {CHOOSE}"
        table.doubt(follows & _may_be_in_scope(table), why)


def _unwritten(table: Table, name: str) -> Mask:
    """Some reports print a dash for an empty cell."""
    codes = table.columns[name]
    return table.live & (codes.blank() | codes.matches("^(--?|\u2013|\u2014)$", b"-\xe2"))


def _is_most(table: Table, follows: Mask, above: Ints) -> bool:
    """Whether the blanks are too many, and in too many runs, to be passed as the house's without asking."""
    runs, members = len(np.unique(above[follows])), len(np.unique(table.column("member").index[follows]))
    return 4 * int(follows.sum()) > int(table.live.sum()) and runs > max(members, 2)


def _may_be_in_scope(table: Table) -> Mask:
    scope = table.reading.scope
    return table.column("contract").where(lambda code: scope.covers(code) or scope.has_code(code))


def _is_written_once(table: Table, codes: Ints, blank: Mask, written: Mask | None = None) -> bool:
    """Whether a code is written only where it changes, or again at the top of a page or section."""
    rows = np.flatnonzero(table.live & ~blank if written is None else written)
    if not len(rows) or np.flatnonzero(blank)[0] < rows[0]:
        return False
    again = codes[rows[1:]] == codes[rows[:-1]]
    follows_a_row = table.live[rows[1:] - 1] & (table.lines[rows[1:]] - table.lines[rows[1:] - 1] == 1)
    return not (again & follows_a_row).any()


def _filled(table: Table, name: str, rows: Mask) -> Codes:
    codes = table.columns[name]
    source = last_where(table.live & ~rows)
    return Codes(codes.values, np.where(rows & (source >= 0), codes.index[source], codes.index))


def _fill(table: Table, name: str, rows: Mask) -> None:
    table.columns[name] = _filled(table, name, rows)
    table.reading.found(Layout.DITTO)
