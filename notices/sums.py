"""Reading a worked example's lines and its close, and inferring the precision that reproduces it."""

import re
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

from ..calculator import ExdateError
from ..calculator.figures import fixed, round_to
from ..calculator.terms import Event
from .arithmetic import value_of
from .document import too_large
from .example import adds_up, can_be_worked, figures_of
from .printed import OTHER, Sum, places
from .search import FIGURE, NUMBER, RAND, Found, Search, figure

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
_IN_A_TABLE = r" (?=R? ?[0-9][0-9, ]{0,18}\.[0-9])"
_CARRIES_ON = rf" ?%|[a-z ]{{2,25}}{RAND} ?=|[A-Za-z]|:[0-9]"
_SUM = rf"(?<!= )({_LABEL})(?: \([A-Za-z]{{2,6}}\))?(?:{_IS}{_IN_WORDS}|{_IN_A_TABLE})({_SIDES})(?!{_CARRIES_ON})"
_UNLABELLED = rf"(?<![\w.,)\]])(?<![-+/x] )(?<![-+/(])({_TERM} ?{_SIGN} ?{_SIDES})(?! ?%)"
_SHARE_CODE = r"(?-i:\b[0-9]{1,6}[A-Z]{1,4}\b|\b[A-Z]{1,6}[0-9]{1,4}\b(?!\.[0-9]))"
_CLOSE = (
    r"\b(?:if|assum\w+|suppos\w+|say|example|e\.g|illustrat\w+|for an?|with an?|taking|using|given)\b[^=0-9]{0,80}?"
    r"\bclos(?:e|es|ed|ing)\b(?! of (?:business|trad))"
    rf"(?:[^=0-9]|{_SHARE_CODE}|\([0-9]{{3,6}}\)){{0,160}}?(?:\b(?:is|was|were|of|at|be)|:) {FIGURE}(?![A-Za-z])",
    rf"\bclos(?:e|ing(?: share)? price)(?: \(example\))?(?: ?[=:] ?| (?=R ?[0-9])){FIGURE}(?![A-Za-z]| ?[-/])",
)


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


def with_example(search: Search, event: Event, lines: list[Line]) -> Event:
    """For an event that has prices: the example's close, and the precision that it uses."""
    worked_from = [
        Found((line.operands or [line.result])[0], at) for line, at in lines if line.figure == "spot price"
    ] or [Found(line.operands[0], at) for line, at in lines if line.figure == "factor" and line.operands]
    priced = any(line.figure != OTHER for line, _ in lines)
    closes = [each for each in search.figures(*_CLOSE) or worked_from[:1] if Fraction(each.value)]
    close = search.one_figure("example's close", closes, needed=priced)
    event = replace(event, example_close=Fraction(close) if close else None)
    results = {line.figure: line.result for line, _ in lines}
    if "factor" not in results or not can_be_worked(event):
        why = "No worked example was found, so the rounding of prices and of the factor is not known."
        search.missing("precision", why)
        return event

    def score(prices: str) -> tuple[int, ...]:
        try:
            right = figures_of(replace(event, prices=prices))
        except ExdateError:
            return ()
        factor = round_to(right["factor"], places(results["factor"])) == Fraction(results["factor"])
        return factor, sum(Fraction(text) == right[name] for name, text in results.items() if name.endswith("price"))

    # Where both give the printed factor, the printed prices decide; rounding is never supposed without a sign of it.
    prices = max(("unrounded", "cents"), key=score)
    if not any(score(prices)[:1]) and places(results.get("adjusted price", ".000")) <= 2:
        prices = "cents"  # a misprint spoils both, and the places printed are the only sign left
    if score(prices)[:1] == (True,) and _comes_out_short(replace(event, prices=prices), results["factor"]):
        why = f"The example's factor is exactly {results['factor']}, which does not show how another would be rounded."
        search.missing("precision", why)
        return event
    shows = score("unrounded") != score("cents") or any(round_to(each, 2) != each for each in event.terms.values())
    basis = {"prices": "inferred" if shows else "assumed", "places": "inferred", "multiplier": "assumed"}
    return replace(event, prices=prices, places=places(results["factor"]), basis={**event.basis, **basis})


def _comes_out_short(event: Event, factor: str) -> bool:
    return places(factor) < 4 and figures_of(event)["factor"] == Fraction(factor)


def with_price_ratio(event: Event, lines: list[Line]) -> Event:
    """A printed options factor is what strikes are multiplied by, unless it is only a ratio of shares cut short."""
    for line, _ in lines:
        if line.figure == "price ratio" and event.places is not None:
            return replace(event, ratio_places=places(line.result), basis={**event.basis, "ratio_places": "inferred"})
    return event


def doubt_the_formula(search: Search, event: Event, lines: list[Line]) -> None:
    """A factor that adds up but is not ours may come from another formula. A draft must not call that a misprint."""
    try:
        right = figures_of(event) if can_be_worked(event) and event.basis["formula"] == "assumed" else {}
    except ExdateError:
        return
    for line, at in lines:
        if line.figure == "factor" in right and not line.shows(right["factor"]) and (adds_up(line) or not line.working):
            search.missing(
                "factor's formula",
                f"The notice's factor is {line.result} ({search.document.where(at)}), but the standard formula gives "
                f"{fixed(right['factor'], places(line.result))}. Check the terms; or audit with --factor.",
            )
