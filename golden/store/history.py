"""A break's life across the runs of one notice: new, still open, accepted, resolved."""

from datetime import UTC, datetime
from typing import Any

import numpy as np
import pandas as pd
from sqlite_utils import Database

from ...calculator import ExdateError
from ..result import ACCOUNT, Audit
from .chain import ALTERED, matches_digest, records
from .schema import SPAN

FIGURES = ["before", "traded", "expected", "booked", "initial_value"]


def _frame(db: Database, query: str, parameters: list[Any]) -> pd.DataFrame:
    cursor = db.execute(query, parameters)
    return pd.DataFrame(cursor.fetchall(), columns=[column[0] for column in cursor.description])


def _previous_breaks(db: Database, audit: Audit) -> pd.DataFrame | None:
    """Each member's breaks in the latest run that covered it. Auditing one member resolves no other's."""
    waiting, covered, found = set(audit.ledger.member.compact().texts), set[str](), []
    query = """SELECT r.record, i.sha256 FROM runs r JOIN inputs i ON i.record = r.record AND i.role = 'before'
               WHERE r.notice = ? AND r.verdict != '' ORDER BY r.record DESC"""
    for run, sha256 in db.execute(query, [audit.plan.identity]).fetchall():
        members = {
            code
            for (code,) in db.execute(
                "SELECT code FROM members WHERE id >= ? AND id < ?", [run * SPAN, (run + 1) * SPAN]
            )
        }
        # With the same opening book, a member that has vanished was a break that has been corrected.
        members &= members - covered if sha256 == audit.inputs["before"].sha256 else waiting
        if members:
            columns = ", ".join(f'"{name}"' for name in ("run", *ACCOUNT, *FIGURES, "cause", "first_run", "acceptance"))
            breaks = _frame(db, f"SELECT {columns} FROM discrepancies WHERE run = ?", [run])
            found.append(breaks[breaks["member"].isin(members)])
        waiting, covered = waiting - members, covered | members
        if not waiting:
            break
    found = [each for each in found if len(each)]
    return pd.concat(found, ignore_index=True) if found else None


def _places(rows: pd.DataFrame, among: pd.DataFrame, on: list[str]) -> np.ndarray:
    """Each row's place in `among`, or -1. An outer merge would turn integers into floats."""
    places = np.full(len(rows), -1)
    pairs = rows[on].assign(row=np.arange(len(rows))).merge(among[on].assign(place=np.arange(len(among))), on=on)
    places[pairs["row"]] = pairs["place"]
    return places


def _require_genuine(db: Database, acceptances: pd.DataFrame) -> None:
    """A row slipped into the table would otherwise turn the verdict clean."""
    for key, record in acceptances[["id", "record"]].itertuples(index=False):
        if key != record * SPAN or not matches_digest(db, int(record)):
            raise ExdateError(ALTERED)


def with_history(db: Database, audit: Audit, run: int) -> tuple[pd.DataFrame, list[dict[str, Any]]]:
    """The breaks with their status, and the earlier breaks that are now resolved."""
    breaks, previous = audit.breaks.assign(first_run=run), _previous_breaks(db, audit)
    if previous is None:
        return breaks, []
    earlier = _places(breaks, previous, ACCOUNT)
    known = earlier >= 0
    log = {record.number: record for record in records(db)}
    now = datetime.now(UTC)
    ages = {number: (now - datetime.fromisoformat(record.at)).days for number, record in log.items()} | {run: 0}
    breaks["first_run"] = np.where(known, previous["first_run"].to_numpy()[earlier], run)
    breaks["age_days"] = breaks["first_run"].map(ages).astype(np.int64)
    status = np.where(known, "open", "new").astype(object)
    accepted = _frame(db, "SELECT * FROM acceptances WHERE notice = ? ORDER BY id", [audit.plan.identity])
    if len(accepted) and len(breaks):
        accepted = accepted.drop_duplicates(ACCOUNT, keep="last")
        place = _places(breaks, accepted, ACCOUNT)
        record = np.where(place >= 0, accepted["record"].to_numpy()[place], 0)
        # It must have held in every run since it was given: figures that change and change back do not revive it.
        unbroken = (record > previous["run"].to_numpy()[earlier]) | (
            record == previous["acceptance"].to_numpy()[earlier]
        )
        live = known & (record > 0) & unbroken
        holds = live & (_places(breaks, accepted, ACCOUNT + FIGURES) >= 0)
        _require_genuine(db, accepted.iloc[place[holds]])
        status[live], status[holds] = "lapsed", "accepted"
        breaks["acceptance"] = np.where(holds, record, 0)
        reasons = {0: ""} | {number: f"{each.reason} ({each.by}, {each.at[:10]})" for number, each in log.items()}
        breaks["accepted"] = breaks["acceptance"].map(reasons).astype("str")
    breaks["status"] = pd.Series(status, index=breaks.index, dtype="str")
    gone = previous[~previous.index.isin(earlier[known])][[*ACCOUNT, "expected", "booked", "cause", "first_run"]]
    return breaks, [{str(name): value for name, value in row.items()} for row in gone.to_dict("records")]
