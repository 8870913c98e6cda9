"""Rows that a column marks as cancelled, and trades that were exported twice."""

import re

import numpy as np

from ..codes import Codes, Mask, numbered, repeated, sums, varying
from ..findings import Reason
from ..layout.headings import FILLED, KEYS, squeezed
from ..layout.table import Table
from ..options import Role
from .rivals import has_ordered

_CANCELLED = (
    r"cancell?ed|cancel|canc|cxl(ed|d)?|void(ed)?|rejected|deleted|busted|bust|duplicate|superseded|gekanselleer"
    r"|unfilled|withdrawn|killed"
)
_UNSURE = r"revers(ed|al)|amended|replaced|corrected|closed|pending|expired|unmatched|working|partial(ly)?.*|failed"
_STANDING = (
    r"(fully )?filled|done|executed|matched|confirmed|settled|cleared|booked|posted|allocated|accepted|approved"
    r"|completed?|active|live|valid|open|new|ok|normal|final|traded|processed|"
)
_SAID_CANCELLED = r"(?i)\b(cancell?ed|busted|voided|gekanselleer)\b"
_OF_ANOTHER = r"(?i)\b(not|order|replac\w*|re-?book\w*|balance|rest|remainder|till?|until)\b"
_STATUS = re.compile(r"(trade|deal|order|position|record|row|entry|exec|transaction)?(status|state)")
_CANCEL_FLAG = re.compile(
    r"(is)?(cancell?ed|cancel|canc|cxl|deleted|void|voided|rejected|duplicate|dup)(flag|ind|indicator)?"
)
_DOUBT_FLAG = re.compile(r"(is)?(reversed|reversal|closed|possdup)(flag|ind|indicator)?")
_STANDS_FLAG = re.compile(r"(is)?(active|valid|live|current|latest)(flag|ind|indicator|version)?")
_YES, _NO = "(?i)^(y|yes|true|t|1|x|ja)$", "(?i)^(n|no|false|f|0|nee)$"
_TRADE_ID = re.compile(
    r"(trade|deal|exec|execution|fill|ticket|transaction|txn|entry|journal)(id|no|nr|num|number|ref|reference)"
)
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d")  # what Excel leaves of a long number
_PART_ID = re.compile(r"(leg|fill|exec|execution|alloc|allocation|split)(id|no|nr|num|number|ref|seq)?")
_OF_THE_EXPORT = re.compile(r"export|extract|load|import|batch|file|run|source|^(row|line|record|seq\w*|index|no|\d*)$")
_HOLDING, _TRADE = "(?i)^(pos|positions?|open positions?|holdings?)$", "(?i)^(trd|trades?|txn|transactions?)$"


def set_aside_cancelled(table: Table) -> None:
    for place in table.unused_text():
        heading, column = squeezed(table.heading_at(place)), table.grid.column(place)
        if re.search("account|client|member|customer|margin|kyc|fica", heading):
            continue  # a closed account still holds what it holds
        cancelled, unsure = _marked(table, heading, column)
        if re.fullmatch(FILLED, squeezed(table.heading("position"))):
            # The part of an order that was filled stands, whatever became of the rest.
            cancelled, unsure = (
                cancelled & (table.amounts["position"] == 0),
                cancelled | (unsure & ~column.has("(?i)^part")),
            )
            unsure |= column.has("(?i)^part") & _of_a_repeated_order(table)
        reversals = _reversals(table, column, cancelled)
        cancelled, unsure = cancelled | reversals, unsure & ~reversals
        if (table.live & cancelled).any():
            unsure |= _shares_an_id(table, cancelled) | _taken_back(table, column)
            table.set_aside(cancelled, Reason.CANCELLED)
            table.explained.add(place)
        why = (
            f"is marked in column {table.heading_at(place)} in a way that may mean it does not count. "
            f'Export only the rows that stand; or, if all do, give --column "ignore={table.heading_at(place)}".'
        )
        if unsure.any():
            table.doubt(unsure & table.in_scope() & (table.amounts["position"] != 0), why)


def _marked(table: Table, heading: str, column: Codes) -> tuple[Mask, Mask]:
    """The rows that are plainly cancelled, and those that may be."""
    none = np.zeros(len(table), bool)
    if _CANCEL_FLAG.fullmatch(heading):
        cancelled = column.has(_YES) | column.has(f"(?i)^({_CANCELLED})$")
        return cancelled, ~(cancelled | column.has(_NO) | column.blank())
    if _DOUBT_FLAG.fullmatch(heading):
        return none, column.has(_YES)
    if _STANDS_FLAG.fullmatch(heading):
        return none, column.has(_NO)
    if re.fullmatch("(cancel|cancell?ed|cancellation|deleted|void|voided)(date|time|at|on|by|reason)", heading):
        return none, column.has("[0-9A-Za-z]") & ~column.has("(?i)^(null|n/?a|none)$")
    cancelled = column.has(f"(?i)^({_CANCELLED})$")
    is_journal = table.reading.wanted.role.is_journal
    if _STATUS.fullmatch(heading):
        unknown = ~cancelled & ~column.has(f"(?i)^({_STANDING})$")
        differs = len(np.unique(column.index[table.live & ~cancelled])) > 1
        unsure = column.has(f"(?i)^({_UNSURE})$") | (unknown & (is_journal and differs))
        if is_journal and (table.live & column.has("(?i)^(fully )?filled$")).any():
            unsure |= column.has("(?i)^(open|new|live|active|accepted)$")  # beside filled orders, these are not filled
        # A row that is a trade stands, though the order that it came from was only partly filled.
        is_a_trade = heading.startswith(("trade", "deal", "exec")) or _trade_ids(table) is not None
        is_a_trade = is_a_trade or (has_ordered(table) and not _of_a_repeated_order(table).any())
        return cancelled, unsure & ~(column.has("(?i)^part\\w*[ _-]fill") & is_a_trade)
    if is_journal and (table.live & column.has("(?i)^(executions?|fills?)$")).any():
        return none, cancelled | column.has("(?i)^(orders?|summary)$")  # the same contracts once more
    if is_journal:
        cancelled = cancelled | (column.has(_SAID_CANCELLED) & ~column.has(_OF_ANOTHER))
    if (table.live & column.has(_HOLDING)).any():
        return none, cancelled | column.has(_HOLDING if is_journal else _TRADE) | column.has("(?i)^memo$")
    return none, cancelled | (column.has("(?i)^revers(ed|al)$") & ("side" not in table.places))


