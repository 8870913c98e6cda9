"""Inferring the interval of factors that gives a booked book."""

from collections import Counter
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...books.codes import Ints, Mask, gross, sums
from ...calculator.figures import exact, round_to
from ..expected.arrays import by_group, counts, group_count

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
        places = next((n for n in range(6, 16) if (self.high - self.low) * 10**n >= 20), 16)
        scale = 10**places
        return exact(Fraction(self.low * scale // 1, scale), 6), exact(Fraction(-(-self.high * scale // 1), scale), 6)


def plausible(pool: Ints, size: Ints, booked: Ints, pools: int) -> Mask:
    """The pools that some factor might give: a quick form of `_order_span` that never rules out one that can."""
    old, new = sums(pool, size, pools), sums(pool, booked, pools)
    if gross(old) * gross(booked) >= 2**60:
        size, booked, old, new = (each.astype(object) for each in (size, booked, old, new))
    gap = 2 * (size * new[pool] - booked * old[pool])
    slack = np.abs(size)
    high, low = np.zeros(pools, gap.dtype), np.zeros(pools, gap.dtype)
    np.maximum.at(high, pool, gap - slack)
    np.minimum.at(low, pool, gap + slack)
    return np.asarray((high - low <= 2 * old) & (old > 0) & (new >= 0), bool)


def infer(pool: Ints, size: Ints, booked: Ints, factor: Fraction) -> Interval | None:
    """The factors that reproduce the most pools, unless the true factor does about as well.

    A stray error spoils only its own pool, so strays are outvoted.
    """
    held = size != 0
    pool, size, booked = pool[held], size[held], booked[held]
    alone = counts(pool, group_count(pool))[pool] == 1
    singles = Counter(zip(size[alone].tolist(), booked[alone].tolist(), strict=True))
    spans = [(_total_span(*pair), count) for pair, count in singles.items()]
    for rows in by_group(np.flatnonzero(~alone), pool):
        old, new = size[rows].tolist(), booked[rows].tolist()
        points = list(dict.fromkeys(zip(old, new, strict=True)))
        if sum(old) and (span := _order_span(points, _total_span(sum(old), sum(new)))):  # netted sides can cancel out
            spans.append((span, 1))
    agreeing = sum(count for (low, high), count in spans if low <= factor <= high)
    best, votes = _most_covered(spans)
    if best is None or 3 * (votes - agreeing) < max(sum(count for _, count in spans) - agreeing, 1):
        return None
    return Interval(*best)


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
