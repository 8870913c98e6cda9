import json
import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pyarrow as pa
import pytest
from pyarrow import parquet

from exdate.calculator.events import TERMS
from exdate.steps.notice_file import BUNDLED
from tests.support.books import MARCH, ROOT, TABLE, TABLE_AFTER, TABLE_ALONE, TABLE_FACTOR, pool, save
from tests.support.features import run_feature


def test_the_demo_finds_its_planted_faults_and_exits_0(exdate):
    ran = exdate("demo", "--format", "json")
    found = {(each["member"], each["cause"]) for each in ran.json["breaks"]}
    planted = {
        "ABC": "rounded-per-account",
        "DEF": "missing",
        "GHI": "not-adjusted",
        "JKL": "initial-value",
        "MNO": "unexplained",
    }
    assert (ran.code, found, list(Path().iterdir())) == (0, set(planted.items()), [])


def test_exit_codes_follow_the_verdict(audit):
    assert [
        (ran.code, ran.json["verdict"])
        for ran in (audit("--format", "json", booked=b) for b in (TABLE_AFTER, TABLE_ALONE))
    ] == [(0, "clean"), (1, "breaks")]


@pytest.mark.parametrize(
    ("notice", "more", "cause"),
    [
        ("ford-2024", "", "only an example"),
        ("ford-2024 --close 6", "", "at or above the price"),
        ("ford-2024 --factor 0", "", "above zero"),
        ("ford-2024 --factor=-1/2", "", "above zero"),
        ("ford-2024 --factor NaN", "", "not a number"),
        ("ford-2024 --close 244,36", "", "not a number"),
        (f"ford-2024 --close {'9' * 41}", "", "40 digits"),
        ("ford-2024 --close 244 --example-price", "", "not two"),
        ("ford-2024 --close 244 --close 245", "", "twice"),
        ("itv-2015 --close 47 --fx 18", "", "foreign currency"),
        ("nosuch --factor 2", "", "no notice 'nosuch'"),
        ("278 --factor 2", "", r"278/2024 (fskkr-2024) or 278/2015"),
        ("278/2015 --factor 2", "", "ITVG"),
        ("absent.feature --factor 2", "", "no such file"),
        ("ford-2024 --factor 2", "--trades absent.csv", "absent.csv: there is no such file"),
        ("ford-2024 --factor 2", "--column client=Acct", "no column for client"),
        ("ford-2024 --factor 2", "--encoding nonsense", "not known"),
        ("ford-2024 --factor 2", "--out before.csv", "is a file"),
    ],
)
def test_bad_input_exits_2_names_the_cause_and_stores_nothing(audit, notice, more, cause):
    ran = audit(*more.split(), notice=notice.split())
    assert (ran.code, ran.out, Path("exdate.db").exists()) == (2, "", False)
    assert cause in ran.err


def test_a_fault_of_our_own_is_never_exit_1(audit, monkeypatch):
    monkeypatch.delenv("EXDATE_DEBUG")
    monkeypatch.setattr("exdate.golden.expected.adjusted.route", None)
    ran = audit()
    assert (ran.code, "Traceback" in ran.err) == (2, False)


def test_the_example_price_is_flagged(audit):
    assert "the notice's example and not the real close" in audit(notice=("045/2024", "--example-price")).words


def test_the_audit_reads_its_terms_from_the_feature(audit):
    Path("mine.feature").write_text(
        (BUNDLED / "itv-2015.feature").read_text("utf-8").replace("is R1.264865", "is R10"), "utf-8"
    )
    book = pool(100, contract="18JUN15 ITVG")
    report = audit("--format", "json", before=book, booked=book, notice=("mine.feature", "--close", "50")).json
    assert (report["factor"], report["findings"][0]["code"]) == ("1.25000000000000", "notice-fails")


def test_standard_input_and_a_profile(exdate):
    Path("source.toml").write_text('decimal = "comma"\n[columns]\nclient = "Who"\n', "utf-8-sig")
    ran = exdate(
        "inspect",
        "-",
        "--profile",
        "source.toml",
        "--format",
        "json",
        process=True,
        input=f"Who;Contract;Qty\n1;{MARCH};1.000".encode(),
    )
    assert (ran.json["columns"], ran.json["rows_read"]) == (
        {"client": "Who", "contract": "Contract", "position": "Qty"},
        1,
    )


@pytest.mark.parametrize("arguments", [["--help"], ["factor", "split", "--old", "1", "--new", "2"]])
def test_light_commands_import_neither_pandas_nor_pytest(arguments):
    ran = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "exdate.cli", *arguments], capture_output=True, text=True, check=True
    )
    assert not {line.rpartition("|")[2].strip() for line in ran.stderr.splitlines()} & {"pandas", "pytest", "numpy"}


