"""The before file holds every position: its longs and shorts agree with totals from another source."""

from collections import Counter

import numpy as np

from ...books.book import Book
from ...books.codes import combinations, sums
from ...books.figures import OpenInterest
from ...books.options import Role
from ...books.scope import Scope
from ...calculator.contracts import parse_contract
from ..expected.inputs import wanted_for
from ..expected.ledger import member_name
from ..expected.plan import Plan
from .control import Control, ControlName, Status, first_of
from .dates import other_days

Key = tuple[str | None, str]  # the member, or None for the whole market, and the contract
Totals = dict[Key, tuple[int, int]]  # long and short


def check_completeness(plan: Plan, before: Book, open_interest: OpenInterest | None) -> Control:
    if open_interest is None:
        return Control(ControlName.COMPLETENESS, Status.NOT_TESTED, "Give --open-interest FILE.")
    if wrong := other_days(open_interest.days, [plan.notice.ldt]):
        remedy = "Give the open interest at LDT. If that is some other date, give --column open_interest:date="
        return Control(ControlName.COMPLETENESS, Status.FAILED, f"{first_of(wrong)}. {remedy}")
    stated = {
        (each.member, each.contract): (each.long, each.short)
        for each in open_interest.rows
        if _is_live(plan, each.contract)
    }
    members = {each.member for each in open_interest.rows} - {None}
    book = before.take(before.contract.where(lambda code: _is_live(plan, code)))
    if book.member.texts == [""] and len(members) == 1:  # a member's own book need not name it
        stated, members = {("", contract): totals for (_, contract), totals in stated.items()}, {""}
    by_member = bool(members)
    netted, gross = _totals(book, by_member, netted=True), _totals(book, by_member, netted=False)
    uncovered = sorted({member_name(member or "") for member, _ in netted if by_member and member not in members})
    differences = []
    for key in sorted(stated.keys() | netted.keys(), key=str):
        held = netted.get(key, (0, 0))
        # Some sources count an account's long and short lots apart.
        if (not by_member or key[0] in members) and stated.get(key, (0, 0)) not in (held, gross.get(key)):
            differences.append(_difference(key, held, stated.get(key)))
    name = open_interest.source.name
    differences += [
        f"{code!r} there could be the notice's, and cannot be parsed" for code in _doubtful(plan, open_interest)
    ]
    if differences:
        detail = f"The before file differs from {name}: {first_of(differences)}."
        return Control(ControlName.COMPLETENESS, Status.FAILED, detail)
    if uncovered:
        detail = f"{name} has no totals for {first_of(uncovered)}. Add them."
        return Control(ControlName.COMPLETENESS, Status.NOT_TESTED, detail)
    return Control(ControlName.COMPLETENESS, Status.PASSED, f"Each contract's longs and shorts agree with {name}.")


def _doubtful(plan: Plan, open_interest: OpenInterest) -> list[str]:
    scope = Scope(wanted_for(plan, Role.BEFORE))
    codes = [each.contract for each in open_interest.rows if each.long or each.short]
    return [code for code in codes if not parse_contract(code) and scope.names_a_contract(code)]


def _is_live(plan: Plan, code: str) -> bool:
    """Open interest in a contract that expires that day may be shown, or already be nil."""
    contract = parse_contract(code)
    if contract is None or not plan.covers(contract):
        return False
    return contract.expiry is None or contract.expiry != plan.notice.ldt


def _totals(book: Book, by_member: bool, netted: bool) -> Totals:
    holdings, holding = combinations([book.member, book.contract])
    position = book.position
    if netted:
        accounts = holding.astype(np.int64) * len(book.client.values) + book.client.index
        _, first, account = np.unique(accounts, return_index=True, return_inverse=True)
        position, holding = sums(account, position, len(first)), holding[first]
    sides = (sums(holding, np.maximum(sign * position, 0), len(holdings)).tolist() for sign in (1, -1))
    longs, shorts = Counter[Key](), Counter[Key]()
    for (member, contract), long, short in zip(holdings, *sides, strict=True):
        key = (member if by_member else None), contract
        longs[key] += long
        shorts[key] += short
    return {key: (longs[key], shorts[key]) for key in longs if longs[key] or shorts[key]}


def _difference(key: Key, held: tuple[int, int], stated: tuple[int, int] | None) -> str:
    member, contract = key
    name = contract if member is None else f"{member_name(member)}, {contract}"
    against = "is not listed" if stated is None else f"should be {stated[0]:,} and {stated[1]:,}"
    return f"{name} has {held[0]:,} long and {held[1]:,} short, and {against}"
