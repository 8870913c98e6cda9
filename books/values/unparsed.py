"""Rows whose code is in no known form. Each is a share, cash or plainly another's contract, or it is not understood."""

import re

import numpy as np

from ...calculator.contracts import parse_contract
from ..codes import Mask, sums
from ..findings import Reason
from ..layout.headings import squeezed
from ..layout.table import Table
from ..scope import KINDS, Scope

_NO_NAME = re.compile(r"#|\W*$|\W*(NULL|NONE|NAN|N/A|BLANK|EMPTY|UNKNOWN|MISSING|UNMAPPED|NOT FOUND|TB[AC])\W*$")
_DESCRIPTION = re.compile("(contract|instrument|security)?desc(ription)?|(contract|instrument|security)name")
_WRITE = "Write a code as 18MAR24 FI CSH or 21Jun18 DSTQ"


def other_assets(table: Table) -> Mask:
    """The live rows that are no derivative of any kind, by their code or by a column beside it."""
    scope = table.reading.scope
    rows = table.live_where(
        "contract", lambda code: code and not (parse_contract(code) or scope.is_no_share(code) or _NO_NAME.match(code))
    )
    if rows.any():
        rows &= ~table.column("expiry").has(r"\d")
        for place in table.unused():
            rows &= ~table.grid.column(place).has(rf"(?i)^({KINDS.replace('|CSH|PHY|DN', '')})$")
    return rows


def check_unparsed(table: Table, assets: Mask) -> None:
    scope, codes = table.reading.scope, table.columns["contract"]
    _set_aside_sums(table)
    held = table.live & (table.amounts["position"] != 0)
    unparsed = table.live_where("contract", lambda code: code and not parse_contract(code))
    if unparsed.any():
        why = (
            f"cannot be parsed, and may be on {' or '.join(scope.codes)}. {_WRITE}; "
            "if the expiry has its own column, name it with --column expiry=HEADING."
        )
        lost = unparsed if _has_an_unused_expiry(table, unparsed) else unparsed & ~assets
        table.refuse(lost & codes.where(scope.has_code), "contract", why)
        roots = {contract.underlying for contract in (*map(parse_contract, codes.texts), *scope.known) if contract}
        doubtful = held & unparsed & ~assets & ~codes.where(lambda code: _is_anothers(scope, code, roots))
        table.doubt(doubtful, f"is a contract that could be the notice's, in a form that we cannot read. {_WRITE}.", 20)
    misnamed = held & table.live_where("contract", lambda code: _is_misnamed(table, code))
    table.doubt(
        misnamed, f"could be the notice's contract under another name. {_WRITE}, with the share's code second.", 20
    )
    _check_descriptions(table, held & unparsed)
    _check_shared_names(table, held & ~unparsed)


def _set_aside_sums(table: Table) -> None:
    """SQL's ROLLUP writes NULL for the contract of a client's, a member's or the whole book's sum."""
    nameless = table.live_where("contract", lambda code: code and _NO_NAME.match(code))
    named, position = table.live & ~nameless, table.amounts["position"]
    levels = (table.keys("member", "client"), table.keys("member"), np.zeros(len(table), int)) if nameless.any() else ()
    for keys in levels:
        values, group = np.unique(keys, return_inverse=True)
        table.set_aside(nameless & (sums(group[named], position[named], len(values))[group] == position), Reason.TOTAL)


def _is_anothers(scope: Scope, code: str, roots: set[str]) -> bool:
    return not _NO_NAME.match(code) and scope.is_plainly_other(code, roots)


def _has_an_unused_expiry(table: Table, unparsed: Mask) -> bool:
    """Then the bare name of the share is a future, whose expiry is under a heading that we do not know."""
    places = [n for n in table.unused() if re.search(r"(?i)exp[^o]|matur|month|verval|deliv", table.heading_at(n))]
    return any((unparsed & table.grid.column(place).has(r"\d")).any() for place in places)


def _is_misnamed(table: Table, code: str) -> bool:
    """Such as `14JUN24 FORD CSH` or `14JUN24 SSF FI`: it parses, but as a contract on something else."""
    scope, contract = table.reading.scope, parse_contract(code)
    if contract is None or scope.covers(code):
        return False
    # A share's own code may resemble the name by chance, so only a longer word counts.
    named = len(contract.underlying) > 3 and scope.has_name(contract.underlying)
    return named or bool({*scope.codes, *scope.shares} & set(contract.words))


def _check_descriptions(table: Table, rows: Mask) -> None:
    """A code that says nothing, beside a description that names the notice's contract."""
    scope = table.reading.scope
    for place in table.unused() if rows.any() and scope.codes else ():
        column = table.grid.column(place).take(rows).compact()
        named = table.only(np.flatnonzero(rows)[column.where(scope.names_a_contract)])
        why = (
            f"is described as the notice's contract in column {table.heading_at(place)}, but its code cannot be parsed."
        )
        table.doubt(named, f"{why} {_WRITE}.", 20)


def _check_shared_names(table: Table, rows: Mask) -> None:
    """A contract on some other code, described in the very words that name the notice's company beside its own."""
    scope = table.reading.scope
    places = [n for n in table.unexcused() if _DESCRIPTION.fullmatch(squeezed(table.heading_at(n)))]
    for place in places if scope.codes else ():
        column, ours = table.grid.column(place), table.in_scope()
        names = set(filter(scope.has_name, column.take(ours).compact().texts))
        why = f"is described as the notice's contracts are, in column {table.heading_at(place)}, but has another code."
        table.doubt(rows & ~ours & column.where(names.__contains__), f"{why} Correct one of them.")
