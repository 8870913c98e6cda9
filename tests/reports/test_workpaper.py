"""What the workpaper holds as it is saved. Its formulas are recalculated in test_workpaper_formulas.py."""

import hashlib
import re
import zipfile
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pypdf
import pytest
from openpyxl.utils.escape import unescape

from exdate import api
from exdate.golden.controls.control import Control, ControlName, Engagement, Status
from exdate.reports import workpaper
from exdate.reports.workpaper import live, write_workpaper
from tests.support.books import MARCH, TABLE, TABLE_AFTER, TABLE_ALONE, TABLE_FACTOR, frame, pool
from tests.support.oracle import adjusted
from tests.support.spreadsheet import by_account, converted, named, needs_office, records, typed_over, values

PATH = "out/workpaper.xlsx"
FORD = "1.014278"
MEMBERS = {key: size for n in range(30) for key, size in pool(100 + n, 35, 70, -9, member=f"M{n:02}").items()}


@pytest.fixture
def written(tmp_path):
    def write(audit=None, **changes):
        write_workpaper(replace(audit or audited(), **changes), tmp_path / "workpaper.xlsx")
        return tmp_path / "workpaper.xlsx"

    return write


def audited(before=TABLE, booked=TABLE_ALONE, **pricing):
    return api.audit("ford-2024", before=frame(before), booked=frame(booked), **(pricing or {"factor": TABLE_FACTOR}))


def cover(path):
    return {label: text for label, text in values(path)["Cover"].values if text}


def test_the_released_sheets_and_columns_stay(written):
    workbook = values(written())
    assert workbook.sheetnames == [
        *("Cover", "Summary", "Breaks", "Tie-out", "Factor", "Allocations", "Recalculation", "Inputs")
    ]
    assert list(records(workbook["Recalculation"])[3].items())[:17] == [
        *{"Member": "ABC", "Client": "SSF04", "Contract": MARCH, "Step": 1, "Position": 9}.items(),
        *{"Factor": 1.04537205082, "Exact share": 9.408348, "Whole part": 9, "Rank": 2, "Left over": 1}.items(),
        *{"Allocated": 10, "Tie": "no", "New contract": MARCH, "Traded": 0, "Expected": 10, "Booked": 9}.items(),
        ("Difference", -1),
    ]
    assert [(row["Position"], row["New total"], row["Left over"]) for row in records(workbook["Allocations"])] == [
        (298, 312, 2)
    ]
    for sheet in workbook:
        assert (sheet.freeze_panes, sheet.print_title_rows, sheet.page_setup.paperSize) == ("A2", "$1:$1", 9)
        assert bool(sheet.auto_filter.ref) == (sheet.title not in ("Cover", "Factor"))


def test_the_cover_is_filled_from_the_evidence(audit, exdate):
    audit("--by", "Preparer", notice=("ford-2024", "--close", "244.36"))
    assert exdate("evidence", "sign-off", "1", "--by", "Reviewer", "--note", "Seen").code == 0
    exdate("evidence", "show", "1", "--out", "out")
    said = cover(PATH)
    assert (said["Last day to trade"], said["Ex-date"]) == ("Wednesday 14 February 2024", "Thursday 15 February 2024")
    assert re.fullmatch(r"Preparer, \d{4}-\d\d-\d\d at \d\d:\d\d UTC", said["Prepared by"])
    assert re.match(r"Reviewer, \d{4}-\d\d-\d\d.*\nSeen", said["Reviewed by"])
    assert hashlib.sha256(Path("booked.csv").read_bytes()).hexdigest() in said["Booked file"]
    assert "045/2024" in said["Notice"] and "member-then-client" in said["Assumed"]
    assert said["Conclusion"].startswith("Not every position") and said["Result"].startswith("BREAKS")
    assert named(values(PATH), "Close_price").value == 244.36


def test_the_cover_gives_each_control_and_waiver_or_says_that_none_was_recorded(written):
    clean = audited(booked=TABLE_AFTER)
    controls = [
        Control(ControlName.DATES, Status.WAIVED, "Agreed by letter."),
        Control(ControlName.READING, Status.PASSED, "All."),
    ]
    said = cover(written(clean, controls=controls, engagement=Engagement(entity="ABC & Co", reference="C-4")))
    assert (said["Entity"], said["Reference"], said["Dates"]) == ("ABC & Co", "C-4", "Waived. Agreed by letter.")
    assert "Controls waived: dates." in said["Conclusion"]
    assert "Controls were not recorded" in cover(written(clean, controls=[]))["Conclusion"]


@pytest.mark.parametrize(
    ("pricing", "standard"),
    [
        ({"close": "244.36"}, "the notice"),
        ({"factor": FORD}, "the factor given"),
        ({"example_price": True}, "the notice's example close"),
    ],
)
def test_the_conclusion_names_what_the_positions_were_held_to(written, pricing, standard):
    said = cover(written(audited(booked=adjusted(TABLE, FORD), **pricing)))["Conclusion"]
    assert said.startswith(f"The positions tested were booked as {standard} requires.")
    assert ("at the real close was not tested" in said) == ("close" not in pricing)


