"""An unused column that says a row is in another contract, or in an option."""

import re

import numpy as np

from ...calculator.contracts import parse_contract
from ..codes import Codes, Mask
from ..layout.headings import squeezed
from ..layout.table import Table
from ..numbers import FIGURE
from ..scope import is_derivative
from .contracts import normal

_A_SERIES = r"(?i)^R?\d+([.,]\d+)? ?[CP]$|\d +(call|put)s?\b|\b(call|put)s? +(@ *|at +)?R?\d"


def check_other_contracts(table: Table, place: int, harmless: str) -> None:
    """A cell that holds the code of one of the notice's contracts, other than its row's."""
    name = squeezed(table.heading_at(place))
    if re.search(
        "old|new|next|prev|from|origin|note|comment|remark|narrat|memo|underl|hedge|roll|spread", name
    ) or table.grid.is_figures(place):
        return
    column = table.grid.column(place)
    if not column.matches(r"\d[A-Za-z]{3}\d\d \w", b" ").any():
        return
    scope, contracts = table.reading.scope, table.columns["contract"]
    codes = column.renamed(
        [normal(text) if scope.covers(text) and is_derivative(text) else "" for text in column.texts]
    )
    rows = np.flatnonzero(table.live & ~codes.blank())
    pairs = zip(
        rows.tolist(), codes.take(rows).column().to_pylist(), contracts.take(rows).column().to_pylist(), strict=True
    )
    differing = [row for row, other, own in pairs if other != own and _is_another(other, own)]
    why = (
        f"has another contract in column {table.heading_at(place)}. If that is a second table, put it below the first."
    )
    table.doubt(table.only(differing), f"{why} {harmless}")


def _is_another(other: str, own: str) -> bool:
    """A description may add plain words to the code, or leave its ending out."""
    theirs, ours = parse_contract(other), parse_contract(own)
    if theirs is None or ours is None:
        return True
    added = set(theirs.words) - set(ours.words)
    return (
        (theirs.expiry, theirs.root) != (ours.expiry, ours.root)
        or "DN" in added
        or theirs.strike not in (None, ours.strike)
    )


def check_option_types(table: Table, rows: Mask) -> None:
    """A call or a put with no strike would be adjusted as a future, and merged with one."""
    futures = rows & table.columns["contract"].where(
        lambda code: (each := parse_contract(code)) and each.strike is None
    )
    if not futures.any():
        return
    why = "is an option, but has no strike. Name that column with --column strike=HEADING."
    table.doubt(futures & table.column("option_type").has("(?i)^(c|p|call|put|ce|pe)$"), why)
    for place in table.unused_text():
        column, heading = table.grid.column(place), table.heading_at(place)
        if re.search("note|comment|remark|narrat|memo|strateg|name", squeezed(heading)):
            continue
        flagged = re.fullmatch("(is)?(dn|div(idend)?neutral)(flag|ind)?", squeezed(heading))
        neutral = column.has("(?i)^(y|yes|true|1|x|dn)$" if flagged else "(?i)^(dn|div(idend)?[ -]neutral)$")
        table.doubt(
            futures & neutral & ~table.columns["contract"].has(r" DN\b|^\S+ \S+D$"),
            f"is dividend neutral by column {heading}, but not by its code. End the code with DN.",
        )
        options = futures & column.has("(?i)^((call|put)( option)?|options?|opt|ce|pe)$")
        if not re.search("ref|id$|no$|number|address|account|client|ticket", squeezed(heading)):
            options |= futures & column.has(_A_SERIES)
        if not options.any() and (letters := futures & column.has("^[CP]$")).any():
            options = letters & _has_a_figure_just_there(table, letters, rows)
        table.doubt(options, f'{why} If column {heading} says something else, give --column "ignore={heading}".')


def _has_a_figure_just_there(table: Table, letters: Mask, rows: Mask) -> bool:
    """C and P may be client and principal. They are call and put if some figure is filled in on those rows alone."""
    if np.array_equal(letters, rows):
        return any(re.search("str|exer|^k$", squeezed(table.heading_at(place))) for place in table.unused())
    columns: list[Codes] = [table.grid.column(place) for place in table.unused()]
    return any(np.array_equal(rows & column.has(FIGURE) & column.has("[1-9]"), letters) for column in columns)
