"""The table of breaks: each with its figures, its cause, its rand value and the lines that it came from."""

from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...books.codes import Codes, Ints, Mask
from ...books.options import Role
from ...calculator.figures import exact, fixed
from ..causes.cause import Cause, CauseName
from ..causes.diagnose import diagnose
from ..causes.strikes import wrong_strikes
from ..controls.initial_value import Lots
from ..expected.adjusted import Adjusted
from ..expected.arrays import counts, in_group_order, marked
from ..expected.ledger import Ledger
from ..expected.margin import Margin
from ..expected.values import contract_values, gross_values, rand_values
from ..listing import Listing
from ..result import DETAILS, BreakStatus, account_columns, lots_text

Details = dict[str, dict[int, str]]  # by column, then by ledger row


def find_breaks(
    adjusted: Adjusted, priced: dict[int, Lots], sizes: dict[int, tuple[str, str]], margins: list[Margin]
) -> tuple[Listing, list[Cause]]:
    """A break is a wrong quantity, entries that do not lead to it, or a wrong initial value, size or margin."""
    ledger, size = adjusted.ledger, len(adjusted.ledger)
    strikes = wrong_strikes(adjusted)
    wrong = adjusted.broken | adjusted.misposted | marked([*priced, *sizes], size)
    margin_of = {_row_for(margin, wrong, ledger.listed): margin for margin in margins}
    others = {
        CauseName.INITIAL_VALUE: list(priced),
        CauseName.WRONG_SIZE: list(sizes),
        CauseName.VARIATION_MARGIN: list(margin_of),
    }
    marks = {name: marked(rows, size) for name, rows in others.items() if rows}
    owner, causes = diagnose(adjusted, marked(list(strikes), size), marks)
    cash_only = {row: margin for row, margin in margin_of.items() if not wrong[row]}
    rows = np.flatnonzero(wrong | marked(list(cash_only), size))  # no cause can excuse a break
    broken, expected = ledger.take(rows), adjusted.expected[rows]
    values = rand_values(contract_values(adjusted), broken.contract.index, broken.booked - expected)
    if cash_only:
        cash = {row: fixed((margin.booked or 0) - margin.due, 2) for row, margin in cash_only.items()}
        values = Codes.of([cash.get(*pair) for pair in zip(rows.tolist(), values.column().to_pylist(), strict=True)])
    claim, causes = _ranked(owner[rows], causes, values)
    details = _details(adjusted, rows, priced, sizes, margin_of, strikes)
    more = {"initial_value": _column(details["initial_value"], rows)}
    for role in (Role.BEFORE, Role.BOOKED, Role.TRADES):
        more[f"{role}_lines"] = _lines(adjusted, role, rows)
    more["status"] = pa.repeat(BreakStatus.NEW.value, len(rows))
    more |= {name: np.zeros(len(rows), np.int64) for name in ("first_run", "age_days", "acceptance")}
    more["accepted"] = _column({}, rows)
    for name in DETAILS:
        more[name] = _lines(adjusted, Role.ENTRIES, rows) if name == "entries_lines" else _column(details[name], rows)
    return break_table(broken, expected, values, claim, causes).with_columns(**more, row=rows), causes


def break_table(broken: Ledger, expected: Ints, values: Codes, claim: Ints, causes: list[Cause]) -> Listing:
    figures = {"before": broken.before, "traded": broken.traded, "expected": expected, "booked": broken.booked}
    cause = Codes.of([each.cause.value for each in causes]).take(claim)
    rest = {"difference": broken.booked - expected, "value": values.column(), "cause": cause.column()}
    return Listing(account_columns(broken) | figures | rest | {"claim": claim.astype(np.int64)})


def _row_for(margin: Margin, wrong: Mask, listed: Mask) -> int:
    """The row that shows a client's wrong margin: one that is a break already, or else one in the booked file."""
    return max(margin.rows, key=lambda row: (bool(wrong[row]), bool(listed[row])))


def _details(
    adjusted: Adjusted,
    rows: Ints,
    priced: dict[int, Lots],
    sizes: dict[int, tuple[str, str]],
    margins: dict[int, Margin],
    strikes: dict[int, Fraction],
) -> Details:
    details: Details = defaultdict(dict)
    for row, lots in priced.items():
        details["initial_value"][row], details["priced_lots"][row] = " ".join(lots), lots_text(lots)
    for row, (due, booked) in sizes.items():
        details["expected_size"][row], details["booked_size"][row] = due, booked
    for row, margin in margins.items():
        details["expected_margin"][row] = fixed(margin.due, 2)
        details["booked_margin"][row] = exact(margin.booked or Fraction(0), 2)
    details["strike_due"] = {row: exact(strike, 2) for row, strike in strikes.items()}
    if journal := adjusted.journal:
        known = rows[journal.speaks_for[rows]]
        details["entered"] = dict(zip(known.tolist(), map(str, journal.entered[known].tolist()), strict=True))
    details["places"] = _places(adjusted, rows)
    return details


def _places(adjusted: Adjusted, rows: Ints) -> dict[int, str]:
    """A line's number is not enough where a book came from several files or sheets."""
    if all(len(book.parts) == 1 for book in adjusted.books.values()):
        return {}
    wanted = np.append(marked(rows, len(adjusted.ledger)), False)  # the last is for rows out of scope
    places: dict[int, list[str]] = defaultdict(list)
    for role, book in adjusted.books.items():
        owners = adjusted.lined_up.rows[role]
        for n in np.flatnonzero(wanted[owners]).tolist():
            places[int(owners[n])].append(book.place(n))
    return {row: "; ".join(each) for row, each in places.items()}


def _column(texts: dict[int, str], rows: Ints) -> pa.Array:
    if not texts:
        return pa.repeat("", len(rows))
    return pa.array([texts.get(row, "") for row in rows.tolist()], pa.string())


def _lines(adjusted: Adjusted, role: Role, rows: Ints) -> pa.Array:
    """For each of these ledger rows, its lines in one book, joined by spaces."""
    if role not in adjusted.books:
        return _column({}, rows)
    place = np.full(len(adjusted.ledger) + 1, -1, np.int32)  # among `rows`; the last is for rows out of scope
    place[rows] = np.arange(len(rows))
    places = place[adjusted.lined_up.rows[role]]
    mine = in_group_order(np.flatnonzero(places >= 0), places)
    offsets = np.concatenate([[0], np.cumsum(counts(places[mine], len(rows)))])
    lists = pa.ListArray.from_arrays(offsets, pa.array(adjusted.books[role].line[mine]).cast(pa.string()))
    return pc.binary_join(lists, " ")


def _ranked(owner: Ints, causes: list[Cause], values: Codes) -> tuple[Ints, list[Cause]]:
    """The causes that own a break, by rand value and then by count, and each break's place among them."""
    breaks, worth = counts(owner, len(causes)).tolist(), gross_values(values, owner, len(causes))
    order = [n for n, count in enumerate(breaks) if count]
    order.sort(key=lambda n: (-Fraction(worth[n] or 0), -breaks[n]))
    place = np.zeros(len(causes), np.int32)
    place[order] = np.arange(len(order))
    return place[owner], [replace(causes[n], breaks=breaks[n], value=worth[n]) for n in order]
