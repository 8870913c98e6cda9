"""The account of the columns that we do not use. One stops the audit only if it could change who holds what."""

import re

import numpy as np

from ..codes import Mask, repeated, varying
from ..dates import readings
from ..layout.headings import COUNT, HOLDINGS, rank, squeezed
from ..layout.table import Table
from .day_columns import check_unused_days
from .rivals import check_rival_quantity
from .series import check_option_types, check_other_contracts

# Headings of what differs between two lots of one position.
_OF_A_LOT = re.compile(
    r"price|px|prys|cost|value|amount|margin|pnl|^pl$|profit|gain|mtm|fee|commission|rate$|avg|average|ltp|exposure|notional"
    r"|(?<!man)date|time|^(opened|acquired|created|updated|modified)|days|age$|lot|seq|^(row|line|record|index|item|no|nr|id|n)$"
    r"|^(trade|deal|ticket|order|position|row|line|record|transaction|txn|entry|batch|exec|our|your|external)?(id|no|nr|num|number|ref|reference)$"
    r"|note|comment|remark|narrat|memo|reason|desc|text|name|trader|dealer|user|by$|source|origin|venue|counterparty|unnamed"
    rf"|{COUNT}|long|short|bought|sold|^bf$|^cf$|weight|pct|percent|delta|status"
    r"|ticket|trades|order|channel|execut|reconcil|checked|verified|term$|period|^(net|day)?change|strateg|^tags?$|brokerref|^running"
)
_OF_AN_ACCOUNT = re.compile(
    r"sub|office|branch|account|acct|portfolio|fund|client|customer|holder|owner|member|firm|entity|book"
)
_A_MEMBER = re.compile(
    r"(?<!clearing)(?<!executing)(?<!con)(member|mbr|broker|participant|firm|makelaar|dealercode|clearingfirm)(?!.*(type|status|since|fee|date|ref|rate|age))"
)
_A_COMPANY = re.compile("(legal)?(company|entity|org|organi[sz]ation|institution)(code|id|name)?")
_OF_A_RUN = re.compile("time|date|run|batch|version|snap|cycle")
_OF_A_DEAL = re.compile("trade|deal|open|acquir|entry|lot|purchase|settle|exec|booking|transaction")
_A_NOTE = re.compile("note|comment|remark|narrat|memo")
_A_STRIKE = re.compile("strike|^stk|^strk|exerc|^ex(px|price)$|uitoefen")
_A_CLOSING_ROW = r"(?i)^((closing|ending) (balance|position)|(balance |position )?(c/f|carried (forward|fwd)))$"
_SERIES = r"(?i)\b(call|put|dn|dividend[ -]neutral)\b|\d[CP]$"


def check_unused_columns(table: Table) -> None:
    places = table.unexcused()
    if not places and "option_type" not in table.columns:
        return
    rows = table.in_scope()
    check_option_types(table, rows)
    _check_second_table(table, places)
    netted = np.zeros(len(table), bool)
    if places and not table.reading.wanted.role.is_journal:
        netted[rows] = repeated(table.keys()[rows])
    for place in places:
        heading = table.heading_at(place)
        harmless = f'If it changes nothing, give --column "ignore={heading}".'
        check_rival_quantity(table, place, rows, harmless)
        check_other_contracts(table, place, harmless)
        if _may_name_the_member(table, place, rows):
            why = (
                f"column {heading} may name the member, whose book is rounded by itself. If so, give --column "
                f'"member={heading}".'
            )
            table.doubt(rows, f"has no certain member: {why} {harmless}")
        check_unused_days(table, place, rows, harmless)
        if netted.any() and not _stands_apart(table, place):
            _check_netting(table, place, netted, harmless)


def _check_second_table(table: Table, places: list[int]) -> None:
    """An account, a contract and a quantity to the right of ours are a table, whatever its contracts are."""
    right = [place for place in places if place > max(table.places.values())]
    if not all(
        any(rank(table.heading_at(place), HOLDINGS[name]) == 0 for place in right) for name in ("client", "position")
    ):
        return
    why = "has a second account, contract and quantity. Put that table below the first, under one header."
    for place in right:
        table.doubt(table.live & table.grid.column(place).where(table.reading.scope.covers), why)


