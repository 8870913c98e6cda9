"""Clean must be earned. Each control passes, is not tested, or fails, and the verdict follows."""

import random
from pathlib import Path
from xml.etree import ElementTree

import pytest

from exdate import api
from exdate.calculator import allocation
from exdate.golden.controls import arithmetic
from exdate.reports import junit
from exdate.reports.sentences import headline
from exdate.steps.phrases.registry import Mismatch
from tests.support import oracle, planted
from tests.support.books import MARCH, TABLE, TABLE_AFTER, TABLE_FACTOR, frame, notice_file, pool, save, status, write
from tests.support.features import run_feature

CLOSE = ("ford-2024", "--close", "244.36")
BOOK, RIGHT = pool(1000, -500), pool(1014, -507)  # at the notice's factor, 1.014278


def audited(before=BOOK, booked=RIGHT, notice="ford-2024", **more):
    terms = {} if {"close", "factor", "example_price"} & set(more) else {"close": "244.36"}
    books = {name: frame(book) if isinstance(book, dict) else book for name, book in (("b", before), ("k", booked))}
    return api.audit(notice, before=books["b"], booked=books["k"], **terms, **more)


@pytest.mark.parametrize(
    ("terms", "wanted"),
    [
        ({"close": "244.36"}, "passed"),
        ({"close": "244.36", "factor": "1.014278"}, "passed"),
        ({"close": "244.36", "factor": "1.0143"}, "failed"),
        ({"factor": "1.014278"}, "not-tested"),
        ({"example_price": True}, "not-tested"),
        ({"close": "4887.20"}, "failed"),  # exactly 20 times the example
        ({"close": "4887.19"}, "passed"),
        ({"close": "12.218"}, "failed"),
        ({"close": "244.36", "fx": "188.97"}, "failed"),
        ({"close": "244.36", "fx": "0.0529"}, "failed"),
        ({"close": "244.36", "fx": "25"}, "passed"),
    ],
)
def test_terms(terms, wanted):
    assert status(audited(**terms), "terms") == wanted


def test_beside_a_close_the_factor_is_not_used():
    result = audited(close="244.36", factor="2")
    assert (result.factor, len(result.breaks), result.verdict) == ("1.014278", 0, "inconclusive")


def test_terms_whose_own_scenario_fails_are_not_tested(tmp_path):
    path = Path(notice_file(tmp_path, "a split of FI, 2 new for every 1 old"))
    path.write_text(path.read_text("utf-8") + " Scenario: Wrong\n  Then the factor is 3\n", "utf-8")
    assert status(audited(BOOK, pool(2000, -1000), path, close=None), "terms") == "not-tested"


def test_an_exchange_rate_in_the_background_is_used_and_reperformed(exdate, audit, tmp_path):
    steps = "a special dividend on FI", "the special dividend is USD 1, converted to R18", "the exchange rate is 20"
    terms = (notice_file(tmp_path, *steps), "--close", "120")
    assert audit("--format", "json", before=pool(10), booked=pool(12), notice=terms).json["factor"] == "1.2"
    assert audit("--format", "json", "--fx", "24", notice=terms).json["factor"] == "1.25"
    assert exdate("evidence", "reperform", 1).code == 0


@pytest.mark.parametrize(
    ("ldt", "ex_date", "wanted"),
    [
        ("2024-02-14", "2024-02-15", "passed"),
        ("2024-02-14", None, "not-tested"),
        ("2024-02-14", "2024-02-14", "failed"),
        ("2024-02-13", None, "failed"),
    ],
)
def test_dates(ldt, ex_date, wanted):
    booked = frame(RIGHT).assign(business_date=ex_date) if ex_date else frame(RIGHT).assign(print_date="2024-03-01")
    assert status(audited(frame(BOOK).assign(business_date=ldt), booked), "dates") == wanted


@pytest.mark.parametrize(
    ("letter", "verdict"),
    [("Q", "breaks"), ("S", "breaks"), ("X", "inconclusive"), ("QN", "inconclusive"), ("NI", "clean")],
)
def test_no_letter_after_the_underlying_is_passed_over(tmp_path, letter, verdict):
    other = pool(100, contract=f"15SEP16 ELD{letter}", member="XYZ")
    notice = notice_file(tmp_path, "a split of ELD, 2 new for every 1 old")
    before, booked = (pool(size, contract="15SEP16 ELDQ") | other for size in (1, 2))
    assert audited(before, booked, notice, close=None).verdict == verdict


