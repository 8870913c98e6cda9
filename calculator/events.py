"""Each kind of event, brought down to a factor and then to an `Adjustment`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from . import ExdateError
from .contracts import Contract
from .figures import exact, round_to
from .terms import Event

ONE = Fraction(1)
TERMS = {
    "special-dividend": ("close", "special", "ordinary"),
    "capital-repayment": ("close", "special", "ordinary"),
    "split": ("old", "new"),
    "consolidation": ("old", "new"),
    "conversion": ("old", "new"),
    "capitalisation": ("new", "held"),
    "rights": ("close", "new", "held", "price"),
    "unbundling": ("new", "held"),
    "basket": (),
    "close-out": (),
}


@dataclass(frozen=True)
class Working:
    factor: Fraction  # before it is rounded to the notice's places
    spot: Fraction | None = None
    adjusted: Fraction | None = None


@dataclass(frozen=True)
class Adjustment:
    """What every event comes down to. Nothing after this knows the kind."""

    old: str
    new: str
    position_factor: Fraction
    strike_factor: Fraction | None  # None: there is no formula for an option
    size_factor: Fraction
    strike_places: int

    def successor(self, contract: Contract) -> Contract:
        """The contract that takes over the positions of one that is on `old`."""
        contract = replace(contract, root=self.new + contract.root.removeprefix(self.old))
        if contract.strike is None or self.strike_factor == ONE:
            return contract
        if self.strike_factor is None:
            raise ExdateError(f"An option on {self.old} has no strike in {self.new}. Unbundle it into a basket.")
        return contract.at_strike(round_to(contract.strike * self.strike_factor, self.strike_places))


def work_out(event: Event) -> Working:
    term = _checked(event.kind, event.terms)
    cents = {"cents": 2, "unrounded": None}[event.prices]
    match event.kind:
        case "special-dividend" | "capital-repayment":
            spot = round_to(term["close"] - term["ordinary"], cents)
            return _price_ratio(spot, round_to(spot - term["special"], cents))
        case "rights":
            spot = round_to(term["close"], cents)
            ex_rights = (term["held"] * spot + term["new"] * term["price"]) / (term["held"] + term["new"])
            return _price_ratio(spot, round_to(min(ex_rights, spot), cents))
        case "split" | "consolidation" | "conversion":
            return Working(term["new"] / term["old"])
        case "capitalisation":
            return Working((term["held"] + term["new"]) / term["held"])
        case "unbundling":
            return Working(term["new"] / term["held"])
        case "basket":
            return Working(ONE)
        case _:
            return Working(Fraction(0))


def applied_factor(event: Event) -> Fraction:
    return round_to(work_out(event).factor, {"rounded": event.places, "exact": None}[event.multiplier])


def adjustments(event: Event, factor: Fraction) -> tuple[Adjustment, ...]:
    stays = Adjustment(event.underlying, event.underlying, ONE, ONE, ONE, event.strike_places)
    moves = replace(stays, new=event.into or event.underlying, position_factor=factor)
    if not factor:
        return (moves,)
    moves = replace(moves, strike_factor=round_to(1 / factor, event.ratio_places))
    match event.kind, event.scales:
        case "unbundling", _:
            return stays, replace(moves, strike_factor=None)
        case _, "size":
            return (replace(moves, position_factor=ONE, size_factor=factor),)
        case _:
            return (moves,)


def _price_ratio(spot: Fraction, adjusted: Fraction) -> Working:
    if adjusted <= 0:
        raise ExdateError(
            f"The dividend is at or above the price: the adjusted price would be {exact(adjusted, 2)}. "
            "Check that the close and the dividend are both in rand a share."
        )
    return Working(spot / adjusted, spot, adjusted)


def _checked(kind: str, given: Mapping[str, Fraction]) -> dict[str, Fraction]:
    term = {"ordinary": Fraction(0), **given}
    if unused := [name for name in given if name not in TERMS[kind]]:
        raise ExdateError(f"The kind {kind} has no term '{unused[0]}'. Leave it out.")
    for name in TERMS[kind]:
        if name not in term:
            raise ExdateError(f"The kind {kind} needs the term '{name}'. Give it.")
        if term[name] < 0 or not (term[name] or name in ("ordinary", "price")):
            raise ExdateError(f"The term '{name}' is {exact(term[name])}. It must be above zero.")
    match kind:
        # Exchanges write "1:2" both ways round, so terms that contradict the kind are swapped terms.
        case "split" if term["new"] <= term["old"]:
            raise ExdateError("A split gives more new shares than old. Check that the two are not swapped.")
        case "consolidation" if term["new"] >= term["old"]:
            raise ExdateError("A consolidation gives fewer new shares than old. Check that the two are not swapped.")
    return term