def _reversals(table: Table, column: Codes, cancelled: Mask) -> Mask:
    """The rows that take back an account's cancelled trades, to the contract."""
    reversals = table.live & column.has("(?i)^(reversal|cancellation|contra)$")
    if reversals.any():
        values, account = np.unique(table.keys(), return_inverse=True)
        both = reversals | (table.live & cancelled)
        reversals &= (sums(account[both], table.amounts["position"][both], len(values)) == 0)[account]
    return reversals


def _taken_back(table: Table, column: Codes) -> Mask:
    """A row marked Cancel may be no cancelled trade, but the opposite of one that still stands in the file."""
    orders = table.live & column.has("(?i)^cancel$")
    keys, position = numbered([table.column(name) for name in (*KEYS, "price")]), table.amounts["position"]
    opposites = set(zip(keys[orders].tolist(), (-position[orders]).tolist(), strict=True))
    rows = np.flatnonzero(table.live & ~orders & np.isin(keys, keys[orders])).tolist()
    return table.only([row for row in rows if (int(keys[row]), int(position[row])) in opposites])


def _of_a_repeated_order(table: Table) -> Mask:
    """With no number for each fill, an order's rows may each give all that was filled so far."""
    places = [n for n in table.unexcused() if re.fullmatch("order(id|no|nr|number|ref)", squeezed(table.heading_at(n)))]
    if not places or _id_places(table):
        return np.zeros(len(table), bool)
    return repeated(numbered([table.grid.column(places[0]), table.column("client"), table.column("contract")]))


def _id_places(table: Table) -> list[int]:
    return [n for n in table.unexcused() if _TRADE_ID.fullmatch(squeezed(table.heading_at(n)))]


def _trade_ids(table: Table) -> Codes | None:
    places = _id_places(table)
    if not places or not table.reading.wanted.role.is_journal:
        return None
    ids = table.grid.column(places[0])
    return ids.renamed(
        [text if re.search("[1-9]", text) and not _ROUNDED.fullmatch(text) else "" for text in ids.texts]
    )


def _shares_an_id(table: Table, cancelled: Mask) -> Mask:
    """A cancellation may be a row of its own, which takes back the earlier row with its number."""
    ids = _trade_ids(table)
    if ids is None:
        return np.zeros(len(table), bool)
    return ~cancelled & ~ids.blank() & np.isin(ids.index, ids.index[table.live & cancelled])


def set_aside_repeats(table: Table) -> None:
    """A trade's two legs share its number, as do its fills, so a repeat must be the same in all else too."""
    ids = _trade_ids(table)
    if ids is None:
        return
    rows = np.flatnonzero(table.live & ~ids.blank())
    others = {squeezed(table.heading_at(place)): place for place in table.unexcused()}
    parts = [table.grid.column(place) for name, place in others.items() if _PART_ID.fullmatch(name)]
    keys = numbered([ids, *parts, *(table.column(name) for name in ("member", "client", "contract", "date"))])[rows]
    rows, keys = rows[repeated(keys)], keys[repeated(keys)]
    differs = varying(keys, table.amounts["position"][rows]) | varying(keys, table.column("price").index[rows])
    for name, place in others.items() if len(rows) else ():
        if not _OF_THE_EXPORT.search(name):
            differs |= varying(keys, table.grid.column(place).index[rows])
    later = np.ones(len(rows), bool)
    later[np.unique(keys, return_index=True)[1]] = False
    if table.reading.wanted.role == Role.TRADES:
        why = (
            "has another trade's number, but is not the same: it may replace that trade. Export only the trades "
            f'that stand; or, if both do, give --column "ignore={table.heading_at(_id_places(table)[0])}".'
        )
        table.doubt(table.only(rows[later & differs]) & table.in_scope(), why)
        table.set_aside(table.only(rows[later & ~differs]), Reason.REPEATED)
    else:
        # An entry that was posted twice is a fault, which must not be tidied away.
        why = "repeats an entry and its number. If it was exported twice but posted once, delete the repeat."
        table.doubt(table.only(rows[later & ~differs]) & table.in_scope(), why)
