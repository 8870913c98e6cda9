"""Reading a dividend's amounts, its formula and its worked example, and inferring the precision that it uses."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..calculator import ExdateError
from ..calculator.events import work_out
from ..calculator.figures import exact, round_to
from ..calculator.terms import Event
from .check import at_example
from .printed import NAMES, Printed, Sum, places
from .search import NUMBER, Found, Search, figure

_ISO = "USD|GBP|EUR|HKD|AUD|CAD|CHF|JPY|CNY|CNH|SEK|NOK|DKK|SGD|NZD|INR|BRL|MXN|KRW|TWD|ILS|PLN|NAD|BWP|ZAR"
_CURRENCIES = {
    r"R|rands?|ZAc|(?:SA|South African) (?:rands?|cents)": "ZAR",
    r"US ?\$|\$|US(?: dollars?)?|dollars?|USc": "USD",
    "\u00a3|pounds?(?: sterling)?|pence|GBX": "GBP",
    "\u20ac|euros?": "EUR",
    r"HK ?\$|Hong Kong dollars?": "HKD",
    r"A\$|Australian dollars?": "AUD",
}
_CURRENCY = rf"(?<![A-Za-z])(?:{_ISO}|{'|'.join(_CURRENCIES)})(?![A-Za-z])"
_MONEY = rf"(?P<before>{_CURRENCY})? ?(?P<amount>{NUMBER}) ?(?P<after>{_CURRENCY})? ?(?P<cents>cents?\b|c\b|cps\b)?"
_RAND = rf"(?:(?:R|ZAR) ?)?{NUMBER}"
_DECLARED = {
    "special": (
        "(?:(?:special|extraordinary) (?:gross |cash )?(?:dividend|distribution)"
        "|capital (?:repayment|reduction)|return of capital)"
    ),
    "ordinary": (
        "(?<!special )(?<!extraordinary )(?:cash|ordinary|final|interim|quarterly|regular|normal) (?:cash )?dividend"
    ),
}
_SHARE_CODE = r"(?-i:\b[0-9]{1,6}[A-Z]{1,4}\b|\b[A-Z]{1,6}[0-9]{1,4}\b(?!\.[0-9]))"
_TERM = rf"{_RAND}(?: ?\([A-Za-z ]{{3,60}}\))?"
_EXPRESSION = rf"{_TERM}(?: ?[-/] ?{_TERM}){{0,2}}"
_SUM = (
    rf"(spot price|adjusted price|factor) ?[=:] ?(?:[a-z /-]{{5,45}}= ?)?({_EXPRESSION}(?: ?= ?{_EXPRESSION}){{0,3}})"
)
_FIGURE = rf"(?:(?:R|ZAR) ?)?({NUMBER})"
_EXAMPLE_CLOSE = (
    r"\b(?:if|assum\w+|suppos\w+|say|example|e\.g|illustrat\w+)\b[^=0-9]{0,80}?\bclos(?:e|es|ed|ing)\b(?! of business)"
    rf"(?:[^=0-9]|{_SHARE_CODE}|\([0-9]{{3,6}}\)){{0,160}}?(?:\b(?:is|was|were|of|at|be)|:) {_FIGURE}(?![A-Za-z])"
)
_SPOT_DEFINED = r"spot price ?(?:=|is|means) (?=[^=]{0,60}?\bclos)([^=]{0,220}?)(?=adjusted price|$)"
_DEDUCTS = rf"\b(less|minus|after|net of|deduct\w*|dividend)\b|- ?{_RAND}"
_ADJUSTED_DEFINED = rf"adjusted price ?(?:=|is|means) (?:the )?spot(?: price)? ?(?:-|less|minus) ?{_FIGURE}"
_RATE = (
    r"(?:exchange|conversion|ZAR|fixing|\ba) rate(?: [a-z]{2,9}){0,2}? ?(?:of|is|was|:|=) ?"
    rf"{_FIGURE}(?! ?(?:pm|am|%|[A-Z]{{3}} ?=))"
)
_FIXED_ON_LDT = r"\b(?:rate|fixing|spot price)\b[^.=]{0,90}?\bon (?:the )?(?:LDT|last day to trade)"


def _declared(search: Search, name: str) -> Iterator[tuple[str, Found]]:
    """Each amount with its currency."""
    share = r"(?: ?(?:per|a) (?:ordinary )?share)?"
    converted = rf"(?:{share},? ?(?:\(|(?:converted|equal|equivalent) to |or |= ?)(?:R|ZAR) ?(?P<rand>{NUMBER}))?"
    for pattern in (
        rf"{_DECLARED[name]}(?: [a-z]{{2,12}}){{0,3}}? ?(?:of|is|to|at|:|=) ?{_MONEY}{converted}",
        rf"\b(?:an?|the|pays?) {_MONEY}{share} (?:as an? )?{_DECLARED[name]}(?P<rand>)",
    ):
        for match in search.matches(pattern):
            words = match["before"] or match["after"] or ""
            currency = next(
                (code for names, code in _CURRENCIES.items() if re.fullmatch(names, words, re.I)), words.upper()
            )
            minor = match["cents"] or re.search(r"(?i:cents|pence|GBX|ZAc|USc)|GBp", words)
            amount = exact(Fraction(figure(match["amount"])) / 100, 2) if minor else figure(match["amount"])
            if currency or minor or "." in amount:
                yield currency or "ZAR", Found(amount, match.start("amount"))
            if match["rand"]:
                yield "ZAR", Found(figure(match["rand"]), match.start("rand"))


def read_sums(search: Search) -> list[tuple[Sum, int]]:
    sums = []
    for match in search.matches(_SUM):
        sides = [tuple(map(figure, re.findall(NUMBER, side))) for side in match[2].split("=")]
        name = match[1].lower()
        if len(sides[-1]) == 1 and ("-" if name == "factor" else "/") not in re.sub(r"\(.*?\)", "", match[2]):
            sums.append((Sum(name, sides[0] if len(sides[0]) > 1 else (), sides[-1][0]), match.start(2)))
    return sums


def read_dividend(search: Search, event: Event, sums: list[tuple[Sum, int]]) -> tuple[Event, Printed]:
    declared = {name: list(_declared(search, name)) for name in NAMES}
    printed = _formula_and_amounts(search, declared, sums)
    abroad = [(name, code, found) for name in NAMES for code, found in declared[name] if code != "ZAR"]
    currency = search.one("currency", (Found(code, found.offset) for _, code, found in abroad), needed=False)
    foreign = {
        name: Fraction(text)
        for name in NAMES
        if (text := search.one_figure(NAMES[name], (found for each, _, found in abroad if each == name), needed=False))
    }
    if currency:
        rate = search.one_figure(
            "exchange rate", [each for each in search.figures(_RATE) if "." in each.value], needed=False
        )
        printed = replace(printed, rate=rate, rate_fixed_on_ldt=bool(search.first(_FIXED_ON_LDT, "rate's fixing")))
    terms = {name: amount * Fraction(printed.rate) for name, amount in foreign.items() if printed.rate}
    terms |= {name: Fraction(text) for name, text in printed.amounts.items()}
    spoken_of = {"special": True, "ordinary": search.first(rf"special dividend and (?:an? )?{_DECLARED['ordinary']}")}
    for name in (name for name in NAMES if name not in terms):
        # An amount known only in its own currency will do, unless there is an example to check.
        if sums if name in foreign else spoken_of[name]:
            search.missing(f"{NAMES[name]} in rand")
    worked_from = [Found((line.operands or [line.result])[0], at) for line, at in sums if line.figure == "spot price"]
    close = search.one_figure("example's close", search.figures(_EXAMPLE_CLOSE) or worked_from[:1], needed=bool(sums))
    stated = search.first(r"spot(?: price)? ?(?:/|divided by) ?(?:the )?adjusted price") or sums
    event = replace(
        event,
        terms=terms,
        currency=currency,
        foreign=foreign,
        example_close=Fraction(close) if close else None,
        basis={"formula": "stated" if stated else "assumed"},
    )
    return _with_precision(search, event, printed), printed


def _formula_and_amounts(
    search: Search, declared: dict[str, list[tuple[str, Found]]], sums: list[tuple[Sum, int]]
) -> Printed:
    """A rand amount may be declared, named in the formula and deducted in the example. All must agree."""
    rand = {name: [found for code, found in amounts if code == "ZAR"] for name, amounts in declared.items()}
    for line, offset in sums:
        search.places.setdefault("working", search.document.where(offset))
        deducted = [Found(text, offset) for text in line.operands[1:]]
        if line.figure == "spot price":
            rand["ordinary"] += deducted[:1]
        elif line.figure == "adjusted price":
            rand["special"] += deducted[-1:]
            rand["ordinary"] += deducted[:-1]
    spot = search.first(_SPOT_DEFINED, "formula")
    deducts = spot and re.search(_DEDUCTS, spot[1], re.IGNORECASE)
    if spot and deducts:
        amounts = re.findall(rf"(?:-|less|minus|of) ?{_FIGURE}(?![A-Z])", spot[1])
        rand["ordinary"] += [Found(figure(text), spot.start(1)) for text in amounts if "." in text][:1]
    cash = search.one_figure(f"{NAMES['ordinary']} in rand", rand["ordinary"], needed=False)
    named = search.figures(_ADJUSTED_DEFINED)
    formula = search.one_figure("formula's amount", named, needed=False)
    mislabelled = cash and formula and rand["special"] and Fraction(cash) == Fraction(formula)
    special = search.one_figure(
        f"{NAMES['special']} in rand", rand["special"] + named * (not mislabelled), needed=False
    )
    return Printed(
        amounts={name: text for name, text in (("special", special), ("ordinary", cash)) if text},
        formula_amount=formula,
        formula_spot_is_close=bool(spot and not deducts),
        sums=tuple(line for line, _ in sums),
    )


def _with_precision(search: Search, event: Event, printed: Printed) -> Event:
    results = {line.figure: line.result for line in printed.sums}
    if "factor" not in results or event.example_close is None or "special" not in event.terms:
        search.missing(
            "precision", "No worked example was found, so the rounding of prices and of the factor is not known."
        )
        return event

    def score(prices: str) -> tuple[int, ...]:
        try:
            worked = work_out(at_example(replace(event, prices=prices)))
        except ExdateError:
            return ()
        right = {"spot price": worked.spot, "adjusted price": worked.adjusted}
        factor = round_to(worked.factor, places(results["factor"])) == Fraction(results["factor"])
        return factor, sum(Fraction(results[name]) == value for name, value in right.items() if name in results)

    # Where both give the printed factor, the printed prices decide; rounding is never supposed without a sign of it.
    prices = max(("unrounded", "cents"), key=score)
    if not any(score(prices)[:1]) and places(results.get("adjusted price", ".000")) <= 2:
        prices = "cents"  # a misprint spoils both, and the places printed are the only sign left
    shows = any(round_to(amount, 2) != amount for amount in event.terms.values())
    basis = {"prices": "inferred" if shows else "assumed", "places": "inferred", "multiplier": "assumed"}
    return replace(event, prices=prices, places=places(results["factor"]), basis={**event.basis, **basis})
