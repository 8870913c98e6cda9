"""Finding the cells in a block of a sheet's XML, with whole-array steps and no parser."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from ..codes import Ints, Mask

_USUAL_START = b'<c r="'
_ROW_START = b'<row r="'
_SHARED = b' t="s">'
_LONGEST_REFERENCE = 13
_ROW_OR_CELL = re.compile(rb"""<(row|c)(?=[\s>/])(?:[^>]*?\sr=["']([A-Za-z]{0,3})(\d{1,9})["'])?""")


class StoredCells:
    """The cells that hold a value or a formula. One that is only formatted holds nothing."""

    def __init__(self, block: bytes, line_before: int) -> None:
        codes = np.frombuffer(block + bytes(len(_USUAL_START) + _LONGEST_REFERENCE), np.uint8)
        tags = np.flatnonzero(codes == ord("<"))  # where each tag starts
        initials = np.append(codes[1:][tags], 0)  # the first letter of each tag's name
        cell_tags = np.flatnonzero(initials == ord("c"))
        cell_tags = cell_tags[codes[2:][tags[cell_tags]] < ord("A")]  # <c>, and not <col>
        child = initials[cell_tags + 1]
        stored = (child == ord("v")) | (child == ord("i")) | (child == ord("f"))
        starts = tags[cell_tags[stored]]

        self.is_inline: Mask = child[stored] == ord("i")
        self.has_formula: Mask = child[stored] == ord("f")
        # Most text is in cells whose tag ends so. A cell that this misses may still be one.
        self.is_shared: Mask = _have(codes, tags[cell_tags[stored] + 1] - len(_SHARED), _SHARED)
        offsets = np.append(starts, len(block)).astype(np.int32)
        # Each cell's XML, up to the start of the next. Nothing is copied.
        self.xml = pa.Array.from_buffers(pa.binary(), len(starts), [None, pa.py_buffer(offsets), pa.py_buffer(block)])
        self.line: Ints
        self.column: Ints  # from 0
        if len(starts) and _have(codes, starts, _USUAL_START).all():
            self.line, self.column = _references(codes[len(_USUAL_START) :], starts)
            self.last_line = int(self.line.max())
        else:
            row_tags = tags[initials[:-1] == ord("r")]
            rows = row_tags[_have(codes, row_tags, b"<row")]
            counted = _counted_together(block, codes, rows, tags[cell_tags], line_before)
            lines, columns, self.last_line = counted or _counted(block, line_before)
            self.line, self.column = lines[stored], columns[stored]
        if len(starts) and min(self.line.min() - 1, self.column.min()) < 0:
            raise ValueError("a cell has no place")

    def matches(self, among: Mask, pattern: str) -> Mask:
        matched = np.zeros(len(among), bool)
        if among.any():
            matched[among] = pc.match_substring_regex(self.xml.filter(among), pattern)
        return matched


def column_number(letters: bytes) -> int:
    """A is 0."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def without_prefix(xml: bytes, prefix: bytes) -> bytes:
    """Some programs write <x:c> where Excel writes <c>."""
    return xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml


def _have(codes: NDArray[np.uint8], places: Ints, text: bytes) -> Mask:
    """Whether the text stands at each place. It has eight bytes at most, which are compared as one number."""
    eights = np.ndarray(len(codes) - 7, "<u8", codes, strides=(1,))
    found: Mask = eights[places] & (256 ** len(text) - 1) == int.from_bytes(text, "little")
    return found


def _references(codes: NDArray[np.uint8], starts: Ints) -> tuple[Ints, Ints]:
    """Lines and columns from references such as AB12, read a character at a time for all the cells together."""
    line, column = np.zeros(len(starts), np.int64), np.zeros(len(starts), np.int64)
    reading = np.ones(len(starts), bool)
    for offset in range(_LONGEST_REFERENCE):
        character = codes[offset:][starts]
        reading &= character != ord('"')
        if not reading.any():
            break
        is_letter = reading & (character >= ord("A"))
        if is_letter.any():
            column = np.where(is_letter, column * 26 + (character & 31), column)  # A and a are both 1
        line = np.where(reading & ~is_letter, line * 10 + (character & 15), line)
    return line, column - 1


def _counted_together(
    block: bytes, codes: NDArray[np.uint8], rows: Ints, cells: Ints, line: int
) -> tuple[Ints, Ints, int] | None:
    """As `_counted`, but quick. It serves where no cell has a reference, and either every row has one or none."""
    references = sum(block.count(space + b"r=") for space in (b" ", b"\n", b"\t") if space in block)
    if not len(rows) or references not in (0, len(rows)) or (references and not _have(codes, rows, _ROW_START).all()):
        return None
    lines = _references(codes[len(_ROW_START) :], rows)[0] if references else line + 1 + np.arange(len(rows))
    row_of_cell = np.searchsorted(rows, cells) - 1
    first_cell_of_row = np.searchsorted(cells, rows)
    return lines[row_of_cell], np.arange(len(cells)) - first_cell_of_row[row_of_cell], int(lines[-1])


def _counted(block: bytes, line: int) -> tuple[Ints, Ints, int]:
    """Where references are left out, a row or a cell follows the one before it."""
    lines, columns, column = [], [], -1
    for tag, letters, number in _ROW_OR_CELL.findall(block):
        if tag == b"row":
            line, column = int(number) if number else line + 1, -1
        else:
            column = column_number(letters) if letters else column + 1
            lines.append(int(number) if number else line)
            columns.append(column)
    return np.array(lines, np.int64), np.array(columns, np.int64), line
