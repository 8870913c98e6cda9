"""What the words of a title say: the kind of its rows, their side and their product."""

import re

from ..cells import words
from ..sides import is_dealt, is_held, side_of
from .facts import HOUSE, Fact, Kind

KINDS = {
    Kind.OTHER: "closed|expired|matured|exercised|assigned|pending|cancelled|rejected|orders?|unmatched|geslote",
    Kind.JOURNAL: "trades?|transactions?|deals|executions|fills|confirmations?|journals?|entries|movements"
    "|activity|transaksies",
    Kind.ADDITIONS: "transfers|adjustments?",
    Kind.HOLDINGS: "positions?|holdings?|open|portfolio|posisies|oop",
}
PRODUCTS = "futures?|options?|cfds?|ssfs?|derivatives?|equity|equities|shares|stocks?|cash|funds?|bonds?|index|idx"
FILLER = re.compile(
    r"the|of|for|and|on|at|as|in|by|all|s|today|todays|day|daily|report|statement|details?|list|listing|out|net"
    r"|section|schedule|end|single|international|other|investments|jse|contracts?|accounts?|clients?|members?"
    r"|corporate|actions?|sheet\d*|table|data|book|date|business|information|items?|working|done|[a-z]+day|\d+"
)
_SETTLEMENT = re.compile(r"(cash|physically)[ -]settled", re.I)
TELLING = re.compile(r"\b(closed|pending|shorts?|sold|cancell?ed|following|below)\b", re.I)


def meaning_of(phrase: str) -> dict[Fact, str] | None:
    """What a phrase such as `Closed positions` or `Shorts` says. None if any word of it is unknown."""
    found = [word for word in words(_SETTLEMENT.sub("", phrase)) if not FILLER.fullmatch(word)]
    if found == ["house"]:
        return {Fact.CLIENT: HOUSE}
    kinds = {word: kind for word in found for kind, pattern in KINDS.items() if re.fullmatch(pattern, word)}
    sides = {word: side_of(word) for word in found if len(word) > 2 and (is_held(word) or is_dealt(word))}
    products = [word for word in found if re.fullmatch(PRODUCTS, word)]
    if set(found) - {*kinds, *sides, *products} or (found[-1:] == ["fund"] and len(found) > 1):  # a client's name
        return None
    if re.fullmatch(r"\W*(closed (account|client)s?|account closed)\W*", phrase, re.I):
        return None  # such an account still holds what it holds
    if re.search(r"\w\W+\d+\W*$", phrase):
        return {}  # "Short: 40" is a figure, not a heading
    meaning = {}
    if len(set(sides.values())) == 1:
        meaning[Fact.SIDE] = "long" if 1 in sides.values() else "short"
    if products:
        meaning[Fact.PRODUCT] = " ".join(products)
    # "Long positions" may stand under "Closed positions" as well as under "Open positions".
    if kinds and not (sides and all(word.startswith("posi") for word in kinds)):
        meaning[Fact.KIND] = _kind([kind for kind in KINDS if kind in kinds.values()], words(phrase))
    return meaning


def _kind(kinds: list[Kind], said: list[str]) -> str:
    """A title such as `Trades and positions` or `Activity statement` is of no one kind."""
    if Kind.ADDITIONS in kinds and set(kinds) <= {Kind.JOURNAL, Kind.ADDITIONS}:
        return "" if "statement" in said else Kind.ADDITIONS
    if ("and" in said and len(kinds) > 1) or ("statement" in said and kinds == [Kind.JOURNAL]):
        return ""
    if kinds == [Kind.JOURNAL, Kind.HOLDINGS] and ("open" in said or said[-1] == "positions"):
        return Kind.HOLDINGS  # open trades, or trade positions
    return kinds[0]
