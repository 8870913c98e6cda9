"""One sheet, from its cells to its tables, with the keys that its headings give."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from ...calculator import ExdateError
from ..cells import is_rule
from ..findings import Layout, Reason
from ..formats.sheet import Body, Row, Sheet
from ..numbers import is_number
from ..reading import Reading
from .bare_keys import with_bare_keys
from .columns import tables_of
from .expiries import apply_expiries, with_expiries
from .facts import Fact, Note
from .furniture import find_furniture
from .header import Header, is_foreign_header
from .headings import HOLDINGS, rank
from .leftovers import check_foreign_rows, check_notes
from .notes import note_of
from .opening import Opening, is_position
from .sections import Section, apply_sections, find_sections
from .stacked import Stack, unstack
from .table import Grid, Table, sheet_place


@dataclass
class Page:
    sheet: Sheet
    header: Header  # the last one, which the next sheet may carry on under
    tables: list[Table]
    notes: list[Note]
    title: list[Note]  # the notes above the first record
    sections: list[Section]


def read_page(reading: Reading, opening: Opening, header: Header, carried: dict[Fact, str]) -> Page:
    """`carried` is what the headings of the sheet before still say, where this one continues it."""
    sheet = opening.sheet
    body = sheet.body(header.line, len(header.cells))
    if opening.first_row:
        body = _with_first_row(opening.first_row, body)
    stack = unstack(reading, header, Grid(body))
    tables = [table for each, grid in stack.tables for table in tables_of(reading, sheet, each, grid)]
    pa.default_memory_pool().release_unused()  # indexing the columns took large tables that are now free
    _record(reading, sheet, stack)

    top, foreign_above = _split_title(reading, opening)
    loose = {note.line: note for table in tables for note in find_furniture(table)}
    loose |= {line: note_of(line, cells) for line, cells in top}
    check_notes(reading, sheet, loose.values(), len(body.lines))
    foreign = [row for row in (*foreign_above, *stack.foreign) if not is_rule("".join(row[1]))]
    if foreign:
        titles = [(note.line, [note.text]) for note in loose.values() if Fact.KIND in note.facts]
        headers = [(each.line, each.cells) for each in stack.headers]
        check_foreign_rows(reading, sheet, sorted([*foreign, *titles, *headers], key=lambda row: row[0]))
        reading.skip(sheet.name, Reason.OTHER_TABLE, [line for line, _ in foreign])
    notes = [Note(0, (), carried), _name_of(sheet), *loose.values(), *_header_notes(stack), *_foreign_notes(foreign)]
    notes = sorted((note for note in with_expiries(notes, tables) if note.facts or note.cells), key=lambda n: n.line)
    if not notes:
        return Page(sheet, stack.headers[-1], tables, [], [], [])

    records = [table.lines[table.live] for table in tables]
    first_record = min((int(lines[0]) for lines in records if len(lines)), default=0)
    records.append(np.array([line for line, cells in stack.foreign if any(map(is_number, cells))], np.int32))
    records.append(np.array([line for line, cells in foreign_above if any(map(is_number, cells))], np.int32))
    data_lines = records[0] if sum(map(len, records)) == len(records[0]) else np.unique(np.concatenate(records))
    notes = with_bare_keys(notes, tables, data_lines)
    sections = find_sections(notes, data_lines, [each.line for each in stack.headers], first_record)
    for table in tables:
        apply_sections(table, sections)
        apply_expiries(table)
        _list_headings(table, notes)
    return Page(sheet, stack.headers[-1], tables, notes, [note for note in notes if note.line < first_record], sections)


def _list_headings(table: Table, notes: list[Note]) -> None:
    """A line of text that says something of the rows below it is listed as a heading."""
    if Reason.TEXT in table.aside:
        lines = [note.line for note in notes if note.facts.keys() - {Fact.UNKNOWN, Fact.LOOSE_DAY}]
        table.aside[Reason.HEADING] = table.aside[Reason.TEXT] & np.isin(table.lines, lines)
        table.aside[Reason.TEXT] = table.aside[Reason.TEXT] & ~table.aside[Reason.HEADING]


def _with_first_row(row: Row, body: Body) -> Body:
    line, cells = row
    padded = [*cells, *[""] * len(body.columns)]
    columns = [
        pa.chunked_array([pa.array([padded[n]]), *each.chunks], pa.string()) for n, each in enumerate(body.columns)
    ]
    widths = None if body.widths is None else np.insert(body.widths, 0, len(cells))
    return Body(columns, np.insert(body.lines, 0, line), widths)


def _record(reading: Reading, sheet: Sheet, stack: Stack) -> None:
    reading.skip(sheet.name, Reason.REPEATED_HEADER, stack.repeated)
    if len(stack.tables) > 1 or stack.foreign:
        reading.found(Layout.SEVERAL_TABLES)
    if stack.headers[0].height > 1:
        reading.found(Layout.WRAPPED_HEADER)
    for table in stack.tables:
        if table[0].height == 0:
            reading.found(Layout.NO_HEADER)


def _split_title(reading: Reading, opening: Opening) -> tuple[list[Row], list[Row]]:
    """The rows above the first header: its titles, and the rows of any table of something else."""
    title: list[Row] = []
    foreign: list[Row] = []
    has_headings = False
    for line, cells in opening.above:
        filled = sum(map(bool, cells))
        if is_position(cells) and not has_headings:
            raise ExdateError(
                f"{sheet_place(opening.sheet)}, {opening.sheet.place(line)}: this looks like a position, "
                "above the header. Move the header up."
            )
        has_headings = has_headings or (filled > 1 and is_foreign_header(cells, after_a_gap=True))
        (foreign if has_headings and filled > 1 else title).append((line, cells))
    return title, foreign


def _name_of(sheet: Sheet) -> Note:
    """A sheet's name is its first heading."""
    note = note_of(0, [sheet.name or ""])
    return Note(0, (), {fact: value for fact, value in note.facts.items() if fact != Fact.UNKNOWN})


