"""The before file is of the last day to trade, and the booked file of the ex-date."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from ...books.book import Book, StatedDay
from ...books.options import Role
from ...calculator.terms import Notice
from .control import Control, ControlName, Status, first_of


def check_dates(notice: Notice, books: Mapping[str, Book]) -> Control:
    ldt, ex_date = notice.ldt, notice.ex_date
    # The entries may be posted on the evening before.
    allowed = {Role.BEFORE: [ldt], Role.BOOKED: [ex_date], Role.ENTRIES: [ex_date, ldt]}
    wrong = []
    for role, days in allowed.items():
        if role in books:
            wrong += other_days(books[role].days, days)
    if wrong:
        remedy = "Export the right days' positions. If a column holds some other date, ignore it with --column date="
        return Control(ControlName.DATES, Status.FAILED, f"{first_of(wrong)}. {remedy}")
    if ldt is None or ex_date is None:
        detail = "The notice's feature lacks the last day to trade or the ex-date. Add both."
        return Control(ControlName.DATES, Status.NOT_TESTED, detail)
    after = Role.BOOKED if Role.BOOKED in books else Role.ENTRIES
    if undated := [role for role in (Role.BEFORE, after) if not _each_file_is_dated(books[role])]:
        files = f"{' and '.join(undated)} file{'s' if len(undated) > 1 else ''}"
        detail = f'Give the {files} a business-date column or an "as at" line.'
        return Control(ControlName.DATES, Status.NOT_TESTED, detail)
    return Control(ControlName.DATES, Status.PASSED, f"The files are of {_words(ldt)} and {_words(ex_date)}.")


def other_days(stated: Iterable[StatedDay], allowed: Sequence[date | None]) -> list[str]:
    """A sentence for each stated day that is none of those allowed. The first is the one to ask for."""
    if allowed[0] is None:
        return []
    return [
        f"{each.place} is of {' or '.join(map(_words, sorted(each.readings)))}, not {_words(allowed[0])}"
        for each in stated
        if each.readings.isdisjoint(allowed)
    ]


def _each_file_is_dated(book: Book) -> bool:
    return all(any(day.place.startswith(source.name) for day in book.days) for source in book.sources)


def _words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
