"""From a plan and the books to the expected positions, with all that a control or a cause needs to know of the way."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pyarrow as pa

from ...books.book import Book
from ...books.codes import Ints, Mask
from ...books.options import Role
from . import refusals
from .expiry import expired_rows
from .inputs import Inputs
from .journal import Journal, booked_by, entries_among, gather, without_entries
from .ledger import Ledger, LinedUp, line_up, with_members
from .one_account import is_one_account, within_rounding
from .plan import Plan
from .routes import Outcome, Routes, route, run
from .sizes import Sizes, contract_sizes
from .ties import Settled, settle


@dataclass(frozen=True)
class Adjusted:
    plan: Plan
    inputs: Inputs
    books: dict[str, Book]  # as lined up: without expired contracts, and with entries taken out of the trades
    lined_up: LinedUp
    routes: Routes
    ties: Settled
    default_extra: list[Mask]  # for each move, who gets a contract left over under the default tie-break
    journal: Journal | None
    entries_in_trades: Mask  # for each row of the trades file
    expired: list[str]  # the contracts that were left out
    one_account: bool  # the books are one client's statements

    @property
    def ledger(self) -> Ledger:
        return self.lined_up.ledger

    @property
    def outcome(self) -> Outcome:
        return self.ties.outcome

    @cached_property
    def expected(self) -> Ints:
        return self.outcome.positions + self.ledger.traded if Role.TRADES in self.books else self.outcome.positions

    @cached_property
    def broken(self) -> Mask:
        """The ledger rows whose quantity is wrong under every tie-break that was found."""
        if not self.inputs.has_booking:
            return np.zeros(len(self.ledger), bool)
        return np.asarray((self.ledger.booked != self.expected) & ~self.ties.undecided)

    @cached_property
    def misposted(self) -> Mask:
        """The ledger rows whose entries do not come to the change that is due."""
        if self.journal is None:
            return np.zeros(len(self.ledger), bool)
        due = self.outcome.positions - self.ledger.before
        return np.asarray(self.journal.speaks_for & (self.journal.entered != due) & ~self.ties.undecided)

    @cached_property
    def carried(self) -> Ints:
        """For each ledger row, the old position that it continues. An option's follows it to its new strike."""
        carried, steps = self.ledger.before, self.plan.steps
        for move in self.routes.moves:
            if move.source is not move.target and not steps[move.step].event.into:
                moving, carried = carried[move.source], carried.copy()
                carried[move.source] = 0
                np.add.at(carried, move.target, moving)
        return carried

    @cached_property
    def closed_out(self) -> Ints:
        """For each ledger row, the position that a close-out settles."""
        closed = np.zeros(len(self.ledger), np.int64)
        for shares in self.outcome.shares:
            if not shares.move.factor:
                closed[shares.move.source] += shares.position
        return closed

    @cached_property
    def sizes(self) -> Sizes:
        return contract_sizes(
            self.plan, self.books[Role.BEFORE], self.books.get(Role.BOOKED) or self.books.get(Role.ENTRIES)
        )


def adjust_books(plan: Plan, inputs: Inputs) -> Adjusted:
    read = with_members(inputs.books)
    expired: list[str] = []
    if gone := expired_rows(plan, read):
        expired = read[Role.BEFORE].contract.take(gone[Role.BEFORE]).compact().texts
        read = {role: book.take(~gone[role]) for role, book in read.items()}
    books = dict(read)
    refusals.refuse_empty_scope(plan, books[Role.BEFORE])
    in_trades = np.zeros(0, bool)
    if Role.TRADES in read:
        in_trades = entries_among(plan, read[Role.TRADES])
        books[Role.TRADES] = without_entries(read[Role.TRADES], in_trades)
        refusals.refuse_ended_trades(plan, books[Role.TRADES])
    lined_up = line_up(plan, books)
    pa.default_memory_pool().release_unused()
    refusals.refuse_several_rows(plan, books, lined_up)
    journal = gather(read, lined_up, in_trades)
    if journal and Role.BOOKED not in books:
        lined_up = replace(lined_up, ledger=booked_by(journal, lined_up.ledger))
    ledger = lined_up.ledger
    routes = route(plan, ledger)
    refusals.refuse_existing_positions(ledger, routes)
    default = run(routes)
    ties = Settled.of(default)
    one_account = (
        inputs.has_booking and not inputs.open_interest and is_one_account(books[Role.BEFORE], plan.notice.rules)
    )
    if inputs.has_booking:
        wanted = ledger.booked - ledger.traded if Role.TRADES in books else ledger.booked
        ties = settle(routes, wanted, default)
        if one_account:
            ties = replace(ties, undecided=within_rounding(routes, wanted) & (ties.outcome.positions != wanted))
    return Adjusted(
        plan=plan,
        inputs=inputs,
        books=books,
        lined_up=lined_up,
        routes=routes,
        ties=ties,
        default_extra=[shares.extra for shares in default.shares],
        journal=journal,
        entries_in_trades=in_trades,
        expired=expired,
        one_account=one_account,
    )