def _header_notes(stack: Stack) -> list[Note]:
    """A record type's name is its table's title, and a different header may end a section."""
    notes = []
    for header in stack.headers:
        facts = note_of(0, [header.title]).facts if header.title else {}
        if len(stack.tables) > 1:
            facts[Fact.TABLE] = ",".join(header.signature)
        notes.append(Note(header.line, (), facts))
    return notes


def _foreign_notes(rows: list[Row]) -> list[Note]:
    """Headings among other tables, and lines such as `Account | A101` in a table of particulars."""
    notes, by_line = [], dict(rows)
    for line, cells in rows:
        filled = [cell for cell in cells if cell]
        if (
            line + 1 not in by_line
            and line - 2 not in by_line
            and (facts := _under_labels(by_line.get(line - 1), cells))
        ):
            notes.append(Note(line, (), facts))
        elif len(filled) == 1:
            notes.append(note_of(line, cells))
        elif len(filled) <= 4 and not is_foreign_header(cells, after_a_gap=False):
            facts = note_of(line, filled[-2:]).facts
            notes.append(
                Note(line, (), {fact: facts[fact] for fact in (Fact.MEMBER, Fact.CLIENT, Fact.DAY) if fact in facts})
            )
    return notes


def _under_labels(labels: Sequence[str] | None, cells: Sequence[str]) -> dict[Fact, str]:
    """The member or account in a table of one row, such as `Account | Name` above `A101 | J Smith`."""
    facts: dict[Fact, str] = {}
    if labels and is_foreign_header(labels, after_a_gap=False):
        for label, cell in zip(labels, cells, strict=False):
            for fact in (Fact.MEMBER, Fact.CLIENT):
                if cell and rank(label, HOLDINGS[fact]) == 0:
                    facts[fact] = cell
    return facts
