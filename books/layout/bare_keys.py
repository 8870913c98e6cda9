"""Headings that give a key with no label that we know, such as `A101` or `Konto: A101`."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..codes import Ints
from ..options import FROM_HEADING
from .facts import HOUSE, Fact, Note
from .labels import NAME_THEN_CODE, NAME_THEN_MEMBER
from .notes import codes_in
from .table import Table

_CODE = re.compile(r"(\w[\w./-]*\d[\w./-]*|\d)(\s+\D.*)?|([A-Z]{2,10})( [-\u2013(].*)?")
_CODE_THEN_NAME = re.compile(r"([A-Z]{3,5}) - \D+$")
_LABEL = re.compile(r"^[^\d:]{1,20}: *(?=\S)|^(portfolio|konto|compte|conta|cuenta) (?=\S*\d)", re.I)


def with_bare_keys(notes: list[Note], tables: Sequence[Table], data_lines: Ints) -> list[Note]:
    """Where a table has no client, a line such as `A101` above its rows is one. The user may say so of any key."""
    named = tables[0].reading.profile.columns
    lacks_client = any("client" not in table.columns for table in tables) and "client" not in named
    if named.get("client") == FROM_HEADING:
        notes = _keyed(notes, Fact.CLIENT, _last_lines(notes, data_lines))
    elif lacks_client and all(note.facts.get(Fact.CLIENT, HOUSE) == HOUSE for note in notes):
        codes = _last_lines(notes, data_lines, only_codes=True)
        if len(codes) > 1 or any(re.search(r"\d", code) for code in codes.values()):
            notes = _keyed(notes, Fact.CLIENT, codes)
    for fact in (Fact.CONTRACT, Fact.MEMBER):  # from the lines that the clients leave
        if named.get(fact) == FROM_HEADING:
            notes = _keyed(notes, fact, _last_lines(notes, data_lines))
    return notes


def _last_lines(notes: list[Note], data_lines: Ints, only_codes: bool = False) -> dict[int, str]:
    """Above each run of rows, the last line that is not understood: its number among the notes, and its key."""
    gaps = np.searchsorted(data_lines, [note.line for note in notes]).tolist()
    last: dict[int, tuple[int, str]] = {}
    for n, (gap, note) in enumerate(zip(gaps, notes, strict=True)):
        text = note.facts.get(Fact.UNKNOWN, "") if note.facts or not note.text.isdigit() else note.text
        if not (note.line and text and gap < len(data_lines)):
            continue
        text = (text if only_codes else _LABEL.sub("", text)).strip("=*#-_[]<> ")
        if bracketed := NAME_THEN_CODE.fullmatch(text):
            text = bracketed[1]
        code = _CODE.fullmatch(text)
        if code and (code[1] or only_codes):
            last[gap] = n, code[1] or code[3]
        elif not only_codes:
            named = _CODE_THEN_NAME.match(note.text) or NAME_THEN_MEMBER.fullmatch(text)
            last[gap] = n, named[1] if named else text
    return dict(last.values())


def _keyed(notes: list[Note], fact: Fact, keys: dict[int, str]) -> list[Note]:
    notes = notes.copy()
    for n, key in keys.items():
        others = {each: value for each, value in notes[n].facts.items() if each != Fact.UNKNOWN}
        codes = {Fact.CODES: codes_in(notes[n].text)} if fact == Fact.CLIENT else {}
        notes[n] = replace(notes[n], facts=others | {fact: key} | codes)
    return notes
