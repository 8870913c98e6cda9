"""A column of text held as its distinct values and an index, so that each value is examined once."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Codes:
    values: pa.StringArray
    index: Ints

    @classmethod
    def of(cls, column: Any) -> "Codes":
        if not isinstance(column, pa.Array | pa.ChunkedArray):
            column = pa.array(column, pa.string())
        encoded = pc.dictionary_encode(column)
        encoded = encoded.combine_chunks() if isinstance(encoded, pa.ChunkedArray) else encoded
        return cls(encoded.dictionary, encoded.indices.to_numpy())

    @classmethod
    def repeat(cls, value: str, rows: int) -> "Codes":
        return cls(pa.array([value], pa.string()), np.zeros(rows, np.int32))

    @cached_property
    def texts(self) -> list[str]:
        return list(self.values.to_pylist())

    @cached_property
    def _bytes_held(self) -> set[int]:
        text = bytes(self.values.buffers()[2] or b"")
        common = bytes(set(text[:1000]))  # deleting these leaves little to look through
        return {*common, *text.translate(None, common)}

    def __getitem__(self, row: Any) -> str:
        return str(self.values[int(self.index[row])].as_py())

    def take(self, rows: Any) -> "Codes":
        return Codes(self.values, self.index[rows])

    def column(self) -> pa.StringArray:
        return self.values.take(self.index)

    def used(self) -> Mask:
        """Which of the values some row holds."""
        used = np.zeros(len(self.values), bool)
        used[self.index] = True
        return used

    def compact(self) -> "Codes":
        used = self.used()
        if used.all():
            return self
        return Codes(self.values.filter(used), (np.cumsum(used, dtype=np.int32) - 1)[self.index])

    def renamed(self, values: Any) -> "Codes":
        """Give each value a new text. Values that get the same text become one."""
        merged = Codes.of(values)
        return Codes(merged.values, merged.index[self.index])

    def where(self, test: Callable[[str], object]) -> Mask:
        return self._rows(np.array([bool(test(text)) for text in self.texts], bool))

    def blank(self) -> Mask:
        return self._rows(pc.equal(pc.binary_length(self.values), 0))

    def matches(self, pattern: str, needs: bytes) -> Mask:
        """A match must hold one of the bytes in `needs`. Looking for those in all the values at once is quick."""
        if self._bytes_held.isdisjoint(needs):
            return np.zeros(len(self.index), bool)
        return self._rows(pc.match_substring_regex(self.values, pattern))

    def has(self, pattern: str) -> Mask:
        return self._rows(pc.match_substring_regex(self.values, pattern))

    def replaced(self, rows: Mask, other: "Codes") -> "Codes":
        """This column, with the other's values on the rows given."""
        both = Codes.of(pa.concat_arrays([self.values, other.values]))
        return Codes(both.values, both.index[np.where(rows, other.index + len(self.values), self.index)])

    def _rows(self, chosen: Any) -> Mask:
        found = np.asarray(chosen, bool)
        return found[self.index] if found.any() and not found.all() else np.full(len(self.index), found.any())


def shared(columns: Sequence[Codes]) -> list[Codes]:
    """The same columns over one list of values, sorted so that a lower index is a lower code."""
    with ThreadPoolExecutor(1) as pool:
        # The first column usually has every value, so its order is worked out on the other core meanwhile.
        first = pool.submit(pc.sort_indices, columns[0].values)
        merged = Codes.of(pa.chunked_array([column.values for column in columns], pa.string()))
    order = (first.result() if merged.values == columns[0].values else pc.sort_indices(merged.values)).to_numpy()
    place = np.empty(len(order), np.int32)
    place[order] = np.arange(len(order), dtype=np.int32)
    values = merged.values.take(order)
    parts = np.split(place[merged.index], np.cumsum([len(column.values) for column in columns])[:-1])
    return [Codes(values, part[column.index]) for column, part in zip(columns, parts, strict=True)]


def stacked(columns: Sequence[Codes | None], sizes: Sequence[int]) -> Codes | None:
    """One column below another. A missing one is blank, unless all are missing."""
    if all(column is None for column in columns):
        return None
    filled = [column or Codes.repeat("", size) for column, size in zip(columns, sizes, strict=True)]
    if len(filled) == 1:
        return filled[0]
    merged = shared(filled)
    return Codes(merged[0].values, np.concatenate([column.index for column in merged])).compact()


def combinations(columns: Sequence[Codes]) -> tuple[list[tuple[str, ...]], Ints]:
    """The distinct rows of several columns, and which of them each row is."""
    if len(columns) == 1:
        return [(text,) for text in columns[0].texts], columns[0].index
    index = np.zeros(len(columns[0].index), np.int64)
    for column in columns:
        _, first, index = np.unique(index * len(column.values) + column.index, return_index=True, return_inverse=True)
    return list(zip(*(column.take(first).column().to_pylist() for column in columns), strict=True)), index


def numbered(columns: Sequence[Codes]) -> Ints:
    """For each row, a number that it shares only with the rows that are the same in every column."""
    number = np.zeros(len(columns[0].index), np.int64)
    for column in columns:
        if int(number.max(initial=0)) * len(column.values) >= 2**62:
            number = np.unique(number, return_inverse=True)[1]
        number = number * len(column.values) + column.index
    return number


def repeated(keys: Ints) -> Mask:
    """The rows whose key is on another row too."""
    ordered = np.sort(keys)
    twice = ordered[1:][ordered[1:] == ordered[:-1]]
    return np.isin(keys, twice) if len(twice) else np.zeros(len(keys), bool)


def varying(keys: Ints, values: Ints) -> Mask:
    """The rows whose key has more than one value among its rows."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    return np.isin(group, group[values != values[first][group]])


def last_where(rows: Mask) -> Ints:
    """For each row, the nearest of these at or above it, or -1."""
    return np.maximum.accumulate(np.where(rows, np.arange(len(rows)), -1))


def gross(positions: Ints) -> int:
    """The sum of the sizes, exact even where it would overflow 64 bits."""
    sizes = np.abs(positions)
    if int(sizes.max(initial=0)) * len(sizes) < 2**63:
        return int(sizes.sum())
    return sum(sizes.tolist())


def sums(group: Ints, amounts: Ints, groups: int) -> Ints:
    """Unlike numpy's `bincount`, this never passes through a float."""
    totals = np.zeros(groups, object if amounts.dtype == object else np.int64)
    np.add.at(totals, group, amounts)
    return totals
