"""CSV in UTF-8. Text that a spreadsheet would run as a formula gets a leading apostrophe, which the reader removes."""

import re
from collections.abc import Iterator

import pandas as pd

from ..golden.compare.corrections import Correction, corrections
from ..golden.result import Audit, GoldenBook
from .json_report import BREAK_COLUMNS, reported_breaks
from .sentences import TIE_OUT, input_rows, summary_rows

_FORMULA = re.compile(r"^('*[=+\-@]|[\t\r])")
_FIGURES = ("value", "price", "entered", "expected_margin", "booked_margin")  # ours, and may be negative
_BATCH = 100_000


def csv_chunks(table: pd.DataFrame) -> Iterator[bytes]:
    for start in range(0, max(len(table), 1), _BATCH):
        rows = table.iloc[start : start + _BATCH]
        texts = [name for name in rows if rows[name].dtype.kind == "O" and name not in _FIGURES]
        guarded = {
            str(name): rows[name].astype("str").str.replace(_FORMULA.pattern, r"'\1", regex=True) for name in texts
        }
        yield (
            rows.assign(**guarded)
            .to_csv(index=False, header=not start, lineterminator="\n")
            .encode(errors="backslashreplace")
        )


def positions_table(book: GoldenBook) -> pd.DataFrame:
    return book.positions[["member", "client", "contract", "before", "expected"]]


def breaks_table(audit: Audit) -> pd.DataFrame:
    return reported_breaks(audit).only(*BREAK_COLUMNS).frame()


def corrections_table(audit: Audit) -> pd.DataFrame:
    return pd.DataFrame(corrections(audit), columns=Correction._fields)


def tie_out_table(audit: Audit) -> pd.DataFrame:
    parts = [
        table.rename(columns={by: "code"}).assign(by=by)
        for by, table in (("member", audit.by_member), ("contract", audit.by_contract))
    ]
    return pd.concat(parts)[["by", "code", *TIE_OUT]]


def summary_table(audit: Audit) -> pd.DataFrame:
    inputs = ((f"Input: {role}", *fact) for role, *fact in input_rows(audit))
    return pd.DataFrame([*summary_rows(audit), *inputs], columns=["section", "item", "text"])
