"""Reading an event that is a ratio of share counts, and a notice's allocation tables."""

import re
from dataclasses import replace
from fractions import Fraction

from ..calculator.contracts import MONTHS
from ..calculator.figures import exact
from ..calculator.terms import Event
from .printed import Printed, Swap
from .search import CODE, NUMBER, Found, Search, figure
from .sums import Line

_CODE_WORDS = r"(?-i:(?: (?:CSH|PHY|CFD|DN|ANY|[0-9.]{1,12}[CP])\b){0,4})"
CONTRACT = rf"\b[0-9][0-9]? ?(?:{'|'.join(MONTHS)}) ?[0-9][0-9] {CODE}{_CODE_WORDS}"
_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_COUNT = rf"(?:{NUMBER}|\b(?:{'|'.join(_WORDS)})\b)"
EQUATION = rf"({NUMBER}) ({CODE})(?: futures?| contracts?){{0,2}} ?(?:=|becomes?|will become) ?({NUMBER}) ({CODE})"
_HEADING = "member|client|code|current|old|new|positions?|rounded|additional|extra|contracts?|exact|adjusted"
_SHARES = rf"(?: new| additional| ordinary| capitalisation| rights| offer| {CODE}){{0,4}} (?:shares?|rights?|for)\b"
_WHOLE = r"-?[0-9]{1,15}(?:,[0-9]{3}){0,4}"
_CELLS = rf"({_WHOLE}) ({_WHOLE}(?:\.[0-9]{{1,20}})?) ({_WHOLE}(?: ?\+ ?[0-9]{{1,9}})?) \+?({_WHOLE}) "
_NAME = r"([A-Za-z0-9]{1,15}) "


def _count(text: str | None) -> Fraction:
    return Fraction(_WORDS.index(text.lower()) + 1 if text and text.lower() in _WORDS else figure(text or "1"))


def read_ratio(search: Search, event: Event) -> Event:
    """`new` for every `old` or `held`. A bare "1:2" is never read: exchanges write it both ways round."""
    gets = f"({_COUNT}){_SHARES}"
    pairs = [
        (m[1], m[2], m.start())
        for m in search.matches(rf"{gets}(?:[^.;]{{0,90}}? for)? (?:every|each)(?: ({_COUNT}))?\b")
    ]
    stated = []
    if event.kind in ("split", "consolidation", "conversion"):
        stated = [(match[3], match[1], match.start()) for match in search.matches(EQUATION)]
        into = rf"\b(?:every|each)(?: ({_COUNT}))?[^.;0-9]{{0,60}}? (?:into|becomes?) ({_COUNT})\b"
        pairs += [(match[2], match[1], match.start()) for match in search.matches(into)]
    if event.kind in ("split", "consolidation"):  # the kind shows whether "1 for 10" was read the right way round
        bare = rf"({_COUNT})[ -]for[ -]({_COUNT}) (?:basis|(?:share |stock |reverse ){{0,2}}(?:split|consolidation))"
        pairs += [(match[1], match[2], match.start()) for match in search.matches(bare)]
    ratios = [
        Found(f"{exact(_count(new))} for {exact(_count(old))}", at)
        for new, old, at in stated + pairs
        if _count(new) and _count(old)
    ]
    ratio = search.one("ratio", ratios, key=lambda text: Fraction(text.split()[0]) / Fraction(text.split()[2]))
    below = "old" if event.kind in ("split", "consolidation", "conversion") else "held"
    terms = dict(zip(("new", below), map(Fraction, ratio.split(" for ") if ratio else ()), strict=False))
    if event.kind == "rights":
        not_a_close = "".join(f"(?<!clos{ending} )" for ending in ("e", "es", "ed", "ing"))
        at = rf"(?:(?:subscription|issue|offer) price[a-z ]{{0,20}}?:?|{not_a_close}\bat(?: a price of)?) "
        prices = search.figures(rf"{at}(?:R|ZAR) ?({NUMBER})")
        prices += [
            Found(exact(Fraction(cents) / 100, 2), offset)
            for cents, offset in search.figures(rf"{at}({NUMBER}) ?(?:cents|c)\b")
        ]
        terms |= {"price": Fraction(price)} if (price := search.one_figure("subscription price", prices)) else {}
    if ratio and event.kind == ("consolidation" if terms["new"] > terms[below] else "split"):
        search.missing("ratio", f"The ratio was read as {ratio}, which is the wrong way round for a {event.kind}.")
    return replace(event, terms=terms, basis={"formula": "stated" if stated else "assumed"})


def read_swap(search: Search) -> Swap | None:
    held = list(search.matches(rf"(?:([+-]) ?|(?:LDT|ex.?date): ?)([0-9]{{1,12}}) ({CONTRACT})"))
    if len(held) != 2:
        return None
    search.places["example"] = search.document.where(held[0].start())
    before, after = (int((match[1] or "") + match[2]) for match in held)
    return Swap(before, held[0][3], after, held[1][3])


def read_tables(search: Search, printed: Printed, sums: list[Line]) -> Printed:
    """`sums` are the factors printed with no working, which belong to the tables."""
    text = search.document.undated
    tables: dict[bool, list[tuple[str, ...]]] = {False: [], True: []}
    for heading in search.matches(rf"\bmember (?:(?:{_HEADING}) ){{4,16}}"):
        by_client, at = "client" in heading[0].lower(), heading.end()
        name, rows = f"table {1 + by_client}", tables[by_client]
        search.places[name] = search.document.where(heading.start())
        while row := re.compile(_NAME * (1 + by_client) + _CELLS).match(text, at):
            rows.append(tuple(map(figure, row.groups())))
            at = row.end()
        if by_client and (
            total := re.compile(
                rf"(?i:total:? )?({_WHOLE}) (?:({_WHOLE}\.[0-9]{{1,20}}) )?({_WHOLE}) ({_WHOLE}) "
            ).match(text, at)
        ):
            rows.append(("", "", *(figure(cell) for cell in total.groups(""))))
        elif not rows or re.compile(rf"(?:{_NAME}){{1,2}}{_WHOLE} \S*[0-9]").match(text, at):
            search.missing(name, f"A row of {name} could not be read ({search.document.where(at)}).")
    if not any(tables.values()):
        if sums and search.first(r"\btable [12]\b"):
            search.missing("table 2", "The notice refers to allocation tables, but they could not be read.")
        return printed
    factor = search.one_figure("tables' factor", (Found(line.result, at) for line, at in sums))
    awards = [
        ("", int(each.value)) for each in search.all(r"(?:total of|\bthe) ([0-9]{1,9}) (?:additional|extra) contracts")
    ]
    awards += [
        (match[2], int(match[1]))
        for match in search.matches(r"\b([0-9]{1,9}) (?:go(?:es)? )?to client ([A-Za-z0-9]{1,15})")
    ]
    return replace(
        printed,
        table_factor=factor,
        table_1=tuple(tables[False]),
        table_2=tuple(tables[True]),
        awards=tuple(dict.fromkeys(awards)) if tables[True] else (),
    )
