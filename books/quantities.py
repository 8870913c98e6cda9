"""The signed position of each row: from one column, long and short columns, or a side column."""

import re
from fractions import Fraction

import numpy as np
import pyarrow.compute as pc

from ..calculator import ExdateError
from ..calculator.figures import exact
from . import limits
from .cells import ERROR_VALUE, Cells
from .codes import Codes, Ints, Mask
from .formats.excel import UNCALCULATED
from .numbers import doubtful_mark, is_number, proven_mark, read_number
from .options import Profile

QUANTITIES = ("position", "long", "short")
MARKS = {"point": ".", "comma": ","}
SIDES = dict.fromkeys(("long", "l", "buy", "b", "bought", "+"), 1) | dict.fromkeys(
    ("short", "s", "sell", "sold", "-"), -1
)


def decimal_mark(cells: Cells, live: Mask, profile: Profile) -> str | None:
    """Decided once for the file. None when no number depends on it."""
    if profile.decimal:
        return MARKS[profile.decimal]
    texts = {
        name: (cells.columns[name] if live.all() else cells.columns[name].take(live).compact()).texts
        for name in (*QUANTITIES, "initial_value", "strike")
        if name in cells.columns
    }
    everything = [text for column in texts.values() for text in column]
    proven = {mark: text for text in everything if (mark := proven_mark(text))}
    doubtful = [text for text in everything if doubtful_mark(text)]
    if len(proven) == 1:
        return next(iter(proven))
    if not doubtful:
        # With no doubtful number, each cell has one reading; the commoner mark is kept and the rest refused.
        return max(proven, key=[proven_mark(text) for text in everything].count, default=None)
    if not proven and (mark := _mark_elsewhere(cells) or _mark_by_habit(cells, everything, doubtful)):
        return mark
    for name in texts:
        cells.refuse(
            live & cells.columns[name].where(doubtful_mark),
            name,
            "could hold a thousands separator or a decimal mark. Give --decimal point or --decimal comma.",
        )
    return None


def _mark_elsewhere(cells: Cells) -> str | None:
    """Prices in the other columns of a text file show its decimal mark too."""
    columns = [cells.body.columns[n][:1000].to_pylist() for n in cells.header.ignored() if cells.sheet.delimiter]
    marks = {proven_mark(text.strip()) for column in columns for text in column} - {None}
    return marks.pop() if len(marks) == 1 else None


def _mark_by_habit(cells: Cells, texts: list[str], doubtful: list[str]) -> str | None:
    """A system that separates cells with commas has no decimal comma; one that uses semicolons may."""
    if {doubtful_mark(text) for text in doubtful} != {","} or cells.sheet.delimiter == ";":
        return None
    bare = [len(text.strip("-+() ")) for text in texts if text.strip("-+() ").isdigit()]
    grouped = max(bare, default=4) < 4 and any(",000" not in text for text in doubtful)
    return "." if cells.sheet.delimiter == "," or grouped else None


def read_quantities(cells: Cells, live: Mask, mark: str) -> dict[str, Ints]:
    """`position` for every row, with `long` and `short` as sizes where the file has them."""
    read = {name: _whole(cells, name, live, mark) for name in QUANTITIES if name in cells.columns}
    if "position" in read:
        blank = live & cells.columns["position"].blank()
        cells.refuse(blank, "position", "is blank, and a blank is not zero. Fill in the number of contracts, or 0.")
    if "long" in read:
        return _long_and_short(cells, live, read)
    if "side" in cells.columns:
        return {"position": _sided(cells, live, read["position"])}
    if not (read["position"] < 0).any():
        _refuse_hidden_side(cells, live)
    return read


