"""What a loose line says: a title, a page line, a section's heading or a footer."""

import re
from collections.abc import Sequence
from functools import lru_cache

from ...calculator.contracts import parse_contract
from ..cells import words
from ..dates import DATE
from ..sides import side_of
from .facts import Fact, Note
from .labels import is_code, without_keys
from .phrases import TELLING, meaning_of

PAGING = re.compile(
    r"\b(?:page|bladsy)\b(?! (?:&|and |[a-z]{4}))[ :.]*(?:no\.? *)?(\d+)?(?: *(?:of|/|van) *(\d+))?"
    r"|\(?\bcont(?:inued|'?d)\b(?: overleaf| (?:on|from) (?:the )?(?:next|following|previous) page)?\)?",
    re.I,
)
_SIDE = re.compile(r"(?:side|direction|b/s|l/s|buy/sell|long/short)(?: ?[:=]\s*|\s{2,})(.+)", re.I)
_AS_AT = re.compile(
    r"\b(?:as (?:at|of|on)|(?:business|position|valuation|clearing|trade|trading) (?:date|day)|close of business"
    r"|cob|eod|end of day|soos op)\b\W*(?:on |the )?(?:[a-z]+day,? )?$",
    re.I,
)
_NOT_OF_THE_BOOK = re.compile(
    r"print|\brun\b|generat|creat|export|produc|extract|expir|pric|rate|ex-date|ldt|next|prev|prior|\blast\b",
    re.I,
)
_REMARK = re.compile(
    r"^\W*(notes?|nb|source|print(ed)?|run|generated|created|exported|produced|prepared|user|confidential"
    r"|sep=|end of|see|sien|please|e ?& ?oe"
    r"|(checked|reviewed|agreed|reconciled|approved|signed off|nagegaan)(?=\W*$| (by|to|with|on|deur) ))\b",
    re.I,
)
_AMOUNT = re.compile(r"[a-z:]\s+\(?-?(R ?\d|\d+[.,]\d\d)[\d,. ]*\)?$", re.I)  # as in "Margin R4 500"


def note_of(line: int, cells: Sequence[str]) -> Note:
    return Note(line, tuple(cells), dict(_facts("  ".join(filter(None, cells))[:500])))


@lru_cache(4096)
def _facts(text: str) -> dict[Fact, str]:
    facts: dict[Fact, str] = {}
    rest = PAGING.sub("  ", text)
    code, _, name = rest.strip(" :").partition(" - ")
    if is_code(code) and (not name or _is_a_name(name)):
        return {Fact.CONTRACT: code, Fact.UNKNOWN: name} if name else {Fact.CONTRACT: code}
    if (side := _SIDE.fullmatch(rest.strip())) and side_of(side[1]):
        return {Fact.SIDE: "long" if side_of(side[1]) > 0 else "short"}
    caption, rest = rest, _without_days(without_keys(rest, facts), facts)
    if Fact.CLIENT in facts:
        facts[Fact.CODES] = codes_in(caption)
    if facts and not rest.strip():
        return facts
    if _REMARK.search(rest) and not TELLING.search(rest):
        return {
            fact: value for fact, value in facts.items() if fact in (Fact.DAY, Fact.MEMBER, Fact.CLIENT, Fact.CODES)
        }
    phrases = re.split(r"\s{2,}| [-|\u2013] ", rest)
    unknown = [phrase for phrase in phrases if meaning_of(phrase) is None]
    for fact, value in (meaning_of(" ".join(phrase for phrase in phrases if phrase not in unknown)) or {}).items():
        facts.setdefault(fact, value)
    if _AMOUNT.search(rest) and not TELLING.search(rest):
        return facts
    if not facts and not unknown and rest == text and re.search(r"[^\W\d]", text):
        unknown = [text]  # such as "All accounts" or "Other"
    if unknown and (len(words(rest)) < 7 or TELLING.search(rest)):
        facts[Fact.UNKNOWN] = " ".join(" ".join(unknown).split())
    return facts


def codes_in(text: str) -> str:
    return " ".join(re.findall(r"\b(?:\w*\d\w*|[A-Z]{2,4})\b", DATE.sub(" ", text)))


def _is_a_name(text: str) -> bool:
    """Of what follows a contract's code: a few words in capitals, which say no more of the rows."""
    says_more = TELLING.search(text) or re.search(
        r"(?i)\d|\b(longs?|calls?|puts?|dn|neutral|totals?|positions?)\b", text
    )
    return not says_more and " " in text and all(word[0].isupper() for word in text.split())


def _without_days(text: str, facts: dict[Fact, str]) -> str:
    found = list(DATE.finditer(text))
    start = 0
    for day in found:
        lead = text[start : day.start()]
        start = day.end()
        if _NOT_OF_THE_BOOK.search(re.split(r"\s{2,}|[,;]", lead.rstrip())[-1]):
            continue
        if _AS_AT.search(lead):
            facts[Fact.DAY] = day[0]
        elif parse_contract(text[day.start() :]):
            continue
        elif len(found) == 1 and re.search(
            r"^\W*([a-z]+da[yg]\W*)?$|(position|holding|statement|report|date)s?( for| on| at)?\W*$", lead, re.I
        ):
            facts[Fact.LOOSE_DAY] = day[0]
        elif len(found) == 2 and re.match(r"(?i)\W*((account |position )?statement )?(for the )?period\b", text):
            facts[Fact.LOOSE_DAY] = day[0]  # its last day, since that is read last
    return re.sub(r"\b\d\d?:\d\d(:\d\d)?\b", " ", DATE.sub("  ", text))
