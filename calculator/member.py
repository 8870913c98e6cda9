"""One member's book through every step of a notice, a position at a time. Each audit re-performs its work with this."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from .allocation import pools, share_out
from .contracts import Contract
from .events import ONE, adjustments, adjusts
from .terms import Event, Rounding, Rules

Holdings = Mapping[Contract, Mapping[str, int]]  # each contract's positions, by client
# The clients who win ties, by the step's place, the place of its adjustment, and the contract before that step.
TieBreaks = Mapping[tuple[int, int, Contract], Collection[str]]


class Worked(NamedTuple):
    holdings: Holdings
    allocations: int


def adjust_member(
    holdings: Holdings, steps: Sequence[tuple[Event, Fraction]], rules: Rules, tie_breaks: TieBreaks
) -> Worked:
    """`steps` has each event with its factor."""
    allocations = 0
    carried = ONE  # from steps that left their rounding to the next
    for step, (event, factor) in enumerate(steps):
        parts = adjustments(event, factor)
        deferred = event.rounding == Rounding.LATER
        after: defaultdict[Contract, Counter[str]] = defaultdict(Counter)
        for contract, positions in holdings.items():
            if not adjusts(event, contract):
                after[contract].update(positions)
                continue
            for part, adjustment in enumerate(parts):
                multiplier = ONE if deferred else carried * adjustment.position_factor
                winners = tie_breaks.get((step, part, contract), ())
                successor = adjustment.successor(contract)
                for pool in pools(positions, rules):
                    shares = share_out(pool, multiplier, winners)
                    after[successor].update({each.client: each.allocated for each in shares})
                    allocations += 1
        carried = carried * parts[-1].position_factor if deferred else ONE
        holdings = after
    return Worked(holdings, allocations)
