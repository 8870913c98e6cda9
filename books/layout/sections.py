"""Sections: what the headings above each row say of its member, client, contract, side, kind and day."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile, groupby, pairwise

import numpy as np

from ..codes import Codes, Ints
from ..findings import Layout, Origin
from .facts import HOUSE, Fact, Kind, Note
from .notes import PAGING
from .table import Table

IN_DOUBT = "?"  # a side or a kind whose section may or may not have ended
_KEYS = {
    Fact.MEMBER: Layout.MEMBER_HEADINGS,
    Fact.CLIENT: Layout.CLIENT_HEADINGS,
    Fact.CONTRACT: Layout.CONTRACT_HEADINGS,
}
# What a new heading of each kind can end, if the file nests that inside it.
_ENDS = {
    Fact.MEMBER: (Fact.CLIENT, Fact.CONTRACT, Fact.EXPIRY, Fact.SIDE, Fact.KIND),
    Fact.CLIENT: (Fact.CONTRACT, Fact.EXPIRY, Fact.SIDE, Fact.KIND),
    Fact.CONTRACT: (Fact.EXPIRY, Fact.SIDE, Fact.KIND),
    Fact.EXPIRY: (Fact.SIDE, Fact.KIND),
    Fact.PRODUCT: (Fact.SIDE, Fact.KIND),
    Fact.KIND: (Fact.SIDE,),
    Fact.SIDE: (Fact.KIND,),
    Fact.DAY: (Fact.SIDE, Fact.KIND),
    Fact.TABLE: (Fact.KIND,),
    Fact.LOOSE_DAY: (Fact.EXPIRY,),
    Fact.UNKNOWN: (Fact.EXPIRY, Fact.SIDE, Fact.KIND),
}


@dataclass(frozen=True)
class Section:
    """The run of rows below one group of loose lines."""

    line: int
    facts: dict[Fact, str]  # all that holds for its rows, from these lines or earlier ones
    said: dict[Fact, str]  # what these lines themselves say
    has_header: bool


def find_sections(
    notes: Sequence[Note], data_lines: Ints, header_lines: Sequence[int], first_record: int
) -> list[Section]:
    """`notes` are in order, and `data_lines` are the sorted lines of the sheet's records."""
    gaps = np.searchsorted(data_lines, [note.line for note in notes]).tolist()
    with_header = set(np.searchsorted(data_lines, header_lines).tolist())
    title = [note for note in notes if note.line < first_record]
    footer = [note for note, gap in zip(notes, gaps, strict=True) if gap == len(data_lines)]
    habits = _Habits(set(map(_shape, title)), set(map(_shape, footer)), any(map(_shape, _from_first_key(title))))
    sections: list[Section] = []
    order: list[Fact] = []  # outermost first
    first: dict[Fact, str] = {}  # what is said of the first position
    for gap, group in groupby(zip(gaps, notes, strict=True), lambda each: each[0]):
        if gap == len(data_lines):
            break
        lines = [note for _, note in group]
        said = habits.said_by(lines)
        earlier = sections[-1].facts if sections else {}
        if lines[0].line < first_record:
            # Until the first position, a heading belongs to some other table.
            earlier = {fact: value for fact, value in earlier.items() if fact not in (Fact.SIDE, Fact.KIND)}
            first = earlier | said
        elif _is_only_a_page_title(lines, earlier, first):
            said[Fact.KIND] = IN_DOUBT
        facts = earlier | _ended(earlier, said, order, first) | said
        order = _reordered(order, list(said))
        sections.append(Section(lines[0].line, facts, said, gap in with_header))
    return _dated_by(footer, sections, first_record)


def _dated_by(footer: list[Note], sections: list[Section], first_record: int) -> list[Section]:
    """Where the last rows have an "as at" line below them and the first have none above, each dates the rows above."""
    day = next((note.facts[Fact.DAY] for note in footer if Fact.DAY in note.facts), None)
    if day is None or any(Fact.DAY in each.facts for each in sections if each.line < first_record):
        return sections
    dated = []
    for section in reversed([Section(0, {}, {}, False), *sections]):
        dated.append(replace(section, facts=section.facts | {Fact.DAY: day}))
        day = section.said.get(Fact.DAY, day)
    return dated[::-1]


