"""Small made-up statements, written on one line: `|` ends a row, and a few marks stand for long texts."""

from collections import Counter

from exdate.books.options import Profile
from exdate.books.reader import Stored, read_book
from exdate.calculator import ExdateError
from tests.support import saving
from tests.support.printing import ford

MARKS = {"@": "18MAR24 FI CSH", "&": "14JUN24 FI CSH", "%": "20MAR24 AGL CSH", "HH": "Member,Client,Contract,Position"}
ROWS = "A,1,@,5|A,2,@,-6|A,2,&,7"
LONGS = "A,1,@,5|A,2,@,6"
BOOK = f"HH|{ROWS}"


def spelt_out(text):
    for mark, meaning in MARKS.items():
        text = text.replace(mark, meaning)
    return text


def content(statement):
    """Text is a CSV file. A dictionary is a workbook's sheets."""
    if isinstance(statement, dict):
        sheets = {name: [row.split(",") for row in spelt_out(text).split("|")] for name, text in statement.items()}
        return saving.workbook(sheets)
    return spelt_out(statement).replace("|", "\n").encode()


def read(statement, role="before", **profile):
    files = statement if isinstance(statement, list) else [statement]
    return read_book(
        [Stored(f"file{n}", content(each)) for n, each in enumerate(files, 1)], Profile(**profile), ford(role)
    )


def why_it_stops(statement, role="before", **profile):
    try:
        return " ".join(f"{each.place} {each.why}" for each in read(statement, role, **profile).unread)
    except ExdateError as error:
        return str(error)


def held(book):
    totals = Counter()
    for row, position in enumerate(book.position.tolist()):
        totals[book.member[row], book.client[row], book.contract[row]] += position
    return dict(totals)


def positions(text):
    """From `A,1,@,5|A,2,@,-6`."""
    rows = [spelt_out(row).split(",") for row in text.split("|") if row]
    return {tuple(row[:3]): int(row[3]) for row in rows}
