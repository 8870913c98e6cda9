"""Every row was used, or set aside for a tested reason."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ...books.book import Book
from ...books.codes import numbered
from ...books.options import Role
from ...calculator.contracts import Contract, parse_contract
from ..expected.ledger import Ledger
from ..expected.plan import Plan
from .control import Control, ControlName, Status, first_of

_KIND = re.compile(r" (FUTS?|FUTURES?|SSF|IDX|OPTS?|OPTIONS?|\(.+\))$")


def check_reading(plan: Plan, books: Mapping[str, Book], ledger: Ledger) -> Control:
    problems = list(unread_parts(plan, books)) or [
        *_lost_signs(books, ledger),
        *_other_names(books, ledger),
        *_other_codes(ledger),
    ]
    if problems:
        return Control(ControlName.READING, Status.FAILED, f"Not understood: {first_of(problems)}.")
    return Control(ControlName.READING, Status.PASSED, "Every row was used, or set aside for a tested reason.")


def unread_parts(plan: Plan, books: Mapping[str, Book]) -> Iterator[str]:
    """Each with its place, its cause and the remedy."""
    for book in books.values():
        for each in book.unread:
            yield f"{each.place}: {each.text[:80]!r} {each.why.rstrip('.')}"
        unknown = book.contract.where(lambda code: _has_another_type(plan, code)) & (book.position != 0)
        for row in np.flatnonzero(unknown).tolist():
            yield (
                f"{book.place(row)}: {book.contract[row]!r} is on the notice's share, with a letter that the notice "
                "does not cover. If it was adjusted too, add a step for its code to the feature"
            )


def _lost_signs(books: Mapping[str, Book], ledger: Ledger) -> Iterator[str]:
    """A file with no short at all, where the other day's has several, marks them in some way that was not seen."""
    if Role.BOOKED not in books:
        return
    days = (Role.BEFORE, ledger.before, ledger.booked), (Role.BOOKED, ledger.booked, ledger.before)
    for role, own, other in days:
        if own.min(initial=0) == 0 and (turned := int(((other < 0) & (own > 0) & (ledger.traded == 0)).sum())) > 1:
            yield (
                f"{books[role].source.name} has no short position, and {turned:,} of its longs are short on the other "
                "day. If it marks its shorts in some other way, write them as negative"
            )


def _other_names(books: Mapping[str, Book], ledger: Ledger) -> Iterator[str]:
    """Two days of one book have accounts in common, unless the files write their codes differently."""
    held = ledger.before != 0
    if Role.BOOKED not in books or (held & ledger.listed).any():
        return
    account = numbered([ledger.member, ledger.client])
    ours, theirs = np.unique(account[held]), np.unique(account[ledger.booked != 0])
    if min(len(ours), len(theirs)) > 1 and not np.isin(ours, theirs).any():
        before, booked = (ledger.account(int(rows.argmax())) for rows in (held, ledger.booked != 0))
        yield (
            f"the two days' files have no account in common: one has {before}, and the other {booked}. Write the "
            "members and clients the same way in both"
        )


def _other_codes(ledger: Ledger) -> Iterator[str]:
    """One file ends each code with its kind, such as FUT, or a name in brackets, and the other does not."""
    plain = {_KIND.sub("", code): code for code in ledger.contract.texts if _KIND.search(code)}
    if not plain:
        return
    before, booked = (set(ledger.contract.take(held != 0).compact().texts) for held in (ledger.before, ledger.booked))
    for code, longer in plain.items():
        if len({code, longer} & (before - booked)) == len({code, longer} & (booked - before)) == 1:
            yield f"one day's file has {code!r}, and the other's {longer!r}. Write the code the same way in both"


def _has_another_type(plan: Plan, code: str) -> bool:
    """An old code on one of the underlyings, ending in a letter that is not known, or is not the notice's.

    A dividend future, D, is no position in the share, so a notice for another type leaves it alone.
    """
    contract = parse_contract(code)
    if contract is None or not contract.is_old or plan.covers(contract):
        return False
    shares = {Contract(None, name, ()).underlying for name in plan.underlyings} | set(plan.underlyings)
    if contract.root != contract.underlying:
        return contract.underlying in shares and not contract.root.endswith("D")
    # One letter more, as in ELDX or ELDQN. FINI is an index, and no contract on FI.
    shorter = Contract(None, contract.root[:-1], ())
    return shorter.root in shares or shorter.underlying in shares
