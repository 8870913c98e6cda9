"""The day that a side file's rows state, by a column or a line above them, under the same rules as a book's."""

import re
from datetime import date
from typing import NamedTuple

from .. import dates
from ..book import StatedDay
from ..findings import Reason
from ..layout.facts import Fact
from ..layout.headings import LOOSE_DATE, squeezed
from ..layout.notes import note_of
from ..layout.table import sheet_place
from ..options import Profile
from .side_file import SideFile
from .side_tables import SideRow, SideTable


class _Written(NamedTuple):
    text: str
    firm: bool  # whether the file says that it is the business date
    origin: str


_UNDATED = _Written("", False, "")


def keep_one_day(side: SideFile, day: date | None) -> tuple[StatedDay, ...]:
    """Where some rows are of that day, the others' are set aside. Gives the days of the rows that are left."""
    headings = {table: _days_in_text(table) for table in side.tables}

    def written(row: SideRow) -> _Written:
        return _written_day(row, headings[row.table], side.profile)

    order = side.profile.date_order or dates.proven_order({written(row).text for row in side.rows})

    def readings(row: SideRow) -> frozenset[date]:
        return dates.days(written(row).text, order) or dates.days(written(row).text, None)

    if any(day in readings(row) for row in side.rows):
        side.set_aside(lambda row: bool(readings(row)) and day not in readings(row), Reason.OTHER_DAY)
    stated = []
    for row in side.rows:
        if days := readings(row):
            # A loose date may be the day of printing, which is never before the business date.
            printed = not written(row).firm and day is not None and min(days) > day
            if not printed:
                stated.append(StatedDay(f"{sheet_place(row.table.sheet)}, {written(row).origin}", days))
    return tuple(dict.fromkeys(stated))


def _written_day(row: SideRow, headings: dict[int, _Written], profile: Profile) -> _Written:
    """A firm date says more than a loose one, a column more than a line, and a line above more than a footer."""
    if profile.columns.get("date") == "":
        return _UNDATED
    choices = []
    if dates.readings(row.cells.get("date", "")):
        heading = row.table.headings["date"]
        firm = "date" in profile.columns or not re.fullmatch(LOOSE_DATE, squeezed(heading))
        choices.append(_Written(row.cells["date"], firm, f"column {heading}"))
    choices += [each for line, each in reversed(headings.items()) if line < row.line]
    choices += [each for line, each in headings.items() if line > row.line and each.firm]
    return max(choices, key=lambda each: each.firm, default=_UNDATED)


def _days_in_text(table: SideTable) -> dict[int, _Written]:
    """By line. The sheet's name is line 0."""
    found = {}
    for line, cells in [(0, [table.sheet.name or ""]), *table.text_lines]:
        facts = note_of(line, cells).facts
        if text := facts.get(Fact.DAY) or facts.get(Fact.LOOSE_DAY):
            found[line] = _Written(text, Fact.DAY in facts, f"line {line}" if line else "its name")
    return found
