"""A notice's terms and the day's prices, settled into one factor for each step."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import TypeAlias

from ...calculator import ExdateError
from ...calculator.contracts import Contract, parse_contract
from ...calculator.events import TERMS, Adjustment, adjustments, adjusts, applied_factor
from ...calculator.figures import exact, parse_number
from ...calculator.terms import Event, Kind, Notice, Rounding

Number: TypeAlias = str | int | Decimal | Fraction
# With several steps, a figure is keyed by the step's number or its underlying.
Figure: TypeAlias = Number | Mapping[str, Number] | None


@dataclass(frozen=True)
class Pricing:
    close: Mapping[str, str] = field(default_factory=dict)
    fx: Mapping[str, str] = field(default_factory=dict)
    factor: Mapping[str, str] = field(default_factory=dict)
    example_price: bool = False

    @classmethod
    def of(
        cls, close: Figure = None, fx: Figure = None, factor: Figure = None, example_price: bool = False
    ) -> "Pricing":
        return cls(_texts("--close", close), _texts("--fx", fx), _texts("--factor", factor), example_price)


class Origin(StrEnum):
    """Where a step's factor came from."""

    CLOSE = "close"
    EXAMPLE = "example"  # the notice's example close
    GIVEN = "given"  # --factor alone
    RATIO = "ratio"  # the terms, which need no price


@dataclass(frozen=True)
class Step:
    event: Event  # its terms hold the close, and the amounts at the rate used
    factor: Fraction
    origin: Origin
    close: Fraction | None = None
    fx: Fraction | None = None
    stated_factor: Fraction | None = None  # --factor beside --close: it is checked, and never applied

    @property
    def adjustments(self) -> tuple[Adjustment, ...]:
        return adjustments(self.event, self.factor)

    def adjusts(self, contract: Contract) -> bool:
        return adjusts(self.event, contract)

    @property
    def is_priced(self) -> bool:
        """Whether the factor was worked from a close, real or not."""
        return self.origin in (Origin.CLOSE, Origin.EXAMPLE)

    @property
    def factor_text(self) -> str:
        return exact(self.factor, 0 if self.origin == Origin.GIVEN else self.event.places or 0)


@dataclass(frozen=True)
class Plan:
    notice: Notice
    pricing: Pricing
    steps: tuple[Step, ...]

    @property
    def underlyings(self) -> list[str]:
        return list(dict.fromkeys(step.event.underlying for step in self.steps))

    @property
    def codes(self) -> list[str]:
        """The underlyings, and whatever they turn into."""
        return list(dict.fromkeys(self.underlyings + [step.event.into for step in self.steps if step.event.into]))

    @property
    def identity(self) -> str:
        """What makes two runs runs of one notice, whatever its file is called."""
        return self.notice.number or f"{'+'.join(self.underlyings)} {self.notice.ex_date or self.notice.name}"

    def covers(self, contract: Contract) -> bool:
        return any(map(contract.is_on, self.codes))

    def covers_code(self, code: str) -> bool:
        contract = parse_contract(code)
        return contract is not None and self.covers(contract)

    def step_suffix(self, n: int) -> str:
        """The words that tell the step at this place from any others."""
        return f" in step {n + 1}" if len(self.steps) > 1 else ""


def needs_close(event: Event) -> bool:
    return "close" in TERMS[event.kind]


def make_plan(notice: Notice, pricing: Pricing) -> Plan:
    if not notice.events:
        raise ExdateError(f"{notice.name} describes no event. Start from a template: exdate notice new KIND.")
    closes = _by_step(notice, "--close", pricing.close)
    rates = _by_step(notice, "--fx", pricing.fx)
    factors = _by_step(notice, "--factor", pricing.factor)
    steps = []
    for n, event in enumerate(notice.events):
        which = f"{n + 1}=" if sum(map(needs_close, notice.events)) > 1 else ""
        step = _step(event, closes.get(n), rates.get(n), factors.get(n), pricing.example_price, which)
        if event.kind != Kind.CLOSE_OUT and not step.factor:
            raise ExdateError(f"The factor rounds to zero at {event.places} places. Give it more places.")
        if event.rounding == Rounding.LATER and not _runs_on(event, notice.events[n + 1 : n + 2]):
            raise ExdateError(
                f"Step {n + 1} leaves its rounding to the next, so that must adjust the same {event.underlying} "
                "contracts. Add such a step, or round this one."
            )
        steps.append(step)
    return Plan(notice, pricing, tuple(steps))


