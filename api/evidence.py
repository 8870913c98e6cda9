"""Checking stored evidence: its chain, and a run performed again from the database alone."""

from dataclasses import dataclass, field, replace

from sqlite_utils import Database

from ..calculator import ExdateError
from ..golden.compare.explanation import Explanation, Question, explain_member
from ..golden.compare.reconcile import compare
from ..golden.controls.arithmetic import Reperformed
from ..golden.controls.control import ControlName, Status
from ..golden.expected.adjusted import adjust_books
from ..golden.expected.inputs import Inputs, read_inputs
from ..golden.expected.ledger import account_name
from ..golden.expected.plan import Plan, make_plan
from ..golden.files.drift import position_changes, term_changes
from ..golden.result import ACCOUNT, FIGURE_DETAILS, Audit
from ..golden.store import chain, result_codec
from ..golden.store.database import Damaged, open_store
from ..golden.store.evidence import listing, stored_audit
from ..golden.store.reviews import accept, sign_off
from ..golden.store.runs import StoredRun, load_files
from ..steps.notice_file import NoticeFile, read_notice

__all__ = ["accept", "explain", "listing", "reperform", "show", "sign_off", "verify"]


@dataclass(frozen=True)
class Verification:
    problems: list[str]
    records: int = 0
    digest: str = ""
    matched: int | None = None  # the record whose digest was given


def verify(db: str, digest: str | None) -> Verification:
    digest = digest and digest.strip().lower()
    if digest is not None and (len(digest) < 16 or digest.strip("0123456789abcdef")):
        raise ExdateError("--digest must be at least the first 16 characters of a digest, as a report prints it.")
    try:
        with open_store(db) as store:
            if problems := chain.verify(store):
                return Verification(problems)
            records = chain.records(store)
    except Damaged as error:
        return Verification([str(error)])
    matched = next((each.number for each in records if digest and each.digest.startswith(digest)), None)
    if digest and not matched:
        problems.append(
            f"No record has the digest {digest}: records were removed or rewritten, or this is another file."
        )
    return Verification(problems, len(records), records[-1].digest if records else "", matched)


def show(db: str, run: str) -> Audit:
    with open_store(db) as store:
        chain.require_intact(store, db)
        return stored_audit(store, db, run)[0]


@dataclass(frozen=True)
class Reperformance:
    stored: Audit | None  # None if the evidence has been altered
    differences: list[str]
    reperformed: Reperformed | None = None
    notes: list[str] = field(default_factory=list)  # what today's checks add to a run of an older format


def reperform(db: str, run: str) -> Reperformance:
    """From the stored bytes alone. The calculator re-performs every allocation."""
    with open_store(db) as store:
        if problems := chain.verify(store):
            return Reperformance(None, problems)
        stored, record = stored_audit(store, db, run)
        number = chain.find_run(store, run).number
        _, plan, inputs = _read_again(store, number, record)
        fresh = compare(adjust_books(plan, inputs), stored.engagement, everything=True)
        changes = term_changes(stored.plan, plan)
        same_positions = stored.positions.equals(fresh.positions)
        if not same_positions:
            changes += position_changes(store, number, fresh)
    differences = [f"{what}: stored {old}, now {new}" for what, old, new in changes]
    if not same_positions and not differences:
        differences.append("The booked or traded positions are now read differently.")
    differences += _other_breaks(stored, fresh, ["booked"])
    differences += [each.detail for each in fresh.failures if each.control == ControlName.ARITHMETIC]
    if record.summary.format == result_codec.FORMAT:
        differences = differences or _other_breaks(stored, fresh, ["cause", *FIGURE_DETAILS])
        return Reperformance(stored, differences + _other_controls(stored, fresh), fresh.reperformed)
    notes = ["It was stored by an earlier release, so its controls were not recorded."]
    failed = [each for each in fresh.controls if each.status == Status.FAILED]
    notes += [f"Today the control {each.control} fails. {each.detail}" for each in failed]
    if not differences and _other_breaks(stored, fresh, ["cause"]):
        notes.append("Some of its breaks are now given another cause.")
    return Reperformance(stored, differences, fresh.reperformed, notes)


def explain(db: str, run: str, question: Question) -> Explanation:
    """One member's part of a stored run."""
    with open_store(db) as store:
        chain.require_intact(store, db)
        stored, record = stored_audit(store, db, run)
        file, plan, inputs = _read_again(store, chain.find_run(store, run).number, record)
    return explain_member(plan, inputs, stored.engagement, question, file.background())


def _read_again(store: Database, number: int, record: StoredRun) -> tuple[NoticeFile, Plan, Inputs]:
    then = record.result.plan
    file = read_notice("the stored feature", record.feature, then.notice.name)
    plan = make_plan(file.notice, then.pricing)
    files, profiles = load_files(store, number)
    inputs = read_inputs(plan, files, profiles, tuple(file.doubts()))
    if record.summary.format == 1:  # that release read none of these columns
        books = {
            role: replace(book, price=None, corporate_action=None, contract_size=None, variation_margin=None)
            for role, book in inputs.books.items()
        }
        inputs = replace(inputs, books=books)
    return file, plan, inputs


def _other_breaks(stored: Audit, fresh: Audit, columns: list[str]) -> list[str]:
    old, new = (set(each.breaks[ACCOUNT + columns].itertuples(index=False, name=None)) for each in (stored, fresh))
    return [
        f"{account_name(*row[:3])}: only the {label} run has a break here with the {columns[0]} {row[3]}"
        for label, rows in (("stored", old - new), ("fresh", new - old))
        for row in sorted(rows)
    ]


def _other_controls(stored: Audit, fresh: Audit) -> list[str]:
    old, new = ({each.control: each.status for each in audit.controls} for audit in (stored, fresh))
    return [
        f"The control {name}: stored {old.get(name, 'none')}, now {new.get(name, 'none')}"
        for name in old | new
        if old.get(name) != new.get(name)
    ]
