"""A result's rows, held as columns. pandas takes a quarter of a small audit to import, so it waits until asked for."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..books.codes import Ints, Mask

if TYPE_CHECKING:
    import pandas as pd

_BATCH = 10_000


@dataclass(frozen=True)
class Listing:
    columns: Mapping[str, Any]  # of one length: text as Arrow arrays, and all else as numpy's

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def __getitem__(self, name: str) -> Any:
        return self.columns[name]

    def equals(self, name: str, text: str) -> Mask:
        """The rows that have this text in that column."""
        return np.asarray(pc.equal(self[name], text), bool)

    def take(self, rows: Ints | Mask | slice) -> "Listing":
        if isinstance(rows, slice):
            return Listing({name: column[rows] for name, column in self.columns.items()})
        places = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Listing({name: column.take(places) for name, column in self.columns.items()})

    def only(self, *names: str) -> "Listing":
        return Listing({name: self[name] for name in names})

    def with_columns(self, **columns: Any) -> "Listing":
        return Listing({**self.columns, **columns})

    def tuples(self) -> Iterator[tuple[Any, ...]]:
        """Each row, in Python's own types."""
        for start in range(0, len(self), _BATCH):
            yield from zip(*(column[start : start + _BATCH].tolist() for column in self.columns.values()), strict=True)

    def records(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.tuples()]

    def each(self) -> Iterator[Any]:
        """Each row, with its columns as attributes."""
        return (SimpleNamespace(**dict(zip(self.columns, row, strict=True))) for row in self.tuples())

    def frame(self, index: str | None = None) -> "pd.DataFrame":
        import pandas as pd

        columns = {
            name: pd.Series(column, dtype="str") if isinstance(column, pa.Array) else column
            for name, column in self.columns.items()
            if name != index
        }
        frame = pd.DataFrame(columns)
        return frame.set_axis(self[index]) if index else frame
