"""One member's allocations, worked from that member's rows alone so that no other member's data can show."""

import difflib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...books.book import Book
from ...books.codes import Codes, Ints, Mask
from ...books.options import Role
from ...calculator import ExdateError
from ...calculator.contracts import parse_contract
from ...calculator.events import applied_factor
from ...calculator.figures import exact
from ...calculator.terms import Allocating, House, Sides
from ..causes.faults import hamilton, other_conventions, with_factor
from ..controls.control import Engagement
from ..expected.adjusted import Adjusted, adjust_books
from ..expected.inputs import Inputs
from ..expected.ledger import with_members
from ..expected.margin import Margin, margins
from ..expected.plan import Plan
from ..expected.routes import Routes, run
from ..expected.ties import follow
from ..result import Audit, GoldenBook, Verdict
from .allocations import Allocation, allocations
from .reconcile import compare, expected_book


@dataclass(frozen=True)
class Question:
    member: str
    client: str | None = None
    contract: str | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class Explanation:
    book: GoldenBook
    adjusted: Adjusted
    member: str
    client: str | None
    rows: Ints  # the ledger rows asked about
    involved: Mask  # those, and the rows they are allocated with
    allocations: list[Allocation]
    alternatives: dict[str, Ints]  # the expected book under each other plausible rule
    margins: list[Margin]  # the cash of the rows asked about, where prices were given
    background: list[str]  # the notice's terms, as steps

    @property
    def verdict(self) -> Verdict | None:
        """None when no booked positions were given."""
        if not isinstance(self.book, Audit):
            return None
        if np.isin(self.book.break_rows["row"], self.rows).any():
            return Verdict.BREAKS
        return Verdict.INCONCLUSIVE if self.book.failures else Verdict.CLEAN


def explain_member(
    plan: Plan, inputs: Inputs, engagement: Engagement, question: Question, background: list[str]
) -> Explanation:
    adjusted = adjust_books(plan, _of_member(inputs, question.member))
    result = compare(adjusted, engagement) if inputs.has_booking else expected_book(adjusted, engagement)
    routes, traded = adjusted.routes, adjusted.ledger.traded
    asked = _asked(adjusted, result, question)
    shown = [
        each
        for each in allocations(result, asked)
        if question.client is None or any(line.client == question.client for line in each.lines)
    ]
    alternatives: dict[str, Ints] = {}
    for rule, other in _other_rules(plan, routes):
        with suppress(ExdateError):
            alternatives[rule] = follow(other, adjusted.outcome.positions, run(other))[0].positions + traded
    involved = routes.families_of(asked)
    cash = list(margins(adjusted, np.flatnonzero(involved))) if inputs.prices else []
    sources = np.concatenate([move.source for move in routes.moves])
    if not involved[sources].any():  # a case with nothing to adjust could not be run again
        involved |= routes.families_of(sources[:1])
    return Explanation(
        book=result,
        adjusted=adjusted,
        member=question.member,
        client=question.client,
        rows=np.flatnonzero(asked),
        involved=involved,
        allocations=shown,
        alternatives=alternatives,
        margins=[margin for margin in cash if asked[margin.rows].any()],
        background=background,
    )


def _asked(adjusted: Adjusted, result: GoldenBook, question: Question) -> Mask:
    ledger, client, contract = adjusted.ledger, question.client, question.contract
    asked: Mask = (ledger.before != 0) | (result.expected != 0) | (ledger.booked != 0)
    if isinstance(result, Audit):
        asked[result.break_rows["row"]] = True
    if contract is not None:
        asked &= adjusted.routes.families_of(ledger.contract.where(str(parse_contract(contract)).__eq__))
    if client is not None:
        asked &= ledger.client.where(client.__eq__)
    if not asked.any():
        what = f"client {client!r}" if client is not None else "member"
        hint = _nearest(client, set(ledger.client.compact().texts) - {client}) if client else ""
        raise ExdateError(f"The {what} has no position in {contract or 'any contract of the notice'}.{hint}")
    return asked


def _nearest(code: str, known: set[str]) -> str:
    close = [each for each in known if each.casefold() == code.casefold()] or difflib.get_close_matches(code, known, 3)
    return f" Did you mean {' or '.join(map(repr, sorted(close)))}?" if close else " Codes are text: 0010 is not 10."


def _of_member(inputs: Inputs, member: str) -> Inputs:
    books = with_members(inputs.books)
    members = {name for book in books.values() for name in book.member.texts}
    if members - {""} and member not in members:
        raise ExdateError(f"There is no member {member!r} in the files.{_nearest(member, members)}")
    open_interest = inputs.open_interest
    if open_interest and (own := tuple(each for each in open_interest.rows if each.member == member)):
        open_interest = replace(open_interest, rows=own)
    mine = {role: _own_rows(book, member) for role, book in books.items()}
    return replace(inputs, books=mine, open_interest=open_interest, market=books[Role.BEFORE])


def _own_rows(book: Book, member: str) -> Book:
    own = book.take(book.member.where(lambda name: name in (member, "")))
    rows = len(own.position)
    source = replace(book.source, name=f"{book.source.name} (member {member})", rows_read=rows)
    return replace(own, source=source, member=Codes.repeat(member, rows))


def _other_rules(plan: Plan, routes: Routes) -> Iterator[tuple[str, Routes]]:
    rules, pooled = routes.rules, routes.with_rules(allocation=Allocating.MEMBER_THEN_CLIENT)
    if rules.allocation == Allocating.PER_ACCOUNT:
        yield "the member's total was rounded first", pooled
    else:
        yield "each account was rounded alone", routes.with_rules(allocation=Allocating.PER_ACCOUNT)
    apart = pooled.with_rules(sides=Sides.APART)
    yield "shares were rescaled to the total (textbook Hamilton)", replace(apart, quota=hamilton)
    if (routes.before < 0).any() and (routes.before > 0).any():
        if rules.sides == Sides.APART:
            yield "longs and shorts were netted", pooled.with_rules(sides=Sides.NETTED)
        else:
            yield "longs and shorts were kept apart", apart
    if routes.house.any() and rules.house == House.SHARED:
        yield "the house account was rounded alone", pooled.with_rules(house=House.ALONE)
    for n, step in enumerate(plan.steps):
        for rule, event in other_conventions(step.event) if step.is_priced else ():
            with suppress(ExdateError):
                factor = applied_factor(event)
                shown = f" (factor {exact(factor)})" if event.places is not None else ""
                yield rule + shown + plan.step_suffix(n), with_factor(plan, routes, n, factor)