@pytest.mark.parametrize(
    ("lines", "wanted"),
    [
        (["contract,open_interest", f"{MARCH},500", "20MAR24 AGL CSH,7"], "passed"),
        (["contract,open_interest", f"{MARCH},501"], "failed"),
        (["contract,open_interest", f"{MARCH},500", "14JUN24 FI CSH,3"], "failed"),
        (["contract,open_interest", f"{MARCH},500", "FORD MOTOR CO JUN24,9000"], "failed"),
        (["contract,open_interest", "20MAR24 AGL CSH,7"], "failed"),
        (["member,contract,long,short", f"ABC,{MARCH},500,100", f"XYZ,{MARCH},0,400"], "passed"),
        (["member,contract,long,short", f"ABC,{MARCH},500,100", f"XYZ,{MARCH},400,0"], "failed"),
        (["member,contract,long,short", f"ABC,{MARCH},500,100"], "not-tested"),
        (["contract,open_interest", f"{MARCH},500", "As at 13 February 2024"], "failed"),
        (["contract,open_interest", f"{MARCH},500", "20MAR24 AGL CSH,n/a", "20MAR24 SOL CSH,"], "passed"),
        (["contract,volume,oi", f"{MARCH},9,500", "contract,oi,volume", f"{MARCH} DN,55,0"], "failed"),
        (["contract,oi", f"{MARCH},500", "Option,Price,Delta,Type", "20MAR24 AGL CSH 5C,1,2,3"], "passed"),
        (["share,contract,oi", f"FI,{MARCH},500", "AGL,20MAR24 AGL CSH,7", "AGL Total,,7"], "passed"),
        (["contract,expiry,open_interest", "FI CSH,2024-03-18,500", "FI CSH,2024-06-14,0"], "passed"),
        (["contract,strike,call/put,open_interest", f"{MARCH},,,500", f"{MARCH},250,C,500"], "failed"),
        (["date,contract,open_interest", f"2024-02-14,{MARCH},500"], "passed"),
        (["date,contract,open_interest", f"2023-02-14,{MARCH},500"], "failed"),
        (["date,contract,open_interest", f"2024-02-15,{MARCH},500"], "passed"),  # it may be the day of printing
        (["Trade Date,contract,open_interest", f"15/02/2024,{MARCH},500"], "failed"),
        (["Open interest as at 14 February 2024", "contract,open_interest", f"{MARCH},500"], "passed"),
        (["Open interest as at 15 February 2024", "contract,open_interest", f"{MARCH},500"], "failed"),
        (["Printed 1 March 2024", "contract,open_interest", f"{MARCH},500"], "passed"),
        (["date,contract,open_interest", f"2024-02-13,{MARCH},480", f"2024-02-14,{MARCH},500"], "passed"),
        (["date,contract,open_interest", f"2024-02-13,{MARCH},500", f"2024-02-14,{MARCH},480"], "failed"),
        (["contract,open_interest", "As at 13 Feb 2024", f"{MARCH},7", "As at 14 Feb 2024", f"{MARCH},500"], "passed"),
    ],
)
def test_completeness(tmp_path, lines, wanted):
    book = pool(500, -100) | pool(-400, member="XYZ")
    result = audited(book, oracle.adjusted(book, planted.FACTOR), open_interest=write(tmp_path / "oi.csv", *lines))
    assert (status(result, "completeness"), len(result.breaks)) == (wanted, 0)


def test_the_remedy_for_an_open_interest_date_works(exdate, tmp_path):
    book = pool(500, -500)
    files = ["--before", save(tmp_path / "b.csv", book), "--booked", save(tmp_path / "k.csv", pool(507, -507))]
    files += ["--open-interest", write(tmp_path / "oi.csv", "date,contract,open_interest", f"2023-09-01,{MARCH},500")]
    assert exdate("audit", *CLOSE, *files, "--no-db").code == 3
    assert exdate("audit", *CLOSE, *files, "--no-db", "--column", "open_interest:date=").code == 0


