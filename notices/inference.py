"""What a worked example shows of the terms: its close, the precision that reproduces it, and whose formula it is."""

from dataclasses import replace
from fractions import Fraction

from ..calculator import ExdateError
from ..calculator.figures import fixed, round_to
from ..calculator.terms import Event
from .example import can_be_worked, figures_of, miscalculated
from .printed import OTHER, Sum, places
from .search import FIGURE, Found, Search
from .sums import Line

_SHARE_CODE = r"(?-i:\b[0-9]{1,6}[A-Z]{1,4}\b|\b[A-Z]{1,6}[0-9]{1,4}\b(?!\.[0-9]))"
_NO_RATE = r"(?:(?!\brate\b|/ZAR)[^=0-9])"  # a currency has a closing price too
_CLOSE = (
    r"\b(?:if|assum\w+|suppos\w+|say|example|e\.g|illustrat\w+|for an?|with an?|taking|using|given)\b"
    rf"{_NO_RATE}{{0,80}}?\bclos(?:e|es|ed|ing)\b(?! of (?:business|trad))"
    rf"(?:{_NO_RATE}|{_SHARE_CODE}|\([0-9]{{3,6}}\)){{0,160}}?(?:\b(?:is|was|were|of|at|be)|:) {FIGURE}(?![A-Za-z])",
    rf"(?<!/ZAR )\bclos(?:e|ing(?: share)? price)(?: \(example\))?(?: ?[=:] ?| (?=R ?[0-9]))"
    rf"{FIGURE}(?![A-Za-z]| ?[-/])",
)


def with_example(search: Search, event: Event, lines: list[Line]) -> Event:
    """For an event that has prices: the example's close, and the precision that it uses."""
    worked_from = [
        Found((line.operands or [line.result])[0], at) for line, at in lines if line.figure == "spot price"
    ] or [Found(line.operands[0], at) for line, at in lines if line.figure == "factor" and line.operands]
    priced = any(line.figure != OTHER for line, _ in lines)
    closes = [each for each in search.figures(*_CLOSE) or worked_from[:1] if Fraction(each.value)]
    close = search.one_figure("example's close", closes, needed=priced)
    event = replace(event, example_close=Fraction(close) if close else None)
    last = {line.figure: line for line, _ in lines}
    if "factor" not in last or not can_be_worked(event):
        why = "No worked example was found, so the rounding of prices and of the factor is not known."
        search.missing("precision", why)
        return event
    factor = last["factor"].result
    scores = {prices: _score(replace(event, prices=prices), last) for prices in ("unrounded", "cents")}
    # Where both give the printed factor, the printed prices decide; rounding is never supposed without a sign of it.
    prices = max(scores, key=scores.__getitem__)
    if not any(scores[prices][:1]):
        if "adjusted price" in last and places(last["adjusted price"].result) <= 2:
            prices = "cents"  # a misprint spoils both, and the places printed are the only sign left
    elif places(factor) < 4 and figures_of(replace(event, prices=prices))["factor"] == Fraction(factor):
        why = f"The example's factor is exactly {factor}, which does not show how another would be rounded."
        search.missing("precision", why)
        return event
    shows = scores["unrounded"] != scores["cents"] or any(round_to(each, 2) != each for each in event.terms.values())
    basis = {"prices": "inferred" if shows else "assumed", "places": "inferred", "multiplier": "assumed"}
    return replace(event, prices=prices, places=places(factor), basis={**event.basis, **basis})


def _score(event: Event, printed: dict[str, Sum]) -> tuple[int, ...]:
    """Whether these terms give the printed factor, then how many of the printed prices they give exactly."""
    try:
        right = figures_of(event)
    except ExdateError:
        return ()
    prices = (Fraction(line.result) == right[name] for name, line in printed.items() if name.endswith("price"))
    return printed["factor"].shows(right["factor"]), sum(prices)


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
        if line.figure == "factor" in right and not line.shows(right["factor"]) and not miscalculated(line):
            search.missing(
                "factor's formula",
                f"The notice's factor is {line.result} ({search.document.where(at)}), but the standard formula gives "
                f"{fixed(right['factor'], places(line.result))}. Check the terms; or audit with --factor.",
            )
