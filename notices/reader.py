"""Reading a notice by its vocabulary, whatever its layout. What is not found, or found two ways, is a gap."""

import re
from dataclasses import dataclass, fields, replace
from datetime import date

from ..calculator import ExdateError
from ..calculator.contracts import Contract, parse_contract
from ..calculator.events import TERMS
from ..calculator.terms import Event, Notice, Rules
from .check import check_notice
from .dates import DATE, parse_date, written
from .dividends import read_dividend
from .document import Document
from .inference import doubt_the_formula, with_example, with_price_ratio
from .printed import NoticeFinding, Printed
from .ratios import CONTRACT, EQUATION, read_ratio, read_swap, read_tables
from .search import CODE, Found, Search
from .sums import Line, read_sums

# Singular, since the standard paragraph that every notice quotes lists several of these in the plural.
_KINDS = {
    "special-dividend": r"(?:special|extraordinary) (?:gross |cash )?(?:dividend|distribution)\b",
    "capital-repayment": r"capital (?:repayment|reduction)\b|return of capital",
    "rights": r"rights (?:issue|offer)\b",
    "unbundling": r"\bunbundl(?:ing|es?|ed)\b",
    "capitalisation": r"(?:capitali[sz]ation|bonus) (?:issue|award)\b",
    "consolidation": r"\bconsolidat(?:ion|ed? into|e its)\b|reverse (?:share |stock )?split",
    "split": r"(?<!reverse )(?:share|stock) split\b|\bsub-?divi(?:sion|ded?)\b|\bsplit into",
    "conversion": rf"{EQUATION}|converted (?:in)?to {CODE}|scheme of arrangement|\bmerger\b|name change|change of name",
    "close-out": r"closed out|\bdelist",
}
_LDT, _EX = r"LDT|last day (?:to|of) trad(?:e|ing)", r"ex[-. ]{0,2}(?:dividend[- ])?date"
_IS = r"\)?(?: ?[:,=-]| is| was| of| on| being| will be| falls on){0,2} ?$"
_EFFECTIVE = (
    r"(?:made to [^.]{1,40} positions|\b(?:be|are|is) adjusted) on $"
    r"|(?:effective|(?:with|takes?) effect|(?:go|goes|trades?) ex(?:.dividend)?)(?: on| from)? $"
)
_OTHER_DATE = "(?<!record )(?<!payment )(?<!pay )(?<!expiry )(?<!declaration )(?<!effective )"
# Each date's name, its label when that follows in brackets, and the words that come before it otherwise.
DATES = {
    "ldt": ("last day to trade", _LDT, f"(?:{_LDT}){_IS}|(?:close|end) of (?:business|trade|trading|day) on $"),
    "ex_date": ("ex-date", _EX, f"(?:{_EX}){_IS}|{_EFFECTIVE}"),
    "dated": ("notice's date", "(?!)", rf"{_OTHER_DATE}\b(?:dated?|issued(?: on)?|date of issue) ?:? ?$"),
}


@dataclass(frozen=True)
class Reading:
    name: str
    notice: Notice
    printed: Printed
    places: dict[str, str]  # where each value was found
    gaps: dict[str, NoticeFinding]

    def faults(self) -> list[NoticeFinding]:
        return check_notice(self.notice, self.printed)


def read_notice_text(document: Document) -> Reading:
    search = Search(document)
    kind = _kind(search)
    contracts = _contracts(search)
    event = _event(search, kind, contracts)
    sums = read_sums(search)
    has_tables = search.first(r"\btable [12]\b|\bmember (?:client|current|position)")
    alone = [each for each in sums if each.sum.figure == "factor" and not each.sum.working and has_tables]
    event, printed = _terms(search, event, [each for each in sums if each not in alone])
    events = []
    if kind != "close-out" and search.first(
        r"contract size[^.]{0,60}\b(?:adjusted|multiplied|increased|scaled)|adjust\w* (?:to )?the contract size",
        "contract size",
    ):
        code = search.one("new code", search.all(rf"new (?:contract )?code,? (?:of |is |will be )?({CODE})"))
        event = replace(event, scales="size", into=code, basis={**event.basis, "scales": "stated"})
    ending = rf"contracts (?:with|on|where) ({CODE})[^.]{{0,80}}?\b(?:terminated|will end|delisted|cease)"
    if kind == "conversion" and (ended := search.one("termination", search.all(ending), needed=False)):
        events.append(Event("close-out", ended, basis={"formula": "stated"}))
    days, weekdays = _dates(search)
    number = search.all(r"\b(?:number|no\.?|notice|ref\w{0,6}) ?:? ?([0-9]{1,4}[A-Z]?/20[0-9][0-9])\b")
    rules, basis = _rules(search, event)
    notice = Notice(
        number=search.one("notice's number", number[:1] if number and number[0].offset < 900 else number, needed=False),
        events=(event, *events),
        contracts=tuple(contracts),
        rules=rules,
        basis=basis,
        **days,  # type: ignore[arg-type]
    )
    return Reading(
        document.name,
        notice,
        replace(read_tables(search, printed, alone), weekdays=weekdays),
        search.places,
        search.gaps,
    )


def _terms(search: Search, event: Event, sums: list[Line]) -> tuple[Event, Printed]:
    printed = Printed()
    if "close" not in TERMS[event.kind]:  # a price with no working illustrates nothing that the terms give
        sums = [each for each in sums if each.sum.working or not each.sum.figure.endswith(" price")]
    if "special" in TERMS[event.kind]:
        event, printed = read_dividend(search, event, sums)
    elif TERMS[event.kind]:
        event, printed = read_ratio(search, event), Printed(swap=read_swap(search))
    if "special" in TERMS[event.kind] or ("close" in TERMS[event.kind] and sums):
        event = with_price_ratio(with_example(search, event, sums), sums)
    doubt_the_formula(search, event, sums)
    if sums:
        search.places["working"] = search.document.where(sums[0].offset)
    return event, replace(printed, sums=tuple(line for line, _ in sums))


