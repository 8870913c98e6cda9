"""Searching a document for one value: where it was found, or why it is a gap."""

import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from ..calculator.contracts import MONTHS
from .document import Document
from .printed import NoticeFinding

_PLACES = r"\.[0-9]{1,20}"
_GROUPED = rf"[0-9]{{1,3}}(?:(?:,[0-9]{{3}}){{1,4}}(?:{_PLACES})?|(?: [0-9]{{3}}){{1,4}}{_PLACES})"
NUMBER = rf"(?<![0-9.])(?:{_GROUPED}|[0-9]{{1,15}}(?:{_PLACES})?)(?![0-9])"
RAND = rf"(?:(?:R|ZAR) ?)?{NUMBER}"
FIGURE = rf"(?:(?:R|ZAR) ?)?({NUMBER})"
_NO_CODE = rf"JSE|LDT|ZAR|USD|ALL|THE|OF|IN|TO|ON|AND|FOR|IDX|SSF|CFD|NEW|OLD|FUTURES?|\d\d?(?:{'|'.join(MONTHS)})\d\d"
CODE = rf"(?-i:\b(?!(?:{_NO_CODE})\b)[A-Z0-9]{{2,10}}\b)"


class Found(NamedTuple):
    value: str
    offset: int


def figure(text: str) -> str:
    return re.sub("[ ,]", "", text)


@dataclass
class Search:
    document: Document
    places: dict[str, str] = field(default_factory=dict)
    gaps: dict[str, NoticeFinding] = field(default_factory=dict)

    def matches(self, pattern: str) -> Iterator[re.Match[str]]:
        return re.finditer(pattern, self.document.undated, re.IGNORECASE)

    def first(self, pattern: str, name: str = "") -> re.Match[str] | None:
        match = next(self.matches(pattern), None)
        if match and name:
            self.places[name] = self.document.where(match.start())
        return match

    def all(self, *patterns: str) -> list[Found]:
        return [Found(match[1], match.start(1)) for pattern in patterns for match in self.matches(pattern)]

    def figures(self, *patterns: str) -> list[Found]:
        return [Found(figure(each.value), each.offset) for each in self.all(*patterns)]

    def one(self, name: str, found: Iterable[Found], needed: bool = True, key: Callable[[str], Hashable] = str) -> str:
        """The value, or "" if there is none. Of several, the commonest is used to check the rest, but it is a gap."""
        values: dict[Hashable, list[Found]] = {}
        for each in found:
            values.setdefault(key(each.value), []).append(each)
        if not values:
            if needed:
                self.missing(name)
            return ""
        where = {
            each[0].value: "; ".join(
                list(dict.fromkeys(self.document.where(f.offset) for f in sorted(each, key=lambda f: f.offset)))[:4]
            )
            for each in values.values()
        }
        chosen = max(values.values(), key=len)[0].value
        self.places[name] = where[chosen]
        if len(values) > 1:
            listed = " and as ".join(f"{value} ({place})" for value, place in list(where.items())[:5])
            self.gaps[name] = NoticeFinding("conflicting-values", f"The {name} is given as {listed}.")
        return chosen

    def one_figure(self, name: str, found: Iterable[Found], needed: bool = True) -> str:
        return self.one(name, found, needed, Fraction)

    def missing(self, name: str, why: str = "") -> None:
        self.gaps[name] = NoticeFinding("missing-term", why or f"The {name} was not found.")
