"""Naming the cause of each break: replay each fault, then give each scope to the one that fits, widest first."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...books import limits
from ...books.codes import Ints, Mask, gross
from ...calculator import ExdateError
from ...calculator.figures import fixed
from ..ledger import Ledger
from ..plan import Plan, needs_close
from ..routes import Legs, Outcome, Routes, run
from ..shares import sums
from ..ties import follow
from .claims import Cause, Claims, Trial, fits
from .closes import closes_giving
from .faults import FAULTS, Replay
from .intervals import Interval, infer, plausible

# A fault is replayed on the whole book only if it shows somewhere in this many rows of the most broken allocations.
PROBE_ROWS = 50_000
_WIDE = ("market", "member", "contract")
SEEN = {
    "misallocated": "the member's total is right, but contracts went to the wrong clients",
    "missing": "the booked file has no row for the position",
    "unexpected": "nothing at the last day to trade, nor any trade, gives this position",
    "not-closed-out": "a position is still open in a contract that has ended",
    "initial-value": "additional contracts must be created at a value of zero",
    "unexplained": "no known fault reproduces what was booked",
}
CAUSES = (*FAULTS, "other-factor", *SEEN)


def diagnose(plan: Plan, ledger: Ledger, routes: Routes, outcome: Outcome, valued: Mask) -> tuple[Ints, list[Cause]]:
    """For each ledger row its cause's place in the list, or -1 if it is no break. `valued` marks an initial value."""
    expected = outcome.positions + ledger.traded
    claims = Claims(ledger, expected)
    ended = ended_rows(outcome)
    if claims.broken.any():
        trials = _weigh_faults(plan, routes, expected, claims)
        bookings = list(_bookings(outcome, ledger.booked - expected)) if claims.wrong.sum() >= 3 else []
        for level in _WIDE:
            fitted = (_fitted(plan, routes, booking, expected, claims, level) for booking in bookings)
            claims.weigh(level, list(filter(None, fitted)))
        _narrow(claims, trials, expected)
    causes = _with_evidence(claims)
    owner = np.where(claims.broken & ~claims.wrong, claims.owner, -1)
    unapplied = np.isin(owner, [n for n, cause in enumerate(causes) if cause.cause == "not-adjusted"])
    unowned = claims.broken & (owner < 0)
    seen = {
        "not-closed-out": claims.broken & ended & (ledger.booked != 0),
        "missing": ~ledger.listed & (unowned | unapplied),
        "unexpected": unowned & (ledger.before == 0) & (expected == 0),
        "unexplained": unowned,
        "initial-value": valued & ~claims.broken,
    }
    untouched = np.array_equal(ledger.booked, ledger.before + ledger.traded)
    for name, rows in reversed(seen.items()):
        if rows.any():
            owner[rows] = len(causes)
            causes.append(
                Cause(
                    name,
                    SEEN[name],
                    also=("not-adjusted",) * bool(claims.broken[rows].all() and (untouched or unapplied[rows].all())),
                )
            )
    return owner, causes


def ended_rows(outcome: Outcome) -> Mask:
    """Rows whose position moved away or was closed, with nothing coming in afterwards."""
    ended = np.zeros(len(outcome.positions), bool)
    for legs in outcome.legs:
        ended[legs.move.source] |= legs.move.part == 0
        if legs.move.factor:
            ended[legs.move.target] = False
    return ended


def _replays(plan: Plan, routes: Routes) -> list[tuple[str, Replay]]:
    return [(cause, replay) for cause, fault in FAULTS.items() for replay in fault(plan, routes)]


def _try(cause: str, replay: Replay, routes: Routes, ledger: Ledger, expected: Ints) -> Trial | None:
    try:
        replayed = expected
        if replay.routes is not routes:
            replayed = (
                follow(replay.routes, ledger.booked - ledger.traded, run(replay.routes))[0].positions + ledger.traded
            )
    except ExdateError:  # a fault so gross that its book is past the limits
        return None
    if replay.times != 1:
        if gross(replayed) * abs(replay.times) > limits.GROSS_CONTRACTS:
            return None
        replayed = replayed * replay.times
    if not ((replayed == ledger.booked) & (replayed != expected)).any():
        return None
    return Trial.of(Cause(cause, replay.detail), replayed, expected, ledger.booked, replay.alone)