@pytest.mark.parametrize(
    ("lots", "cause", "control"),
    [
        (["1000,238.97", "14,0"], None, "passed"),
        (["1014,0"], None, "passed"),
        (["1014,"], None, "not-tested"),
        (["1000,0", "14,238.13"], "initial-value", "passed"),
        (["1000,238.97", "14,238.13"], "initial-value", "passed"),
        (["1001,238.97", "13,0"], "initial-value", "passed"),
        (["1014,238.13"], "initial-value", "passed"),
    ],
)
def test_initial_values_by_lot(tmp_path, lots, cause, control):
    rows = (f"ABC,SSF01,{MARCH},{lot}" for lot in lots)
    result = audited(pool(1000), write(tmp_path / "booked.csv", "member,client,contract,position,initial_value", *rows))
    assert (result.breaks["cause"].tolist(), status(result, "initial-value")) == ([cause] if cause else [], control)


@pytest.mark.parametrize("role", ["trades", "entries"])
def test_the_row_that_closes_an_expired_contract_is_no_break(role):
    expiring, closing = (pool(size, contract="14FEB24 FI CSH ANY") for size in (400, -400))
    rows = closing | (pool(14, -7) if role == "entries" else {})
    assert audited(BOOK | expiring, RIGHT, **{role: frame(rows)}).verdict == "clean"


def test_any_other_trade_in_an_expired_contract_is_a_break():
    expiring, bought = (pool(size, contract="14FEB24 FI CSH ANY") for size in (400, 7))
    assert audited(BOOK | expiring, RIGHT, trades=frame(bought)).verdict == "breaks"


def test_margin_in_an_expired_contract_is_not_passed(tmp_path):
    prices = write(tmp_path / "prices.csv", "contract,ldt_price,ex_date_price", f"{MARCH},100,100")
    before = pool(1) | pool(4, contract="14FEB24 FI CSH ANY")
    for margin, wanted in (("0", "passed"), ("150", "not-tested")):
        booked = frame(pool(1) | pool(0, contract="14FEB24 FI CSH ANY")).assign(variation_margin=["0", margin])
        assert status(audited(before, booked, prices=prices), "variation-margin") == wanted


def test_a_file_with_no_shorts_beside_one_with_shorts_was_not_understood():
    result = audited(pool(1000, -500, -1000), pool(1014, 507, 1014))
    assert (status(result, "reading"), "may not be real" in headline(result)[1]) == ("failed", True)
    assert status(audited(pool(1000, -500, -1000), pool(1014, 507, -1014)), "reading") == "passed"


def test_files_with_no_account_in_common_were_not_understood():
    assert status(audited(BOOK, pool(1014, -507, member="ABC Securities")), "reading") == "failed"


@pytest.mark.parametrize(
    ("before", "booked"), [(MARCH, f"{MARCH} Future"), (f"{MARCH} FUT", MARCH), (MARCH, f"{MARCH} (Ford)")]
)
def test_a_word_after_every_code_of_one_file_was_not_understood(before, booked):
    result = audited(pool(1000, -500, contract=before), pool(1014, -507, contract=booked))
    assert status(result, "reading") == "failed"


def test_a_book_moved_to_another_of_the_notices_contracts_was_understood():
    result = audited(BOOK, pool(1014, -507, contract=f"{MARCH} DN"))
    assert (result.verdict, status(result, "reading")) == ("breaks", "passed")


def test_beside_a_close_the_factor_does_not_replace_a_ratio(tmp_path):
    notice = notice_file(tmp_path, "a split of FI, 3 new for every 1 old")
    result = audited(pool(10), pool(20), notice, close="90", factor="2")
    assert (result.verdict, status(result, "terms")) == ("breaks", "failed")


def test_a_contract_that_expired_may_be_gone_but_not_wrong():
    expiring = pool(400, contract="14FEB24 FI CSH ANY")
    gone = audited(BOOK | expiring, RIGHT)
    assert (gone.verdict, "expired-contract" in {each.code for each in gone.findings}) == ("clean", True)
    assert audited(BOOK | expiring, RIGHT | pool(406, contract="14FEB24 FI CSH ANY")).verdict == "clean"
    assert audited(BOOK | expiring, RIGHT | pool(9, contract="14FEB24 FI CSH ANY")).verdict == "breaks"
    assert audited(BOOK | pool(400, contract="15FEB24 FI CSH ANY"), RIGHT).verdict == "breaks"


