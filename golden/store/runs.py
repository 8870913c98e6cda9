"""A result, its terms and its input files as the rows of one record, and back."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from sqlite_utils import Database

from ...books.codes import Codes
from ...books.files import Stored
from ...books.options import Profile
from ...calculator import ExdateError
from ..compare.breaks import break_table
from ..controls.control import Control, ControlName, Status
from ..expected.inputs import InputFile, Inputs
from ..expected.ledger import Ledger
from ..listing import Listing
from ..result import Audit, GoldenBook
from . import result_codec as codec
from .chain import Columns
from .plan_codec import decode_plan, encode_plan
from .rows import read_rows
from .schema import SPAN, TABLES

_PART = 8 * 2**20
_CODES = {"member": "members", "contract": "contracts", "client": "clients"}


@dataclass(frozen=True)
class StoredRun:
    result: GoldenBook
    feature: str
    summary: codec.Summary


def run_tables(
    db: Database, result: GoldenBook, feature: str, inputs: Inputs, resolved: list[dict[str, Any]]
) -> dict[str, Columns]:
    ledger, files = result.ledger, list(inputs.files())
    codes = {name: getattr(ledger, name).compact() for name in _CODES}
    controls = [codec.encode_control(each) for each in result.controls]
    tables: dict[str, Columns] = {
        "files": _new_files(db, files),
        "runs": {
            "notice": [result.plan.identity],
            "verdict": [result.verdict.value if isinstance(result, Audit) else ""],
            "factor": [result.factor],
            "feature": [feature],
            "terms": [json.dumps(encode_plan(result.plan))],
            "summary": [json.dumps(codec.encode_summary(result, resolved))],
        },
        "inputs": {
            "role": [str(each.role) for each in files],
            "name": [each.file.name for each in files],
            "sha256": [each.source.sha256 for each in files],
            "profile": [json.dumps(codec.encode_profile(each.profile)) for each in files],
            "understood": [json.dumps(codec.encode_source(each.source)) for each in files],
        },
        **{table: {"code": codes[name].values} for name, table in _CODES.items()},
        "positions": {
            **{name: each.index for name, each in codes.items()},
            "before": ledger.before,
            "traded": ledger.traded,
            "expected": result.expected,
            "booked": ledger.booked,
            "listed": ledger.listed,
            "tie": result.tied,
        },
        "controls": {name: [each[name] for each in controls] for name in TABLES["controls"]},
    }
    if isinstance(result, Audit):
        breaks = result.break_rows
        plain = np.all([breaks.equals(name, "") for name in TABLES["break_details"]], axis=0)
        for table, rows in (("breaks", breaks), ("break_details", breaks.take(~plain))):
            tables[table] = {"id": rows["row"]} | {name: rows[name] for name in TABLES[table]}
    return tables


def _new_files(db: Database, files: list[InputFile]) -> Columns:
    """Each file is kept once, in parts, however many runs read it."""
    known = {sha256 for (sha256,) in db.execute("SELECT sha256 FROM inputs")}
    new = {each.source.sha256: each.file.content for each in files if each.source.sha256 not in known}
    parts = [
        (sha256, memoryview(data)[at : at + _PART]) for sha256, data in new.items() for at in range(0, len(data), _PART)
    ]
    return {"sha256": [sha256 for sha256, _ in parts], "content": [part for _, part in parts]}


def _columns(db: Database, table: str, record: int) -> dict[str, Any]:
    """Integers as numpy arrays, and text as Arrow's."""
    batches = list(read_rows(db, table, record))
    columns = {}
    for name, kind in ({"id": "INTEGER"} | TABLES[table]).items():
        arrow_type = pa.int64() if kind == "INTEGER" else pa.string()
        column = pa.chunked_array([pa.array(batch[name], arrow_type) for batch in batches], arrow_type).combine_chunks()
        columns[name] = np.array(column) if kind == "INTEGER" else column
    return columns


def load_summary(db: Database, record: int) -> codec.Summary:
    return codec.decode_summary(json.loads(db.table("runs").get(record * SPAN)["summary"]))


def load_controls(db: Database, record: int) -> list[Control]:
    return [
        Control(ControlName(control), Status(status), detail)
        for batch in read_rows(db, "controls", record)
        for control, status, detail in zip(batch["control"], batch["status"], batch["detail"], strict=True)
    ]


def load_run(db: Database, record: int) -> StoredRun:
    """As it was stored; nothing is recalculated."""
    run, summary = db.table("runs").get(record * SPAN), load_summary(db, record)
    rows = _columns(db, "positions", record)
    codes = {name: Codes(_columns(db, table, record)["code"], rows[name]) for name, table in _CODES.items()}
    ledger = Ledger(
        **codes, before=rows["before"], traded=rows["traded"], booked=rows["booked"], listed=rows["listed"] != 0
    )
    sources = [(row["role"], codec.decode_source(json.loads(row["understood"]))) for row in _inputs(db, record)]
    golden = GoldenBook(
        plan=decode_plan(json.loads(run["terms"])),
        ledger=ledger,
        expected=rows["expected"],
        tied=rows["tie"] != 0,
        inputs=dict(sources) | summary.inputs,
        sources=sources,
        counts=summary.counts,
        rules=summary.rules,
        findings=summary.findings,
        controls=load_controls(db, record),
        reperformed=summary.reperformed,
        engagement=summary.engagement,
    )
    if not run["verdict"]:
        return StoredRun(golden, run["feature"], summary)
    audit = Audit(**vars(golden), break_rows=_breaks(db, record, golden, summary), causes=summary.causes)
    return StoredRun(audit, run["feature"], summary)


def _breaks(db: Database, record: int, golden: GoldenBook, summary: codec.Summary) -> Listing:
    stored = _columns(db, "breaks", record)
    rows = stored.pop("id") % SPAN
    ledger, expected = golden.ledger.take(rows), golden.expected[rows]
    breaks = break_table(ledger, expected, Codes.of(stored["value"]), stored["claim"], summary.causes)
    details = _columns(db, "break_details", record)
    detailed = details.pop("id") % SPAN
    place = np.where(np.isin(rows, detailed), np.searchsorted(detailed, rows), len(detailed))  # the last is a blank
    filled = {name: pa.concat_arrays([column, pa.array([""])]).take(place) for name, column in details.items()}
    return breaks.with_columns(**stored, **filled, row=rows)


def _inputs(db: Database, record: int) -> list[dict[str, Any]]:
    return list(db.table("inputs").rows_where("record = ?", [record], order_by="id"))


def load_files(db: Database, record: int) -> tuple[dict[str, list[Stored]], dict[str, Profile]]:
    """By role, the stored bytes and the options that they were read with."""
    files: dict[str, list[Stored]] = {}
    profiles = {}
    for row in _inputs(db, record):
        parts = db.execute("SELECT content FROM files WHERE sha256 = ? ORDER BY id", [row["sha256"]])
        content = b"".join(part for (part,) in parts)
        if hashlib.sha256(content).hexdigest() != row["sha256"]:
            raise ExdateError(
                f"The stored copy of {row['name']} is not the file that was read. Run: exdate evidence verify"
            )
        files.setdefault(row["role"], []).append(Stored(row["name"], content))
        profiles[row["role"]] = codec.decode_profile(json.loads(row["profile"]))
    return files, profiles
