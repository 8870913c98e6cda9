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
from .side_file import SideFile


class _Written(NamedTuple):
    text: str
    firm: bool  # whether the file says that it is the business date
    origin: str


def keep_one_day(side: SideFile, day: date | None) -> tuple[StatedDay, ...]:
    """Where some rows are of that day, the others' are set aside. Gives the days of the rows that are left."""
    written = _written_days(side)
    order = side.profile.date_order or dates.proven_order(each.text for each in written.values())
    readings = {line: dates.days(each.text, order) or dates.days(each.text, None) for line, each in written.items()}
    others = [line for line, days in readings.items() if days and day not in days]
    if any(day in days for days in readings.values()):
        side.set_aside(others, Reason.OTHER_DAY)
    stated = []
    for line, _ in side.rows:
        if days := readings.get(line):
            # A loose date may be the day of printing, which is never before the business date.
            printed = not written[line].firm and day is not None and min(days) > day
            if not printed:
                stated.append(StatedDay(f"{sheet_place(side.sheet)}, {written[line].origin}", days))
    return tuple(dict.fromkeys(stated))


def _written_days(side: SideFile) -> dict[int, _Written]:
    """By the line of each row that has one. A firm date says more than a loose one, and a column more than a line."""
    if side.profile.columns.get("date") == "":
        return {}
    heading = side.headings.get("date", "")
    column_is_firm = "date" in side.profile.columns or not re.fullmatch(LOOSE_DATE, squeezed(heading))
    headed = _days_in_text(side)
    found = {}
    for line, row in side.rows:
        choices = [each for at, each in reversed(headed.items()) if at < line][:1]
        if dates.readings(row.get("date", "")):
            choices.insert(0, _Written(row["date"], column_is_firm, f"column {heading}"))
        if choices:
            found[line] = max(choices, key=lambda each: each.firm)
    return found


def _days_in_text(side: SideFile) -> dict[int, _Written]:
    found: dict[int, _Written] = {}
    for line, cells in side.text_lines:
        facts = note_of(line, cells).facts
        if Fact.DAY in facts:
            found[line] = _Written(facts[Fact.DAY], True, f"line {line}")
        elif Fact.LOOSE_DAY in facts and not any(each.firm for each in found.values()):
            found[line] = _Written(facts[Fact.LOOSE_DAY], False, f"line {line}")
    return found
