"""`calculator.allocation.share_out` for whole columns. A property test holds the two equal.

Exact big-integer arithmetic is done once for each distinct position size; all the rest is 64-bit integers.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..books import limits
from ..books.codes import Ints, Mask, gross
from ..calculator import ExdateError
from ..calculator.figures import nearest


class Quota(NamedTuple):
    whole: Ints  # for each position
    rank: Ints  # of its fraction: 0 is the highest, and equal fractions rank equally
    total: Ints  # for each pool


def sums(group: Ints, amounts: Ints, groups: int) -> Ints:
    """Unlike numpy's `bincount`, this never passes through a float."""
    totals = np.zeros(groups, np.int64)
    np.add.at(totals, group, amounts)
    return totals


def quota(
    size: Ints, pool: Ints, totals: Ints, factor: Fraction, rounding: Callable[[Fraction], int] = nearest
) -> Quota:
    if gross(size) * factor > limits.GROSS_CONTRACTS:
        raise ExdateError(
            f"The adjusted book is past the limit of {limits.GROSS_CONTRACTS:,} contracts. Check the factor."
        )
    index, sizes = pd.factorize(size)
    parts = [divmod(each * factor.numerator, factor.denominator) for each in sizes.tolist()]
    place = {remainder: n for n, remainder in enumerate(sorted({remainder for _, remainder in parts}, reverse=True))}
    pool_index, distinct_totals = pd.factorize(totals)
    return Quota(
        np.array([whole for whole, _ in parts], np.int64)[index],
        np.array([place[remainder] for _, remainder in parts], np.int32)[index],
        np.array([rounding(total * factor) for total in distinct_totals.tolist()], np.int64)[pool_index],
    )


def award(size: Ints, pool: Ints, shares: Quota, preference: Ints | None) -> tuple[Mask, Mask]:
    """Who gets a contract left over, and who is tied at the cut. A higher `preference` wins a tie."""
    pools = len(shares.total)
    left = shares.total - sums(pool, shares.whole, pools)
    key = pool * np.int64(shares.rank.max(initial=0) + 1) + shares.rank
    ordered = np.sort(key)
    counts = np.bincount(pool, minlength=pools)
    last = np.cumsum(counts) - counts + left - 1
    served = np.flatnonzero(left > 0)
    cut = np.full(pools, -1, np.int64)
    cut[served] = ordered[last[served]]
    spare = np.zeros(pools, np.int64)  # positions at the cut that must go without
    spare[served] = np.searchsorted(ordered, cut[served], "right") - 1 - last[served]
    cut = cut[pool]
    extra, tied = key <= cut, key == cut
    tied[tied] = spare[pool[tied]] > 0
    rows = np.flatnonzero(tied)
    # Rows are in order of client code, so the last key is the calculator's last tie-break.
    order = (-rows, np.abs(size[rows]), *(() if preference is None else (preference[rows],)), pool[rows])
    rows = rows[np.lexsort(order)]
    place = np.arange(len(rows)) - np.searchsorted(pool[rows], pool[rows])
    extra[rows[place < spare[pool[rows]]]] = False
    return extra, tied
