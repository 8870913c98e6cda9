"""What a notice prints besides its terms. Figures stay as text, since the places printed matter."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from ..calculator.figures import round_to

NAMES = {"special": "special dividend", "ordinary": "cash dividend"}
MISMATCH = "printed-figure-mismatch"
OTHER = "other"  # a sum that is none of the event's own figures
FIGURES = ("spot price", "adjusted price", "factor", "price ratio", OTHER)
_PLAIN = {
    "spot price": r"[0-9.]+ ?- ?[0-9.]+",
    "adjusted price": r"[0-9.]+( ?- ?[0-9.]+){1,2}",
    "factor": r"[0-9.]+ ?/ ?[0-9.]+",
}
TABLE_1 = ("member", "position", "new position", "rounded", "additional")
TABLE_2 = ("member", "client", "position", "new position", "rounded", "additional")


class Sum(NamedTuple):
    """One line of the worked example, such as `spot price = 244.36 - 2.83455 = 241.53`."""

    figure: str
    working: str
    result: str

    @property
    def operands(self) -> list[str]:
        """Only of a price that is a plain difference, or a factor that is a plain quotient."""
        plain = self.figure in _PLAIN and re.fullmatch(_PLAIN[self.figure], self.working)
        return re.findall(r"[0-9.]+", self.working) if plain else []

    def shows(self, value: Fraction) -> bool:
        return round_to(value, places(self.result)) == Fraction(self.result)


class Swap(NamedTuple):
    """A conversion's example."""

    before: int
    old: str
    after: int
    new: str


@dataclass(frozen=True)
class Printed:
    weekdays: tuple[tuple[str, date], ...] = ()
    amounts: Mapping[str, str] = field(default_factory=dict)  # in rand, by term
    rate: str = ""
    rate_fixed_on_ldt: bool = False
    formula_amount: str = ""
    formula_spot_is_close: bool = False
    sums: tuple[Sum, ...] = ()
    swap: Swap | None = None
    table_factor: str = ""
    table_1: tuple[tuple[str, ...], ...] = ()
    table_2: tuple[tuple[str, ...], ...] = ()  # a row with no client is the total
    awards: tuple[tuple[str, int], ...] = ()  # additional contracts named in the text; no client for their total


@dataclass(frozen=True)
class Cost:
    """What it would matter to follow the fault."""

    factor: str
    other_factor: str
    first_difference: int | None


@dataclass(frozen=True)
class NoticeFinding:
    code: str
    message: str
    figures: tuple[str, ...] = ()  # what a feature records, so that the wording is free to change
    cost: Cost | None = None
    fault: bool = True  # False for a note


def places(text: str) -> int:
    return len(text.partition(".")[2])