@pytest.fixture
def spoilt(monkeypatch):
    monkeypatch.setattr(allocation, "nearest", int)


def test_a_spoilt_calculator_never_exits_0(exdate, audit, request):
    assert audit(booked=TABLE_AFTER).code == 0
    request.getfixturevalue("spoilt")
    ran = audit("--format", "json", booked=TABLE_AFTER)
    assert (ran.code, ran.json["controls"][-1]["control"], ran.json["controls"][-1]["status"]) == (
        3,
        "arithmetic",
        "failed",
    )
    assert exdate("evidence", "reperform", 1).code == 1
    assert exdate("adjust", "ford-2024", "--factor", TABLE_FACTOR, "--before", "before.csv").code == 3
    assert audit("--waive", "arithmetic=Trust me", booked=TABLE_AFTER).code == 2


def test_a_large_book_reperforms_its_broken_allocations_first(monkeypatch, spoilt):
    monkeypatch.setattr(arithmetic, "POSITIONS", 7)
    # Only the table's total is rounded up, so only there can the spoilt calculator disagree.
    others = {key: 1 for n in range(40) for key in pool(1, member=f"M{n}")}
    result = audited(TABLE | others, pool(5, 6, 186, 10, 1) | others, factor=TABLE_FACTOR)
    assert (result.reperformed.positions, status(result, "arithmetic")) == (7, "failed")
    assert audited(TABLE | others, TABLE_AFTER | others, factor=TABLE_FACTOR, strict=True).reperformed.positions == 45


def test_the_verdict_follows_breaks_then_controls_then_waivers(audit):
    def code(*more, booked=RIGHT, notice=CLOSE):
        return audit(*more, before=BOOK, booked=booked, notice=notice).code

    waivers = [f"--waive={name}=None to be had" for name in ("dates", "completeness", "initial-value")]
    cents = ("ford-2024", "--close", "24436")
    assert [code(), code("--strict"), code("--strict", *waivers[1:]), code("--strict", *waivers)] == [0, 3, 3, 0]
    assert [code(booked=BOOK, notice=cents), code("--waive=terms=A test", booked=BOOK, notice=cents)] == [3, 0]
    assert code("--waive=terms=A test", notice=cents) == 1
    assert [code("--waive=dates"), code("--waive=dates= "), code("--waive=date=A typo")] == [2, 2, 2]


def test_every_report_and_the_evidence_show_the_controls(exdate, audit):
    more = ("--out", "out", "--waive", "dates=An old clock", "--entity", "Made-up Ltd", "--format", "json")
    first = audit(*more, before=BOOK, booked=BOOK, notice=("ford-2024", "--close", "24436"))
    for name in ("report.html", "summary.md", "summary.csv", "junit.xml", "report.json"):
        text = Path("out", name).read_text("utf-8")
        assert all(words in text for words in ("An old clock", "20 times larger", "--open-interest", "Made-up Ltd")), (
            name
        )
    assert ElementTree.parse("out/junit.xml").find(".//testcase[failure]").get("name") == "terms"
    assert exdate("evidence", "show", 1, "--format", "json").out == first.out
    assert exdate("evidence", "show", 1).words.startswith("INCONCLUSIVE")
    assert exdate("evidence", "reperform", 1).code == 0


def test_a_manifest_and_explain_follow_the_verdict(exdate):
    save("before.csv", BOOK), save("right.csv", RIGHT)
    entry = '[[audit]]\nnotice = "ford-2024"\nclose = "244.36"\nbefore = ["before.csv"]\nbooked = "right.csv"\n'
    waived = 'waive = { dates = "a", completeness = "b", initial-value = "c" }\n'
    for text, more, code in ((entry, [], 0), (entry, ["--strict"], 3), (f"{entry}strict = true\n{waived}", [], 0)):
        Path("all.toml").write_text(text, "utf-8")
        assert exdate("audit", "--manifest", "all.toml", *more).code == code
    files = ("--before", "before.csv", "--booked", "right.csv", "--member", "ABC")
    assert [exdate("explain", *CLOSE, *files, *more).code for more in ([], ["--strict"])] == [0, 3]


