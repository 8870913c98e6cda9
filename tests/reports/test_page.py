import os

import pytest

from exdate import api
from exdate.reports.html import report_page
from tests.support.books import MARCH, TABLE, TABLE_ALONE, TABLE_FACTOR, frame
from tests.support.browser import browser_path, open_page

pytestmark = pytest.mark.skipif(
    not browser_path() and not os.environ.get("EXDATE_REQUIRE_BROWSER"),
    reason="no Chromium on the PATH, nor in EXDATE_BROWSER",
)
MARKUP = "</script><img src=x onerror=alert(1)>"


def page_for(tmp_path, before, booked):
    result = api.audit("ford-2024", factor=TABLE_FACTOR, before=frame(before), booked=frame(booked))
    (tmp_path / "report.html").write_text(report_page(result), encoding="utf-8")
    return open_page(tmp_path / "report.html")


def clients(page):
    return page.locator("#breaks > tbody > tr:not(.detail) > td:nth-child(2)").all_text_contents()


def test_filter_sort_and_open_a_break_from_the_keyboard(tmp_path):
    lost = {("XYZ", MARKUP, MARCH): 1000, ("XYZ", "Z", MARCH): 20}
    with page_for(tmp_path, TABLE | lost, TABLE_ALONE) as (page, problems):
        assert page.locator("h1").inner_text().startswith("BREAKS 3 breaks")
        page.get_by_role("button", name="Expected").press("Enter")
        assert clients(page) == ["SSF04", "Z", MARKUP]
        page.get_by_role("button", name="Expected").press("Enter")
        assert clients(page) == [MARKUP, "Z", "SSF04"]
        page.select_option("#cause", "missing")
        assert clients(page) == [MARKUP, "Z"]
        page.select_option("#cause", "")
        page.fill("#search", "abc ssf")
        assert clients(page) == ["SSF04"]
        page.locator("#breaks [aria-expanded]").press("Enter")
        assert "ranks second for the 2 contracts left" in page.locator(".detail").inner_text()
        assert [page.locator(f".detail {part}").count() for part in (".bar", ".bar.won", ".chosen + .cut")] == [5, 2, 1]
        assert (problems, page.locator("img").count()) == ([], 0)


def test_50000_breaks_are_paged_and_searchable(tmp_path):
    book = {(f"M{n % 80}", f"C{n:05}", MARCH): 100 + n % 977 for n in range(50_000)}
    with page_for(tmp_path, book, book) as (page, problems):
        page.click("#next")
        assert (page.inner_text("#count"), len(clients(page))) == ("51 to 100 of 50,000", 50)
        page.fill("#search", "C49999")
        page.click("#breaks > tbody > tr")
        assert ("C49999" in page.inner_text(".detail .chosen"), problems) == (True, [])
