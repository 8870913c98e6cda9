"""Measuring a workbook's texts in its raw XML, so that one past a limit is refused before the sheet is loaded."""

import html
import re
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .. import limits
from ..codes import Ints
from .package import Package
from .xlsx_cells import StoredCells, without_prefix

_SHARED = r"""^[^>]*\st=["']s["'][^v]*v>\s*(?P<index>\d{1,9})"""
_RUN_OF_TEXT = re.compile(rb"<t(?:\s[^>]*)?>([^<]*)")
_SHORT = 256  # bytes; texts below this are not worth counting


class Texts:
    def __init__(self, package: Package) -> None:
        self.package = package

    def shared_bytes(self, cells: StoredCells) -> int:
        """One long text shared by many cells is small on disk and huge in memory."""
        sizes = self._strings[0]
        if sizes.max(initial=0) < _SHORT:
            return 0
        index = _shared_index(cells)
        return int(sizes.take(index[index >= 0], mode="clip").sum())

    def check_lengths(self, where: str, cells: StoredCells) -> None:
        """A long note is allowed near the top of a sheet, which may turn out to hold no positions."""
        if cells.last_line <= limits.NOTE_ROWS:
            return
        is_long = cells.is_inline & (pc.binary_length(cells.xml).to_numpy() > limits.CELL_CHARACTERS)
        lengths = {entry: _characters(cells.xml[entry].as_py()) for entry in np.flatnonzero(is_long).tolist()}
        if long_strings := self._strings[1]:
            index = _shared_index(cells)
            entries = np.flatnonzero(np.isin(index, list(long_strings))).tolist()
            lengths |= {entry: long_strings[int(index[entry])] for entry in entries}
        for entry, length in lengths.items():
            if (line := cells.line[entry]) > limits.NOTE_ROWS:
                limits.check(f"{where}, line {line}", length, limits.CELL_CHARACTERS, "characters in a cell")

    @cached_property
    def _strings(self) -> tuple[Ints, dict[int, int]]:
        """The bytes that each shared string takes with its markup, and the characters in each long one."""
        if "xl/sharedStrings.xml" not in self.package:
            return np.zeros(0, np.int64), {}
        xml = b"".join(self.package.xml_blocks("xl/sharedStrings.xml"))
        root = re.search(rb"<(\w+:)?sst\b", xml[:2000])
        xml = without_prefix(xml, (root[1] or b"") if root else b"")
        codes = np.frombuffer(xml, np.uint8)
        tags = np.flatnonzero(codes[:-2] == ord("<"))
        starts = tags[(codes[tags + 1] == ord("s")) & (codes[tags + 2] == ord("i"))]
        sizes = np.diff(starts, append=len(codes))
        long = np.flatnonzero(sizes > limits.CELL_CHARACTERS).tolist()
        return sizes, {n: _characters(xml[starts[n] : starts[n] + sizes[n]]) for n in long}


def _shared_index(cells: StoredCells) -> Ints:
    """For each cell, which shared string it shows, or -1."""
    found = pc.struct_field(pc.extract_regex(cells.xml, _SHARED), "index")
    index: Ints = found.cast(pa.string()).cast(pa.int32()).fill_null(-1).to_numpy()
    return index


def _characters(xml: bytes) -> int:
    return len(html.unescape(b"".join(_RUN_OF_TEXT.findall(xml)).decode(errors="replace")))