def test_a_pack_keeps_the_warnings_and_names_no_one_else(exdate):
    rows = [f"ABC,ME,{MARCH},100", f"ABC,SECRET,{MARCH},7", f"ABC,SECRET,{MARCH},7", f"abc,X,{MARCH},1"]
    write("before.csv", "member,client,contract,position", *rows)
    exdate("explain", *CLOSE, "--before", "before.csv", "--member", "ABC", "--client", "ME", "--out", "pack")
    page = Path("pack/dispute.html").read_text("utf-8")
    assert [words in page for words in ("exact duplicates", "nearly the same", "whole book", "SECRET")] == [1, 1, 1, 0]


def test_the_headline_says_what_its_value_leaves_out(audit):
    option = pool(100, contract=f"{MARCH} 80P")
    ran = audit(before=pool(1000) | option, booked=pool(1015), notice=CLOSE)
    assert "worth R238.13 gross, leaving out 1 break with no price" in ran.words


def test_one_slip_seldom_gets_a_likely_cause():
    chance, named = random.Random(1), []
    for _ in range(100):
        book = pool(*(chance.randint(1, 400) for _ in range(3)))
        booked, key = oracle.adjusted(book, planted.FACTOR), chance.choice(sorted(book))
        (cause,) = audited(book, booked | {key: booked[key] + chance.choice((-1, 1))}).causes
        named += [cause.confidence] if cause.cause != "unexplained" else []
    assert named.count("likely") <= 5 < len(named)
    book = planted.market(1, members=2)
    assert [each.confidence for each in audited(book, planted.FAULTS["truncated"](book, planted.FACTOR)).causes] == [
        "likely"
    ]


def test_junit_stays_small_and_keeps_its_counts(audit, monkeypatch):
    monkeypatch.setattr(junit, "TESTS", 50)
    book = planted.market(1)
    text = audit("--format", "junit", "--no-db", before=book, booked={}, notice=CLOSE).out
    failures = ElementTree.fromstring(text).findall(".//failure")
    assert (len(failures), sum(int(each.get("message").split()[0].replace(",", "")) for each in failures)) == (
        51,
        len(book),
    )
    assert text.count("too few") == junit.BREAKS


@pytest.mark.parametrize(("letter", "verdict"), [("S", "inconclusive"), ("D", "clean")])
def test_another_type_of_contract_on_the_notices_share(letter, verdict):
    book = pool(1, contract="18JUN15 ITVG") | pool(100, contract=f"18JUN15 ITV{letter}")
    assert audited(book, book, "itv-2015", close="47.95").verdict == verdict


def test_a_doubtful_close_is_not_approved_or_passed_as_no_breaks(exdate):
    words = ("ford-2024", "--close", "24436", "--before", save("book.csv", BOOK), "--reason", "A slip")
    assert (exdate("golden", "approve", "cents", *words).code, Path("goldens").exists()) == (2, False)
    files = [f'the positions {which} are in "book.csv"' for which in ("at the last day to trade", "booked")]
    steps = ["the notice ford-2024", "the close is R24436", *files, "the audit finds 0 breaks"]
    with pytest.raises(Mismatch, match="inconclusive"):
        run_feature("Feature: F\n Scenario: S\n" + "".join(f"  Given {step}\n" for step in steps))
    exdate("explain", *words[:5], "--booked", "book.csv", "--member", "ABC", "--out", "pack")
    assert run_feature(Path("pack/dispute.feature").read_text("utf-8")) == 2


def test_with_no_example_a_close_is_checked_against_the_settlement_price(tmp_path):
    notice = notice_file(tmp_path, "a special dividend on FI", "the special dividend is R3.40")
    prices = write(tmp_path / "prices.csv", "contract,ldt_price,ex_date_price", f"{MARCH},245.10,239.05")
    assert "prints no example" in audited(BOOK, BOOK, notice, close="24436").controls[0].detail
    assert audited(BOOK, BOOK, notice, close="24436", prices=prices).verdict == "inconclusive"


@pytest.mark.parametrize(("factor", "wanted"), [("2", "passed"), ("1", "not-tested")])
def test_a_given_factor_that_is_the_notices_own_ratio_is_proved(tmp_path, factor, wanted):
    notice = notice_file(tmp_path, "a split of FI, 2 new for every 1 old")
    assert status(audited(notice=notice, factor=factor), "terms") == wanted
