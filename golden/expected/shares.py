"""`calculator.allocation.share_out` for whole columns. The `arithmetic` control holds the two equal in every audit.

Exact big-integer arithmetic is done once for each distinct position size; all the rest is 64-bit integers.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...books import limits
from ...books.codes import Ints, Mask, gross, sums
from ...calculator import ExdateError
from ...calculator.figures import nearest
from .arrays import counts, distinct


class Quota(NamedTuple):
    whole: Ints  # for each position
    rank: Ints  # of its fraction: 0 is the highest, and equal fractions rank equally
    total: Ints  # for each pool


def quota(
    size: Ints, pool: Ints, totals: Ints, factor: Fraction, rounding: Callable[[Fraction], int] = nearest
) -> Quota:
    """`size` has each position, mirrored where its pool is short, and `totals` the sum of those for each pool."""
    if gross(size) * factor > limits.GROSS_CONTRACTS:
        raise ExdateError(
            f"The adjusted book is past the limit of {limits.GROSS_CONTRACTS:,} contracts. Check the factor."
        )
    p, q = factor.as_integer_ratio()
    index, sizes = distinct(size)
    parts = [divmod(each * p, q) for each in sizes.tolist()]
    place = {remainder: n for n, remainder in enumerate(sorted({remainder for _, remainder in parts}, reverse=True))}
    pool_index, distinct_totals = distinct(totals)
    return Quota(
        np.array([whole for whole, _ in parts], np.int64)[index],
        np.array([place[remainder] for _, remainder in parts], np.int32)[index],
        np.array([rounding(Fraction(total * p, q)) for total in distinct_totals.tolist()], np.int64)[pool_index],
    )


def award(size: Ints, pool: Ints, shares: Quota) -> tuple[Mask, Mask]:
    """Who gets a contract left over, and who is tied at the cut.

    Fractions are first counted into bands, so that only the band that each pool's cut falls in has to be sorted.
    """
    pools, ranks = len(shares.total), int(shares.rank.max(initial=0)) + 1
    bands = max(min(len(size) // (8 * pools), ranks), 1)
    band = pool * bands + (np.arange(ranks) * bands // ranks)[shares.rank]  # for each position
    count = counts(band, pools * bands).reshape(pools, bands)  # the positions in each band
    left = shares.total - sums(pool, shares.whole, pools)  # the contracts left over in each pool
    reaching = (left[:, None] - count.cumsum(axis=1) + count).ravel()  # the contracts still left at each band
    extra, tied = (reaching > 0)[band], np.zeros(len(size), bool)
    # Only in a band where the contracts run out does the order matter.
    rows: Ints = np.flatnonzero(((reaching > 0) & (reaching < count.ravel()))[band])
    rows, place = queue(rows, band, size, shares.rank[rows])
    cut = np.arange(len(rows)) - place + reaching[band[rows]]  # the first to go without
    rank = shares.rank[rows]
    extra[rows], tied[rows] = place < reaching[band[rows]], (rank == rank[cut]) & (rank == rank[cut - 1])
    return extra, tied


def queue(rows: Ints, group: Ints, size: Ints, priority: Ints) -> tuple[Ints, Ints]:
    """The rows in turn within each group, with their places: lowest `priority` first, then the calculator's tie-break.

    Rows are in order of client code, and the sort is stable.
    """
    rows = rows[np.lexsort((-np.abs(size[rows]), priority, group[rows]))]
    return rows, np.arange(len(rows)) - np.searchsorted(group[rows], group[rows])
