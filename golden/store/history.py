"""A break's life across the runs of one notice: new, still open, accepted, resolved."""

from collections.abc import Collection
from datetime import UTC, datetime
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from sqlite_utils import Database

from ...books.options import Role
from ...calculator import ExdateError
from ...calculator.findings import Found
from ..causes.cause import CauseName
from ..controls.control import FOUNDATIONS, ControlName, Status
from ..listing import Listing
from ..result import ACCOUNT, FIGURE_DETAILS, Audit, BreakStatus
from .chain import ALTERED, Record, matches_digest, records
from .result_codec import RESOLVED, Summary
from .runs import load_controls, load_summary
from .schema import SPAN

FIGURES = ["before", "traded", "expected", "booked", "initial_value"]
_TESTED_BY = {
    CauseName.INITIAL_VALUE: ControlName.INITIAL_VALUE,
    CauseName.WRONG_SIZE: ControlName.CONTRACT_SIZE,
    CauseName.VARIATION_MARGIN: ControlName.VARIATION_MARGIN,
}
_OF_ENTRIES = (CauseName.ENTRY_LOST, CauseName.ENTRY_DOUBLED, CauseName.ENTRIES_DIFFER)
# Each account's break in the latest of some runs. SQLite takes the other columns from the row with the maximum.
_LATEST_BREAKS = """SELECT max(run) AS run, member, client, contract, "before", expected, booked, cause, first_run,
  acceptance, initial_value FROM discrepancies WHERE run IN ({runs}) AND (member != '' OR run IN ({own}))
  GROUP BY member, client, contract"""
_ACCEPTANCES = f"""SELECT a.*, {", ".join(f"coalesce(d.{name}, '') AS {name}" for name in FIGURE_DETAILS)}
  FROM acceptances a LEFT JOIN acceptance_details d USING (id) WHERE notice = ? ORDER BY id"""


Account = tuple[str, str, str]  # member, client and contract


class _Earlier(NamedTuple):
    """A row of `_LATEST_BREAKS`."""

    run: int
    member: str
    client: str
    contract: str
    before: int
    expected: int
    booked: int
    cause: str
    first_run: int
    acceptance: int
    initial_value: str


def with_history(db: Database, audit: Audit, run: int) -> tuple[Listing, list[dict[str, Any]]]:
    """The breaks with their status, and the earlier breaks that are now resolved."""
    breaks = audit.break_rows
    if not db.execute("SELECT 1 FROM discrepancies WHERE notice = ? LIMIT 1", [audit.plan.identity]).fetchall():
        return breaks.with_columns(first_run=np.full(len(breaks), run, np.int64)), []
    numbers = db.execute("SELECT record FROM runs WHERE notice = ? ORDER BY record", [audit.plan.identity]).fetchall()
    runs = {number: load_summary(db, number) for (number,) in numbers}
    # Where the files name no member, only the entity tells one member's books from another's.
    entity = audit.engagement.entity.casefold()
    own = {number for number, each in runs.items() if each.engagement.entity.casefold() == entity}
    standing = _standing_breaks(db, runs, own)
    log = {record.number: record for record in records(db)}
    now = datetime.now(UTC)
    ages = {number: (now - datetime.fromisoformat(record.at)).days for number, record in log.items()} | {run: 0}
    given = db.query(_ACCEPTANCES, [audit.plan.identity])
    acceptances = {_account(each): each for each in given if each["member"] or each["run"] in own}  # each one's last
    statuses, first_runs, records_held = [], [], []
    for place, account in enumerate(breaks.only(*ACCOUNT).tuples()):
        earlier, acceptance = standing.pop(account, None), acceptances.get(account)
        status, record = BreakStatus.OPEN if earlier else BreakStatus.NEW, 0
        if earlier and acceptance and _has_held(acceptance, earlier):
            status = BreakStatus.LAPSED
            if _same_figures(breaks.take(slice(place, place + 1)).records()[0], acceptance):
                _require_genuine(db, acceptance)
                status, record = BreakStatus.ACCEPTED, acceptance["record"]
        statuses.append(status.value)
        first_runs.append(earlier.first_run if earlier else run)
        records_held.append(record)
    breaks = breaks.with_columns(
        status=pa.array(statuses, pa.string()),
        first_run=np.array(first_runs, np.int64),
        age_days=np.array([ages[each] for each in first_runs], np.int64),
        acceptance=np.array(records_held, np.int64),
        accepted=pa.array([_reason(log[each]) if each else "" for each in records_held], pa.string()),
    )
    resolved = _covered(db, audit, standing)
    return breaks, [{name: getattr(each, name) for name in RESOLVED} for each in resolved]


