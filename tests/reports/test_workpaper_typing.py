"""What a reviewer is told after typing over a cell that the formulas do not, or not simply, follow."""

from dataclasses import replace

import openpyxl
import pytest

from exdate import api
from exdate.reports.workpaper import write_workpaper
from tests.support.books import MARCH, TABLE, frame, pool
from tests.support.oracle import adjusted
from tests.support.spreadsheet import converted, named, needs_office, records, typed_over, values

pytestmark = needs_office
CLOSE, FACTOR = "244.36", "1.014278"


def statements(folder):
    """At the stored close 40 comes to 40.57, and -100 to -101.43. Each was rounded the less likely way."""
    for name, (long, short) in {"before": (40, -100), "booked": (40, -102)}.items():
        text = f"Positions for account A101\ncontract,position\n{MARCH},{long}\n{MARCH} DN,{short}\n"
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return api.audit("ford-2024", before=folder / "before.csv", booked=folder / "booked.csv", close=CLOSE)


def audits(folder):
    right = {"before": frame(TABLE), "booked": frame(adjusted(TABLE, FACTOR))}
    slip = api.audit("ford-2024", before=frame(pool(100)), booked=frame(pool(102)), close=CLOSE)
    sized = right | {"booked": right["booked"].assign(contract_size="1")}
    return {
        "clean": api.audit("ford-2024", **right, close=CLOSE),
        "given": api.audit("ford-2024", **right, factor=FACTOR),
        "sized": api.audit("ford-2024", **sized, close=CLOSE),
        "undecided": replace(slip, break_rows=slip.break_rows.take(slice(0)), causes=[]),
        "statement": statements(folder),
    }


# The audit, the close that is typed, and what is typed as the first booked position.
TYPED = [
    ("clean", None, 77),
    ("given", None, None),
    ("given", 200, None),
    ("sized", 200, None),
    *(("undecided", close, booked) for close, booked in [(None, None), (None, 500), (400, None)]),
    *(("statement", close, booked) for close, booked in [(None, None), (None, 42), (200, None), (130, None)]),
]


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("typed")
    for name, audit in audits(folder).items():
        write_workpaper(audit, folder / f"{name}.xlsx")
    copies = []
    for name, close, booked in TYPED:
        typed = {"Close_price": close} if close else {}
        copies.append(typed_over(folder / f"{name}.xlsx", folder / f"copy-{len(copies)}.xlsx", **typed))
        if booked:
            workbook = openpyxl.load_workbook(copies[-1])
            workbook["Recalculation"]["P2"] = booked
            workbook.save(copies[-1])
    return dict(zip(TYPED, map(values, converted(copies, folder)), strict=True))


def standing(workbook):
    return named(workbook, "Standing").value


def counts(worked, audit):
    return [named(book, "Breaks_recalculated").value for (name, _, _), book in worked.items() if name == audit]


def test_a_count_that_is_not_exdates_never_agrees(worked):
    assert counts(worked, "clean") == [1]
    assert "differ from exdate" in standing(worked["clean", None, 77])


def test_a_close_that_no_formula_reads_is_not_taken_as_confirmed(worked):
    assert standing(worked["given", None, None]) == "The formulas agree with exdate."
    assert "changes nothing here" in standing(worked["given", 200, None])


def test_sizes_are_said_not_to_follow_another_close(worked):
    assert "Sizes and margins are not worked again" in standing(worked["sized", 200, None])


def test_an_undecided_tie_excuses_only_the_figures_that_were_audited(worked):
    assert counts(worked, "undecided") == [0, 1, 1]  # at 400 the share is 100.86, which still rounds to 101


def test_one_accounts_shares_may_be_rounded_either_way_at_any_close(worked):
    # At 200 the shares are 40.70 and -101.75. At 130 they are 41.10 and -102.75.
    assert counts(worked, "statement") == [0, 1, 0, 1]
    workbook = worked["statement", None, None]
    assert [row["Note"] for row in records(workbook["Recalculation"])] == ["within rounding"] * 2
    said = dict(workbook["Cover"].values)
    assert "The member's allocation was not tested" in said["Conclusion"] and "both allowed" in said["3. Allocate"]
