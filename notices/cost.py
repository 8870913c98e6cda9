"""The smallest position that two factors round differently."""

from fractions import Fraction

from ..calculator.figures import exact
from .printed import Cost


def cost(factor: Fraction, other: Fraction, places: int | None) -> Cost:
    return Cost(exact(factor, places or 0), exact(other, places or 0), first_difference(factor, other))


def first_difference(factor: Fraction, other: Fraction) -> int | None:
    """Found by halving, since with 14-place factors it can be in the millions of millions."""
    if factor == other:
        return None
    low, high = 0, int(1 / abs(factor - other)) + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if _rounded_sum(factor, middle) == _rounded_sum(other, middle) else (low, middle)
    return high


def _rounded_sum(factor: Fraction, positions: int) -> int:
    """The sum of the rounded products for 0 to `positions`: a sum of floors, by Euclid's method."""
    count, divisor, slope, start, total = (
        positions + 1,
        2 * factor.denominator,
        2 * factor.numerator,
        factor.denominator,
        0,
    )
    while count:
        total += count * (count - 1) // 2 * (slope // divisor) + count * (start // divisor)
        slope, start = slope % divisor, start % divisor
        count, start = divmod(slope * count + start, divisor)
        divisor, slope = slope, divisor
    return total