def _account(row: dict[str, Any]) -> Account:
    return row["member"], row["client"], row["contract"]


def _reason(acceptance: Record) -> str:
    return f"{acceptance.reason} ({acceptance.by}, {acceptance.at[:10]})"


def _has_held(acceptance: dict[str, Any], earlier: _Earlier) -> bool:
    """In every run since it was given: figures that change and change back do not revive it."""
    return bool(acceptance["record"] > earlier.run or acceptance["record"] == earlier.acceptance)


def _standing_breaks(db: Database, runs: dict[int, Summary], own: set[int]) -> dict[Account, _Earlier]:
    """The breaks of these runs that no later one has resolved. `own` are those of the same entity."""
    # A mistyped close changes every figure, so such a run speaks only for accounts that no other has.
    mistaken = {run for run in runs if _failed_terms(db, run)}
    standing = _latest_breaks(db, mistaken, own) | _latest_breaks(db, runs.keys() - mistaken, own)
    for run, summary in runs.items():
        for account in map(_account, summary.resolved):
            if account in standing and standing[account].run <= run and (account[0] or run in own):
                del standing[account]
    return standing


def _failed_terms(db: Database, run: int) -> bool:
    return any((each.control, each.status) == (ControlName.TERMS, Status.FAILED) for each in load_controls(db, run))


def _latest_breaks(db: Database, runs: Collection[int], own: Collection[int]) -> dict[Account, _Earlier]:
    query = _LATEST_BREAKS.format(runs=", ".join(map(str, runs)), own=", ".join(map(str, own)))
    return {(each.member, each.client, each.contract): each for each in map(_Earlier._make, db.execute(query))}


def _covered(db: Database, audit: Audit, gone: dict[Account, _Earlier]) -> list[_Earlier]:
    """The earlier breaks that this run could have found again. A run of one member or expiry leaves the rest."""
    status = {each.control: each.status for each in audit.controls}
    if not gone or Status.FAILED in (status[name] for name in FOUNDATIONS):
        return []
    # Neither a factor that the notice cannot give, nor one client's own statement, shows what was due.
    if any(each.code in (Found.FACTOR_DIFFERS, Found.ONE_ACCOUNT) for each in audit.findings):
        return []
    decided = audit.ledger.take(~audit.undecided)
    holdings = {(member, contract) for member, _, contract in decided.accounts(decided.firsts())}
    theirs = decided.client.where({each.client for each in gone.values()}.__contains__)
    checked = set(decided.accounts(np.flatnonzero(theirs)))
    same_book = _runs_of_the_same_book(db, audit)
    # A break that was not in the quantity needs the same test again.
    untested = [cause for cause, control in _TESTED_BY.items() if status.get(control) != Status.PASSED]
    if Role.ENTRIES not in audit.inputs and Role.TRADES not in audit.inputs:
        untested += _OF_ENTRIES
    covered = []
    for account, each in gone.items():
        # A row with no position behind it is mended by removing it, so it is covered where its neighbours are.
        stray = each.before == 0 and each.expected == 0
        beside = each.run in same_book or (each.member, each.contract) in holdings
        unseen = each.expected == each.booked and each.cause in untested
        unseen |= bool(each.initial_value) and CauseName.INITIAL_VALUE in untested
        if (account in checked or (stray and beside)) and not unseen:
            covered.append(each)
    return covered


def _runs_of_the_same_book(db: Database, audit: Audit) -> list[int]:
    """The runs whose before files are all among this one's."""
    ours = {source.sha256 for role, source in audit.sources if role == Role.BEFORE}
    same: dict[int, bool] = {}
    for run, sha256 in db.execute("SELECT record, sha256 FROM inputs WHERE role = 'before'"):
        same[run] = same.get(run, True) and sha256 in ours
    return [run for run in same if same[run]]


def _same_figures(now: dict[str, Any], accepted: dict[str, Any]) -> bool:
    """Whether a break shows only what was accepted. An acceptance of format 1 says nothing of the lots' sizes."""
    return all(
        now[name] in (accepted[name], "") or (accepted[name] == "" and name in ("priced_lots", "strike_due"))
        for name in (*FIGURES, *FIGURE_DETAILS)
    )


def _require_genuine(db: Database, acceptance: dict[str, Any]) -> None:
    """A row slipped into the table would otherwise turn the verdict clean."""
    if acceptance["id"] != acceptance["record"] * SPAN or not matches_digest(db, acceptance["record"]):
        raise ExdateError(ALTERED)
