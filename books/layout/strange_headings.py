"""A heading that we do not understand stops the audit where it could change who holds what, or how much."""

import re
from collections.abc import Sequence

import numpy as np

from ..cells import words
from ..codes import Ints, Mask, varying
from ..findings import Origin
from ..options import FROM_HEADING
from ..sides import side_of
from .facts import Fact, Note
from .sections import IN_DOUBT, Section
from .table import Table

# A code, a label, or a word for a firm or for what is held.
_HEADS_ROWS = re.compile(r"^[A-Z\d]+$|:|(?i:posi|liabilit|\bowed|member|broker|securities|\b(ltd|pty|bank)\b)")
_HARMLESS = 'If it changes nothing, give --column "ignore=(heading)".'


def check_headings(table: Table, sections: Sequence[Section], title: Sequence[Note]) -> None:
    if table.reading.ignores(FROM_HEADING) or not (sections or title):
        return
    rows, unsigned = table.in_scope(), is_unsigned(table)
    for fact in (Fact.SIDE, Fact.KIND):
        if fact in table.stated and (fact != Fact.SIDE or unsigned):
            why = (
                "follows a section of shorts, or of other records, and it is not clear where that ends. "
                "Put a heading such as 'Open positions' or 'Long positions' above it."
            )
            table.doubt(rows & table.stated[fact].where(IN_DOUBT.__eq__), why)
    for note in title if rows.any() and unsigned and Fact.SIDE not in table.stated else ():
        said = note.facts.get(Fact.UNKNOWN, "")
        if re.search(r"\bshorts?\b(?![ -](name|code|term))", said, re.I) and not re.search("long|negative", said, re.I):
            why = f"speaks of shorts, but no quantity is negative. Write the shorts as negative. {_HARMLESS}"
            table.reading.doubt(f"{table.where}, {table.sheet.place(max(note.line, 1))}", note.text, why)
    if Fact.CODES in table.stated and table.origins.get("client") == Origin.HEADINGS:
        _check_second_codes(table, rows)
    if Fact.UNKNOWN in table.stated:
        _check_unknown(table, sections, title, unsigned)


def _check_second_codes(table: Table, rows: Mask) -> None:
    """`Account: 7001, Sub-account: A101` may name two accounts where we read one."""
    if table.reading.wanted.role.is_journal:
        return
    apart = np.flatnonzero(rows)[varying(table.keys()[rows], table.stated[Fact.CODES].index[rows])]
    why = (
        "would be netted with another row, but their headings have different codes. If they are two accounts, "
        f"head each with one code of its own. {_HARMLESS}"
    )
    table.doubt(table.only(apart), why)


def _check_unknown(table: Table, sections: Sequence[Section], title: Sequence[Note], unsigned: bool) -> None:
    rows = table.in_scope()
    # Such a heading stands over all the rows down to the next, whatever other headings come between.
    sections = [section for section in sections if Fact.UNKNOWN in section.said]
    starts = np.array([section.line for section in sections])
    under = np.searchsorted(starts, table.lines, "right") - 1
    netted = np.zeros(len(table), bool)
    if not table.reading.wanted.role.is_journal:
        netted[rows] = varying(table.keys("member", "client", "contract")[rows], table.stated[Fact.UNKNOWN].index[rows])
    in_scope = np.flatnonzero(rows)
    numbers, firsts = np.unique(under[in_scope], return_index=True)
    has_netted = set(under[netted].tolist())
    several = len(np.unique(table.stated[Fact.UNKNOWN].index[rows])) > 1
    is_a_remark = len(sections) == 1 and not sections[0].has_header and _could_be_a_remark(sections[0], title)
    for n, row in zip(numbers.tolist(), in_scope[firsts].tolist(), strict=True):
        if n < 0:
            continue
        cause = _cause(table, sections[n], title, several=several and not is_a_remark, unsigned=unsigned)
        if n in has_netted:
            cause = "splits rows of one account and contract, which would be netted. Delete any repeated section"
        elif cause and _is_a_label(table, sections[n], row, under, n):
            continue
        if cause:
            place = f"{table.where}, {table.sheet.place(sections[n].line)}"
            table.reading.doubt(place, sections[n].said[Fact.UNKNOWN], f"{cause}. {_HARMLESS}")
            return


def _could_be_a_remark(section: Section, title: Sequence[Note]) -> bool:
    """Of a line that stands alone between rows. Had it been a heading, the rows above would have had one too."""
    text = section.said[Fact.UNKNOWN]
    if _HEADS_ROWS.search(text) or any(side_of(word) < 0 for word in words(text) if len(word) > 1):
        return False
    is_a_sentence = text[0].islower() or len(words(text)) > 2
    return is_a_sentence or (len(words(text)) > 1 and not any(Fact.UNKNOWN in note.facts for note in title))


def _cause(table: Table, section: Section, title: Sequence[Note], *, several: bool, unsigned: bool) -> str | None:
    """`several` says whether the notice's rows lie under more than one such heading."""
    keys = {Fact.MEMBER, Fact.CLIENT, Fact.CONTRACT}
    if any(table.origins.get(key) == Origin.HEADINGS for key in keys) and not keys & section.said.keys():
        return "may start another account or contract. Write it as the other headings are written"
    if not several:
        return None
    if "member" not in table.columns and "member" not in table.reading.profile.columns:
        return 'may start another member. If such lines name the members, give --column "member=(heading)"'
    if unsigned and Fact.SIDE not in section.said:
        return "may say that the rows below are short, since no quantity is negative. If so, write 'Short positions'"
    first_word = words(section.said[Fact.UNKNOWN])[:1]
    if section.has_header and not any(words(note.text)[:1] == first_word for note in title):
        return "is the title of another table, which may not be of open positions. If it is not, delete that table"
    return None


def _is_a_label(table: Table, section: Section, row: int, under: Ints, number: int) -> bool:
    """Whether the heading only repeats what its rows say: one of their cells, or the name of their one member."""
    heading = " ".join(words(section.said[Fact.UNKNOWN]))
    cells = (" ".join(words(cell)) for cell in table.texts(row))
    if any(cell and f" {cell} " in f" {heading} " for cell in cells):
        return True
    if "member" not in table.places:
        return False
    members = table.columns["member"].index
    return np.array_equal(table.live & (under == number), table.live & (members == members[row]))


def is_unsigned(table: Table) -> bool:
    if "side" in table.places or "long" in table.places:
        return False
    return not (table.in_scope() & table.written("position").has(r"^[^0-9]*[-(\x{2212}].*[1-9]|[1-9].*-$")).any()