def _weigh_faults(plan: Plan, routes: Routes, expected: Ints, claims: Claims) -> list[Trial]:
    """Probe what is still unexplained, for as long as that turns up a fault not yet tried on the whole book."""
    ledger, replays = claims.ledger, _replays(plan, routes)
    tried: dict[int, Trial | None] = {}
    trials: list[Trial] = []
    while claims.wrong.any():
        rows = _probe(ledger, routes, claims.wrong)
        complete = bool(rows[claims.wrong].all())
        found = set(
            _promising(
                plan,
                routes.within(rows),
                ledger.take(rows),
                expected[rows],
                claims.scopes["allocation"][rows],
                complete,
            )
        )
        for n in (found | {n for n, (_, replay) in enumerate(replays) if replay.alone}) - set(tried):
            tried[n] = _try(*replays[n], routes, ledger, expected)
        known, trials = len(trials), [trial for _, trial in sorted(tried.items()) if trial]
        if len(trials) == known:
            break
        claims.clear()
        for level in _WIDE:
            claims.weigh(level, trials)
        if complete or not claims.causes:
            break
    return trials


def _promising(
    plan: Plan, probe: Routes, ledger: Ledger, expected: Ints, allocation: Ints, complete: bool
) -> list[int]:
    """The replays that fit some allocation of the probe."""
    replays, scope = _replays(plan, probe), np.unique(allocation, return_inverse=True)[1]
    gains = np.zeros((len(replays), int(scope.max()) + 1), np.int64)
    for n, (cause, replay) in enumerate(replays):
        if trial := _try(cause, replay, probe, ledger, expected):
            hits, contradictions, misses = trial.counts(scope, gains.shape[1])
            gains[n] = (hits - contradictions) * fits(hits, contradictions, misses)
    promising = gains.any(axis=1)
    if not complete:  # in a large book, a fault that never beats the best one is not worth its time
        totals = gains.sum(axis=1)
        promising &= (totals == totals.max()) | (gains > gains[totals.argmax()]).any(axis=1)
    return list(np.flatnonzero(promising).tolist())


def _probe(ledger: Ledger, routes: Routes, broken: Mask) -> Mask:
    """The most broken families, taking each member's and each contract's worst before anyone's second worst."""
    families, first, breaks = np.unique(routes.family[broken], return_index=True, return_counts=True)
    order = np.argsort(-breaks, kind="stable")
    families, first = families[order], np.flatnonzero(broken)[first[order]]
    leading = np.zeros(len(families), bool)
    for codes in (ledger.member, ledger.contract):
        leading[np.unique(codes.index[first], return_index=True)[1]] = True
    order = np.argsort(~leading, kind="stable")
    sizes = np.bincount(routes.family)[families[order]]
    return routes.families_of(first[order[np.cumsum(sizes) - sizes < PROBE_ROWS]])


class _Booking:
    """What was booked for one move's positions, from which another factor can be inferred."""

    def __init__(self, legs: Legs, difference: Ints) -> None:
        self.move, self.pool = legs.move, legs.pool
        pools = int(legs.pool.max()) + 1
        excess = difference[legs.move.target] * legs.side
        self.size, self.booked = legs.position * legs.side, legs.allocated * legs.side + excess
        self.drift = np.sign(sums(legs.pool, excess, pools))
        self.plausible = plausible(legs.pool, self.size, self.booked, pools)

    def intervals(self, scope: Ints, suspect: Mask) -> Iterator[tuple[int, Interval]]:
        leg_scope = scope[self.move.target]
        home = np.zeros(len(self.drift), np.int64)
        home[self.pool] = leg_scope
        drift = self.drift * self.plausible
        net, likely, moved = (sums(home, each, len(suspect)) for each in (drift, np.abs(drift), np.abs(self.drift)))
        # Another factor moves totals all the same way and keeps each allocation in order. Strays do neither.
        for each in np.flatnonzero(
            suspect & (likely > 0) & (2 * np.abs(net) >= likely) & (8 * likely >= moved)
        ).tolist():
            mine = np.flatnonzero(leg_scope == each)
            mine = mine[self.plausible[self.pool[mine]]]
            if interval := infer(self.pool[mine], self.size[mine], self.booked[mine], self.move.factor):
                yield each, interval


