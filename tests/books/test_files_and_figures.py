"""Several files, journals, the optional columns, the side files and `inspect`."""

import sqlite3
from contextlib import closing
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from exdate.books.figures import read_open_interest, read_prices
from exdate.books.reader import Stored, read_book
from exdate.calculator import ExdateError
from tests.support.books import MARCH, ROOT
from tests.support.printing import ford
from tests.support.statements import content, held, positions, read

TRADES = "Trade Id,Client,Contract,Side,Qty,Price,Status"


@pytest.fixture
def folder(tmp_path):
    (folder := tmp_path / "books [ldt]").mkdir()
    (folder / "a.csv").write_bytes(content("HH|A,1,@,5"))
    (folder / "b.xlsx").write_bytes(content({"One": "HH|B,1,@,6", "Two": "Title|HH|C,1,@,7"}))
    (folder / "~$b.xlsx").write_bytes(b"the lock of an open workbook")
    return folder


def test_a_list_a_folder_a_wildcard_and_the_stored_files_are_the_same_book(folder):
    book = read_book([folder / "a.csv", folder / "b.xlsx"])
    assert held(book) == positions("A,1,@,5|B,1,@,6|C,1,@,7")
    for same in (folder, str(folder / "*"), list(book.files)):
        assert (held(read_book(same)), read_book(same).sources) == (held(book), book.sources)
    last = book.take(np.array([2]))
    assert (held(last), last.place(0)) == (positions("C,1,@,7"), f"{folder / 'b.xlsx'}, sheet 'Two', line 3")


def test_the_same_file_twice_is_refused(folder):
    (folder / "copy.csv").write_bytes((folder / "a.csv").read_bytes())
    for files in (folder, [folder / "a.csv"] * 2):
        with pytest.raises(ExdateError, match="count twice"):
            read_book(files)


def test_a_file_that_only_its_name_calls_short_is_not_read_as_long():
    files = [Stored("longs.csv", content("HH|A,1,@,5")), Stored("my_shorts.csv", content("HH|A,2,@,6"))]
    assert [each.place for each in read_book(files).unread] == ["my_shorts.csv, line 2"]


def test_the_limit_is_on_the_sum_of_the_files(folder, monkeypatch):
    monkeypatch.setattr("exdate.books.limits.FILE_BYTES", (folder / "b.xlsx").stat().st_size)
    with pytest.raises(ExdateError, match="with the files before it"):
        read_book(folder)


def test_pending_changes_are_found_behind_a_link_but_not_beside_a_stored_file(tmp_path):
    with closing(sqlite3.connect(database := tmp_path / "book.db")) as db:
        db.executescript(
            f"CREATE TABLE book (client, contract, qty); INSERT INTO book VALUES ('1', '{MARCH}', 5);"
            "PRAGMA journal_mode = WAL; UPDATE book SET qty = 6"
        )
        try:
            (link := tmp_path / "link.db").symlink_to(database)
        except OSError:
            pytest.skip("this account may not make links")
        with pytest.raises(ExdateError, match=r"book\.db-wal"):
            read_book(link)
        assert read_book(Stored(str(database), database.read_bytes())).position.tolist() == [5]


def test_a_journal_has_prices_and_marks():
    text = (
        "Client,Contract,Side,Qty,Price,Narrative|1,@,Buy,5,238.10,Before the corporate "
        "action|2,@,SLD,6,0.00,Corp Action"
    )
    book = read(text, "trades")
    assert (book.position.tolist(), book.price.column().to_pylist()) == ([5, -6], ["238.1", "0"])
    assert book.corporate_action.tolist() == [False, True]
    assert (read(text).price, read(text).corporate_action) == (None, None)
    assert len(read("Client,Contract,Side,Qty", "entries").position) == 0


@pytest.mark.parametrize("kind", ["Transfer", "Give-up", "Option exercise", "ASSIGNMENT"])
def test_a_movement_of_another_kind_has_no_price_of_zero(kind):
    text = f"Client,Contract,Qty,Price,Type|1,@,5,0,{kind}|2,@,5,0,|3,@,5,9,{kind}|4,@,5,MKT,"
    text += "|5,@,1,0,Corp action transfer"
    assert read(text, "trades").price.column().to_pylist() == ["", "0", "9", "", "0"]


def test_a_booked_file_may_be_priced_at_zero_if_the_before_file_is():
    text = "Client,Contract,Side,Qty,Price|1,@,Sell,5,0.00"
    wanted = replace(ford("booked"), dealt_at_zero=read(text).dealt_at_zero)
    assert read_book(Stored("booked", content(text)), wanted=wanted).position.tolist() == [-5]
    assert not read(text.replace("0.00", "238")).dealt_at_zero


