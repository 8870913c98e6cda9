"""The factor was worked from the real close, or needs no price."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ...books.figures import Prices
from ...calculator.contracts import parse_contract
from ...calculator.events import applied_factor
from ...calculator.figures import exact, round_to
from ...calculator.findings import Finding
from ...calculator.terms import Event, Multiplier
from ..expected.plan import Origin, Plan, Step, needs_close
from ..expected.working import decimal
from .control import Control, ControlName, Status

# No share or currency moves this far between a notice and its last day to trade, so the units must be wrong.
_CLOSE_APART, _RATE_APART = 20, 10
_LEAST_PLACES = 4  # for a factor that the notice does not round


def check_terms(plan: Plan, doubts: Sequence[Finding], prices: Prices | None = None) -> Control:
    faults, untested = [], []
    for n, (step, event) in enumerate(zip(plan.steps, plan.notice.events, strict=True)):
        where = f"Step {n + 1}: " if len(plan.steps) > 1 else ""
        faults += [where + fault for fault in _faults(step, event, _reference(plan, n, prices))]
        if step.origin == Origin.GIVEN and (needs_close(event) or step.factor != applied_factor(event)):
            remedy = "Give --close too." if needs_close(event) else "Leave out --factor to use the notice's ratio."
            untested.append(f"{where}The factor is the audited party's own figure. {remedy}")
        if step.origin == Origin.EXAMPLE:
            untested.append(f"{where}The close is the notice's example. Give the real one with --close.")
    if doubts:
        untested.append("The notice's own scenarios fail. Mend its feature until exdate test passes.")
    if faults:
        return Control(ControlName.TERMS, Status.FAILED, " ".join(faults))
    if untested:
        return Control(ControlName.TERMS, Status.NOT_TESTED, " ".join(untested))
    priced = any(step.is_priced for step in plan.steps)
    detail = "The factor was worked from the close." if priced else "The factor needs no price."
    if any(step.stated_factor for step in plan.steps):
        detail += " The factor given agrees."
    if any(step.is_priced and not _reference(plan, n, prices) for n, step in enumerate(plan.steps)):
        detail += " The notice prints no example to check the close's units against."
    return Control(ControlName.TERMS, Status.PASSED, detail)


def _reference(plan: Plan, n: int, prices: Prices | None) -> tuple[Fraction, str] | None:
    """A price that a step's close should be near, and what it is."""
    event = plan.notice.events[n]
    if event.example_close:
        return event.example_close, "the notice's example"
    first = all(step.event.underlying != event.underlying for step in plan.steps[:n])
    for each in prices.rows if prices and first else ():
        contract = parse_contract(each.contract)
        if each.ldt_price and contract and contract.strike is None and contract.is_on(event.underlying):
            return each.ldt_price, f"the settlement price of {each.contract}"
    return None


def _faults(step: Step, notice: Event, reference: tuple[Fraction, str] | None) -> Iterator[str]:
    """`notice` is the event as the notice gives it, before any other rate was applied."""
    if step.close and reference and _apart(step.close, reference[0], _CLOSE_APART):
        yield (
            f"The close, {exact(step.close, 2)}, is at least {_CLOSE_APART} times larger or smaller than "
            f"{reference[1]}, {exact(reference[0], 2)}. Give it in rand a share."
        )
    rates = [
        notice.terms[name] / amount for name, amount in notice.foreign.items() if amount and notice.terms.get(name)
    ]
    if step.fx and rates and _apart(step.fx, rates[0], _RATE_APART):
        yield (
            f"The exchange rate, {exact(step.fx)}, is at least {_RATE_APART} times larger or smaller than the "
            f"notice's, {decimal(round_to(rates[0], 6))}. Give it in rand for one {notice.currency}."
        )
    if step.stated_factor and not _agrees(step.stated_factor, step):
        source = "the close" if step.is_priced else "the notice"
        yield (
            f"The factor given is {exact(step.stated_factor)}, but {source} gives {step.factor_text}, which was used. "
            "Check both figures."
        )


def _apart(one: Fraction, other: Fraction, times: int) -> bool:
    return max(one, other) >= times * min(one, other)


def _agrees(stated: Fraction, step: Step) -> bool:
    if step.event.places is not None and step.event.multiplier == Multiplier.ROUNDED:
        return round_to(stated, step.event.places) == step.factor
    places = len(exact(stated).partition(".")[2])
    return stated in (step.factor, round_to(step.factor, max(places, _LEAST_PLACES)))
