"""Every position needs a client and a contract, from a column, a heading or the rows above."""

from collections.abc import Sequence

import numpy as np

from ..cells import ERROR_VALUE
from ..codes import Codes, Mask
from ..findings import Noted, Origin, Reason
from ..options import BlankClient
from . import ditto
from .facts import Fact
from .leftovers import check_foreign_rows
from .opening import no_column
from .rollups import set_aside_rollups
from .table import Table


def require_keys(tables: Sequence[Table]) -> None:
    """Of one file. A table with no contract may stand beside the positions, and so may a summary with no client."""
    filled = [table for table in tables if table.live.any()] or tables
    reading = filled[0].reading
    if reading.profile.columns.get("client") == "":
        for table in tables:
            table.columns["client"], table.origins["client"] = Codes.repeat("", len(table)), Origin.NOWHERE
    if not any({"client", "contract"} <= table.columns.keys() for table in filled):
        table = max(filled, key=lambda each: len(each.columns))
        missing = [name for name in ("client", "contract") if name not in table.columns]
        raise no_column(reading, f"{table.where}, {table.sheet.place(table.header.line)}", missing, table.header.cells)
    for table in tables:
        if "contract" not in table.columns and table.live.any():
            rows = np.flatnonzero(table.live)
            body = zip(table.lines[rows].tolist(), table.grid.body.cells(rows), strict=True)
            check_foreign_rows(reading, table.sheet, [(table.header.line, table.header.cells), *body])
            if Fact.UNKNOWN in table.stated:
                named = table.stated[Fact.UNKNOWN].where(
                    lambda text: reading.scope.has_code(text) or reading.scope.has_name(text)
                )
                table.doubt(
                    table.live & named, "has no contract. Write its code above it, as 'Contract: 18MAR24 FI CSH'."
                )
            table.set_aside(table.live, Reason.OTHER_TABLE)


def fill_keys(table: Table) -> None:
    if "member" in table.columns and table.live.any() and table.columns["member"].blank()[table.live].all():
        del table.columns["member"]  # as our own files are written, for a book with no member
        table.explained.add(table.places.pop("member", -1))
    if table.header.is_of_corrections:
        return
    ditto.fill_marks(table)
    members_filled = ditto.fill_members(table)
    ditto.fill_contracts(table)
    set_aside_rollups(table)
    ditto.fill_clients(table, members_filled)
    ditto.fill_days(table)
    _read_pivots_blank(table)
    _drop_decimal_zeros(table)


def refuse_lost_keys(table: Table, rows: Mask) -> None:
    for name in ("member", "client"):
        why = "is an Excel error value or an uncalculated formula, not a code. Correct the cell."
        if name in table.columns:
            table.refuse(rows & table.columns[name].matches(ERROR_VALUE, b"#"), name, why)
    if "member" in table.columns:
        table.refuse(rows & table.columns["member"].blank(), "member", "is blank. Fill in the member on every row.")
    by_headings = table.origins.get("client") == Origin.HEADINGS
    if by_headings and table.reading.profile.blank_client != BlankClient.HOUSE:
        headless = rows & table.stated[Fact.CLIENT].blank() & table.written("client").blank()
        why = "is under no client's heading, unlike other rows. If it is the house's, give --blank-client house."
        table.doubt(headless & table.in_scope(), why)


def _read_pivots_blank(table: Table) -> None:
    """A pivot table writes the house account as `(blank)`, which never stands for the client above."""
    codes = table.column("client")
    if codes.matches(r"^\(blank\)$", b"(").any():
        table.columns["client"] = codes.renamed(["" if text == "(blank)" else text for text in codes.texts])


def _drop_decimal_zeros(table: Table) -> None:
    """A program that took the codes for numbers writes every one as `101.0`."""
    for name in ("member", "client"):
        codes = table.column(name)
        floats = table.live & codes.matches(r"^(0|[1-9][0-9]*)\.0$", b".")
        if floats.any() and np.array_equal(floats, table.live & ~codes.blank()):
            table.columns[name] = codes.renamed([text.removesuffix(".0") for text in codes.texts])
            table.reading.note(Noted.CONVERTED_CODES, f"every {name} code ends in '.0', which is dropped.")
