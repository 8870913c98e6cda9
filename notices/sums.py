"""Reading the lines of a worked example, however their names and signs are worded."""

import re
from itertools import islice
from typing import NamedTuple

from .arithmetic import value_of
from .document import too_large
from .printed import OTHER, Sum
from .search import NUMBER, RAND, Search, figure

_MOST = 200
_LABELS = {
    "price ratio": r"(?:options?|strike(?: price)?)(?: adjustment)? factor|price ratio",
    "adjusted price": r"adjusted (?:spot |share )?price|ex.rights price|theoretical (?:opening )?price|\bTERP",
    "spot price": "spot price",
    "factor": "factor",
}
_LABEL = "|".join(_LABELS.values())
_SIGNS = {"-": "-|less|minus", "/": "/|divided by|over", "+": r"\+|plus", "x": "x|times|multiplied by"}
_SIGN = rf"(?:{'|'.join(_SIGNS.values())})"
_REMARK = r" ?\([A-Za-z][A-Za-z /]{2,60}\)"
_TERM = rf"(?:[(\[] ?){{0,3}}{RAND}(?:{_REMARK})?(?: ?[)\]]){{0,3}}"
_WORKING = rf"{_TERM}(?: ?{_SIGN} ?{_TERM}){{0,9}}"
_SIDES = rf"(?>{_WORKING}(?: ?= ?{_WORKING}){{0,3}})"
# The formula in words may come first. In it, a figure's name follows a sign; otherwise it starts another line.
_IN_WORDS = rf"(?:(?:{_SIGN} ?(?:the )?(?:{_LABEL})|(?!(?<!= )(?<!=)(?:{_LABEL}))[a-z /-]){{5,45}}(?:{_TERM} ?)?= ?)?"
_IS = r" ?(?:[=:]|(?:is|would be|will be|becomes|of)(?: therefore| then)?:? ) ?"
_IN_A_TABLE = r" (?=R? ?[0-9][0-9, ]{0,18}\.[0-9][0-9])"
_CARRIES_ON = rf" ?%|[a-z ]{{2,25}}{RAND} ?=|[A-Za-z]|:[0-9]"
_SUM = rf"(?<!= )({_LABEL})(?: \([A-Za-z]{{2,6}}\))?(?:{_IS}{_IN_WORDS}|{_IN_A_TABLE})({_SIDES})(?!{_CARRIES_ON})"
_UNLABELLED = rf"(?<![\w.,)\]])(?<![-+/x] )(?<![-+/(])({_TERM} ?{_SIGN} ?{_SIDES})(?! ?%)"


class Line(NamedTuple):
    sum: Sum
    offset: int


def read_sums(search: Search) -> list[Line]:
    labelled = list(islice(search.matches(_SUM), _MOST + 1))
    if len(labelled) > _MOST:
        raise too_large(search.document.name, f"{_MOST} lines of working")
    lines = [
        Line(each, match.start(2))
        for match in labelled
        for each in _sums(
            next(name for name, words in _LABELS.items() if re.fullmatch(words, match[1], re.I)), match[2]
        )
    ]
    for match in search.matches(_UNLABELLED):
        if not any(each.start() <= match.start() < each.end() for each in labelled):
            lines += [Line(each, match.start()) for each in _sums(OTHER, match[1]) if each.working]
    return sorted(lines, key=lambda line: line.offset)


def _sums(name: str, text: str) -> list[Sum]:
    """`a - b = c - d = e` gives a sum for each working."""
    *workings, result = map(_tidied, text.split("="))
    if not re.fullmatch(NUMBER, result):
        return []
    workings = [each for each in workings if not re.fullmatch(NUMBER, each) and value_of(each) is not None]
    return [Sum(name, working, result) for working in workings or [""]]


def _tidied(side: str) -> str:
    side = re.sub(_REMARK, "", side).translate(str.maketrans("[]", "()"))
    parts = [
        next((f" {sign} " for sign, words in _SIGNS.items() if re.fullmatch(words, part, re.I)), figure(part))
        for part in re.findall(rf"{NUMBER}|{_SIGN}|[()]", side, re.I)
    ]
    text = "".join(parts)
    # A bracket that belongs to the sentence round the sum.
    while text.startswith("(") and text.count("(") > text.count(")"):
        text = text[1:]
    while text.endswith(")") and text.count(")") > text.count("("):
        text = text[:-1]
    return text
