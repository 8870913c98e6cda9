"""Reading a dividend's amounts, their exchange rate and its formula."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from ..calculator.figures import exact
from ..calculator.terms import Event
from .printed import NAMES, OTHER, Printed
from .search import FIGURE, NUMBER, RAND, Found, Search, figure
from .sums import Line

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
_A_SHARE = " ?(?:per|a) (?:ordinary )?share"
_DECLARED = {
    "special": (
        "(?:(?:special|extraordinary) (?:gross |cash )?(?:dividend|distribution)"
        "|capital (?:repayment|reduction)|return of capital)"
    ),
    "ordinary": (
        "(?<!special )(?<!extraordinary )(?:cash|ordinary|final|interim|quarterly|regular|normal) (?:cash )?dividend"
    ),
}
_SPOT_DEFINED = r"spot price ?(?:=|is|means) (?=[^=]{0,60}?\bclos)([^=]{0,220}?)(?=adjusted price|$)"
_DEDUCTS = rf"\b(less|minus|after|net of|deduct\w*|dividend)\b|- ?{RAND}"
_ADJUSTED_DEFINED = rf"adjusted price ?(?:=|is|means) (?:the )?spot(?: price)? ?(?:-|less|minus) ?{FIGURE}"
_RATE = (
    r"(?:(?:exchange|conversion|ZAR|fixing|\ba|\bat the) rate(?: [a-z]{2,9}){0,2}?|[A-Z]{3}/ZAR)"
    rf" ?(?:of|is|was|:|=|(?<=ZAR) ) ?{FIGURE}(?! ?(?:pm|am|%|[A-Z]{{3}} ?=))",
    rf"(?:(?<![0-9.])1 ?{_CURRENCY}|{_CURRENCY} ?1(?:\.00)?) ?= ?{FIGURE}",
)
_FIXED_ON_LDT = r"\b(?:rate|fixing|spot price)\b[^.=]{0,90}?\bon (?:the )?(?:LDT|last day to trade)"


def _money(match: re.Match[str]) -> tuple[str, str]:
    """Its currency, or "" if none is named, and its amount in whole units."""
    words = match["before"] or match["after"] or ""
    currency = next((code for names, code in _CURRENCIES.items() if re.fullmatch(names, words, re.I)), words.upper())
    if match["cents"] or re.search(r"(?i:cents|pence|GBX|ZAc|USc)|GBp", words):
        return currency or "ZAR", exact(Fraction(figure(match["amount"])) / 100, 2)
    return currency, figure(match["amount"])


def _declared(search: Search, name: str) -> Iterator[tuple[str, Found]]:
    """Each amount with its currency."""
    share = f"(?:{_A_SHARE})?"
    equal = r"\(|(?:which )?(?:converts|converted|equal|equivalent|equates) to |or |being |= ?"
    converted = rf"(?:{share},? ?(?:{equal})(?:R|ZAR) ?(?P<rand>{NUMBER}))?"
    for pattern in (
        rf"{_DECLARED[name]}(?: [a-z]{{2,12}}){{0,3}}? ?(?:of|is|to|at|:|=) ?{_MONEY}{converted}",
        # A table's row has no word between the name and the amount.
        rf"{_DECLARED[name]} (?:in (?=ZAR|rand))?(?={_CURRENCY}|{NUMBER} ?{_CURRENCY}){_MONEY}{converted}",
        rf"\b(?:an?|the|pays?|distributes?) {_MONEY}{share} (?:(?:as|by way of) an? )?{_DECLARED[name]}(?P<rand>)",
    ):
        for match in search.matches(pattern):
            currency, amount = _money(match)
            if currency or "." in amount:
                yield currency or "ZAR", Found(amount, match.start("amount"))
            if match["rand"]:
                yield "ZAR", Found(figure(match["rand"]), match.start("rand"))


def _name_unread_amounts(search: Search, foreign: dict[str, Fraction]) -> None:
    """An amount left out would not be converted by --fx, or would be missing from the factor."""
    for match in search.matches(_MONEY + _A_SHARE):
        currency, amount = _money(match)
        if currency not in ("", "ZAR") and Fraction(amount) not in foreign.values():
            where = search.document.where(match.start("amount"))
            why = f"{currency} {amount} a share ({where}) was not understood. Add it as a dividend, or delete the line."
            search.missing("further amount", why)


def read_dividend(search: Search, event: Event, sums: list[Line]) -> tuple[Event, Printed]:
    declared = {name: list(_declared(search, name)) for name in NAMES}
    printed = _formula_and_amounts(search, declared, sums)
    abroad = [(name, code, found) for name in NAMES for code, found in declared[name] if code != "ZAR"]
    currency = search.one("currency", (Found(code, found.offset) for _, code, found in abroad), needed=False)
    foreign = {
        name: Fraction(text)
        for name in NAMES
        if (text := search.one_figure(NAMES[name], (found for each, _, found in abroad if each == name), needed=False))
    }
    if not search.gaps.keys() & NAMES.values():
        _name_unread_amounts(search, foreign)
    if currency:
        rates = [each for each in search.figures(*_RATE) if "." in each.value]
        rate = search.one_figure("exchange rate", rates, needed=False)
        printed = replace(printed, rate=rate, rate_fixed_on_ldt=bool(search.first(_FIXED_ON_LDT, "rate's fixing")))
    terms = {name: amount * Fraction(printed.rate) for name, amount in foreign.items() if printed.rate}
    terms |= {name: Fraction(text) for name, text in printed.amounts.items()}
    worked = any(line.figure != OTHER for line, _ in sums)
    spoken_of = {"special": True, "ordinary": search.first(rf"special dividend and (?:an? )?{_DECLARED['ordinary']}")}
    for name in (name for name in NAMES if name not in terms):
        # An amount known only in its own currency will do, unless there is an example to check.
        if worked if name in foreign else spoken_of[name]:
            search.missing(f"{NAMES[name]} in rand")
    stated = worked or search.first(r"spot(?: price)? ?(?:/|divided by) ?(?:the )?adjusted price")
    basis = {"formula": "stated" if stated else "assumed"}
    return replace(event, terms=terms, currency=currency, foreign=foreign, basis=basis), printed


def _formula_and_amounts(search: Search, declared: dict[str, list[tuple[str, Found]]], sums: list[Line]) -> Printed:
    """A rand amount may be declared, named in the formula and deducted in the example. All must agree."""
    rand = {name: [found for code, found in amounts if code == "ZAR"] for name, amounts in declared.items()}
    for line, offset in sums:
        deducted = [Found(text, offset) for text in line.operands[1:]]
        if line.figure == "spot price":
            rand["ordinary"] += deducted[:1]
        elif line.figure == "adjusted price":
            rand["special"] += deducted[-1:]
            rand["ordinary"] += deducted[:-1]
    spot = search.first(_SPOT_DEFINED, "formula")
    deducts = spot and re.search(_DEDUCTS, spot[1], re.IGNORECASE)
    if spot and deducts:
        amounts = re.findall(rf"(?:-|less|minus|of) ?{FIGURE}(?![A-Z])", spot[1])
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
    )
