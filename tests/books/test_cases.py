import csv

import pytest

from tests.support.books import SHARED, TABLE_FACTOR, needs_shared

BOOKS = SHARED / "cases/books"
CASES = (
    list(csv.DictReader((BOOKS / "cases.tsv").read_text("utf-8").splitlines(), delimiter="\t"))
    if BOOKS.exists()
    else [{}]
)


@needs_shared
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.get("file"))
def test_each_shared_book_has_its_stated_outcome(exdate, case):
    ran = exdate("adjust", "ford-2024", "--before", BOOKS / case["file"], "--factor", TABLE_FACTOR, "--format", "csv")
    if case["outcome"] == "same":
        assert sorted(ran.out.splitlines()) == sorted((BOOKS / "expected.csv").read_text("utf-8").splitlines())
    else:
        assert (ran.code, ran.out) == (2, "")
        assert (f"line {case['names']}" if case["names"].isdigit() else case["names"]) in ran.err
