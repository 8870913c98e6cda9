"""The record says nothing false."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from tests.support.books import MARCH, TABLE, TABLE_AFTER, TABLE_ALONE, frame, pool, save, write

FORD = ("ford-2024", "--close", "244.36")
JUNE = pool(1, contract="14JUN24 FI CSH")
ACCEPT = ("evidence", "accept", 1, "--client", "SSF04", "--reason", "Agreed")


def resolved(ran):
    return [each["client"] for each in ran.json["evidence"]["resolved"]]


def test_a_rerun_resolves_only_what_it_covered(audit):
    audit(before=TABLE | JUNE, booked=TABLE_ALONE | JUNE)
    assert resolved(audit("--format", "json", before=JUNE, booked=JUNE)) == []
    (again,) = audit("--format", "json").json["breaks"]
    assert (again["status"], again["first_run"]) == ("open", 1)
    assert resolved(audit("--format", "json", booked=TABLE_AFTER)) == ["SSF04"]
    assert resolved(audit("--format", "json", booked=TABLE_AFTER)) == []
    assert audit("--format", "json").json["breaks"][0]["status"] == "new"


def test_a_run_that_proves_its_book_incomplete_resolves_nothing(audit):
    audit(before=pool(30, 29), booked=pool(30, 29), notice=FORD)
    interest = write("oi.csv", "member,contract,long,short", f"ABC,{MARCH},59,0")
    ran = audit("--open-interest", interest, "--format", "json", before=pool(30), booked=pool(30), notice=FORD)
    assert (ran.code, resolved(ran)) == (3, [])


def test_a_mistyped_close_lapses_no_acceptance(exdate, audit):
    books = {"before": pool(1000, 2000), "booked": pool(1014, 2030)}
    audit(**books, notice=FORD)
    assert exdate("evidence", "accept", 1, "--client", "SSF02", "--reason", "Agreed").code == 0
    assert audit(**books, notice=("ford-2024", "--close", "24436")).code == 1
    assert audit(**books, notice=FORD).code == 0


def test_two_entities_with_no_member_column_share_no_break(exdate):
    def run(entity, booked):
        files = [
            write(f"{n}.csv", "client,contract,position", f"A,{MARCH},{n}", f"B,{MARCH},-1") for n in (1000, booked)
        ]
        return exdate(
            "audit", *FORD, "--before", files[0], "--booked", files[1], "--entity", entity, "--format", "json"
        )

    run("Ash", 1020)
    assert resolved(run("Elm", 1014)) == []
    assert exdate("evidence", "accept", 1, "--client", "A", "--reason", "Agreed").code == 0
    assert (run("Elm", 1020).code, run("", 1020).code, run("Ash", 1020).code) == (1, 1, 0)


def test_a_factor_that_no_close_gives_resolves_nothing(audit):
    books = {"before": pool(1000, 2000), "booked": pool(1000, 2000)}
    audit(**books, notice=FORD)
    assert resolved(audit("--format", "json", **books, notice=("ford-2024", "--factor", "1"))) == []


def test_leaving_a_column_out_neither_resolves_a_break_nor_lapses_its_acceptance(exdate):
    def run(*booked):
        before = write("before.csv", "member,client,contract,position", f"M,A,{MARCH},1000", f"M,B,{MARCH},-1")
        header = (
            "member,client,contract,position,initial_value" if len(booked) > 1 else "member,client,contract,position"
        )
        rows = [f"M,A,{MARCH},{','.join(booked)}", f"M,B,{MARCH},-1{',0' if len(booked) > 1 else ''}"]
        return exdate("audit", *FORD, "--before", before, "--booked", write("k.csv", header, *rows), "--format", "json")

    run("1020", "235")
    assert resolved(run("1014")) == []
    assert exdate("evidence", "accept", 1, "--client", "A", "--reason", "Agreed").code == 0
    assert (run("1020").code, run("1020", "235").code, run("1020", "236").code) == (0, 0, 1)


def test_a_break_that_is_resolved_cannot_be_accepted(exdate, audit):
    audit(), audit(booked=TABLE_AFTER)
    ran = exdate(*ACCEPT)
    assert (ran.code, "Run 2 resolved" in ran.err) == (2, True)


def test_a_row_that_should_not_be_there_is_resolved_by_removing_it(audit):
    audit(booked=TABLE_AFTER | pool(3, member="XYZ"))
    assert resolved(audit("--format", "json", before=JUNE, booked=JUNE)) == []
    assert resolved(audit("--format", "json", booked=TABLE_AFTER)) == ["SSF01"]


@pytest.mark.parametrize(("acceptor", "unreviewed"), [("Preparer", True), ("Manager", False)])
def test_a_preparers_own_acceptance_is_unreviewed_until_signed_off(exdate, audit, acceptor, unreviewed):
    audit("--by", "preparer"), exdate("evidence", "sign-off", 1, "--by", "reviewer"), exdate(*ACCEPT, "--by", acceptor)
    ran = audit("--by", "preparer")
    assert (ran.code, "unreviewed" in ran.words.partition("Rows:")[0]) == (0, unreviewed)
    assert ("unreviewed" in exdate("evidence", "list").out) == unreviewed
    exdate("evidence", "sign-off", 4, "--by", "reviewer")
    assert exdate("evidence", "show", 4, "--format", "json").json["breaks"][0]["unreviewed"] is False


def test_a_sign_off_states_and_stores_what_stood(exdate, audit):
    audit("--by", "preparer")
    words = exdate("evidence", "sign-off", 1, "--by", "reviewer").words
    assert all(each in words for each in ("1 open break", "terms (not-tested)", "ABC / SSF04"))
    (stored,) = exdate("evidence", "show", 1, "--format", "json").json["evidence"]["sign_offs"]
    unpassed = ["terms", "dates", "completeness", "initial-value"]
    assert (stored["open_breaks"], [each["control"] for each in stored["controls"]]) == (1, unpassed)


def test_a_locked_database_says_so_and_gives_up(audit, monkeypatch, caplog):
    audit()
    monkeypatch.setenv("EXDATE_WAIT", "2")
    with closing(sqlite3.connect("exdate.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        ran = audit(process=True)
    assert (ran.code, "Waiting for up to 2 seconds" in ran.err, "Nothing was stored" in ran.err) == (2, True, True)


@pytest.mark.parametrize(
    ("where", "words"),
    [("golden.store.evidence.run_tables", "Nothing was stored"), ("cli.auditing.print_audit", "stored: record 1 in")],
)
def test_ctrl_c_says_whether_the_run_was_stored(audit, monkeypatch, where, words):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(f"exdate.{where}", interrupt)
    ran = audit()
    assert (ran.code, words in ran.err) == (130, True)


def test_reperforming_never_looks_at_the_disk(exdate):
    with closing(sqlite3.connect("book.db")) as db:
        frame(TABLE).to_sql("positions", db, index=False)
    files = ("--before", "book.db", "--booked", save("booked.csv", TABLE))
    assert exdate("audit", "ford-2024", "--factor", "1.001", *files).code == 0
    Path("book.db-wal").write_bytes(b"later changes")
    assert exdate("evidence", "reperform", 1).code == 0


def test_several_files_are_each_stored_and_named_in_a_break(exdate):
    other = pool(100, member="XYZ")
    files = [
        "--before",
        save("a.csv", TABLE),
        "--before",
        save("x.csv", other),
        "--booked",
        save("k.csv", TABLE | other),
    ]
    first = exdate("audit", "ford-2024", "--factor", "1.006", *files, "--format", "json")
    assert [each["name"] for each in first.json["inputs"]["before"]["files"]] == ["a.csv", "x.csv"]
    assert first.json["breaks"][-1]["places"] == "x.csv, line 2; k.csv, line 7"
    assert exdate("evidence", "show", 1, "--format", "json").out == first.out
    assert exdate("evidence", "reperform", 1).code == 0


def test_a_rerun_that_proves_nothing_resolves_nothing(exdate, audit):
    books = {"before": pool(1000), "booked": pool(1000)}
    audit(**books, notice=("ford-2024", "--close", "244.36"))
    assert resolved(audit("--format", "json", **books, notice=("ford-2024", "--close", "24436"))) == []


def test_a_wrong_value_is_resolved_only_by_a_run_that_read_the_values(exdate):
    def rerun(**columns):
        frame(pool(1014)).assign(**columns).to_csv("booked.csv", index=False)
        files = ("--before", save("before.csv", pool(1000)), "--booked", "booked.csv")
        return resolved(exdate("audit", "ford-2024", "--close", "244.36", *files, "--format", "json"))

    assert [rerun(initial_value="238"), rerun(), rerun(initial_value="0")] == [[], [], ["SSF01"]]
