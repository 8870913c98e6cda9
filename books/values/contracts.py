"""Each row's contract code, with an expiry, strike or option type from columns of their own joined on."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...calculator.contracts import MONTHS, Contract, expiry_code, parse_contract
from ...calculator.figures import exact
from .. import dates
from ..cells import ERROR_VALUE
from ..codes import Codes, Ints, combinations
from ..findings import Noted
from ..layout.table import Table
from ..numbers import read_number
from ..scope import Scope

OPTION_TYPES = dict.fromkeys(("c", "call", "ce"), "C") | dict.fromkeys(("p", "put", "pe"), "P")
_Joined = tuple[str, str]  # the code, and what is wrong with the cell that was to be joined to it


def normal(code: str) -> str:
    """In capitals with single spaces. A code in no known form is kept as text."""
    return str(parse_contract(code) or " ".join(code.upper().split()))


def read_contracts(table: Table) -> None:
    codes, scope = table.columns["contract"], table.reading.scope
    table.refuse(table.live & codes.blank(), "contract", "is blank. Fill in the contract code.")
    table.refuse(
        table.live & codes.matches(ERROR_VALUE, b"#"), "contract", "is an Excel error value. Correct the cell."
    )
    codes = codes.renamed([_with_day(code, scope) for code in codes.texts])
    if "expiry" in table.columns:
        expiries = table.columns["expiry"]
        order = table.reading.profile.date_order or dates.proven_order(expiries.take(table.live).compact().texts)
        pairs, index = combinations([codes, expiries])
        joined = [_with_expiry(code, text, order, scope) for code, text in pairs]
        completed = [
            _completed(new, scope) if new != old else new for (new, _), (old, _) in zip(joined, pairs, strict=True)
        ]
        if changes := {f"{old} as {new}" for (old, _), new in zip(joined, completed, strict=True) if old != new}:
            message = "some codes give only the share and the expiry, and are read as the notice's plain future."
            table.reading.note(Noted.COMPLETED_CODES, message, tuple(sorted(changes)))
        codes = _column(
            table, "expiry", [(new, fault) for new, (_, fault) in zip(completed, joined, strict=True)], index
        )
    table.columns["contract"] = codes.renamed(list(map(normal, codes.texts)))


def read_strikes(table: Table) -> None:
    """Once the decimal mark is known."""
    if "strike" not in table.columns:
        return
    if "option_type" not in table.columns and "option_type" not in table.reading.profile.columns:
        _find_option_type(table)
    triples, index = combinations([table.columns["contract"], table.columns["strike"], table.column("option_type")])
    joined = [_with_strike(code, strike, kind, table.mark or ".") for code, strike, kind in triples]
    codes = _column(table, "strike", joined, index)
    table.columns["contract"] = codes.renamed(list(map(normal, codes.texts)))


def joined_code(cells: Mapping[str, str], order: str | None, mark: str | None, scope: Scope) -> tuple[str, str, str]:
    """For a single row: its code, then the column that is at fault and why, or two blanks."""
    code, expiry, strike, option_type = (
        cells.get(name, "") for name in ("contract", "expiry", "strike", "option_type")
    )
    dated, fault = _with_expiry(_with_day(code, scope), expiry, order, scope)
    if fault:
        return code, "expiry", fault
    whole, fault = _with_strike(_completed(dated, scope) if expiry else dated, strike, option_type, mark or ".")
    return normal(whole), "strike" if fault else "", fault


def _find_option_type(table: Table) -> None:
    """The one column that says call or put on every row with a strike."""
    options = table.live & table.columns["strike"].has("[1-9]")
    says = [
        place
        for place in table.unused()
        if options.any()
        and {text.lower() for text in table.grid.column(place).take(options).compact().texts} <= OPTION_TYPES.keys()
        and not (table.live & ~options & table.grid.column(place).has("(?i)^[cp]$")).any()
    ]
    if len(says) == 1:
        table.places["option_type"], table.columns["option_type"] = says[0], table.grid.column(says[0])


def _column(table: Table, joined_on: str, results: list[_Joined], index: Ints) -> Codes:
    bad = np.array([bool(fault) for _, fault in results], bool)[index]
    table.refuse(table.live & bad, joined_on, lambda row: results[index[row]][1])
    return Codes.of([code for code, _ in results]).take(index)


def _with_day(code: str, scope: Scope) -> str:
    """`MAR24 FI CSH` is the known contract of that month."""
    first, _, rest = code.partition(" ")
    month = dates.month_of(first) if rest and first[:1].isalpha() else None
    return (month and _of_month(rest, month, scope)) or code


def _of_month(code: str, month: tuple[int, int], scope: Scope) -> str | None:
    partial = parse_contract(f"01JAN20 {code}")
    if partial is None:
        return None
    of_month = [each for each in scope.known if each.expiry and (each.expiry.year, each.expiry.month) == month]
    same = [each for each in of_month if each.root == partial.root]
    # A contract that the event creates expires with the one that it replaces.
    related = [each for each in of_month if scope.covers(str(each)) and scope.covers(str(partial))]
    expiries = {each.expiry for each in same or related if each.expiry}
    return f"{expiry_code(expiries.pop())} {code}" if len(expiries) == 1 else None


def _with_expiry(code: str, text: str, order: str | None, scope: Scope) -> _Joined:
    contract, readings, month = parse_contract(code), dates.readings(text), dates.month_of(text)
    if contract and contract.expiry:
        agrees = not readings or contract.expiry in readings.values()
        return code, "" if agrees else f"is not the expiry in the code {code!r}. Correct one of them."
    if not re.search(r"\d", text) and not re.match(ERROR_VALUE, text) and not scope.has_code(code):
        return code, ""  # a share or cash, with a dash for its expiry
    if text in ("", "-", "--") or (contract and not readings):
        return code, ""
    if month and (known := _of_month(code, month, scope)):
        return known, ""
    if month and scope.codes and not scope.has_code(code):
        return f"{MONTHS[month[1] - 1]}{month[0] % 100:02} {code}", ""
    days = dates.days(text, order)
    if len(days) > 1:
        return code, "could have the day or the month first. Give --date-order dmy or --date-order mdy."
    if not days:
        return code, "is not a whole date. Write it as 21Jun18 or 2018-06-21."
    return f"{expiry_code(min(days))} {code}", ""


def _completed(code: str, scope: Scope) -> str:
    """`18MAR24 FI`, where only `18MAR24 FI CSH` and its variants exist."""
    contract = parse_contract(code)
    if contract is None or contract.words or not scope.covers(code):
        return code
    known = {each for each in scope.known if (each.expiry, each.root) == (contract.expiry, contract.root)}
    plain: list[Contract] = [each for each in known if len(each.words) <= 1]
    return str(plain[0]) if len(plain) == 1 else code


def _with_strike(code: str, text: str, option_type: str, mark: str) -> _Joined:
    contract, strike = parse_contract(code), read_number(text if text.strip("-") else "0", mark)
    if contract is None or strike in (0, contract.strike or 0):
        return code, ""
    if strike is None or strike < 0 or contract.strike is not None:
        return code, f"is not a strike that fits the code {code!r}. Correct one of them."
    if option_type.lower() not in OPTION_TYPES:
        return code, "is a strike with no call or put. Name that column with --column option_type=HEADING."
    series = exact(Fraction(strike)) + OPTION_TYPES[option_type.lower()]
    return str(replace(contract, words=(*contract.words, series))), ""
