"""What each heading means."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from ..options import FROM_HEADING, FROM_SHEET, Profile, Role

KEYS = ("member", "client", "contract")
QUANTITIES = ("position", "long", "short")

CODE = "(code|cde|cd|kode|id|no|nr|num|number|nommer|ref)"
COUNT = "(qty|quantity|positions?|posn?|contracts|lots)"
MEMBER = "((trading)?(member|firm|participant)|mbr|mem|tm|broker|brk|lid|makelaar)"
CLIENT = "(client(acc(ount)?)?|(trading)?account|acct|acc|ac|customer|kli[eë]nt|rekening)"
_CONTRACT = "(instrument|instr|symbol|ticker|security|product|futures?)"
_OPENING = "(opening|bf|broughtforward|broughtfwd|previous|prev|prior|start|starting|sod|overnight)"
_CLOSING = "(closing|close|cf|carriedforward|carriedfwd|end|ending|eod|final)"
FILLED = f"(filled|fill|executed|exec|done|matched){COUNT}|{COUNT}(filled|executed|done)|filled|executed"
OPENING = f"{_OPENING}(net)?({COUNT}|bal|balance)?|{COUNT}{_OPENING}"
TRADED = f"traded|traded?{COUNT}|{COUNT}traded|{FILLED}"
DEALT = f"(bought|buys?|sold|sells?){COUNT}?|{COUNT}(bought|sold)"
_CARRIED = f"{_CLOSING}(net)?({COUNT}|bal|balance)|{COUNT}{_CLOSING}|cf|carriedf(orwar|w)d|closing"


def _one_side(held: str, dealt: str) -> tuple[str, ...]:
    return (
        f"{held}nominal(qty|quantity)?",
        f"{_CLOSING}{held}s?{COUNT}?|{held}{_CLOSING}",
        f"{held}s?{COUNT}?|{COUNT}{held}",
        f"({dealt}){COUNT}?|{COUNT}({dealt})",
    )


# For each column, patterns from the most to the least preferred.
Vocabulary = Mapping[str, tuple[str, ...]]
_OF_A_REPORT = "(report|reporting|statement|processing)date|tradingday"
LOOSE_DATE = f"{_OF_A_REPORT}|date|datum"  # it may be the day of printing
HOLDINGS: Vocabulary = {
    "member": (f"{MEMBER}(?!ref){CODE}?", f"{MEMBER}(name|ref)", f"clearingmember({CODE}|name)?"),
    "client": (f"{CLIENT}{CODE}?", f"{CLIENT}name", f"(portfolio|subaccount){CODE}?"),
    "contract": (
        "contractcode",
        "contract|kontrak",
        f"{_CONTRACT}code",
        _CONTRACT,
        f"(contract|{_CONTRACT})(short)?name|shortname",
        f"(contract|{_CONTRACT})(id|description)",
    ),
    "expiry": ("(contract)?(expiry|expiration|exp|maturity)(date)?", "(contract|expiry|delivery)month|vervaldatum"),
    "strike": ("(strike|exercise)(price)?", "(strike|exercise)(px|prc|level|rate)|strk|stk(px|price)"),
    "option_type": ("optiontype|callput|putcall|callorput|cp", "pc|putorcall|opttype|right"),
    "position": (
        f"(nett?|open|closing|current|new|adjusted|booked|signed|trade|traded)?{COUNT}|nett?|(net)?nominalqty"
        "|(no|number)ofcontracts|holding|position(qty|quantity|size)",
        _CARRIED,
        f"(sumof|total|netopen){COUNT}|{COUNT}(held|net)|openinterest|units|posisie|hoeveelheid|{TRADED}",
    ),
    "long": _one_side("long", "bought|buys?"),
    "short": _one_side("short", "sold|sells?"),
    "side": ("(position|trade)?side|direction|(long(or)?short|buy(or)?sell|ls|bs)(ind|indicator|flag)?",),
    "initial_value": ("initial(value|val|price)",),
    "contract_size": ("(contract|lot)size", "(contract)?(multiplier|mult)|sharespercontract"),
    "variation_margin": ("variationmargin(amount)?|varmargin|vm",),
    "date": (
        "(business|bus|position|pos|holdings?|valuation|asat|asof|cob|eod|clearing|snapshot|statistics?)(date|day|dt)"
        "|(clearing|current)?(business|biz)(date|day|dt)|asat|asof|cob",
        _OF_A_REPORT,
        "date|datum",
    ),
}
PRICE = "(trade|traded|deal|fill|execution|exec|entry|booking)?(price|px)"
_INSTANT = (
    "(trade|deal|fill|exec|(order)?execution|transact|transaction)?(time|timestamp|datetime)|(executed|traded)(at|on)"
)
JOURNALS: Vocabulary = {
    **HOLDINGS,
    "position": (FILLED, TRADED, HOLDINGS["position"][0], "units|volume|hoeveelheid"),
    "long": HOLDINGS["long"][::-1],
    "short": HOLDINGS["short"][::-1],
    "price": (PRICE, "(avg|average)(fill)?(price|px)|prys"),
    "date": (
        "(trade|deal|execution|transaction|txn|entry|posting)(date|day|dt|datetime)|transaksiedatum",
        *HOLDINGS["date"],
        _INSTANT,
    ),
}
_OTHER_HEADINGS = re.compile(
    "price|value|amount|date|time|currency|ccy|description|name|type|code|margin|balance|rate|status|fee|size|ref"
    f"|settle|cash|{COUNT}"
)
_NOT_IN_ROLE = {
    Role.BEFORE: ("variation_margin",),
    Role.BOOKED: (),
    Role.TRADES: ("variation_margin",),
    Role.ENTRIES: ("variation_margin",),
}


@lru_cache(4096)
def squeezed(heading: str) -> str:
    return re.sub(r"\((contracts|lots|net|zar|r)\)|[\W_]", "", heading.lower())


def vocabulary(role: Role) -> Vocabulary:
    known = JOURNALS if role.is_journal else HOLDINGS
    return {column: patterns for column, patterns in known.items() if column not in _NOT_IN_ROLE[role]}


@lru_cache(16384)
def rank(heading: str, patterns: tuple[str, ...]) -> int | None:
    """Which of a column's patterns the heading fits."""
    return next((n for n, pattern in enumerate(patterns) if re.fullmatch(pattern, squeezed(heading))), None)


