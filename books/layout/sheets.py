"""A file's sheets: each holds positions, continues the one before, or is shown to hold none of the notice's."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...calculator import ExdateError
from ...calculator.contracts import parse_contract
from ..codes import Codes
from ..findings import Layout, Noted, Origin
from ..formats.detect import open_sheets
from ..formats.sheet import Sheet
from ..numbers import is_number
from ..options import FROM_SHEET
from ..reading import Reading
from ..sides import OF_SHORTS
from .facts import Fact
from .header import Header, is_foreign_header
from .leftovers import check_foreign_rows, check_pages
from .notes import note_of
from .opening import Opening, best_cut, no_header, open_sheet
from .page import Page, read_page
from .side_by_side import doubt_sides, parted
from .strange_headings import is_unsigned

_NUMBERED = re.compile(r"(sheet|page|table|part|blad)? ?\(?\d{1,3}\)?|.*\(\d+\)|.*\bcont(inued|d)?\b.*", re.I)
_OF_OTHER_RECORDS = re.compile(
    r"\b(histor|archiv|argief|backup|old\b|prior|prev|yesterday|vorige|last (day|week|month)"
    r"|draft|test|memo\b|what.if)",
    re.I,
)
_CODES = {"member": re.compile(r"[A-Z][A-Z0-9]{1,7}"), "client": re.compile(r"[A-Z]{0,5}[\d-]{2,}[A-Z]?|(?i:house)")}


def read_pages(reading: Reading) -> list[Page]:
    sheets = open_sheets(reading.file.name, reading.file.content, reading.profile.encoding)
    if any(sheet.delimiter for sheet in sheets):
        openings = best_cut(reading, sheets)
    else:
        openings = [open_sheet(reading, sheet) for sheet in _chosen(reading, sheets)]
    if not any(opening.header for opening in openings):
        raise no_header(reading, openings)
    pages: list[Page] = []
    parts = [part for opening in openings for part in parted(reading, opening)]
    for opening in parts:
        last = pages[-1] if pages else None
        if last and (continued := _continued(opening, last.header)):
            opening = continued
        if opening.header is None:
            _set_aside(reading, opening.sheet)
            continue
        carried = last.sections[-1].facts if last and last.sections and _follows(opening, last) else {}
        pages.append(read_page(reading, opening, opening.header, carried))
    if len(parts) > len(openings):
        reading.found(Layout.SIDE_BY_SIDE)
        doubt_sides(reading, pages)
    check_pages(reading, [note for page in pages for note in page.notes])
    filled = [page for page in pages if any(table.live.any() for table in page.tables)]
    _keys_from_names(reading, [page for page in filled if any("client" in t.columns for t in page.tables)] or filled)
    _doubt_telling_names(reading, filled)
    return pages


def _chosen(reading: Reading, sheets: Sequence[Sheet]) -> Sequence[Sheet]:
    wanted = reading.profile.sheet
    names = [sheet.name for sheet in sheets if sheet.name is not None]
    if wanted is None or not names:
        return sheets
    chosen = [sheet for sheet in sheets if str(sheet.name).strip().casefold() == wanted.strip().casefold()]
    if not chosen:
        choices = ", ".join(map(repr, names))
        raise ExdateError(f"{reading.file.name} has no sheet {wanted!r}. Give --sheet one of: {choices}.")
    reading.set_aside += [
        f"sheet {name!r}: another was chosen with --sheet" for name in names if name != chosen[0].name
    ]
    return chosen


def _set_aside(reading: Reading, sheet: Sheet) -> None:
    if check_foreign_rows(reading, sheet, sheet.checked_rows()):
        reading.set_aside.append(f"sheet {sheet.name!r}: it holds no position in the notice's contracts")


def _continued(opening: Opening, header: Header) -> Opening | None:
    """The sheet under the header of the one before, if it starts with rows that fit that header."""
    keys = header.choices.get("contract")
    for n, (line, cells) in enumerate(opening.above):
        if is_foreign_header(cells, after_a_gap=True) or not keys:
            return None
        padded = [*cells, *[""] * len(header.cells)]
        code = padded[keys[0]] if "expiry" not in header.choices else f"01JAN20 {padded[keys[0]]}"
        if (parse_contract(code) or parse_contract(padded[keys[0]])) and any(
            is_number(padded[at]) for at in header.quantities
        ):
            if any(cells[len(header.cells) :]):
                return None
            return Opening(opening.sheet, opening.above[:n], replace(header, line=line), first_row=(line, cells))
    return None


def _follows(opening: Opening, last: Page) -> bool:
    """Whether the sheet is the next page of the same report, so that its last headings still hold."""
    same = opening.header is not None and opening.header.signature == last.header.signature
    return same and bool(opening.first_row or _NUMBERED.fullmatch(opening.sheet.name or ""))


def _keys_from_names(reading: Reading, pages: list[Page]) -> None:
    """A sheet for each member or account, named by its code."""
    named = reading.profile.columns
    several = len({page.sheet.name for page in pages}) > 1
    if several:
        reading.found(Layout.SEVERAL_SHEETS)
    for key in ("member", "client", "contract"):
        if named.get(key) == FROM_SHEET:
            _name(pages, key)
    lacking = [key for key in _CODES if key not in named and not any(key in t.columns for p in pages for t in p.tables)]
    unknown = [page for page in pages if _is_unexplained(page)]
    if not several or not lacking or not unknown:
        return
    key = lacking[-1]
    if all(_CODES[key].fullmatch(page.sheet.name or "") for page in pages) and not any(map(_is_a_label, pages)):
        _name(pages, key)
        reading.note(Noted.SHEET_NAMES, f"there is no {key} column, so each sheet's name is read as its {key}.")
    elif key == "member" and not all(map(_is_a_label, unknown)):
        why = (
            'may be a member, since there is no member column. If each sheet is one, give --column "member=(sheet)". '
            "If they are all one member's, give --column member=."
        )
        reading.doubt(f"{reading.file.name}, sheet {unknown[0].sheet.name!r}", unknown[0].sheet.name or "", why)


def _doubt_telling_names(reading: Reading, pages: list[Page]) -> None:
    """A sheet with the usual header may still be of something else, or of the shorts, and only its name says so."""
    if len(pages) < 2 or reading.ignores(FROM_SHEET) or FROM_SHEET in reading.profile.columns.values():
        return
    for page in filter(_is_unexplained, pages):
        name, tables = page.sheet.name or "", [table for table in page.tables if table.in_scope().any()]
        if _OF_OTHER_RECORDS.search(name) and tables:
            cause = "may not hold the day's open positions. If it does not, choose the sheet that does with --sheet"
        elif OF_SHORTS.search(name) and tables and all(map(is_unsigned, tables)):
            cause = "may hold the shorts, since no quantity is negative. If so, name it 'Short positions'"
        else:
            continue
        why = f'{cause}. If it adds to the others as it stands, give --column "ignore=(sheet)".'
        reading.doubt(f"{reading.file.name}, sheet {name!r}", name, why)


def _is_unexplained(page: Page) -> bool:
    name = page.sheet.name or ""
    return name.isdigit() or (not _NUMBERED.fullmatch(name) and Fact.UNKNOWN in note_of(0, [name]).facts)


def _is_a_label(page: Page) -> bool:
    """Whether the name only repeats a client or an underlying that is on every row."""
    name = (page.sheet.name or "").upper()
    for key in ("client", "contract"):
        codes = [code for table in page.tables for code in table.column(key).take(table.live).compact().texts]
        if all(name in (code.upper(), *code.upper().split()) for code in codes):
            return True
    return False


def _name(pages: list[Page], key: str) -> None:
    for page in pages:
        name = (page.sheet.name or "").strip()
        for table in page.tables:
            table.columns[key] = Codes.repeat("" if name.lower() == "house" else name, len(table))
            table.origins[key] = Origin.SHEET
