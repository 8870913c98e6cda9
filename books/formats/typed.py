"""Typed values and Arrow columns as text that no decimal mark or time zone can misread."""

import math
from datetime import datetime, timedelta, timezone
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .sheet import cell_text

JOHANNESBURG = timedelta(hours=2)  # ahead of UTC, all year


def value_text(value: object) -> str:
    if isinstance(value, float | np.floating):
        return _float_text(value)
    if isinstance(value, bytes):
        return _decoded(value)
    if isinstance(value, datetime) and value.tzinfo:
        # An expiry kept as an instant is 22:00 UTC on the evening before.
        value = value.astimezone(timezone(JOHANNESBURG)).replace(tzinfo=None)
    return cell_text(value)


def column_text(column: pa.Array) -> pa.Array:
    """Null and NaN are blank. Python sees each distinct value once, and plain text and whole numbers not at all."""
    kind = column.type
    if pa.types.is_dictionary(kind):
        return column_text(column.dictionary).take(column.indices).fill_null("")
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_integer(kind):
        return column.cast(pa.string()).fill_null("")
    if pa.types.is_timestamp(kind):
        naive = column.cast(pa.timestamp("us"), safe=False)
        column = pc.add(naive, JOHANNESBURG) if kind.tz else naive
    if pa.types.is_duration(kind):  # Python has no nanoseconds
        column = column.cast(pa.duration("us"), safe=False)
    try:
        distinct = pc.dictionary_encode(column)
    except pa.ArrowNotImplementedError:  # lists and the like
        return pa.array(map(value_text, column.to_pylist()), pa.string())
    if not pa.types.is_dictionary(distinct.type):
        return pa.repeat("", len(column))
    # numpy keeps a float32 apart from the float64 that Python would widen it to.
    values = distinct.dictionary.to_numpy() if pa.types.is_floating(kind) else distinct.dictionary.to_pylist()
    return pa.array(map(value_text, values), pa.string()).take(distinct.indices).fill_null("")


def _float_text(value: "float | np.floating") -> str:
    """The shortest digits that give the same float. Unlike Excel's, every one of them was stored on purpose."""
    if math.isnan(value):
        return ""
    if isinstance(value, np.float32 | np.float16) and math.isfinite(value) and np.spacing(abs(value)) > 1:
        return f"{float(value):.2E}"  # too large to be exact to one contract, so it must not pass for a quantity
    return cell_text(Decimal(str(value)))


def _decoded(value: bytes) -> str:
    """A code stored as bytes, perhaps padded. What is not text, such as a row's id, is given in hexadecimal."""
    for encoding in ("utf-8", "windows-1252"):
        try:
            text = value.rstrip(b"\0").decode(encoding)
        except UnicodeError:
            continue
        if "".join(text.split()).isprintable():
            return text
    return value.hex()
