"""What a notice says. Whatever it may leave unsaid is a setting, with a basis: stated, inferred or assumed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction


@dataclass(frozen=True)
class Rules:
    allocation: str = "member-then-client"  # or per-account
    sides: str = "apart"  # or netted
    house: str = "shared"  # or alone
    ties: str = "any"  # or fixed
    rows: str = "netted"  # or refused
    existing: str = "added"  # or refused
    size: int = 100  # shares a contract, for rand values only


@dataclass(frozen=True)
class Event:
    kind: str
    underlying: str
    terms: Mapping[str, Fraction] = field(default_factory=dict)  # money in rand a share
    into: str = ""  # the new code, where there is one
    prices: str = "unrounded"  # or cents
    places: int | None = None  # of the factor; None keeps it exact
    multiplier: str = "rounded"  # or exact
    scales: str = "contracts"  # or size
    rounding: str = "now"  # or later, with the next step
    cfds: str = "adjusted"  # or kept
    strike_places: int = 2
    ratio_places: int | None = None  # of the price ratio that strikes are multiplied by
    currency: str = ""
    foreign: Mapping[str, Fraction] = field(default_factory=dict)  # amounts as declared in that currency
    example_close: Fraction | None = None
    basis: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Notice:
    name: str = ""
    title: str = ""
    number: str = ""
    dated: date | None = None
    ldt: date | None = None
    ex_date: date | None = None
    events: tuple[Event, ...] = ()  # applied in order
    contracts: tuple[str, ...] = ()
    rules: Rules = Rules()
    basis: Mapping[str, str] = field(default_factory=dict)