def _runs_on(event: Event, following: tuple[Event, ...]) -> bool:
    return not event.into and [(each.underlying, each.cfds) for each in following] == [(event.underlying, event.cfds)]


def _step(
    event: Event, close: Fraction | None, fx: Fraction | None, factor: Fraction | None, example: bool, which: str
) -> Step:
    if example and (close or factor) and needs_close(event):
        raise ExdateError("Give --example-price, or the real --close or --factor, not two of them.")
    stated_factor = None
    if close and TERMS[event.kind]:
        stated_factor, factor = factor, None
    if fx and (factor or not event.foreign):
        raise ExdateError("--fx goes with --close, for an amount declared in a foreign currency. Leave it out.")
    if factor:
        if not TERMS[event.kind]:
            raise ExdateError(f"A {event.kind} has no factor. Leave out --factor.")
        return Step(event, factor, Origin.GIVEN, close)
    if not needs_close(event):
        return Step(event, applied_factor(event), Origin.RATIO, close, stated_factor=stated_factor)
    if example and event.example_close is None:
        raise ExdateError("This notice prints no example price. Give --close PRICE or --factor FACTOR.")
    close = event.example_close if example else close
    if close is None:
        raise ExdateError(
            f"The factor for {event.underlying} depends on the close on the last day to trade, and a notice's price is "
            f"only an example. Give --close {which}PRICE, or the applied --factor {which}FACTOR, or --example-price."
        )
    converted = {name: amount * fx for name, amount in event.foreign.items()} if fx else {}
    event = replace(event, terms={**event.terms, **converted, "close": close})
    if any(name not in event.terms for name in event.foreign):
        raise ExdateError(f"The notice gives an amount only in {event.currency}. Give the rate: --fx {which}RATE.")
    return Step(event, applied_factor(event), Origin.EXAMPLE if example else Origin.CLOSE, close, fx, stated_factor)


def _texts(flag: str, figure: Figure) -> dict[str, str]:
    given = figure if isinstance(figure, Mapping) else {} if figure is None else {"": figure}
    for value in given.values():
        if isinstance(value, bool) or not isinstance(value, str | int | Decimal | Fraction):
            raise ExdateError(f"{flag} must be exact, and a {type(value).__name__} is not. Pass text such as '244.36'.")
    return {str(key).strip().upper(): str(value) for key, value in given.items()}


def _steps_meant(notice: Notice, flag: str, key: str) -> list[int]:
    """The places of the steps that a key could name, narrowed to those that have a use for the figure."""
    events = notice.events
    steps = [n for n, event in enumerate(events) if key in ("", event.underlying)]
    steps = steps or [n for n in range(len(events)) if key == str(n + 1)]
    steps = [n for n in steps if needs_close(events[n])] or steps
    steps = [n for n in steps if TERMS[events[n].kind]] or steps
    if flag == "--fx":
        steps = [n for n in steps if events[n].foreign] or steps
    return steps


def _by_step(notice: Notice, flag: str, given: Mapping[str, str]) -> dict[int, Fraction]:
    events = list(enumerate(notice.events))
    found: dict[int, Fraction] = {}
    for key, text in given.items():
        value = parse_number(text, flag)
        if value <= 0:
            raise ExdateError(f"{flag} is {text}. It must be above zero.")
        steps = _steps_meant(notice, flag, key)
        shares_rate = flag == "--fx" and len({notice.events[n].currency for n in steps}) == 1
        if (len(steps) != 1 and not shares_rate) or found.keys() & steps:
            listing = ", ".join(f"{n + 1} ({event.kind} on {event.underlying})" for n, event in events)
            raise ExdateError(
                f"Give {flag} once for each step that needs it, as {flag} 1={text}. The steps: {listing}."
            )
        found |= dict.fromkeys(steps, value)
    return found
