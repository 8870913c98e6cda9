"""The account of all that lies outside a table of positions. None of it may look like one of the notice's."""

import re
from collections.abc import Collection, Iterable, Sequence

from ..dates import DATE, MONTH
from ..formats.sheet import Row, Sheet
from ..numbers import is_number, read_number
from ..reading import Reading
from .facts import Fact, Note, unwanted_kinds
from .headings import COUNT, HOLDINGS, rank, squeezed
from .notes import PAGING, note_of
from .record_types import untagged
from .table import sheet_place

_CUT_SHORT = re.compile(
    r"truncated|(data|rows|records|results)\b.{0,30}\b(omitted|not (shown|exported|displayed)|cut off)"
    r"|exceed(s|ed)\b.{0,30}\b(volume|rows?|records|size)|(rows?|records?|export) limit"
    r"|maximum (number of )?(rows|records)"
    r"|(first|top) [\d, ]+ (rows|records|results)|\bmore (rows|records)\b|(incomplete|partial) (report"
    r"|export|data|results?)",
    re.I,
)
_ROW_LIMIT = re.compile(
    r"(?:max\w* (?:number of )?(?:rows|records)|(?:row|record|export) limit)\W+(\d[\d, ]{0,12})", re.I
)
_SHOWING = re.compile(r"(\d[\d,]*) of (\d[\d,]*) (?:rows|records|entries|results)", re.I)
_SCALED = re.compile(r"(quantit|position)\w* (are |is |shown |stated )*in (thousands|hundreds|'?000|shares)", re.I)
_A_BALANCE = re.compile(r"(?i)[a-z /]*\b(balance|margin|(total|net) equity)[-:(R ]+\d[\d, ]*[.,]\d\d\W*(CR|DR)?")
# Headings of whole numbers that are no position.
_NO_POSITION = re.compile(
    "price|px|value|margin|size|mult|rate|factor|ratio|strike|openinterest|volume|limit|^max|^min|days|close|settle"
    "|mtm|spot|bid|offer|imr|nominal$|tick|fee|delta|(id|no|code|number|date|year|expiry)$"
)
_NOT_A_QUANTITY = re.compile(
    rf"{DATE.pattern}|{MONTH}[- ]?\d+|\bR ?[\d ,.]+|\d+/\d+|\d+[.,]\d\d(?!\d)|\d+\.\d+|\d+ ?%"
    rf"|\b(on|by|before|after|until|from) \d\d? {MONTH}\b(?! \d)",
    re.I,
)


def check_notes(reading: Reading, sheet: Sheet, notes: Collection[Note], rows: int) -> None:
    """Titles, headings and footers, of a sheet with so many rows."""
    uncut = set(sheet.uncut())
    if uncut and not any(Fact.CONTRACT in note.facts for note in notes):  # under a contract, a balance may be of it
        uncut -= {note.line for note in notes if _A_BALANCE.fullmatch(note.text)}
    for note in notes:
        place = f"{sheet_place(sheet)}, {sheet.place(note.line)}"
        if note.line in uncut and not _is_of_another_contract(reading, note.text):
            why = "does not line up with the report's columns. Line it up, or export the report as CSV or xlsx."
            reading.doubt(place, note.text, why)
        elif note.line and reading.scope.names_a_contract(note.text) and _has_a_count(reading, note):
            why = "looks like a position, but is outside the table. Move it under the header, in the table's columns."
            reading.doubt(place, note.text, why)
        limit = _ROW_LIMIT.fullmatch(note.text)
        if not (limit and int(re.sub(r"\D", "", limit[1])) > 2 * rows):  # a setting that cut nothing off
            _check_warning(reading, place, note.text)


def check_pages(reading: Reading, notes: Iterable[Note]) -> None:
    pages = [
        (int(page[1]), int(page[2]), note)
        for note in notes
        for page in PAGING.finditer(note.text)
        if page[1] and page[2]
    ]
    if pages:
        last, of, note = max(pages, key=lambda page: page[:2])
        if last < of and not any(page == total for page, total, _ in pages):
            why = f"is the last page in the file, but there are {of}. Export every page."
            reading.doubt(f"{reading.file.name}, line {note.line}", note.text, why)