def _stands_apart(table: Table, place: int) -> bool:
    """Jottings beside a table: past an empty column, and on few of its rows."""
    gaps = [n for n in range(max(table.places.values()), place) if table.heading_at(n) == f"#{n + 1}"]
    return any(map(table.grid.is_empty, gaps)) and 2 * int(table.grid.column(place).blank().sum()) > len(table)


def _check_netting(table: Table, place: int, netted: Mask, harmless: str) -> None:
    """`netted` are the rows that share an account and a contract with another."""
    rows = np.flatnonzero(netted)
    rows = rows[varying(table.keys()[rows], table.grid.column(place).index[rows])]
    if not len(rows):
        return
    heading, column = table.heading_at(place), table.grid.column(place).take(rows).compact()
    name, texts = squeezed(heading), [text for text in column.texts if text]
    apart = f"would be netted with another row, but column {heading} tells them apart."
    if _marks_copies(name, texts) and len(rows) >= 4 and 3 * len(rows) > 2 * table.in_scope().sum():
        why = f"is in the file more than once, by column {heading}. Export one copy of the book."
        if all(map(readings, texts)):
            why += f' If that is the business date, give --column "date={heading}".'
    elif _A_STRIKE.search(name) or (not _A_NOTE.search(name) and column.has(_SERIES).any()):
        why = f"{apart} If they are two series, give --column strike=HEADING --column option_type=HEADING."
    elif (closing := column.has(_A_CLOSING_ROW)).any() and not closing.all():
        rows = rows[closing]
        why = "is a closing figure, and would be added to its account's other rows. Export the closing rows alone."
    elif _numbers_the_rows(table, place) or _is_of_a_lot(
        heading, texts, has_client=not table.column("client").blank()[rows].any()
    ):
        return
    elif "client" in table.places:
        why = f'{apart} If they are two accounts, give --column "client={heading}+{table.heading("client")}".'
        if "member" not in table.columns:
            why += f' If they are two members, give --column "member={heading}".'
    else:
        why = f"{apart} If they are two accounts, give each a heading of its own."
    table.doubt(table.only(rows), f"{why} {harmless}")


def _numbers_the_rows(table: Table, place: int) -> bool:
    column = table.grid.column(place).take(table.live)
    counts = bool(column.has("^[0-9]+$").all()) and not repeated(column.index).any()
    return counts and table.heading_at(place).startswith("#")


def _marks_copies(name: str, texts: list[str]) -> bool:
    """A few times or batch numbers, which are not those of the deals."""
    of_a_run = all(map(readings, texts)) or _OF_A_RUN.search(name)
    return bool(of_a_run) and len(texts) <= 3 and not _OF_A_DEAL.search(name)


def _is_of_a_lot(heading: str, texts: list[str], has_client: bool) -> bool:
    name = squeezed(heading.replace("%", "pct"))
    if _OF_AN_ACCOUNT.search(name) and not re.search(
        "value|cost|date|time|margin|note|ref|pct|percent|weight|order", name
    ):
        # Two spellings of one client's name are harmless; two names with no code are two accounts.
        return "name" in name and has_client and not re.search("sub|office|branch|portfolio|fund", name)
    # A strike is a round figure, as a lot's price seldom is.
    are_round = all(re.search(r"[.,][05]0*$", text) for text in texts)
    are_prices = all(re.search(r"\d[.,:]\d", text) for text in texts) and not are_round
    return bool(_OF_A_LOT.search(name)) or are_prices or all(map(readings, texts))


def _may_name_the_member(table: Table, place: int, rows: Mask) -> bool:
    name = squeezed(table.heading_at(place))
    if _A_COMPANY.fullmatch(name) and "member" not in table.columns:
        # A company with a client or so is that client's name.
        companies, clients = (
            len(np.unique(each.index[rows])) for each in (table.grid.column(place), table.column("client"))
        )
        return 2 * companies <= clients and _splits_a_member(table, place, rows)
    return bool(_A_MEMBER.search(name)) and _splits_a_member(table, place, rows)


def _splits_a_member(table: Table, place: int, rows: Mask) -> bool:
    if "member" in table.reading.profile.columns:
        return False
    if "member" in table.columns and not squeezed(table.heading("member")).startswith("clearing"):
        return False
    return bool(varying(table.column("member").index[rows], table.grid.column(place).index[rows]).any())