@pytest.mark.parametrize(
    ("text", "expected", "stops"),
    [
        ("Qty,Trade Status|1,@,5,Partially Filled|2,@,6,Filled", [5, 6], False),
        ("Qty,Status|1,@,5,Partially Filled|2,@,6,Filled", [5, 6], True),
        ("Qty,Position After,Cum Qty|1,@,5,105,5|1,@,6,111,11", [5, 6], False),
        ("Qty,Cum Qty|1,@,5,3", [5], True),
        ("Qty,Done|1,@,5,3", [5], True),
        ("Qty,Leaves Qty|1,@,5,3", [5], True),
        ("Qty,Order Qty,Leaves Qty|1,@,5,8,3", [5], False),
        ("Qty,Cxl|1,@,5,|2,@,6,X", [5], False),
        ("Qty,Remarks|1,@,5,Cancelled by the exchange", [5], True),
        ("Qty,Remarks|1,@,5,Replaces a cancelled order", [5], False),
        ("Qty|Wednesday 14 February 2024|1,@,5|Thursday 15 February 2024|2,@,6", [6], False),
        ("Qty,Deal No,Fill No|1,@,5,1,1|1,@,5,1,2", [5, 5], False),
        ("Qty,Trade ID|1,@,5,1.23457E+15|1,@,5,1.23457E+15", [5, 5], False),
        ("Qty,Trade ID,Dealer|1,@,5,1,JB|1,@,5,1,TK", [5, 5], True),
        ("Qty,Trade ID,Row|1,@,5,1,1|1,@,5,1,2", [5], False),
        ("Qty,Executed At|1,@,5,2024-02-14 10:00|2,@,6,2024-02-15 10:00", [6], False),
        ("Qty,Time|1,@,5,09:30|2,@,6,10:00", [5, 6], False),
        ("Qty,Time in force|1,@,5,Good till cancelled", [5], False),
        ("Qty,Status|1,@,5,Filled|2,@,6,Unfilled", [5], False),
        ("Qty,Status|1,@,9,Done|1,@,5,Cancelled|1,@,-5,Reversal", [9], False),
        ("Qty,Created|1,@,5,2024-02-14 10:00|2,@,6,2024-02-15 10:00", [5, 6], True),
        ("Qty,Level|1,@,5,Order|1,@,5,Execution", [5, 5], True),
        ("Qty,Status|1,@,5,Filled|1,@,6,Open", [5, 6], True),
        ("Filled Qty,Order ID,Status|1,@,2,O1,Partially Filled|1,@,5,O1,Filled", [2, 5], True),
        ("Qty,Status|1,@,5,Matched|1,@,-5,Cancel", [5], True),
        ("Traded,Position|1,@,5,105", [5], False),
        ("Qty|1,@,7E+00|2,@,0E+00", [7, 0], False),
    ],
)
def test_what_was_dealt_on_the_day(text, expected, stops):
    book = read(f"Client,Contract,{text}", "trades")
    assert (book.position.tolist(), bool(book.unread)) == (expected, stops)


def test_a_journal_is_no_booked_file_but_a_statement_with_sides_is():
    with pytest.raises(ExdateError, match="--entries"):
        read("Client,Contract,Side,Qty,Price|1,@,Buy,5,0.00", "booked")
    for price in ("Price|1,@,Sell,5,238.13", "Avg Price|1,@,Sell,5,0"):
        assert read(f"Client,Contract,Side,Qty,{price}", "booked").position.tolist() == [-5]


@pytest.mark.parametrize(
    ("rows", "role", "expected", "stops"),
    [
        ("T1,1,@,B,5,238,Done|T1,2,@,S,5,238,Done", "trades", [5, -5], False),
        ("T1,1,@,B,5,238,Done|T1,1,@,B,5,238,Done", "trades", [5], False),
        ("T1,1,@,B,5,0,Done|T1,1,@,B,5,0,Done", "entries", [5, 5], True),
        ("T1,1,@,B,5,238,Done|T1,1,@,B,6,238,Done", "trades", [5, 6], True),
        ("T1,1,@,B,5,238,Done|T2,1,@,B,6,238,Cancelled", "trades", [5], False),
        ("T1,1,@,B,5,238,Done|T1,1,@,B,5,238,Cancelled", "trades", [5], True),
        ("T1,1,@,B,5,238,Done|T2,1,@,B,6,238,X", "trades", [5, 6], True),
    ],
)
def test_which_trades_count(rows, role, expected, stops):
    book = read(f"{TRADES}|{rows}", role)
    assert (book.position.tolist(), bool(book.unread)) == (expected, stops)


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("Qty,Time|1,@,5,10:15:00|1,@,6,9:05:12 AM", [5, 6]),
        ("Qty,Txn Date|1,@,5,2024-02-14|1,@,6,2024-02-15", [6]),
        ("Qty,Trade Date|1,@,5,2024-02-14|2,@,4,|1,@,6,2024-02-15|2,@,7,", [6, 7]),
        ("Side,Qty|1,@,Buy,10|1,@,Sell,4|Total buys,,,10|Total sells,,,4", [10, -4]),
        ("Qty,Order Qty,Status|1,@,10,15,Partially filled", [10]),
    ],
)
def test_an_ordinary_trades_file_is_read(statement, expected):
    book = read(f"Client,Contract,{statement}", "trades")
    assert (book.position.tolist(), book.unread) == (expected, ())


