"""Delimited text. Each delimiter is offered as a sheet, and the headings decide which is right."""

import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np
import pyarrow as pa
from pyarrow import csv as arrow_csv

from ...calculator import ExdateError
from .. import limits
from .sheet import Body, Row, Sheet

_DELIMITERS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "pipe"}
_LINE_END = re.compile(rb"\r\n?|\n")
_LONGEST_LINE = 8 * limits.MIB


def check_lines(name: str, content: bytes) -> None:
    """Cheap enough to run before the text is decoded."""
    if len(content) > limits.ROWS:
        limits.check(name, _line_ends(content), limits.ROWS, "rows")
    for at in range(0, len(content) - _LONGEST_LINE, _LONGEST_LINE):
        if all(content.find(end, at, at + _LONGEST_LINE) < 0 for end in (b"\n", b"\r", b"<")):
            limits.check(name, _LONGEST_LINE, limits.CELL_CHARACTERS, "characters in a cell")


def sheets(name: str, text: bytes, encoding: str) -> list[Sheet]:
    text = text.removesuffix(b"\x1a")  # the end-of-file mark of old DOS programs
    return [
        Sheet(
            name,
            f"{word}-separated text",
            partial(_rows, name, text, delimiter),
            encoding=encoding,
            delimiter=delimiter,
            bulk=partial(_bulk, text, delimiter),
        )
        for delimiter, word in _DELIMITERS.items()
    ]


def _line_ends(text: bytes, start: int = 0) -> int:
    codes = np.frombuffer(text, np.uint8)[start:]
    blocks = range(0, len(codes), limits.MIB)
    end = 10 if b"\n" in text else 13
    return sum(int(np.count_nonzero(codes[at : at + limits.MIB] == end)) for at in blocks)


def _rows(name: str, text: bytes, delimiter: str) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="")
    reader = csv.reader(_bounded(name, lines), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if "field limit" in str(error):
            cause = f"a cell is past the limit of {limits.CELL_CHARACTERS:,} characters, or a quote is never closed"
        else:
            cause = "a quote is never closed, or has text after it"
        raise ExdateError(f"{name}, line {line}: {cause}. Correct the line, or export the file again.") from None


def _bounded(name: str, lines: io.TextIOWrapper) -> Iterator[str]:
    while line := lines.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            limits.check(name, _LONGEST_LINE, limits.CELL_CHARACTERS, "characters in a cell")
        yield line


def _bulk(text: bytes, delimiter: str, header_line: int) -> Body | None:
    """Arrow is ten times faster but counts no lines, so it is trusted only when each line is one row."""
    ends = [match.end() for match in islice(_LINE_END.finditer(text), header_line - 1, header_line + 1)]
    if len(ends) < 2:
        return None
    if b'"' in text and (text.count(b'"') % 2 or b' "' in text or not _quotes_end_cells(text, delimiter)):
        return None
    try:
        first = next(csv.reader([text[ends[0] : ends[1]].decode()], delimiter=delimiter, strict=True))
        if not 0 < len(first) <= limits.COLUMNS or text[: ends[0]].count(b'"') % 2:
            return None
        names = [str(n) for n in range(len(first))]
        table = arrow_csv.read_csv(
            pa.py_buffer(text).slice(ends[0]),
            arrow_csv.ReadOptions(column_names=names, use_threads=False),
            arrow_csv.ParseOptions(delimiter=delimiter, ignore_empty_lines=False),
            arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string()), check_utf8=False),
        )
    except (pa.ArrowInvalid, csv.Error):
        return None
    if table.num_rows != _line_ends(text, ends[0]) + (not text.endswith((b"\n", b"\r"))):
        return None
    return Body(table.columns, np.arange(table.num_rows, dtype=np.int32) + header_line + 1)


def _quotes_end_cells(text: bytes, delimiter: str) -> bool:
    """Arrow reads `"17"8` as 178, where the careful reader refuses it."""
    codes = np.frombuffer(text, np.uint8)
    closing = np.flatnonzero(codes == ord('"'))[1::2]
    return bool(np.isin(codes.take(closing + 1, mode="clip"), list(f'{delimiter}"\r\n'.encode())).all())
