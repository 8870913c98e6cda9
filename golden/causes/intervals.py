"""Inferring the interval of factors that gives a booked book."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
import pandas as pd

from ...books.codes import Ints
from ...calculator.figures import exact, round_to

_JUST_UNDER = Fraction(1, 10**60)  # a half rounds up, so an interval stops short of its upper end
_Span = tuple[Fraction, Fraction]


@dataclass(frozen=True)
class Interval:
    low: Fraction
    high: Fraction

    def simplest(self) -> Fraction:
        middle = (self.low + self.high) / 2
        return next((each for n in range(40) if self.low < (each := round_to(middle, n)) < self.high), middle)

    def texts(self) -> tuple[str, str]:
        """Decimals just outside the interval, with enough places to show its width."""
        places = next((n for n in range(6, 30) if (self.high - self.low) * 10**n >= 20), 30)
        scale = 10**places
        return exact(Fraction(self.low * scale // 1, scale), 6), exact(Fraction(-(-self.high * scale // 1), scale), 6)


def infer(pool: Ints, size: Ints, booked: Ints, factor: Fraction) -> Interval | None:
    """The factors that reproduce the most pools, unless the true factor does about as well.

    Stray errors spoil only their own pools, so they are outvoted.
    """
    legs = pd.DataFrame({"pool": pool, "size": size, "booked": booked})
    totals = legs.groupby("pool").sum()
    totals = totals[(totals["size"] > 0) & (totals["booked"] >= 0)]
    spans = [(_total_span(old, new), count) for (old, new), count in _counted(totals)]
    agreeing = sum(count for (low, high), count in spans if low <= factor <= high)
    best, votes = _most_covered(spans)
    if best is None or 3 * (votes - agreeing) < max(len(totals) - agreeing, 1):
        return None
    shared = legs[legs["pool"].duplicated(keep=False)].drop_duplicates()
    points: dict[int, list[tuple[int, int]]] = {}
    for number, old, new in zip(*(shared[name].tolist() for name in shared), strict=True):
        points.setdefault(number, []).append((old, new))
    narrowed = [(span, 1) for each in points.values() if (span := _order_span(each, best))]
    best = _most_covered(narrowed)[0] or best
    return Interval(*best) if best[1] > 0 else None


def _counted(totals: pd.DataFrame) -> Iterable[tuple[tuple[int, int], int]]:
    counts = totals.value_counts(sort=False)
    return zip(counts.index.tolist(), np.asarray(counts).tolist(), strict=True)


def _total_span(old: int, new: int) -> _Span:
    return Fraction(max(2 * new - 1, 0), 2 * old), Fraction(2 * new + 1, 2 * old) - _JUST_UNDER


def _most_covered(spans: list[tuple[_Span, int]]) -> tuple[_Span | None, int]:
    edges = sorted((edge, closing, count) for span, count in spans for closing, edge in enumerate(span))
    best, most, depth = None, 0, 0
    for n, (edge, closing, count) in enumerate(edges):
        depth += -count if closing else count
        if depth > most:
            best, most = (edge, edges[n + 1][0]), depth
    return best, most


def _order_span(points: list[tuple[int, int]], within: _Span) -> _Span | None:
    """Largest remainders leave no client more than one contract further below its exact share than another.

    That is a linear bound on the factor for each pair of clients, so each end moves in to the worst pair's bound.
    """
    ends = list(within)
    for end, inward in enumerate((-1, 1)):
        while True:
            p, q = ends[end].numerator, ends[end].denominator
            gaps = [old * p - new * q for old, new in points]
            if max(gaps) - min(gaps) <= q:
                break
            (old_a, new_a), (old_b, new_b) = points[gaps.index(max(gaps))], points[gaps.index(min(gaps))]
            if (old_a - old_b) * inward <= 0:
                return None
            ends[end] = Fraction(1 + new_a - new_b, old_a - old_b)
            if ends[0] > ends[1]:
                return None
    return ends[0], ends[1]