def test_sizes_and_margin_are_exact_and_an_unreadable_cell_is_blank():
    book = read('HH,Variation Margin,Lot Size|A,1,@,5,"(1,234.50)",100.00|A,2,@,5,,100', "booked")
    assert (book.variation_margin.column().to_pylist(), book.contract_size.texts) == (["-1234.5", ""], ["100"])
    book = read("HH,Contract Size|A,1,@,5,n/a|A,2,@,5,100")
    assert book.contract_size.column().to_pylist() == ["", "100"]
    assert [each.code for each in book.findings] == ["unreadable-column"]
    book = read("HH,VM|A,1,@,5,n/a|A,1,@,2,7|A,2,@,5,9", "booked", columns={"variation_margin": "VM"})
    assert book.variation_margin.column().to_pylist() == ["", "", "9"]
    assert read("HH,VM,Var Margin|A,1,@,5,1,2", "booked").variation_margin.texts == [""]
    with pytest.raises(ExdateError, match="line 2, column Size"):
        read("HH,Size|A,1,@,5,n/a", columns={"contract_size": "Size"})


def side_file(text):
    return Stored("side.csv", content(text))


def test_open_interest_of_the_market_or_of_a_member():
    (row,) = read_open_interest(side_file('At LDT|Contract Code,Open Interest|18Mar24 fi csh,"1,800"|Total,1800')).rows
    assert (row.member, row.contract, row.long, row.short, row.line) == (None, MARCH, 1800, 1800, 3)
    (row,) = read_open_interest(side_file("member,contract,long,short|A,@,,-6")).rows
    assert (row.member, row.long, row.short) == ("A", 0, 6)


def test_every_sheet_of_a_side_file_is_read_or_listed():
    sheets = {"Futures": "Contract,OI|@,5", "Notes": "See the JSE", "Far": "Contract,OI|&,6"}
    interest = read_open_interest(side_file(sheets))
    assert ([row.long for row in interest.rows], interest.source.sheets) == ([5, 6], ["Futures", "Far"])
    assert interest.source.set_aside == ["sheet 'Notes': it has no such header"]
    days = {"13 Feb 2024": "Contract,OI|@,5", "14 Feb 2024": "Contract,OI|@,6"}
    assert [row.long for row in read_open_interest(side_file(days), wanted=ford("before")).rows] == [6]


def test_prices_in_a_decimal_comma_with_a_blank():
    (row,) = read_prices(side_file("contract;ldt_price;ex_date_price|@;;1 239,05|@;;1239,050")).rows
    assert (row.ldt_price, row.ex_date_price) == (None, Fraction("1239.05"))


@pytest.mark.parametrize(
    ("reader", "text", "cause"),
    [
        (read_open_interest, "contract,open_interest|@,5|@,6", "lines 2 and 3.*twice"),
        (read_open_interest, "contract,open_interest|@,", "line 2.*blank"),
        (read_open_interest, "contract,open_interest|@,1,800", "line 2.*more cells"),
        (read_open_interest, "contract,open_interest|@,5|&,6|Total,12", "line 4.*add up to 11"),
        (read_open_interest, {"A": "contract,oi|@,5", "B": "Code,Price,Open Int|&,1,6"}, "'B', line 2.*do not know"),
        (read_open_interest, "contract,oi,,Option,Option OI|@,5,,&,6", "line 2.*do not know"),
        (read_open_interest, "contract,size|@,1", "no header.*contract,open_interest"),
        (read_prices, "contract,ldt_price,ex_date_price|@,245,#N/A", "line 2.*not a price"),
        (read_prices, "contract;ldt_price;ex_date_price|@;1,245;1,239", "line 2.*--decimal"),
    ],
)
def test_a_bad_side_file_is_refused(reader, text, cause):
    with pytest.raises(ExdateError, match=cause):
        reader(side_file(text))


def test_inspect_shows_the_layout_the_positions_and_all_that_was_left_out(exdate):
    statements = ROOT / "tests/fixtures/statements"
    shown = exdate("inspect", statements / "account-sections-before.csv").words
    for text in ("Layout clients in headings", f"A102 {MARCH} 186", "lines 7, 14, 21, 27: cash", "Dated 2024-02-14"):
        assert text in shown
    assert "client=Office+Account" in exdate("inspect", statements / "branch-before.csv").words
    data = exdate(
        "inspect", statements / "two-days.csv", "--notice", "ford-2024", "--as", "booked", "--format", "json"
    ).json
    assert (data["positions"][0]["position"], data["skipped"]) == (107, {"another day": list(range(2, 14))})
