"""Recording an audit in the evidence, and reading it back."""

import os
from dataclasses import replace
from typing import Any

from sqlite_utils import Database

from ...calculator import ExdateError
from ..expected.inputs import Inputs
from ..result import Audit, Receipt
from .chain import Record, append, find_run, next_number, records, who
from .database import StorePath, open_store
from .history import with_history
from .reviews import sign_offs_of, unreviewed, what_stood
from .runs import StoredRun, load_run, run_tables


def record_audit(path: StorePath, audit: Audit, feature: str, inputs: Inputs, by: str | None) -> Audit:
    name = who(by)
    with open_store(path, create=True) as db:
        if db.table("records").count_where("kind = 'approval'"):
            raise ExdateError(f"{path} is a golden file, not an evidence database. Give another --db.")
        breaks, resolved = with_history(db, audit, next_number(db))
        audit = replace(audit, break_rows=breaks)
        record = append(db, "audit", name, "", run_tables(db, audit, feature, inputs, resolved))
        return _with_receipt(db, path, audit, record, resolved)


def stored_audit(db: Database, path: StorePath, run: int | str) -> tuple[Audit, StoredRun]:
    """The run as it was recorded, with the reviews that it has had since."""
    record = find_run(db, run)
    stored = load_run(db, record.number)
    assert isinstance(stored.result, Audit)
    return _with_receipt(db, path, stored.result, record, stored.summary.resolved), stored


def _with_receipt(db: Database, path: StorePath, audit: Audit, record: Record, resolved: list[dict[str, Any]]) -> Audit:
    acceptances = set(audit.break_rows["acceptance"].tolist()) - {0}
    receipt = Receipt(
        database=os.fspath(path),
        run=record.number,
        digest=record.digest,
        at=record.at,
        by=record.by,
        version=record.version,
        resolved=resolved,
        sign_offs=sign_offs_of(db, record.number),
        unreviewed=unreviewed(db, acceptances, record.number),
    )
    return replace(audit, receipt=receipt)


def listing(path: StorePath) -> list[dict[str, Any]]:
    with open_store(path) as db:
        about = {row["record"]: row for row in db.query("SELECT record, notice, verdict, factor FROM runs")}
        accepted = dict(db.execute("SELECT record, run FROM acceptances").fetchall())
        waiting = unreviewed(db, set(accepted))
        about |= {record: {"run": run, "reviewed": record not in waiting} for record, run in accepted.items()}
        for record, run in db.execute("SELECT record, run FROM sign_offs").fetchall():
            about[record] = {"run": run} | what_stood(db, record)
        return [_listed(each) | about.get(each.number, {}) for each in records(db)]


def _listed(record: Record) -> dict[str, Any]:
    return {
        "record": record.number,
        "kind": record.kind,
        "at": record.at,
        "by": record.by,
        "reason": record.reason,
        "version": record.version,
        "digest": record.digest,
    }
