"""JSON. Prices, factors and rand values are strings, so that no reader turns them into floats."""

import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..books.codes import Codes
from ..calculator import VERSION
from ..golden.causes.cause import Cause
from ..golden.expected.working import working
from ..golden.listing import Listing
from ..golden.result import DETAILS, FIGURE_DETAILS, Audit, GoldenBook

BREAK_COLUMNS = [
    *("member", "client", "contract", "before", "traded", "expected", "booked", "difference", "value", "cause"),
    *("initial_value", "before_lines", "booked_lines", "trades_lines", "status", "first_run", "age_days", "accepted"),
    *("confidence", "unreviewed", *DETAILS),
]
_NULL_IF_BLANK = ("value", "initial_value", "accepted", "confidence", "places", *FIGURE_DETAILS)
_BATCH = 50_000


def summary(book: GoldenBook) -> dict[str, Any]:
    """Everything but the rows."""
    notice = book.plan.notice
    data: dict[str, Any] = {"verdict": book.verdict} if isinstance(book, Audit) else {}
    data |= {
        "controls": list(map(vars, book.controls)),
        "factor": book.factor,
        "notice": {"id": notice.name, "number": notice.number or None, "title": notice.title},
        "steps": [
            {"kind": s.event.kind, "underlying": s.event.underlying, "factor": s.factor_text} for s in book.plan.steps
        ],
        "working": [{"label": label, "text": text} for label, text in working(book.plan)],
        "counts": dict(book.counts),
        "findings": list(map(vars, book.findings)),
        "rules": list(map(vars, book.rules)),
        "inputs": {role: _input(book, role) for role in book.inputs},
        "reperformed": book.reperformed and vars(book.reperformed),
        "version": VERSION,
    }
    if isinstance(book, Audit):
        data["counts"] |= {"breaks": len(book.break_rows), "open_breaks": book.open_breaks}
        data["causes"] = list(map(_cause, book.causes))
        data |= vars(book.engagement) | {"waivers": dict(book.engagement.waivers)}
        if implied := [cause.implied for cause in sorted(book.causes, key=lambda c: -c.breaks) if cause.implied]:
            data["implied_factor"] = implied[0]
        data["tie_out"] = {f"by_{by}": book.tie_out(by).records() for by in ("member", "contract")}
        data["evidence"] = book.receipt and vars(book.receipt)
    return data


def _input(book: GoldenBook, role: str) -> dict[str, Any]:
    files = [asdict(source) for each, source in book.sources if each == role]
    return asdict(book.inputs[role]) | ({"files": files} if len(files) > 1 else {})


def _cause(cause: Cause) -> dict[str, Any]:
    keys = ("cause", "confidence", "detail", "scope", "reproduced", "positions", "also", "breaks", "value")
    return {key: getattr(cause, key) for key in keys} | {"implied_factor": cause.implied}


def reported_breaks(audit: Audit) -> Listing:
    """The breaks, with what is known of each through its cause and its acceptance."""
    breaks = audit.break_rows
    confidence = Codes.of([str(cause.confidence or "") for cause in audit.causes]).take(breaks["claim"])
    return breaks.with_columns(confidence=confidence.column(), unreviewed=audit.unreviewed, cause_index=breaks["claim"])


def json_chunks(book: GoldenBook) -> Iterator[bytes]:
    """The report in ASCII, a piece at a time: a market-wide fault can have a million breaks."""
    if isinstance(book, Audit):
        name, rows = "breaks", reported_breaks(book).only(*BREAK_COLUMNS, "cause_index")
    else:
        name, rows = "positions", book.position_rows()
    yield json.dumps(summary(book), indent=2).removesuffix("\n}").encode() + f',\n  "{name}": ['.encode()
    for start in range(0, len(rows), _BATCH):
        yield _objects(rows.take(slice(start, start + _BATCH)))[start == 0 :]
    yield b"\n  ]\n}\n"


def _objects(rows: Listing) -> bytes:
    parts: list[Any] = []
    for name, column in rows.columns.items():
        parts += [(", " if parts else ",\n    {") + f'"{name}": ', *_encoded(name, column)]
    lines = pc.binary_join_element_wise(*parts, "}", "")
    offsets = np.frombuffer(lines.buffers()[1], np.int32)
    return bytes(lines.buffers()[2][: int(offsets[len(lines)])])


def _encoded(name: str, column: Any) -> list[Any]:
    texts = pc.cast(column, pa.string())
    if name.endswith("_lines"):
        return ["[", pc.replace_substring(texts, " ", ", "), "]"]
    if name == "entered":
        return [pc.if_else(pc.equal(texts, ""), "null", texts)]
    if isinstance(column, np.ndarray):
        return [texts]
    codes = Codes.of(texts)
    if name not in _NULL_IF_BLANK and not pc.any(pc.match_substring_regex(codes.values, r'[^ -~]|["\\]')).as_py():
        return ['"', texts, '"']
    return [
        pa.array([json.dumps(text if text or name not in _NULL_IF_BLANK else None) for text in codes.texts]).take(
            codes.index
        )
    ]