def test_breaks_found_at_a_close_in_cents_are_not_laid_at_the_books_door(written):
    booked = adjusted(TABLE, FORD)
    assert "own files or terms are in doubt" in cover(written(audited(booked=booked, close="24436")))["Conclusion"]
    assert "in doubt" not in cover(written(audited(booked=TABLE, close="244.36")))["Conclusion"]


def test_the_cover_says_who_accepted_a_break_and_why(audit, exdate):
    audit("--by", "Preparer")
    reason = ("--reason", "Agreed by letter", "--by", "Manager")
    assert exdate("evidence", "accept", "1", "--member", "ABC", "--client", "SSF04", *reason).code == 0
    audit("--by", "Preparer", "--out", "out")
    said = cover(PATH)
    assert said["Accepted"].startswith("1 break: Agreed by letter (Manager, ")
    assert "Breaks recalculated, with those accepted" in said


def test_the_procedure_says_when_entries_stood_for_the_booked_file(written):
    entries = frame(pool(0, 0, 8, 1, 5)).assign(price="0")
    said = cover(written(api.audit("ford-2024", before=frame(TABLE), entries=entries, factor=TABLE_FACTOR)))
    assert "its position before plus its entries" in said["4. Compare"]


def test_rows_make_room_for_long_names(written):
    book = {("M", "A pension fund with a name that takes three lines of a column", MARCH): 100, ("M", "B", MARCH): 100}
    workbook = values(written(audited(book, book)))
    for name in ("Breaks", "Recalculation"):
        assert [workbook[name].row_dimensions[row].height for row in (2, 3)] == [36, 12]


def test_positions_of_a_million_print_on_one_page_across(written):
    book = pool(-(10**6), 35, 35, 10**6, contract=f"{MARCH} DN")
    workbook = values(written(audited(book, adjusted(book, FORD), close="244.36")))
    assert workbook["Recalculation"].page_setup.fitToWidth == 1


def test_the_count_is_exdates_where_a_break_is_not_a_difference(written):
    booked = frame(TABLE_ALONE | pool(5, 6, 187)).assign(initial_value=["0", "0", "12.5", "0", "3"])
    audit = api.audit("ford-2024", before=frame(TABLE), booked=booked, factor=TABLE_FACTOR)
    workbook = openpyxl.load_workbook(written(audit))
    rows = records(workbook["Recalculation"])
    assert [(row["Break"], row["Note"]) for row in rows if row["Note"]] == [(1, "other fault")] * 2
    assert named(values(written(audit)), "Breaks_recalculated").value == 3
    # A difference that the audit does not list as a break is one whose tie it could not decide.
    undecided = values(written(break_rows=audited().break_rows.take(slice(0)), causes=[]))
    assert named(undecided, "Breaks_recalculated").value == 0
    assert records(undecided["Recalculation"])[3]["Note"] == "tie undecided"


def test_entries_that_miss_the_booked_position_are_a_break_at_any_close(written):
    entries = frame(pool(0, 0, 8, 1, 5)).assign(price="0")
    audit = api.audit("ford-2024", before=frame(TABLE), booked=frame(TABLE_ALONE), entries=entries, factor=TABLE_FACTOR)
    assert [row["Note"] for row in records(values(written(audit))["Recalculation"])] == [
        *[None] * 3,
        "other fault",
        None,
    ]


def test_users_text_is_never_a_formula_and_comes_back_whole(written):
    codes = ["=1+1", "+A1", "_x0041_", "a\x01b", "<&>\"'", "{row}", "007", "1e3", "\U0001f600", "x" * 300]
    book = {("=MEMBER", code, MARCH): 100 for code in codes}
    entity = '=HYPERLINK("x") &P ' + "&" * 300
    path = written(audited(book, book), engagement=Engagement(entity=entity))
    workbook = openpyxl.load_workbook(path)
    for name in ("Breaks", "Recalculation"):
        assert {(unescape(cell.value), cell.data_type) for cell in workbook[name]["B"][1:]} == {(c, "s") for c in codes}
    assert cover(path)["Entity"] == entity
    with zipfile.ZipFile(path) as package:
        parts = [ElementTree.fromstring(package.read(name)) for name in package.namelist()]
    assert not any(re.search("HYPERLINK|MEMBER", each.text) for part in parts for each in part.iterfind(".//{*}f"))
    headers = [each.text for part in parts for each in part.iterfind(".//{*}oddHeader")]
    assert len(headers) == 8 and all(len(each) <= 255 and "&&P" in each for each in headers)


