"""A crosstab: a column of quantities, or a long and a short one, for each contract, each expiry or each account."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from ...calculator.contracts import parse_contract
from ..dates import DATE, month_of, readings
from ..numbers import is_number
from ..scope import is_derivative
from ..sides import side_of
from .headings import HOLDINGS, QUANTITIES, rank
from .labels import is_code

_ACCOUNT = re.compile(r"[A-Z]{1,5}-?\d{1,12}|(?i:house)")
_MONEY = re.compile(r"((market|mkt|avg|average|initial|variation) )?(value|price|margin|mtm|p&l|pnl|exposure)", re.I)


class Across(NamedTuple):
    """What a column of a crosstab holds: the `quantity` of the rows whose `column` is `value`."""

    column: str
    value: str
    quantity: str = "position"


def across(cells: Sequence[str], choices: dict[str, list[int]]) -> dict[int, Across]:
    """By place. Empty for any row that is not the header of a crosstab."""
    taken = {n for places in choices.values() for n in places}
    others = {n: cell for n, cell in enumerate(cells) if cell and n not in taken}
    if any(map(is_number, others.values())) or any(DATE.fullmatch(cells[n]) for n in taken):
        return {}
    if "client" in choices and "contract" not in choices and any(map(parse_contract, others.values())):
        if min(n for n, cell in others.items() if parse_contract(cell)) < choices["client"][0]:
            return {}
        return _contracts({n: cell for n, cell in others.items() if is_derivative(cell)})
    if "client" in choices and "contract" in choices and "expiry" not in choices:
        return _whole({n: Across("expiry", cell) for n, cell in others.items() if readings(cell) or month_of(cell)})
    if "contract" in choices and "client" not in choices:
        accounts = {n: cell for n, cell in others.items() if _ACCOUNT.fullmatch(cell) and not month_of(cell)}
        rest = [cell for n, cell in others.items() if n not in accounts]
        if len(accounts) > 1 and all("total" in cell.lower() or _MONEY.fullmatch(cell) for cell in rest):
            return _whole({n: Across("client", cell) for n, cell in accounts.items()})
    return {}


def _contracts(headings: dict[int, str]) -> dict[int, Across]:
    found = {}
    for place, heading in headings.items():
        code, measure = _parted(heading)
        if parse_contract(code) and not is_code(code):
            return {}  # some other word follows the code, and may say what the figures are
        if not _MONEY.fullmatch(measure):
            found[place] = Across("contract", code, _quantity(measure) or "position")
    return _whole(found)


def _whole(found: dict[int, Across]) -> dict[int, Across]:
    """Empty unless each value has one position, or one long and one short, or all three."""
    for value in {each.value for each in found.values()}:
        quantities = sorted(each.quantity for each in found.values() if each.value == value)
        if quantities not in (["position"], ["long", "short"], ["long", "position", "short"]):
            return {}
    return found


def _parted(heading: str) -> tuple[str, str]:
    """The code, and the words after it that say what is measured."""
    words = heading.split()
    for length in (2, 1):
        code, measure = " ".join(words[:-length]), " ".join(words[-length:]).strip("()")
        if measure[:1].isalpha() and _is_a_measure(measure):
            return code.rstrip(" -:"), measure
    return heading, ""


def _quantity(measure: str) -> str | None:
    if measure.isalpha() and side_of(measure):
        return "long" if side_of(measure) > 0 else "short"
    return next((name for name in QUANTITIES if rank(measure, HOLDINGS[name]) is not None), None)


def _is_a_measure(text: str) -> bool:
    return bool(_quantity(text) or _MONEY.fullmatch(text))


def spread(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """One line of headings from two, where each contract's code spans Long and Short or the like. Otherwise None."""
    if sum(map(bool, upper)) < 2 or len({cell for cell in upper if parse_contract(cell)}) < 2:
        return None
    cells, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        if parse_contract(above) and not _is_a_measure(below):
            return None
        spanning = above or (spanning if _is_a_measure(below) else "")
        cells.append(f"{spanning} {below}".strip())
    return cells
