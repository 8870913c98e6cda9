"""The plain calculator re-performs the allocations, and must reach the same positions as the array code."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...books.codes import Ints
from ...calculator.contracts import Contract, parse_contract
from ...calculator.member import TieBreaks, adjust_member
from ...calculator.terms import Ties
from ..expected.adjusted import Adjusted
from ..expected.arrays import counts, group_count, marked
from ..expected.ledger import account_name
from ..expected.plan import Plan
from .control import Control, ControlName, Status, first_of

POSITIONS = 20_000


@dataclass(frozen=True)
class Reperformed:
    allocations: int
    positions: int


class _Line(NamedTuple):
    account: tuple[str, str, str]  # member, client and contract
    before: int
    audited: int


def check_arithmetic(adjusted: Adjusted, everything: bool) -> tuple[Control, Reperformed]:
    ledger = adjusted.ledger
    rows = np.arange(len(ledger)) if everything else _sample(adjusted)
    tie_breaks = _tie_breaks(adjusted, rows)
    allocations = 0
    differences: list[str] = []
    for member, own in groupby(
        _lines(adjusted, rows), lambda line: line.account[0]
    ):  # the ledger is in order of member
        count, found = _reperform(adjusted.plan, member, own, tie_breaks[member])
        allocations += count
        differences += found
    done = Reperformed(allocations, len(rows))
    if differences:
        detail = f"The calculator disagrees on {first_of(differences)}. This is a fault in exdate: rely on no figure."
        return Control(ControlName.ARITHMETIC, Status.FAILED, detail), done
    number = "1 allocation" if allocations == 1 else f"{allocations:,} allocations"
    share = "every position" if len(rows) == len(ledger) else f"{len(rows):,} of the {len(ledger):,} positions"
    detail = f"The calculator re-performed {number}, with {share}."
    return Control(ControlName.ARITHMETIC, Status.PASSED, detail), done


def _lines(adjusted: Adjusted, rows: Ints) -> Iterator[_Line]:
    for start in range(0, len(rows), POSITIONS):
        batch = rows[start : start + POSITIONS]
        figures = adjusted.ledger.before[batch].tolist(), adjusted.outcome.positions[batch].tolist()
        yield from map(_Line, adjusted.ledger.accounts(batch), *figures)


def _sample(adjusted: Adjusted) -> Ints:
    """Whole families up to the limit: those with a break first, in an order that the input files decide."""
    family = adjusted.routes.family
    if len(family) <= POSITIONS:
        return np.arange(len(family))
    size = counts(family, group_count(family))
    seed = [int(book.source.sha256, 16) for _, book in sorted(adjusted.books.items())]
    order = np.random.default_rng(seed).permutation(len(size))
    broken = marked(family[adjusted.broken], len(size))
    chosen, room = [], POSITIONS
    for each in np.concatenate([order[broken[order]], order[~broken[order]]]).tolist():
        if size[each] <= room:
            chosen.append(each)
            room -= int(size[each])
    return np.flatnonzero(marked(chosen or [int(size.argmin())], len(size))[family])


@cache
def _contract(code: str) -> Contract:
    contract = parse_contract(code)
    assert contract, "only the notice's contracts are in the ledger"
    return contract


def _tie_breaks(adjusted: Adjusted, rows: Ints) -> dict[str, dict[tuple[int, int, Contract], set[str]]]:
    """By member, who won each tie as booked. The calculator heeds this only where it finds a tie itself."""
    ledger = adjusted.ledger
    found: dict[str, dict[tuple[int, int, Contract], set[str]]] = defaultdict(lambda: defaultdict(set))
    if adjusted.inputs.has_booking and adjusted.routes.rules.ties == Ties.ANY:
        chosen = marked(rows, len(ledger))
        for shares in adjusted.outcome.shares:
            move = shares.move
            winners = move.source[shares.tied & shares.extra & chosen[move.source]]
            for member, client, code in ledger.accounts(winners):
                found[member][move.step, move.part, _contract(code)].add(client)
    return found


def _reperform(plan: Plan, member: str, lines: Iterable[_Line], tie_breaks: TieBreaks) -> tuple[int, Iterator[str]]:
    """One member's rows. Gives the number of allocations, and each position that differs."""
    before: dict[str, dict[str, int]] = defaultdict(dict)
    audited: dict[tuple[str, str], int] = {}
    for (_, client, code), held, position in lines:
        if held:
            before[code][client] = held
        if position:
            audited[client, code] = position
    holdings = {_contract(code): positions for code, positions in before.items()}
    worked = adjust_member(holdings, [(step.event, step.factor) for step in plan.steps], plan.notice.rules, tie_breaks)
    calculated: dict[tuple[str, str], int] = {}
    for contract, positions in worked.holdings.items():
        code = str(contract)
        calculated |= {(client, code): position for client, position in positions.items() if position}
    differing = [] if audited == calculated else sorted({key for key, _ in audited.items() ^ calculated.items()})
    return worked.allocations, (
        f"{account_name(member, *key)}: {calculated.get(key, 0):,} against {audited.get(key, 0):,}" for key in differing
    )
