"""Names for what is done to groups of rows. A `group` array holds, for each row, the number of its group."""

import numpy as np
import pyarrow.compute as pc

from ...books.codes import Ints, Mask


def group_count(group: Ints) -> int:
    return int(group.max(initial=0)) + 1


def counts(group: Ints, groups: int) -> Ints:
    """How many rows each group has."""
    return np.bincount(group, minlength=groups)


def marked(rows: Ints | list[int], size: int) -> Mask:
    """A mask that is true at these rows."""
    mask = np.zeros(size, bool)
    mask[rows] = True
    return mask


def in_group_order(rows: Ints, group: Ints) -> Ints:
    """These rows, sorted by their group and otherwise as they came."""
    return rows[np.argsort(group[rows], kind="stable")]


def by_group(rows: Ints, group: Ints) -> list[Ints]:
    """These rows, in one array for each group that has any."""
    rows = in_group_order(rows, group)
    return np.split(rows, np.flatnonzero(np.diff(group[rows])) + 1) if len(rows) else []


def run_starts(key: Ints) -> Mask:
    """The rows whose key differs from the one above. No key is negative."""
    return np.asarray(np.diff(key, prepend=-1) != 0)


def numbered(chosen: Mask) -> Ints:
    """For each chosen row, its place among the chosen. Any other row has that of the last one above it."""
    return np.cumsum(chosen, dtype=np.int32) - 1


def distinct(numbers: Ints) -> tuple[Ints, Ints]:
    """For each row its place among the distinct numbers, and those numbers. Unlike `np.unique`, it does not sort."""
    encoded = pc.dictionary_encode(numbers)
    return encoded.indices.to_numpy(), encoded.dictionary.to_numpy()


def dense_ranks(values: np.ndarray) -> Ints:
    """0 for the lowest value, 1 for the next, and so on. Equal values rank equally."""
    return np.unique(values, return_inverse=True)[1]