def test_only_functions_of_excel_2016_are_used_and_ranks_stay_within_an_allocation(written):
    workbook = openpyxl.load_workbook(written(audited(MEMBERS, MEMBERS, close="244.36")))
    formulas = [cell.value for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"]
    assert set(re.findall(r"([A-Z.]+)\(", " ".join(formulas))) <= {
        *("ABS", "AND", "CHOOSE", "COUNTIF", "COUNTIFS", "GCD", "IF", "INT", "ISERROR", "LARGE", "MAX", "MEDIAN"),
        *("MIN", "MOD", "NA", "OR", "ROUND", "ROWS", "SIGN", "SUM", "SUMPRODUCT"),
    }
    ranks = " ".join(row["Rank"] for row in records(workbook["Recalculation"]))
    assert {int(last) - int(first) + 1 for first, last in re.findall(r"\$(\d+):\w\$(\d+)", ranks)} == {1, 3}


def test_no_row_of_a_large_allocation_reads_all_the_others(written):
    book = pool(*range(1, 502))
    path = written(audited(book, book, close="244.36"))
    rows = records(openpyxl.load_workbook(path)["Recalculation"])
    assert all(row["Left over"].startswith("=") and isinstance(row["Rank"], int) for row in rows)
    assert not any("COUNT" in str(cell) for row in rows for cell in row.values())
    assert "Rank is exdate's value" in cover(path)["To re-perform"]


@pytest.mark.parametrize(
    ("before", "factor", "formulas"),
    [(TABLE | pool(10**14 + 1, member="BIG"), "10.5", 5), (TABLE, "1.0453720508212345678", 0)],
)
def test_figures_past_excels_digits_are_values_and_lose_nothing(written, before, factor, formulas):
    path = written(audited(before, before, factor=factor))
    expected = by_account(values(path), "Expected")
    assert {account: int(position) for account, position in expected.items()} == adjusted(before, factor)
    assert list(by_account(values(path), "Same as exdate").values()) == ["yes"] * formulas + ["value"] * (
        len(before) - formulas
    )
    assert "more digits than Excel" in cover(path)["To re-perform"]


@pytest.fixture
def long_book(written, monkeypatch):
    """Longer than the limit for formulas, and than a sheet."""
    monkeypatch.setattr(live, "LIVE_POSITIONS", 20)
    monkeypatch.setattr(live, "SAMPLE_POSITIONS", 8)
    monkeypatch.setattr(workpaper, "SHEET_ROWS", 51)
    return lambda booked: written(audited(MEMBERS, booked, close="244.36"))


def test_a_long_book_keeps_formulas_for_its_breaks_and_a_sample(long_book):
    path = long_book(adjusted(MEMBERS, FORD) | pool(1, member="M17") | pool(1, member="M29"))
    workbook = openpyxl.load_workbook(path)
    rows = [row for n in ("", " 2", " 3") for row in records(workbook[f"Recalculation{n}"])]
    assert sorted((row["Member"], row["Client"], MARCH) for row in rows) == sorted(MEMBERS)
    worked = [row["Member"] for row in rows if str(row["Expected"]).startswith("=")]
    assert (
        len(worked) == 16 and {"M17", "M29"} < set(worked) and {row["Same as exdate"] for row in rows[16:]} == {"value"}
    )
    assert "The first 16 of the 120 rows" in cover(path)["To re-perform"]
    assert "every allocation with a break" in cover(path)["To re-perform"]
    assert "Only 16 of the 120 rows are formulas" in cover(path)["Recalculation"]


def test_no_agreement_is_claimed_where_no_position_is_a_formula(written, monkeypatch):
    monkeypatch.setattr(live, "LIVE_POSITIONS", 4)
    said = cover(written())
    assert said["Recalculation"] == "No position is worked by formulas, so the count is exdate's."
    assert "over 4 positions are allocated together" in said["To re-perform"] and "sample" not in said["To re-perform"]
    assert "(Allocations)" not in said["3. Allocate"]


@needs_office
def test_breaks_are_counted_over_all_the_sheets_of_a_long_book(long_book, tmp_path):
    path = long_book(dict.fromkeys(MEMBERS, 1))
    assert [values(path)[name].max_row for name in ("Breaks", "Breaks 2", "Breaks 3")] == [51, 51, 21]
    assert "as many of the allocations with a break as fit" in cover(path)["To re-perform"]
    [worked] = converted([typed_over(path, tmp_path / "copy.xlsx")], tmp_path)
    assert named(values(worked), "Breaks_recalculated").value == 120


@needs_office
@pytest.mark.parametrize("member", ["M", "A member whose name is far too long for one column"])
def test_it_prints_on_a4_with_its_headings_and_no_small_type(written, tmp_path, member):
    book = {(member + code, member + client, MARCH): size for (code, client, _), size in MEMBERS.items()}
    [pdf] = converted([written(audited(book, book, close="244.36"))], tmp_path, "pdf")
    sizes, texts = set(), []

    def measure(text, page_matrix, text_matrix, font, size):
        if text.strip():
            sizes.add(size * page_matrix[0] * text_matrix[0])

    for page in pypdf.PdfReader(pdf).pages:
        assert sorted(round(side) for side in page.mediabox[2:]) == [595, 842]
        texts.append(page.extract_text(visitor_text=measure))
    continued = [text for text in texts if "Recalculation, page" in text]
    assert len(continued) > 1 and all("Client" in text and member[:8] in text for text in continued)
    assert min(sizes) >= 7 and not any("###" in text for text in texts)
