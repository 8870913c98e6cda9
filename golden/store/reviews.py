"""Accepting a break, and signing off a run."""

import json
from dataclasses import dataclass
from typing import Any

from sqlite_utils import Database

from ...calculator import ExdateError
from ...calculator.contracts import parse_contract
from ..controls.control import Status
from ..expected.ledger import account_name
from ..result import ACCOUNT, FIGURE_DETAILS, BreakStatus
from .chain import Record, append, find_run, records, require_intact, who
from .database import StorePath, open_store
from .history import FIGURES
from .result_codec import encode_control
from .rows import read_rows
from .runs import load_controls, load_summary
from .schema import SPAN

_ROW_OF_A_BREAK = f"""SELECT b.id FROM breaks b JOIN positions p USING (id)
  JOIN members m ON m.id = b.record * {SPAN} + p.member
  JOIN clients k ON k.id = b.record * {SPAN} + p.client
  JOIN contracts c ON c.id = b.record * {SPAN} + p.contract
  WHERE b.id BETWEEN :run * {SPAN} AND :run * {SPAN} + {SPAN - 1}
  AND m.code = :member AND k.code = :client AND c.code = :contract"""


@dataclass(frozen=True)
class SignOff:
    record: Record
    run: int
    open_breaks: list[str]  # their accounts
    controls: list[dict[str, str]] | None  # those that did not pass; None if the run has none recorded


def accept(
    path: StorePath, run: int | str, member: str | None, client: str, contract: str | None, reason: str, by: str | None
) -> tuple[Record, str]:
    """Gives the record, and the account's name."""
    if not reason.strip():
        raise ExdateError("A break is accepted only with a reason. Give --reason.")
    wanted = {"member": member, "client": client, "contract": contract and str(parse_contract(contract) or contract)}
    wanted = {name: code for name, code in wanted.items() if code is not None}
    with open_store(path, write=True) as db:
        number = find_run(db, run).number
        where = " AND ".join(f"{name} = :{name}" for name in ("run", *wanted))
        found = list(db.query(f"SELECT * FROM discrepancies WHERE {where}", wanted | {"run": number}))
        names = [account_name(*(row[name] for name in ACCOUNT)) for row in found]
        if not found:
            raise ExdateError(f"Run {number} has no such break. See its breaks with: exdate evidence show {number}")
        if len(found) > 1:
            raise ExdateError(
                f"That fits {len(found)} breaks, such as {names[0]} and {names[1]}. Give --member and --contract."
            )
        _refuse_if_resolved(db, found[0], names[0])
        details = list(db.query(f"SELECT * FROM break_details WHERE id = ({_ROW_OF_A_BREAK})", found[0]))
        tables = {
            "acceptances": {name: [found[0][name]] for name in ("run", "notice", *ACCOUNT, *FIGURES)},
            "acceptance_details": {name: [row[name] for row in details] for name in FIGURE_DETAILS},
        }
        return append(db, "acceptance", who(by), reason.strip(), tables), names[0]


def _refuse_if_resolved(db: Database, found: dict[str, Any], name: str) -> None:
    """The acceptance would never count: a break that comes back is a new one."""
    later = db.execute("SELECT record FROM runs WHERE notice = :notice AND record > :run", found).fetchall()
    entity = load_summary(db, found["run"]).engagement.entity.casefold()
    for (run,) in later:
        summary = load_summary(db, run)
        same_books = found["member"] or summary.engagement.entity.casefold() == entity
        if same_books and any(all(each[key] == found[key] for key in ACCOUNT) for each in summary.resolved):
            raise ExdateError(f"Run {run} resolved the break of {name}. If it has come back, accept the later one.")


def sign_off(path: StorePath, run: int | str, by: str | None, note: str) -> SignOff:
    name = who(by)
    with open_store(path, write=True) as db:
        prepared = find_run(db, run)
        if _same_person(name, prepared.by):
            raise ExdateError(f"{prepared.by} prepared run {prepared.number}, so cannot review it. Give another --by.")
        require_intact(db, path)
        query = "SELECT member, client, contract FROM discrepancies WHERE run = ? AND status != ?"
        accounts = [account_name(*row) for row in db.execute(query, [prepared.number, BreakStatus.ACCEPTED.value])]
        controls = load_controls(db, prepared.number)
        unpassed = [encode_control(each) for each in controls if each.status != Status.PASSED] if controls else None
        tables: dict[str, dict[str, Any]] = {
            "sign_offs": {"run": [prepared.number]},
            "reviews": {"open_breaks": [len(accounts)], "controls": [json.dumps(unpassed)]},
        }
        return SignOff(append(db, "sign-off", name, note, tables), prepared.number, accounts, unpassed)


def sign_offs_of(db: Database, run: int) -> list[dict[str, Any]]:
    query = 'SELECT record, "by", at, reason FROM records JOIN sign_offs USING (record) WHERE run = ? ORDER BY record'
    return [
        {"by": by, "at": at, "note": note} | what_stood(db, record)
        for record, by, at, note in db.execute(query, [run]).fetchall()
    ]


def what_stood(db: Database, sign_off: int) -> dict[str, Any]:
    """None for what a sign-off of format 1 did not record."""
    for batch in read_rows(db, "reviews", sign_off):
        return {"open_breaks": batch["open_breaks"][0], "controls": json.loads(batch["controls"][0])}
    return {"open_breaks": None, "controls": None}


def unreviewed(db: Database, acceptances: set[int], run: int | None = None) -> list[int]:
    """Those given by the preparer of the run that they accept, or of `run`, and that no one else has signed off since.

    A sign-off reviews the acceptances that were given on its run, and those that the run honoured.
    """
    if not acceptances:
        return []
    log = {record.number: record for record in records(db)}
    given_on = dict(db.execute("SELECT record, run FROM acceptances").fetchall())
    reviewed = set()
    for record, signed in db.execute("SELECT record, run FROM sign_offs").fetchall():
        honoured = db.execute(
            "SELECT acceptance FROM breaks WHERE id >= ? AND id < ? AND acceptance",
            [signed * SPAN, (signed + 1) * SPAN],
        )
        seen = {number for (number,) in honoured} | {number for number in given_on if given_on[number] == signed}
        reviewed |= {number for number in seen if number < record and not _same_person(log[number].by, log[record].by)}
    return [
        number
        for number in sorted(acceptances - reviewed)
        if any(_same_person(log[number].by, log[each].by) for each in (given_on[number], run) if each)
    ]


def _same_person(one: str, other: str) -> bool:
    return "".join(one.casefold().split()) == "".join(other.casefold().split())
