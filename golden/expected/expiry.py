"""A contract that expires on the last day to trade is in the before file, and is rightly gone on the ex-date."""

from collections import Counter
from collections.abc import Mapping

import numpy as np

from ...books.book import Book
from ...books.codes import Mask
from ...books.options import Role
from ...calculator.contracts import parse_contract
from .plan import Plan


def expired_rows(plan: Plan, books: Mapping[str, Book]) -> dict[str, Mask]:
    """Each book's rows in such contracts, with any trades and entries that closed them. Empty if there are none.

    A member that still shows that expiry on the ex-date has not closed it, so its rows are checked like any others.
    """

    def expires(code: str) -> bool:
        contract = parse_contract(code)
        return bool(contract and contract.expiry and contract.expiry == plan.notice.ldt and plan.covers(contract))

    rows = {role: book.contract.where(expires) for role, book in books.items()}
    if not rows[Role.BEFORE].any():
        return {}
    held = {role: _positions(book.take(rows[role])) for role, book in books.items()}
    carrying = {member for (member, _, _), position in held.get(Role.BOOKED, {}).items() if position}
    for account, entered in held.get(Role.ENTRIES, {}).items():
        if entered != -held[Role.BEFORE][account]:
            carrying.add(account[0])
    gone = {role: rows[role] & ~book.member.where(carrying.__contains__) for role, book in books.items()}
    if trades := books.get(Role.TRADES):
        for row in np.flatnonzero(gone[Role.TRADES]).tolist():
            account = trades.member[row], trades.client[row], trades.contract[row]
            gone[Role.TRADES][row] = held[Role.TRADES][account] == -held[Role.BEFORE][account]  # any other stays
    return gone


def _positions(book: Book) -> Counter[tuple[str, str, str]]:
    """By member, client and contract."""
    positions = Counter[tuple[str, str, str]]()
    columns = (codes.column().to_pylist() for codes in (book.member, book.client, book.contract))
    for member, client, contract, position in zip(*columns, book.position.tolist(), strict=True):
        positions[member, client, contract] += position
    return positions
