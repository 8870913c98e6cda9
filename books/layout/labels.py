"""The member, account or contract that a line names, as in `Member: ABC   Account: A101`."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...calculator.contracts import parse_contract
from ..dates import DATE
from .facts import HOUSE, Fact
from .headings import sounds_like_a_heading
from .phrases import FILLER, KINDS, PRODUCTS, TELLING, meaning_of

_LABELS = {
    Fact.MEMBER: r"(?<!clearing )(?:trading )?(?:member|firm)|broker|participant|lid",
    Fact.CLIENT: r"(?<!sub[ -])(?<!bank )(?:client account|client|account|acct|a/c|customer|kli[eë]nt"
    r"|rekening(?:nommer)?)",
    Fact.CONTRACT: r"contract|instrument|symbol|series|kontrak",
}
_LABEL = re.compile(
    rf"(?<![\w-])(?:{'|'.join(f'(?P<{fact.name}>{pattern})' for fact, pattern in _LABELS.items())})"
    r"(?:(?P<name> name)| (?:code|id|no|nr|number|#))?(?!\w)\.? ?"
    r"(?P<mark>[:=#]\s*|[-\u2013] (?=(?-i:[A-Z\d]{2,12})\b)|\s{2,}|\s)",
    re.I,
)
NAME_THEN_CODE = re.compile(r"(?:\D+ [(\[]|\D*[a-z]\D* - |(?i:no|nr)\.? )([A-Z]{0,5}-?\d[\w/-]*)[)\]]?")
NAME_THEN_MEMBER = re.compile(r"\D+ [(\[](?!PTY|LTD|RSA|ZAR|JSE|EDM)([A-Z]{3,5})[)\]]")
_OF_POSITIONS = re.compile(r"position|future|contract|sale|trade[sd]", re.I)
_NO_CODE = re.compile("|".join((*KINDS.values(), PRODUCTS, "type|name|size|totals?|summary")))


def is_code(text: str) -> bool:
    """A contract's code and nothing more. Any sentence that starts with one would parse."""
    contract = parse_contract(text)
    return (
        contract is not None
        and len(contract.words) < 5
        and all(len(word) < 4 or word[0].isdigit() for word in contract.words)
    )


def labels_a_holder(cells: Sequence[str]) -> bool:
    """Whether the cells say `Member | ABC`, `Member: | Ash & Co` or `Account: A101`, whatever columns they fall in."""
    filled = [cell for cell in cells if cell]
    for cell, following in pairwise([*filled, ""]):
        label = _LABEL.match(f"{cell}  ")
        if not label or label[Fact.CONTRACT.name]:
            continue
        if ":" in label["mark"]:
            return True
        is_alone = label.end() >= len(cell)
        if is_alone and following and _code_at(following) and not sounds_like_a_heading(following):
            return True
    return False


def without_keys(text: str, facts: dict[Fact, str]) -> str:
    """Takes `Member: ABC` and `for account A101` out of the text."""
    labels = [label for label in _LABEL.finditer(text) if label["mark"] != " " or _code_at(text[label.end() :])]
    rest, end = "", 0
    for label, following in zip(labels, [*labels[1:], None], strict=False):
        fact = next(fact for fact in _LABELS if label[fact.name])
        written = re.split(r"\s{2,}|[,;|] ", text[label.end() : following.start() if following else None])[0]
        value = _value(fact, written, bare=label["mark"] == " ")
        if value:
            if not (label["name"] and fact in facts):
                facts[fact] = value
            rest += text[end : label.start()] + "  "
            head, _, tail = written.partition(value)  # the tail is a name, unless it says more
            end = label.end() + (len(head + value) if DATE.search(tail) or _says_more(tail) else len(written))
    return rest + text[end:]


def _says_more(tail: str) -> bool:
    """Of what follows a code. `Closed positions` does; `Mr B Short` is a name."""
    if not TELLING.search(tail):
        return False
    is_a_name = all(not word[0].islower() for word in tail.split()) and not _OF_POSITIONS.search(tail)
    return not is_a_name or meaning_of(tail) is not None


def _code_at(text: str) -> str | None:
    """A word with a digit, or a short one in capitals."""
    word = re.match(r"\w[\w./-]*", text)
    if not word or (FILLER.fullmatch(word[0].lower().strip("0123456789") or "-") and not re.search(r"\d", word[0])):
        return None
    known = _NO_CODE.fullmatch(word[0].lower())
    return word[0].rstrip(".") if not known and re.search(r"\d|^[A-Z]{2,6}$", word[0]) else None


def _value(fact: Fact, written: str, bare: bool) -> str | None:
    written = written.strip()
    if written.lower().strip("()<>* ") in ("", "all", "various", "multiple", "all accounts", "all members"):
        return None
    if fact == Fact.MEMBER and re.match(r"(the )?(JSE|FSCA|SAFEX|FINRA|SIPC|NYSE)\b", written):
        return None  # what the firm is a member of
    if fact == Fact.CONTRACT:
        code = re.split(r" [-\u2013(]", written)[0]
        return code if is_code(code) or not bare else None
    if fact == Fact.CLIENT and re.fullmatch(r"\(?house( account)?\)?", written, re.I):
        return HOUSE
    code = _code_at(written)
    if bare:
        return None if DATE.match(written) else code
    if bracketed := NAME_THEN_CODE.fullmatch(written):
        return bracketed[1]
    if fact == Fact.MEMBER and (named := NAME_THEN_MEMBER.fullmatch(written)):
        return named[1]
    after = written[len(code or "") :]
    stands_alone = code and (re.search(r"\d", code) or re.match(r" ?[-\u2013(]| as (at|of)", after))
    return code if stands_alone and not re.match(r" \d+\b(?![-/])", after) else written