def _kind(search: Search) -> str:
    found = {kind: match for kind, pattern in _KINDS.items() if (match := search.first(pattern))}
    if not (
        found
        and search.first(r"\bpositions?\b")
        and search.first(rf"\b(?:futures?|contracts?|derivatives|{_LDT})\b|{CONTRACT}")
    ):
        raise ExdateError(
            f"{search.document.name} does not read as a corporate-action notice: it names no event that adjusts "
            "futures positions. Check the file, or start from a template: exdate notice new KIND."
        )
    kind, *others = found
    search.places["event"] = search.document.where(found[kind].start())
    # A ratio line or a close-out is how many events are carried out, and no event of its own.
    others = [
        each
        for each in others
        if each != "close-out" and (each != "conversion" or ("dividend" in kind and search.first(EQUATION)))
    ]
    if others:
        where = search.document.where(found[others[0]].start())
        search.missing(
            "further step",
            f"The notice also speaks of a {others[0]} ({where}). Add it as a step, in its order, or delete the line.",
        )
    return kind


def _contracts(search: Search) -> list[str]:
    in_example = r"(?:[+-] ?|: ?)[0-9]{1,12} $"
    found = [
        m
        for m in search.matches(CONTRACT)
        if not re.search(in_example, search.document.text[max(m.start() - 20, 0) : m.start()])
    ]
    if found:
        search.places["contracts"] = search.document.where(found[0].start())
    return list(dict.fromkeys(str(parse_contract(match[0]) or match[0].upper()) for match in found))


def _event(search: Search, kind: str, contracts: list[str]) -> Event:
    equations = list(search.matches(EQUATION))
    new = [Found(match[4], match.start(4)) for match in equations] + search.all(rf"convert(?:ed|s)? (?:in)?to ({CODE})")
    new = new or search.all(
        rf"receive [^.;]{{0,90}}?\(({CODE})\)[^.;]{{0,40}} for (?:every|each)",
        rf"receive \S+ (?:new )?({CODE}) shares?",
    )
    old = [Found(match[2], match.start(2)) for match in equations] + search.all(
        rf"\b(?:to|all|open|the) ({CODE}) (?:futures |contract )?positions",
        rf"\bpositions (?:held )?(?:in|on) (?:the )?({CODE})",
        rf"\bwhere ({CODE}) is the underlying",
        rf"\bunderlying(?: share)?(?: code)?(?: ?:| is)? ({CODE})",
    )
    moves = kind in ("conversion", "unbundling")
    new_codes = {code for code, _ in new if moves}
    # DST beside DSTQ is the share beside its future.
    shares = {share for code, _ in old if (share := Contract(None, code, ()).underlying) != code}
    others = new_codes | shares
    old = [each for each in old if each.value not in others]
    roots = [contract.root for contract in map(parse_contract, contracts) if contract]
    bracketed = [each for each in search.all(rf"\(({CODE})[) ]") if each.value in roots or not roots]
    underlying = search.one(
        "underlying", old or bracketed[:1] or search.all(*(rf"\b({root})\b" for root in roots[:1]))[:1]
    )
    new = [each for each in new if each.value != underlying]
    if not (moves or equations):
        return Event(kind, underlying, basis={"formula": "assumed"})
    return Event(kind, underlying, into=search.one("new code", new, needed=moves), basis={"formula": "assumed"})


def _dates(search: Search) -> tuple[dict[str, date | None], tuple[tuple[str, date], ...]]:
    text = search.document.text
    found: dict[str, list[Found]] = {name: [] for name in DATES}
    weekdays = []
    for match in re.finditer(DATE, text):
        day, weekday = parse_date(match[0])
        after, before = text[match.end() : match.end() + 50], text[max(match.start() - 80, 0) : match.start()]
        names = [
            name
            for name, (_, label, _) in DATES.items()
            if re.match(rf"(?: ?\( ?(?:the )?|, (?:being |which is )?the )\W?(?:{label})", after, re.I)
        ]
        names += [name for name, (_, _, words) in DATES.items() if re.search(words, before, re.I)]
        if names and day is None:
            search.missing(
                DATES[names[0]][0], f"There is no such day as {match[0]} ({search.document.where(match.start())})."
            )
        elif names and day:
            found[names[0]].append(Found(written(day), match.start()))
        if day and weekday:
            weekdays.append((weekday, day))
    found["dated"] = found["dated"][:1]  # later ones date other documents
    days = {
        name: search.one(DATES[name][0], found[name], needed=name != "dated" and DATES[name][0] not in search.gaps)
        for name in DATES
    }
    return {name: parse_date(day)[0] if day else None for name, day in days.items()}, tuple(dict.fromkeys(weekdays))


def _rules(search: Search, event: Event) -> tuple[Rules, dict[str, str]]:
    allocation, basis = "member-then-client", "assumed"
    if search.first(r"\bmember level|\bF708\b|member's total", "allocation") and search.first(r"\bclient"):
        basis = "stated"
    elif not search.first(r"guidance note|\bITaC\b", "allocation") and search.first(
        r"rounded[a-z ]{1,20}nearest (?:whole )?contract", "allocation"
    ):
        allocation, basis = "per-account", "stated"
    international = search.first(r"\binternational (?:equity|dividend)|(?-i:\bIDX\b)", "size") or event.foreign
    bases = dict.fromkeys((each.name for each in fields(Rules)), "assumed") | {"allocation": basis}
    return Rules(allocation=allocation, size=1 if international else 100), bases
