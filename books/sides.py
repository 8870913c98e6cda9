"""The words for long and short."""

import re

_PURPOSE = "( (to )?(open|close|cover))?"
_OF_WHAT = "( (positions?|futures?|futs?|contracts?))?"
_HELD = {1: f"(net )?(longs?|lng|lan[gk]){_OF_WHAT}", -1: f"(net )?(shorts?|sh?rt|sht|kort){_OF_WHAT}"}
_DEALT = {
    1: f"(buys?|buyer|bought|bot|purchase[sd]?|(ge)?koop|achat|kauf|compra){_PURPOSE}|bt[oc]|b",
    -1: f"(sells?|seller|sold|sld|sales?|verkoop|vente|verkauf|venta|venda){_PURPOSE}( short)?"
    "|short (sell|sale)|st[oc]|ss",
}
_SIGNS = {1: r"l|holder|held|\+1?|1", -1: r"s|writer|written|[-\u2212]1?"}
# In the name of a sheet or a file.
OF_SHORTS = re.compile(r"\b(shorts?|sold|sell(er)?s|written|credit|liabilit\w+|vend\w+|verk[oa]\w+|korte?)\b|^s$", re.I)
FLAT = ("flat", "nil", "none", "square", "")


def _side(text: str, *vocabularies: dict[int, str]) -> int:
    text = " ".join(text.lower().replace("_", " ").split())
    return next((side for each in vocabularies for side, pattern in each.items() if re.fullmatch(pattern, text)), 0)


def side_of(text: str) -> int:
    """1 for long or bought, -1 for short or sold, and 0 for anything else."""
    return _side(text, _HELD, _DEALT, _SIGNS)


def is_held(text: str) -> bool:
    """Whether it is "long" or "short", spelt out."""
    return bool(_side(text, _HELD))


def is_dealt(text: str) -> bool:
    """Whether it is a word for buying or selling."""
    return bool(_side(text, _DEALT))
