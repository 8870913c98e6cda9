"""Recognising a table's header among rows of text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from ...calculator.contracts import parse_contract
from ..formats.sheet import Row
from ..numbers import is_number
from ..reading import Reading
from ..sides import is_held
from . import crosstab, record_types
from .headings import (
    QUANTITIES,
    candidates,
    is_known,
    named_columns,
    sounds_like_a_heading,
    squeezed,
    vocabulary,
    with_one_quantity,
)
from .labels import labels_a_holder

TALLEST = 3  # the most lines that a heading wraps over


@dataclass(frozen=True)
class Header:
    line: int  # its last line
    cells: tuple[str, ...]
    choices: dict[str, list[int]]  # for each column, the places that could be it
    height: int = 1  # 0 where the file has no header, and the columns were given by number
    across: dict[int, crosstab.Across] = field(default_factory=dict)  # in a crosstab, by place
    title: str | None = None  # a record type's name

    @property
    def signature(self) -> tuple[str, ...]:
        """The same for a header that is repeated on each page."""
        return tuple(",".join(map(squeezed, self.cells)).rstrip(",").split(","))

    @property
    def quantities(self) -> list[int]:
        return [*self.across, *(n for column in QUANTITIES for n in self.choices.get(column, ()))]

    @property
    def is_of_corrections(self) -> bool:
        """Whether this is the `corrections.csv` that an audit writes, whose rows are meant to be added to a book."""
        return self.signature[:6] == ("member", "client", "contract", "position", "price", "reason")

    @property
    def is_full(self) -> bool:
        """Whether it needs no key from a heading."""
        return bool(self.across) or {"client", "contract"} <= self.choices.keys()


def is_by_number(reading: Reading) -> bool:
    """Whether the user gave the quantity and a key by number, so that no heading is needed."""
    numbered = {column for column, heading in reading.profile.columns.items() if re.fullmatch(r"#\d+", heading)}
    return bool(numbered & {"position", "long"} and numbered & {"client", "contract"})


def header_at(rows: Sequence[Row], reading: Reading) -> Header | None:
    """The header that starts on the first of these rows, which follow one another in the sheet."""
    if len(rows) > 1 and (spread := crosstab.spread(rows[0][1], rows[1][1])):
        spanned = _header((rows[1][0], spread), reading)
        if spanned and spanned.across:
            return replace(spanned, height=2)
    if len(rows) > 1 and (named := _with_pivots_measure(rows[0][1], rows[1][1])):
        pivoted = _header((rows[1][0], named), reading)
        if pivoted and {"client", "contract"} <= pivoted.choices.keys():
            return replace(pivoted, height=2)
    best = _header(rows[0], reading)
    cells = rows[0][1]
    if len(rows) < 2 or not _is_part_of_header(cells):
        return best
    if not any(cells[1:]) and not is_known(_stacked(cells, rows[1][1])[0]):
        return best  # a title, which is no part of the first heading
    for height, (line, lower) in enumerate(rows[1:TALLEST], 2):
        if not (_is_part_of_header(cells) and _is_part_of_header(lower)) or is_by_number(reading):
            break
        upper, cells = cells, _stacked(cells, lower)
        joined = _header((line, cells), reading)
        if joined and _gains(joined, [best, _header((line, lower), reading)], upper, lower):
            best = replace(joined, height=height)
    return best


def _with_pivots_measure(upper: Sequence[str], lower: Sequence[str]) -> list[str] | None:
    """Excel's classic pivot table heads its figures Total, and says on the line above what they are."""
    filled = [cell for cell in upper if cell]
    if len(filled) != 1 or not filled[0].startswith("Sum of ") or "Total" not in lower:
        return None
    return [filled[0] if cell == "Total" else cell for cell in lower]


def _header(row: Row, reading: Reading) -> Header | None:
    line, written = row
    if sum(map(bool, written)) < 2:
        return None
    title, cells = record_types.untagged(written)
    known = vocabulary(reading.wanted.role)
    choices = candidates(cells, reading.profile, known)
    with_one_quantity(cells, choices, reading.profile, reading.wanted.role)
    if not named_columns(reading.profile, known).keys() <= choices.keys():
        return None
    if "contract" not in choices and sum(bool(parse_contract(cell)) for cell in cells) > 1:
        choices.pop("position", None)  # beside a column for each contract, it is their total
    if "position" not in choices and not {"long", "short"} <= choices.keys():
        across = crosstab.across(cells, choices)
        return Header(line, cells, choices, across=across, title=title) if across else None
    if not {"client", "contract"} & choices.keys():
        return None
    header = Header(line, cells, choices, title=title)
    return _by_number(header) if is_by_number(reading) else header


def _by_number(header: Header) -> Header | None:
    """Any wide enough row has a third column. It is the first position if it has a figure there."""
    keys = header.choices.get("contract") or header.choices["client"]
    figures = [header.cells[n] for n in header.quantities]
    if any(map(is_number, figures)) or parse_contract(header.cells[keys[0]]):
        return replace(header, cells=("",) * len(header.cells), height=0)
    return header if any(figures) and header.cells[keys[0]] else None


def _is_part_of_header(cells: Sequence[str]) -> bool:
    return not any(re.search(r"\d|:", cell) for cell in cells) and record_types.untagged(cells)[0] is None


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """A heading that spans Long and Short belongs to both."""
    cells, spanning = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        spanning = above or (spanning if is_held(below) else "")
        cells.append(f"{spanning} {below}".strip())
        if not is_held(below):
            spanning = ""
    return cells


def _gains(joined: Header, alone: list[Header | None], upper: Sequence[str], lower: Sequence[str]) -> bool:
    """Whether two lines say more as one header than either does by itself."""
    if any(header and len(header.choices) > len(joined.choices) for header in alone):
        return False
    for cells in (upper, lower):
        filled = [n for n, cell in enumerate(cells) if cell]
        if len(filled) == 1 and not sounds_like_a_heading(joined.cells[filled[0]]):
            return False  # a title or a section's heading
    return True


def is_foreign_header(cells: Sequence[str], after_a_gap: bool) -> bool:
    """Whether a row of text heads a table that we cannot read as positions."""
    filled = [cell for cell in cells if cell]
    if record_types.untagged(cells)[0] is not None:
        return True
    if len(filled) < 2 or any(is_number(cell) or ":" in cell or parse_contract(cell) for cell in filled):
        return False
    if labels_a_holder(filled):
        return False
    headings = sum(map(sounds_like_a_heading, filled))
    wordy = len(filled) > 2 and all(re.fullmatch(r"[^\W\d][\D]{0,29}", cell) for cell in filled)
    return (headings >= 2 and 2 * headings >= len(filled)) or (after_a_gap and wordy)