def _bookings(outcome: Outcome, difference: Ints) -> Iterator[_Booking]:
    """Only a move that nothing follows shows its own factor."""
    for n, legs in enumerate(outcome.legs):
        later = (
            each.position[np.isin(each.move.source, legs.move.target)]
            for each in outcome.legs[n + 1 :]
            if each.move.step > legs.move.step
        )
        if legs.move.factor and len(legs.pool) and not any(each.any() for each in later):
            yield _Booking(legs, difference)


def _fitted(plan: Plan, routes: Routes, booking: _Booking, expected: Ints, claims: Claims, level: str) -> Trial | None:
    """Replay each scope with the factor that its booked figures imply."""
    ledger, scope, move = claims.ledger, claims.scopes[level], booking.move
    suspect = np.bincount(scope[claims.wrong], minlength=int(scope.max()) + 1) >= 3
    replayed, fitted = expected.copy(), {}
    for each, interval in booking.intervals(scope, suspect):
        rows = routes.families_of(scope == each)
        other = routes.within(rows).with_factors({(move.step, move.part): interval.simplest()})
        with suppress(ExdateError):
            positions = follow(other, ledger.booked[rows] - ledger.traded[rows], run(other))[0].positions
            replayed[rows] = np.where(scope[rows] == each, positions + ledger.traded[rows], replayed[rows])
            fitted[each] = _other_factor(plan, move.step, interval)
    return (
        replace(Trial.of(Cause("other-factor", ""), replayed, expected, ledger.booked), fitted=fitted)
        if fitted
        else None
    )


def _other_factor(plan: Plan, step: int, interval: Interval) -> Cause:
    implied = dict(zip(("low", "high"), interval.texts(), strict=True))
    detail = f"adjusted with a factor between {implied['low']} and {implied['high']}"
    event = plan.steps[step].event
    if needs_close(event) and (closes := closes_giving(event, interval.low, interval.high, roughly=True)):
        implied |= {"close_low": fixed(closes[0], 2), "close_high": fixed(closes[1], 2)}
        detail += f", which implies a close of {close_range(implied)}"
    return Cause("other-factor", detail + f" (step {step + 1})" * (len(plan.steps) > 1), implied=implied)


def close_range(implied: dict[str, str]) -> str:
    return " to ".join(dict.fromkeys(f"R{implied[end]}" for end in ("close_low", "close_high")))


def _narrow(claims: Claims, trials: list[Trial], expected: Ints) -> None:
    """Faults confined to one allocation or one account."""
    ledger, scope = claims.ledger, claims.scopes["allocation"]
    count = int(scope.max()) + 1

    def swapped() -> Mask:
        unexplained = np.bincount(scope[claims.wrong & claims.broken], minlength=count) > 0
        # A row under another code is lost and found, not misallocated.
        strangers = np.bincount(scope[claims.broken & (ledger.before == 0) & (expected == 0)], minlength=count) > 0
        totals_right: Mask = unexplained & ~strangers & (sums(scope, ledger.booked - expected, count) == 0)
        return totals_right[scope]

    # Where misallocation is widespread, a rule that happens to fit one allocation is a coincidence.
    rows = swapped()
    claims.weigh("allocation", trials, ~rows if len(np.unique(scope[rows & claims.broken])) > 3 else None)
    for trial in trials:
        hits = trial.hits[claims.wrong[trial.hits] & (claims.weight[trial.hits] > 1)] if trial.alone else []
        if len(hits):
            claims.assign(np.asarray(hits), trial.cause, "account")
    claims.assign(swapped() & claims.broken & claims.wrong, Cause("misallocated", SEEN["misallocated"]), "swap")


def _with_evidence(claims: Claims) -> list[Cause]:
    owned = np.flatnonzero(claims.owner >= 0)
    owned = owned[np.argsort(claims.owner[owned], kind="stable")]
    parts = np.split(owned, np.searchsorted(claims.owner[owned], np.arange(1, len(claims.causes))))
    causes = []
    for (cause, level), rows in zip(claims.causes, parts, strict=False):
        if len(rows) and level == "swap":
            cause = replace(cause, scope=claims.scope_name("allocation", rows))
        elif len(rows):
            reproduced = len(rows) - int(claims.wrong[rows].sum())
            cause = replace(cause, scope=claims.scope_name(level, rows), reproduced=reproduced, positions=len(rows))
        causes.append(cause)
    return causes