@dataclass(frozen=True)
class _Habits:
    """The text that a report prints again and again, and that therefore starts no section."""

    titles: set[str]
    footers: set[str]
    has_names: bool  # whether the first key's heading has a name with it

    def said_by(self, lines: list[Note]) -> dict[Fact, str]:
        said: dict[Fact, str] = {}
        keyed = _from_first_key(lines)
        for n, note in enumerate(lines):
            is_name = self.has_names and n >= len(lines) - len(keyed)
            usual = is_name or _shape(note) in self.titles or (bool(keyed) and _shape(note) in self.footers)
            said |= {fact: value for fact, value in note.facts.items() if fact != Fact.UNKNOWN or not usual}
        return said


def _from_first_key(lines: list[Note]) -> list[Note]:
    return list(dropwhile(lambda note: not note.facts.keys() & _KEYS.keys(), lines))


def _shape(note: Note) -> str:
    return re.sub(r"[\d ]+$", "", note.facts.get(Fact.UNKNOWN, "").lower())


def _is_only_a_page_title(lines: list[Note], earlier: dict[Fact, str], first: dict[Fact, str]) -> bool:
    """`Open positions, page 2` may head a page that goes on with the closed ones."""
    kinds = [note.facts[Fact.KIND] for note in lines if Fact.KIND in note.facts]
    differs = earlier.get(Fact.KIND) not in (None, "", first.get(Fact.KIND))
    return differs and kinds == [first.get(Fact.KIND)] and any(PAGING.search(note.text) for note in lines)


def _reordered(order: list[Fact], said: list[Fact]) -> list[Fact]:
    """Headings that stand together show how they nest: each is inside those above it."""
    together = iter(said)
    return [next(together) if fact in said else fact for fact in dict.fromkeys([*order, *said])]


def _ended(
    earlier: dict[Fact, str], said: dict[Fact, str], order: list[Fact], first: dict[Fact, str]
) -> dict[Fact, str]:
    """The earlier facts that these headings put an end to, each blank or in doubt."""
    ended = {}
    for fact, value in said.items():
        if earlier.get(fact) == value and fact != Fact.UNKNOWN:
            continue
        unsure = fact in (Fact.UNKNOWN, Fact.TABLE) or fact not in order
        for inner in _ENDS.get(fact, ()):
            if not earlier.get(inner) or not (unsure or order.index(fact) < order.index(inner)):
                continue
            matters = earlier[inner] in ("short", Kind.JOURNAL, Kind.ADDITIONS, Kind.OTHER, IN_DOUBT)
            # Where the first rows had no such heading, rows without one are like those.
            ended[inner] = IN_DOUBT if matters and (unsure or inner in first) else ""
    return ended


def apply_sections(table: Table, sections: Sequence[Section]) -> None:
    facts = {fact for section in sections for fact in section.facts}
    if not facts:
        return
    starts = np.array([section.line for section in sections])
    under = np.searchsorted(starts, table.lines, "right").astype(np.int32)  # 0 above the first section
    for fact in facts:
        table.stated[fact] = Codes.of(["", *(section.facts.get(fact, "") for section in sections)]).take(under)
        changes = [now.line for was, now in pairwise(sections) if was.facts.get(fact) != now.facts.get(fact)]
        table.controls.starts.append(np.array(changes, np.int64))
    for fact, layout in _KEYS.items():
        if fact in facts and _fill(table, fact):
            table.reading.found(layout)


def _fill(table: Table, fact: Fact) -> bool:
    """A heading gives a key to rows that have none. It yields to a column that says otherwise."""
    stated, written = table.stated[fact], table.column(fact)
    if table.reading.profile.columns.get(fact) == "":
        return False
    under = table.live & ~stated.blank()
    own = under & ~written.blank()
    pairs = zip(stated.take(own).column().to_pylist(), written.take(own).column().to_pylist(), strict=True)
    if not (under & ~own).any() or any(heading != cell for heading, cell in pairs):
        return False
    codes = stated.renamed(["" if text == HOUSE else text for text in stated.texts])
    table.columns[fact] = written.replaced(written.blank(), codes)
    table.origins[fact] = Origin.HEADINGS
    return True