def is_known(heading: str) -> bool:
    return any(rank(heading, patterns) is not None for patterns in HOLDINGS.values())


def sounds_like_a_heading(text: str) -> bool:
    is_short = len(text) < 30 and not re.search(r"[\d:]", text)
    return is_known(text) or (is_short and bool(_OTHER_HEADINGS.search(squeezed(text))))


def places_named(cells: Sequence[str], heading: str) -> list[int]:
    places = [n for n, cell in enumerate(cells) if heading in (cell, f"#{n + 1}")]
    return places or [n for n, cell in enumerate(cells) if squeezed(cell) and squeezed(cell) == squeezed(heading)]


def key_parts(cells: Sequence[str], heading: str) -> list[int]:
    """The columns of a key such as `Office+Account`, or none."""
    if "+" not in heading or heading in cells:
        return []
    parts = [places_named(cells, part.strip()) for part in heading.split("+")]
    return [places[0] for places in parts] if all(parts) else []


def named_columns(profile: Profile, known: Vocabulary) -> dict[str, str]:
    """The columns that the user named, and that a header must therefore have."""
    return {
        column: heading
        for column, heading in profile.columns.items()
        if column in known and heading not in ("", FROM_SHEET, FROM_HEADING)
    }


def candidates(cells: Sequence[str], profile: Profile, known: Vocabulary) -> dict[str, list[int]]:
    """For each column, the places that could equally be it."""
    found = {}
    taken = {
        n for heading in profile.columns.get("ignore", "").split("+") for n in places_named(cells, heading.strip())
    }
    for column, heading in named_columns(profile, known).items():
        parts = key_parts(cells, heading) if column in KEYS else []
        found[column] = parts[-1:] or places_named(cells, heading)
        taken |= {*parts, *found[column]}
    for column, patterns in known.items():
        if column not in profile.columns:
            ranks = {n: rank(cell, patterns) for n, cell in enumerate(cells) if cell and n not in taken}
            best = min((each for each in ranks.values() if each is not None), default=None)
            places = [n for n, each in ranks.items() if each == best and best is not None]
            # Of "Client" and "Client Code", the code is the key.
            found[column] = [n for n in places if not any(_is_code_of(cells[m], cells[n]) for m in places)]
    return {column: places for column, places in found.items() if places}


def _is_code_of(heading: str, other: str) -> bool:
    return bool(re.fullmatch(squeezed(other) + CODE, squeezed(heading)))


def with_one_quantity(cells: Sequence[str], found: dict[str, list[int]], profile: Profile, role: Role) -> None:
    """Keep the columns that say what is held at the close, or in a journal what was dealt."""

    def fits(place: int, pattern: str) -> bool:
        return bool(re.fullmatch(pattern, squeezed(cells[place])))

    if "position" in found and "position" not in profile.columns and not role.is_journal:
        closing = [n for n in range(len(cells)) if fits(n, _CARRIED)]
        held = [n for n in found["position"] if not fits(n, TRADED) and not (closing and fits(n, f"open{COUNT}"))]
        found["position"] = held or closing or found["position"]
    if "long" not in found or "short" not in found or profile.columns.get("position"):
        for column in ("long", "short"):
            if not profile.columns.get(column):
                found.pop(column, None)
    elif profile.columns.get("long") or "nominal" in squeezed(cells[found["long"][0]]):
        found.pop("position", None)  # the clearing feed's other quantities count shares
    elif "position" in found and fits(found["long"][0], DEALT):
        if not role.is_journal:
            del found["long"], found["short"]
        elif fits(found["position"][0], f"{_CARRIED}|(open|current)?position"):
            del found["position"]
