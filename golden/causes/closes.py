"""The closing prices that give a factor."""

from bisect import bisect_left, bisect_right
from dataclasses import replace
from fractions import Fraction

from ...calculator import ExdateError
from ...calculator.events import applied_factor
from ...calculator.terms import Event

_CENTS = range(1, 10**9)


def closes_giving(
    event: Event, low: Fraction, high: Fraction, roughly: bool = False
) -> tuple[Fraction, Fraction] | None:
    """The least and greatest close, in whole cents, whose factor lies from `low` to `high`.

    `roughly` gives the two neighbouring closes when the interval falls between them.
    """

    def factor(cents: int) -> Fraction | None:
        try:
            return applied_factor(replace(event, terms={**event.terms, "close": Fraction(cents, 100)}))
        except ExdateError:
            return None

    possible = _CENTS[bisect_left(_CENTS, True, key=lambda cents: factor(cents) is not None) :]
    if not possible:
        return None
    # A dividend's factor falls as the close rises; a rights issue's climbs.
    direction = 1 if (factor(possible[-1]) or 0) > (factor(possible[0]) or 0) else -1
    least, most = sorted((direction * low, direction * high))
    first = bisect_left(possible, least, key=lambda cents: direction * (factor(cents) or Fraction(0)))
    last = bisect_right(possible, most, key=lambda cents: direction * (factor(cents) or Fraction(0))) - 1
    if first == 0 or last == len(possible) - 1 or (first > last and not roughly):
        return None
    return Fraction(possible[min(first, last)], 100), Fraction(possible[max(first, last)], 100)