@pytest.mark.parametrize("form", ["text", "json", "junit", "markdown"])
def test_an_audit_that_makes_no_data_frame_does_not_import_pandas(audit, form):
    audit()  # so that the second run has a history
    ran = audit("--format", form, process=True, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in ran.err.splitlines()}
    assert (ran.code, "sqlite_utils.db" in imported, "pandas.core" in imported) == (1, True, False)


def test_nanoseconds_in_parquet_are_read_without_pandas(exdate):
    times = {
        name: pa.array([1_000_000_001], kind("ns")) for name, kind in (("At", pa.timestamp), ("Took", pa.duration))
    }
    for name, position in (("before", 1000), ("booked", 1014)):
        parquet.write_table(pa.table({"client": ["A"], "contract": [MARCH], "position": [position], **times}), name)
    ran = exdate("audit", "ford-2024", "--close", "244.36", "--before", "before", "--booked", "booked", process=True)
    assert ran.code == 0, ran.err


def test_factor_gives_every_published_ratio(exdate):
    for case in json.loads((ROOT / "tests/fixtures/published/ratios.json").read_bytes()):
        terms = [f"--{name}={value}" for name, value in case["terms"].items()]
        places = len(case["price_ratio"].partition(".")[2])
        assert (
            exdate("factor", case["kind"], *terms, "--places", places, "--format", "json").json["price_ratio"]
            == case["price_ratio"]
        )
        assert case["source"] in (BUNDLED.parent / "published/ratios.feature").read_text("utf-8")


def test_factor_names_the_flag_that_it_lacks(exdate):
    assert "needs --held" in exdate("factor", "rights", "--close", "9", "--new", "1").err


@pytest.mark.parametrize("kind", [*TERMS, "several-steps"])
def test_every_kind_works_through_adjust_audit_explain_and_causes(exdate, audit, kind):
    Path("new.feature").write_text(exdate("notice", "new", kind).out, "utf-8")
    notice = ["new.feature", *["--example-price"] * ("example's close" in Path("new.feature").read_text("utf-8"))]
    book = pool(700, -311, 45, contract="18MAR27 AAA CSH")
    golden = exdate("adjust", *notice, "--before", save("before.csv", book), "--format", "json").json
    right = {(each["member"], each["client"], each["contract"]): each["expected"] for each in golden["positions"]}
    assert audit("--out", "report", before=book, booked=right, notice=notice).code == 0
    assert ({"rule": golden["rules"][0]["rule"], "basis": "assumed"} in golden["rules"]) == (
        kind not in ("special-dividend", "several-steps")
    )
    untouched = audit("--format", "json", "--out", "report", before=book, booked=book, notice=notice).json["causes"]
    assert all("not-adjusted" in (each["cause"], *each["also"]) for each in untouched) and untouched
    assert (
        exdate(
            "explain", *notice, "--before", "before.csv", "--booked", "booked.csv", "--member", "ABC", "--out", "pack"
        ).code
        == 1
    )
    assert run_feature(Path("pack/dispute.feature").read_text("utf-8")) == 2
    assert exdate("evidence", "reperform", "latest").code == 0


@pytest.mark.parametrize(
    ("names", "code"), [(["right"], 0), (["right", "wrong"], 1), (["absent", "right", "wrong"], 2)]
)
def test_a_manifest_gives_one_summary_and_one_exit_code(exdate, names, code):
    Path("period").mkdir()
    for name, book in (("before", TABLE), ("right", TABLE_AFTER), ("wrong", TABLE_ALONE)):
        save(f"period/{name}.csv", book)
    entry = f'[[audit]]\nnotice = "ford-2024"\nfactor = {TABLE_FACTOR}\nbefore = "before.csv"\nbooked = "{{}}.csv"\n'
    Path("period/all.toml").write_text("".join(map(entry.format, names)), "utf-8")
    ran = exdate("audit", "--manifest", "period/all.toml", "--format", "json", "--out", "out")
    verdicts = [{"right": "clean", "wrong": "breaks", "absent": "error"}[name] for name in names]
    assert (ran.code, [each["verdict"] for each in ran.json["entries"]]) == (code, verdicts)
    assert ElementTree.parse("out/junit.xml").getroot().get("errors") == str(names.count("absent"))


@pytest.mark.parametrize(
    "text", ["", "[[audits]]", '[[audit]]\nnotice = "ford-2024"\nclse = 1', 'before = "C:\\Users"']
)
def test_a_bad_manifest_is_never_clean(exdate, text):
    Path("all.toml").write_text(text, "utf-8")
    ran = exdate("audit", "--manifest", "all.toml")
    assert (ran.code, "all.toml" in ran.err) == (2, True)