def check_foreign_rows(reading: Reading, sheet: Sheet, rows: Iterable[Row]) -> bool:
    """Rows of a table, or a whole sheet, whose headings are not those of positions. Says whether all are harmless."""
    scope = reading.scope
    headings: Sequence[str] = ()
    under_a_contract = scope.covers(sheet.name or "")
    # A title such as "Trades" speaks for the one table below it.
    excused, headers_since = _is_another_kind(reading, sheet.name or ""), 0
    for line, written in rows:
        cells = [cell.strip() for cell in written]
        filled = [cell for cell in cells if cell]
        text, place = "  ".join(filled)[:2000], f"{sheet_place(sheet)}, {sheet.place(line)}"
        figures = [n for n, cell in enumerate(cells) if is_number(cell)]
        names_one, unexplained = scope.names_a_contract(text), False
        if len(filled) == 1 and not figures:
            _check_warning(reading, place, text)
            under_a_contract = under_a_contract or (names_one and len(text) < 50)
            unexplained = names_one and len(text) < 120 and _has_a_count(reading, Note(line, (text,), {}))
            if Fact.KIND in note_of(line, filled).facts:
                excused, headers_since = _is_another_kind(reading, text), 0
        elif filled and not figures:
            headings, headers_since = cells, headers_since + 1
            if title := untagged(cells)[0]:
                excused, headers_since = _is_another_kind(reading, title), 1
        elif not (excused and headers_since <= 1):
            counts = [n for n in figures if _could_be_a_position(cells, headings, n)]
            named = [n for n in counts if n < len(headings) and scope.names_a_contract(headings[n])]
            unexplained = bool(named or (counts and (names_one or (under_a_contract and _has_an_account(headings)))))
        if unexplained:
            why = (
                "may be a position, but is under no header that we know. Give it the same header as the positions; "
                "or, if it is not one, choose the sheet with --sheet NAME or delete the table."
            )
            reading.doubt(place, text, why)
            return False
    return True


def _is_another_kind(reading: Reading, title: str) -> bool:
    return note_of(0, [title]).facts.get(Fact.KIND) in unwanted_kinds(reading.wanted.role)


def _has_an_account(headings: Sequence[str]) -> bool:
    return not headings or any(re.search(f"acc|client|holder|member|{COUNT}", squeezed(cell)) for cell in headings)


def _could_be_a_position(cells: Sequence[str], headings: Sequence[str], place: int) -> bool:
    values = [read_number(cells[place], mark) for mark in ".,"]
    if not any(value and value.denominator == 1 for value in values):
        return False
    if sum(map(bool, cells)) == 2 and not is_number(cells[0]) and _NO_POSITION.search(squeezed(cells[0])):
        return False
    heading = squeezed(headings[place]) if place < len(headings) else ""
    if re.search(f"{COUNT}$", heading) and not re.match("max|min|limit", heading):
        return True
    if any(rank(heading, HOLDINGS[key]) == 0 for key in ("member", "client")):
        return False
    return not _NO_POSITION.search(heading) and not _is_a_list_of_contracts(headings)


def _is_a_list_of_contracts(headings: Sequence[str]) -> bool:
    """It starts with the contract and gives its size, and has no account and no quantity."""
    names = [squeezed(heading) for heading in headings if heading]
    others = [name for name in names if not re.search("size|mult", name)]
    starts_so = bool(names) and rank(names[0], HOLDINGS["contract"]) is not None
    return starts_so and len(others) < len(names) and not _has_an_account(others)


def _has_a_count(reading: Reading, note: Note) -> bool:
    """Whether a whole number stands in the line, besides its dates, prices, pages and codes."""
    text = _NOT_A_QUANTITY.sub(" ", PAGING.sub(" ", note.text))
    text = re.sub(r"(?i)\b(size|multiplier|notice|price|strike|close|no)\W+(of |is )?\d+", " ", text)
    text = re.sub(
        r"(?i)\d+ (business |trading )?(days?|months?|clients|accounts|members|rows|places|cents)\b", " ", text
    )
    text = re.sub(r"(?<=[a-z] )20[1-3]\d(?= [a-z]|\.|$)", " ", text)  # a year in a sentence
    numbers = re.findall(r"(?<![\w:.])\d+(?![\w:])", text)
    known = {*reading.scope.codes, *note.facts.values()}
    return any(number not in known and int(number[:20]) for number in numbers)


def _is_of_another_contract(reading: Reading, text: str) -> bool:
    return bool(re.search(rf"\d{MONTH}\d\d \w", text.upper())) and not reading.scope.names_a_contract(text)


def _check_warning(reading: Reading, place: str, text: str) -> None:
    showing = _SHOWING.search(text)
    denied = re.search(r"\b(no|not|none)\b.{0,25}(truncated|omitted|limit|more)", text, re.I)
    if (_CUT_SHORT.search(text[:500]) and not denied) or (showing and showing[1] != showing[2]):
        reading.doubt(place, text, "says that rows were left out. Export the whole book, in parts if need be.")
    elif _SCALED.search(text[:500]):
        reading.doubt(place, text, "says that the quantities are not in contracts. Export them in contracts.")