def _fault(text: str, mark: str) -> str | None:
    value = read_number(text, mark) if not re.search("[RZ]", text) else None
    if not text or (value is not None and value.denominator == 1 and abs(value) < 10**limits.QUANTITY_DIGITS):
        return None
    if text == UNCALCULATED:
        return "is a formula with no stored result. Open the workbook in Excel and save it."
    if re.match(ERROR_VALUE, text):
        return "is an Excel error value, not zero. Correct the cell."
    if value is not None and value.denominator != 1:
        return "is a fraction, and contracts are whole. Correct the cell; it will not be rounded."
    if sum(map(str.isdigit, text)) > limits.QUANTITY_DIGITS:
        return f"is past the limit of {limits.QUANTITY_DIGITS} digits. Check that this column counts contracts."
    if re.search(r"[0-9][Ee][-+]?[0-9]", text):
        return "is in scientific notation, which can drop digits. Format the column as a plain number and export again."
    if value is None and is_number(text):
        return f"is not a quantity when the decimal mark is {mark!r}. Correct the cell, or give --decimal."
    return "is not a number. Write the whole number of contracts, such as 178 or -30."


def _whole(cells: Cells, name: str, live: Mask, mark: str) -> Ints:
    codes = cells.columns[name]
    if pc.all(pc.match_substring_regex(codes.values, rf"^-?[0-9]{{1,{limits.QUANTITY_DIGITS}}}$")).as_py():
        plain: Ints = codes.values.cast("int64").to_numpy()[codes.index]
        return plain
    faults = [_fault(text, mark) for text in codes.texts]
    bad = np.array([fault is not None for fault in faults], bool)[codes.index]
    cells.refuse(live & bad, name, lambda row: str(faults[codes.index[row]]))
    values = [
        0 if fault else int(read_number(text, mark) or 0) for text, fault in zip(codes.texts, faults, strict=True)
    ]
    return np.array(values, np.int64)[codes.index]


def _short_sizes(cells: Cells, name: str, shorts: Mask, written: Ints) -> Ints:
    """Shorts may be written all positive or all negative. A mixture has no one meaning."""
    signs = sorted((shorts & (written > 0), shorts & (written < 0)), key=np.count_nonzero)
    cells.refuse(signs[0], name, "has the opposite sign to the other shorts. Write every short the same way.")
    return np.abs(written)


def _long_and_short(cells: Cells, live: Mask, read: dict[str, Ints]) -> dict[str, Ints]:
    if "position" not in read:
        blank = live & cells.columns["long"].blank() & cells.columns["short"].blank()
        cells.refuse(blank, "long", "is blank, as is the short, and a blank is not zero. Fill in one of them.")
    cells.refuse(live & (read["long"] < 0), "long", "is negative. Put a short position in the short column.")
    short = _short_sizes(cells, "short", live, read["short"])
    net = read["long"] - short
    if "position" in read:
        why = "is not long less short. Choose with --column position=HEADING, or --column long=HEADING."
        cells.refuse(live & (read["position"] != net), "position", why)
    return {"position": net, "long": read["long"], "short": short}


def _sided(cells: Cells, live: Mask, written: Ints) -> Ints:
    sides = cells.columns["side"]
    side = np.array([SIDES.get(text.lower(), 0) for text in sides.texts], np.int64)[sides.index]
    why = "is not a side. Write long or short; or, if the quantity is signed, ignore the column with --column side=."
    cells.refuse(live & (side == 0) & (written != 0), "side", why)
    cells.refuse(live & (side > 0) & (written < 0), "position", "is negative on a long row. Correct one of them.")
    return side * _short_sizes(cells, "position", live & (side < 0), written)


def _refuse_hidden_side(cells: Cells, live: Mask) -> None:
    """Unsigned quantities beside an unrecognised side column would all be read as long."""
    for place in cells.header.ignored():
        words = {text.strip().lower() for text in pc.unique(cells.body.columns[place].filter(live))[:9].to_pylist()}
        if words - {""} <= set(SIDES) and {SIDES[word] for word in words - {"", "-"}} == {1, -1}:
            raise ExdateError(
                f"{cells.sheet.file}: column {cells.header.cells[place]!r} seems to say long or short. "
                f'If it does, give --column "side=#{place + 1}". If not, remove it.'
            )


def read_initial_values(cells: Cells, live: Mask, mark: str) -> Codes | None:
    codes = cells.columns.get("initial_value")
    if codes is None:
        return None
    bad = codes.where(lambda text: text and read_number(text, mark) is None)
    cells.refuse(live & bad, "initial_value", "is not a number. Write the value in rand, such as 0 or 238.13.")
    return codes.renamed([text and exact(Fraction(read_number(text, mark) or 0)) for text in codes.texts])
