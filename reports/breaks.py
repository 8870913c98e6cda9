"""A break and its cause in words. `each` is a row of the breaks table."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..books.options import Role
from ..golden.causes.cause import Cause, Confidence, Level
from ..golden.compare.allocations import standings
from ..golden.expected.ledger import account_name
from ..golden.listing import Listing
from ..golden.result import Audit, BreakStatus, lots_of
from .text import counted, rand, sentence_case


def cause_sentence(cause: Cause) -> str:
    detail = f"possibly {cause.detail}" if cause.confidence == Confidence.POSSIBLE else cause.detail
    text = f"{cause.scope}: {detail}." if cause.scope else f"{detail}."
    if cause.level not in (Level.ALLOCATION, Level.ACCOUNT):  # those scopes open with a user's own code
        text = sentence_case(text)
    if cause.evidence and cause.confidence == Confidence.POSSIBLE:
        text += f" This {cause.evidence}, but so could a simple slip."
    elif cause.evidence:
        text += f" This {cause.evidence}, so it is likely." if cause.confidence else f" This {cause.evidence}."
    return f"{text} Also fits: {', '.join(cause.also)}." if cause.also else text


def named_cause(cause: Cause) -> str:
    opening = "Cause"
    if cause.evidence and cause.confidence:
        opening = "Possible cause" if cause.confidence == Confidence.POSSIBLE else "Likely cause"
    return f"{opening}: {cause.detail} ({cause.cause})."


def figures_sentence(each: Any) -> str:
    text = f"booked {each.booked:,}, expected {each.expected:,}"
    if each.difference:
        if each.booked * each.expected < 0:
            text += f", {abs(each.difference):,} apart and on the wrong side"
        else:
            text += f", {abs(each.difference):,} too {'many' if abs(each.booked) > abs(each.expected) else 'few'}"
        if each.value:
            text += f" (about {rand(each.value.lstrip('-'), 0)})"
    traded = f" and traded {each.traded:+,}" if each.traded else ""
    return " ".join([f"{text}. It held {each.before:,}{traded}.", *_other_figures(each)])


def _other_figures(each: Any) -> Iterator[str]:
    if each.strike_due:
        yield f"The strike due was {each.strike_due}."
    due = each.expected - each.before - each.traded
    if each.entered and int(each.entered) != due:
        yield f"Its entries come to {int(each.entered):+,}, where {due:+,} was due."
    if each.initial_value:
        count = sum(map(abs, lots_of(each.priced_lots).values()))
        yield f"Its initial value is {each.initial_value}, not 0{f', on {count:,} of them' if count else ''}."
    if each.expected_size:
        yield f"Its contract size is {each.booked_size}, not {each.expected_size}."
    if each.expected_margin:
        booked, expected = rand(each.booked_margin), rand(each.expected_margin)
        yield f"Its variation margin is {booked}, where the inferred formula gives {expected}."


def source_lines(each: Any) -> str:
    if each.places:
        return str(each.places)
    lines = {role: getattr(each, f"{role}_lines").split() for role in Role}
    return "; ".join(f"{role} line {', '.join(numbers)}" for role, numbers in lines.items() if numbers)


def status_sentence(audit: Audit, each: Any) -> str:
    since = f"since run {each.first_run}, {counted(each.age_days, 'day')} ago"
    match each.status:
        case BreakStatus.ACCEPTED if audit.receipt and each.acceptance in audit.receipt.unreviewed:
            return f"Accepted: {each.accepted}. That is unreviewed: the preparer gave it, and no one has signed it off."
        case BreakStatus.ACCEPTED:
            return f"Accepted: {each.accepted}."
        case BreakStatus.OPEN:
            return f"Still open {since}."
        case BreakStatus.LAPSED:
            return f"Open {since}; its acceptance lapsed when its figures changed."
    return ""


def break_sentences(audit: Audit, breaks: Listing, with_cause: bool = True) -> Iterator[str]:
    # Its place in the allocation matters only to a break of one contract.
    ranked = standings(audit, breaks["row"][np.abs(breaks["difference"]) == 1])
    for each in breaks.each():
        allocation, rank = ranked.get(each.row, (None, 0))
        parts = [
            f"{account_name(each.member, each.client, each.contract)}: {figures_sentence(each)}",
            allocation.standing(rank) if allocation else "",
            named_cause(audit.causes[each.claim]) if with_cause else "",
            f"({source_lines(each)})" if source_lines(each) else "",
            status_sentence(audit, each),
        ]
        yield " ".join(filter(None, parts))
