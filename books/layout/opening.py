"""The top of a sheet: its titles and its first header."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from ...calculator import ExdateError
from ...calculator.contracts import parse_contract
from .. import limits
from ..cells import is_rule
from ..formats.sheet import Row, Sheet
from ..numbers import is_number
from ..reading import Reading
from .header import TALLEST, Header, header_at
from .headings import candidates, named_columns, vocabulary, with_one_quantity


@dataclass
class Opening:
    sheet: Sheet
    above: list[Row] = field(default_factory=list)  # the rows before the header, or the first few if there is none
    header: Header | None = None
    first_row: Row | None = None  # where the sheet starts with a position
    failure: ExdateError | None = None


def open_sheet(reading: Reading, sheet: Sheet) -> Opening:
    opening = Opening(sheet)
    filled = (
        (line, [cell.strip() for cell in cells]) for line, cells in sheet.checked_rows() if not is_rule("".join(cells))
    )
    rows = islice(filled, limits.HEADER_ROWS)
    ahead: list[Row] = []
    while True:
        try:
            while len(ahead) < TALLEST and (row := next(rows, None)):
                ahead.append(row)
        except ExdateError as error:
            opening.failure = error  # quotes look broken under the wrong delimiter
        if not ahead:
            return opening
        if header := header_at(ahead, reading):
            opening.header = header
            opening.first_row = None if header.height else ahead[0]
            return opening
        opening.above.append(ahead.pop(0))


def best_cut(reading: Reading, cuts: Sequence[Sheet]) -> list[Opening]:
    """Of the rival ways to cut one text into cells, the first with a header. All of them, if none has one."""
    openings: list[Opening] = []
    for sheet in cuts:
        if sheet.delimiter == " " and any(opening.header for opening in openings):
            break  # cutting by width is slow, and a separator has served
        openings.append(opening := open_sheet(reading, sheet))
        if opening.header and opening.header.is_full:
            return [opening]
    return [opening for opening in openings if opening.header][:1] or openings


def no_header(reading: Reading, openings: Sequence[Opening]) -> ExdateError:
    file = reading.file.name
    failure = next((opening.failure for opening in openings if opening.failure), None)
    lacks = [(_missing(reading, cells), line, cells) for opening in openings for line, cells in opening.above]
    if not lacks:
        return failure or ExdateError(f"{file} is empty: it has no header and no positions. Export it again.")
    missing, line, cells = min(lacks, key=lambda each: (len(each[0]), len(each[2]) < 2))
    if failure and len(missing) > 2:
        return failure
    limits.check(f"{file}, line {line}", max(map(len, cells)), limits.CELL_CHARACTERS, "characters in a cell")
    if is_position(cells):
        numbered = ", ".join(f"#{n} {cell[:40]!r}" for n, cell in enumerate(cells[:30], 1))
        return ExdateError(
            f"{file}, line {line}: there is no header, so no column for client, contract or position. The cells are: "
            f"{numbered}. Name each by its number, as in --column client=#NUMBER, and the member too if it is there."
        )
    return no_column(reading, f"{file}, line {line}", missing or ["position"], cells)


def no_column(reading: Reading, where: str, missing: Sequence[str], cells: Sequence[str]) -> ExdateError:
    named = reading.profile.columns
    wanted = " or ".join(f"{name} ({named[name]!r})" if named.get(name) else name for name in missing)
    headings = ", ".join(repr(cell[:40]) for cell in cells[:30] if cell)
    name = missing[0]
    remedy = (
        f"Name the column with --column {name}=HEADING (for one file, --column {reading.wanted.role}:{name}=HEADING)."
    )
    if {"Row Labels", "Column Labels"} & set(cells):
        remedy = "In Excel, give the pivot table a tabular layout: Design, Report Layout, Show in Tabular Form."
    elif name == "client":
        remedy += ' If a line above each account\'s rows names it, give --column "client=(heading)".'
    return ExdateError(f"{where}: no column for {wanted}. The nearest to a header is: {headings}. {remedy}")


def is_position(cells: Sequence[str]) -> bool:
    return any(map(parse_contract, cells)) and any(map(is_number, cells))


def _missing(reading: Reading, cells: Sequence[str]) -> list[str]:
    known = vocabulary(reading.wanted.role)
    found = candidates(cells, reading.profile, known)
    with_one_quantity(cells, found, reading.profile, reading.wanted.role)
    needed = ["client", "contract"] if {"long", "short"} <= found.keys() else ["client", "contract", "position"]
    return [
        column for column in dict.fromkeys([*needed, *named_columns(reading.profile, known)]) if column not in found
    ]
