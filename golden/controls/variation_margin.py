"""The variation margin that was booked is, to the cent, what the prices and the expected book give."""

from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ...books.options import Role
from ...calculator.figures import exact, round_to
from ...calculator.terms import Basis
from ..expected.adjusted import Adjusted
from ..expected.margin import Margin, margins
from .control import Control, ControlName, Status, first_of

_USUAL_SIZES = (10, 100, 1000)


@dataclass(frozen=True)
class Margins:
    control: Control | None  # None when the booked file has no such column
    wrong: list[Margin] = field(default_factory=list)


def check_variation_margin(adjusted: Adjusted) -> Margins:
    booked, ledger = adjusted.books.get(Role.BOOKED), adjusted.ledger
    if booked is None or booked.variation_margin is None:
        return Margins(None)
    if adjusted.inputs.prices is None:
        return Margins(_control(Status.NOT_TESTED, "Give --prices FILE."))
    tested, lacking = [], {}
    for margin in margins(adjusted, np.arange(len(ledger))):
        if margin.lacks:
            lacking[margin.lacks] = True
        elif margin.booked is not None:
            tested.append(margin)
        elif margin.due and not adjusted.broken[margin.rows].any():
            lacking[f"the margin of {ledger.account(margin.rows[-1])}"] = True
    wrong = [each for each in tested if each.booked is not None and round_to(each.booked, 2) != each.due]
    if times := _common_multiple(adjusted, tested):
        remedy = "Give the before file a contract_size column."
        detail = f"Every margin is {exact(times)} times the one that the assumed contract size gives. {remedy}"
        return Margins(_control(Status.FAILED, detail))
    if lacking:
        return Margins(_control(Status.NOT_TESTED, f"Give {first_of(list(lacking))}."), wrong)
    if _has_margin_on_expired(adjusted):
        detail = "The margin in a contract that expired on the last day to trade is not recomputed. The rest was."
        return Margins(_control(Status.NOT_TESTED, detail), wrong)
    return Margins(_control(Status.PASSED, "It was recomputed, by an inferred formula. A wrong one is a break."), wrong)


def _has_margin_on_expired(adjusted: Adjusted) -> bool:
    booked = adjusted.inputs.books[Role.BOOKED]
    expired = booked.contract.where(adjusted.expired.__contains__)
    return booked.variation_margin is not None and bool((expired & booked.variation_margin.has("[1-9]")).any())


def _common_multiple(adjusted: Adjusted, tested: list[Margin]) -> Fraction | None:
    """A whole multiple that every margin is out by. It points to another size, and an assumed one is no break."""
    known = adjusted.plan.notice.basis.get("size") == Basis.STATED or all(s.read for s in adjusted.sizes.held.values())
    ratios = [(each.booked or 0) / each.due for each in tested if each.due and not adjusted.broken[each.rows].any()]
    if known or len(set(ratios)) != 1 or ratios[0] <= 0 or ratios[0] == 1:
        return None
    times = max(ratios[0], 1 / ratios[0])
    # One account may be out by a whole multiple by chance.
    return ratios[0] if times.denominator == 1 and (len(ratios) > 1 or times in _USUAL_SIZES) else None


def _control(status: Status, detail: str) -> Control:
    return Control(ControlName.VARIATION_MARGIN, status, detail)
