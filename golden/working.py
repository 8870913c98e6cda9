"""A factor's working, in lines that a reader can redo with a calculator."""

from fractions import Fraction

from ..calculator.events import work_out
from ..calculator.figures import exact, fixed
from ..calculator.terms import Event
from .plan import Plan, Step

_NAMES = {"rights": "rights issue", "capitalisation": "capitalisation issue", "basket": "unbundling into a basket"}
_SHOWN_PLACES = 14


def event_name(event: Event) -> str:
    name = _NAMES.get(event.kind, event.kind if event.kind == "close-out" else event.kind.replace("-", " "))
    return name + (f": {event.underlying}" if event.underlying else "") + (f" to {event.into}" if event.into else "")


def decimal(value: Fraction, least_places: int = 0) -> str:
    """Exact where a decimal can be; otherwise marked as cut short."""
    text = exact(value, least_places)
    return fixed(value, _SHOWN_PLACES) + "..." if "/" in text else text


def working(plan: Plan) -> list[tuple[str, str]]:
    if len(plan.steps) == 1:
        return [("Event", event_name(plan.steps[0].event)), *step_working(plan.steps[0])]
    return [
        line
        for n, step in enumerate(plan.steps, 1)
        for line in [(f"Step {n}", event_name(step.event)), *step_working(step)]
    ]


def step_working(step: Step) -> list[tuple[str, str]]:
    event = step.event
    if step.origin == "given":
        return [("Factor", f"{step.factor_text}, as given"), *_scales(event)]
    term = {name: exact(value, 2 if name in ("close", "special", "ordinary", "price") else 0) for name, value in event.terms.items()}
    worked = work_out(event)
    lines = []
    if worked.spot is not None and worked.adjusted is not None:
        spot, adjusted = decimal(worked.spot, 2), decimal(worked.adjusted, 2)
        cents = ", to cents" * (event.prices == "cents")
        lines.append(("Close", term["close"] + " (the notice's example, not a real close)" * (step.origin == "example")))
        for name, amount in event.foreign.items():
            rate = f"x {exact(step.fx)} =" if step.fx else "at the notice's rate ="
            label = "Cash dividend" if name == "ordinary" else "Amount"
            lines.append((label, f"{event.currency} {exact(amount, 2)} {rate} {term[name]}"))
        if event.kind == "rights":
            formula = f"({term['held']} x {spot} + {term['new']} x {term['price']}) / ({term['held']} + {term['new']})"
            worthless = event.terms["price"] >= worked.spot
            lines.append(("Ex-rights price", f"{spot}: the rights are worthless" if worthless else f"{formula} = {adjusted}{cents}"))
        else:
            lines.append(("Spot price", f"{term['close']} - {term['ordinary']} = {spot}{cents}" if "ordinary" in term else spot))
            lines.append(("Adjusted price", f"{spot} - {term['special']} = {adjusted}{cents}"))
        division = f"{spot} / {adjusted}"
    elif event.kind == "capitalisation":
        division = f"({term['held']} held + {term['new']} new) / {term['held']} held"
    elif term:
        below = "old" if "old" in term else "held"
        division = f"{term['new']} new / {term[below]} {below}"
    else:
        return [("Factor", "1: one basket contract for each old one" if step.factor else "0: every position ends")]
    rounded = event.places is not None and event.multiplier == "rounded"
    result = f"{step.factor_text}, to {event.places} places" if rounded else f"{step.factor_text} exactly"
    return [*lines, ("Factor", f"{division} = {result}"), *_scales(event)]


def _scales(event: Event) -> list[tuple[str, str]]:
    if event.scales == "size":
        return [("Applied to", "the contract size; the number of contracts stays")]
    return [("Applied to", f"new {event.into} contracts; {event.underlying} stays")] if event.kind == "unbundling" else []
