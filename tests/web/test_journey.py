"""The whole job in Chromium, as an auditor does it. EXDATE_SHOTS names a folder for a screenshot of each step."""

import csv
import io
import os
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.support import saving
from tests.support.books import HEADER, MARCH, ROOT
from tests.support.browser import needs_browser, open_served, serving
from tests.support.notices import pdf

pytestmark = needs_browser
expect.set_options(timeout=15_000)

# At the Ford notice's own close of 244.36 its factor is 1.014278. ABC's 1,070 become 1,085.28, so 1,085. Whole parts
# (1,014 + 30 + 40) leave one, for the highest fraction: C3's 0.571. XYZ's 5,000 become 5,071 and 3,000 become 3,043.
BEFORE = [
    ("Member", "Client", "Contract", "Position"),
    ("ABC", "C1", MARCH, 1000),
    ("", "C2", MARCH, 30),
    ("", "C3", MARCH, 40),
    ("XYZ", "D1", MARCH, 5000),
    ("", "D2", MARCH, -3000),
    *((f"M{n}", "E1", MARCH, 1_000_000 * n) for n in range(1, 9)),
]
# The contract left over went to C2 instead. The clients are in a column that no heading gives away.
BOOKED = [
    ("Member", "Ref", "Contract", "Position"),
    ("ABC", "C1", MARCH, 1014),
    ("ABC", "C2", MARCH, 31),
    ("ABC", "C3", MARCH, 40),
    ("XYZ", "D1", MARCH, 5071),
    ("XYZ", "D2", MARCH, -3043),
    *((f"M{n}", "E1", MARCH, 1_014_278 * n) for n in range(1, 9)),
]
OPEN_INTEREST = [("member", "contract", "long", "short"), ("ABC", MARCH, 1070, 0), ("XYZ", MARCH, 5000, 3000)]
OPEN_INTEREST += [(f"M{n}", MARCH, 1_000_000 * n, 0) for n in range(1, 9)]


@pytest.fixture
def page(tmp_path):
    (tmp_path / "temporary").mkdir()
    with (
        serving(tmp_path, TMPDIR=str(tmp_path / "temporary")) as address,
        open_served(address) as (page, problems),
    ):
        yield page
        # Chromium logs each form that is sent back with its error.
        assert [each for each in problems if "status of 422" not in str(each)] == []
        assert list((tmp_path / "temporary").iterdir()) == []


def at(page, heading, shot=None):
    expect(page.locator("h1")).to_contain_text(heading)
    page.wait_for_load_state()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    if shot and (folder := os.environ.get("EXDATE_SHOTS")):
        page.screenshot(path=Path(folder) / f"{shot}.png")


def upload(page, field, name, content, sent=True):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    if sent:
        with page.expect_navigation():
            page.set_input_files(f"input[name={field}]", file)
    else:
        page.set_input_files(f"input[name={field}]", file)


def click(page, words):
    page.get_by_role("button", name=words).or_(page.get_by_role("link", name=words)).first.click()


def fetch(page, words):
    with page.expect_download() as download:
        click(page, words)
    return Path(download.value.path()).read_bytes()


def test_from_the_notice_to_the_sign_off(page, tmp_path):
    at(page, "Which notice", "01-notice")
    click(page, "Ford")
    at(page, "Add the position files", "02-files")
    click(page, "Continue")
    expect(page.locator("#before .error")).to_contain_text("Add the positions")
    upload(page, "before", "ldt.xlsx", saving.workbook({"Cover": [["Prepared by operations"]], "Book": BEFORE}))
    expect(page.locator("#before tbody tr").nth(2)).to_have_text(f"ABCC3{MARCH}40")
    expect(page.locator("#before dl")).to_contain_text("sheet 'Cover'")
    upload(page, "booked", "ex-date.csv", saving.delimited(BOOKED))
    expect(page.locator("#booked .tag")).to_have_text("not read")
    at(page, "Add the position files", "03-ambiguous")
    page.locator("#booked").get_by_label("Client", exact=True).select_option(label="2. Ref")
    page.locator("#booked").get_by_label("Keep as a profile").fill("Back office")
    at(page, "Add the position files", "04-choosing")
    click(page, "Read it again")
    expect(page.locator("#booked .tag")).to_have_text("understood")
    assert 'client = "Ref"' in (tmp_path / "exdate-profiles/Back office.toml").read_text("utf-8")
    at(page, "Add the position files", "05-understood")
    click(page, "Continue")

    at(page, "Enter the close")
    page.get_by_label("Prepared by").fill("Preparer")
    page.get_by_label("Whose books").fill("Made-up Securities")
    page.get_by_label("Close of FI").fill("244,36")
    click(page, "Run the audit")
    expect(page.locator("#close-error")).to_contain_text("is not a number")
    expect(page.get_by_label("Close of FI")).to_be_focused()
    expect(page.get_by_label("Whose books")).to_have_value("Made-up Securities")
    at(page, "Enter the close", "06-close-error")
    page.get_by_label("Close of FI").fill("144.36")
    click(page, "Run the audit")
    at(page, "3 controls are not yet proved", "07-wrong-close")
    expect(page.locator(".warning")).to_contain_text("Check the close")
    page.locator("#dates").get_by_label("waive").fill("Agreed to the export log")
    click(page, "Change the close")
    page.get_by_label("Close of FI").fill("244.36")
    expect(page.locator("#working")).to_contain_text("241.53 / 238.13 = 1.014278")
    at(page, "Enter the close", "08-working")
    click(page, "Run the audit")

    at(page, "3 controls are not yet proved")
    assert not (tmp_path / "exdate.db").exists()
    upload(page, "open_interest", "interest.csv", saving.delimited(OPEN_INTEREST), sent=False)
    page.locator("#initial-value").get_by_label("waive").fill("Tested with the cash")
    at(page, "3 controls", "09-controls")
    click(page, "Run and store")

    at(page, "BREAKS 2 breaks in 13 positions", "10-result")
    expect(page.locator(".summary")).to_contain_text(re.compile(r"dates: waived.*completeness: passed", re.DOTALL))
    assert "Made-up Securities" in str(list(openpyxl.load_workbook(io.BytesIO(fetch(page, "Workpaper"))).active.values))
    corrections = csv.DictReader(io.StringIO(fetch(page, "Corrections").decode("utf-8-sig")))
    assert {row["client"]: row["position"] for row in corrections} == {"C2": "-1", "C3": "1"}
    page.get_by_label("Client (optional)").fill("C9")
    click(page, "Download the pack")
    expect(page.locator("#client-error")).to_contain_text("no position")
    at(page, "BREAKS", "11-pack-error")
    for client in ("C3", "C2"):
        page.get_by_label("Search").fill(client)
        with page.expect_navigation():
            page.keyboard.press("Enter")
        expect(page.locator("#list tbody tr")).to_have_count(1)
        at(page, "BREAKS", "12-breaks")
        click(page, f"ABC / {client}")
        at(page, f"ABC / {client}", "13-break")
        expect(page.locator(".chosen th")).to_have_text(client)
        pack = zipfile.ZipFile(io.BytesIO(fetch(page, "For this client"))).read("dispute.html").decode()
        assert f"client {client}" in pack and ">C1<" not in pack and "XYZ" not in pack
        page.get_by_label("Why it may stand").fill("The clients agreed to it")
        click(page, "Accept the break")
        expect(page.locator("#by-error")).to_contain_text("Enter your name")
        page.get_by_label("Your name").fill("Manager")
        click(page, "Accept the break")
        expect(page.locator(".news")).to_contain_text("Accepted by Manager: The clients agreed to it")
        click(page, "Back to the breaks")
        expect(page.locator("#list tbody tr")).to_contain_text([re.compile(f"{client}.*accepted since", re.DOTALL)])

    click(page, "Run again")
    expect(page.get_by_label("Close of FI")).to_have_value("244.36")
    click(page, "Run the audit")
    expect(page.locator("#dates").get_by_label("waive")).to_have_value("Agreed to the export log")
    click(page, "Run and store")
    at(page, "No break is open, but 2 stand accepted", "14-clean")
    click(page, "Review and sign off")
    page.get_by_label("Reviewer's name").fill("preparer")
    page.get_by_label("What was reviewed").fill("Both acceptances")
    click(page, "Sign off")
    expect(page.locator("#by-error")).to_contain_text("cannot review it")
    at(page, "CLEAN", "15-review")
    page.get_by_label("Reviewer's name").fill("Reviewer")
    click(page, "Sign off")
    expect(page.locator(".news")).to_contain_text("Both acceptances")
    click(page, "Re-perform it now")
    expect(page.get_by_text("Reproduced from the stored files")).to_be_visible()
    at(page, "CLEAN", "16-signed")
    click(page, "Earlier runs")
    at(page, "Earlier runs", "17-runs")
    expect(page.locator("tbody tr")).to_contain_text([re.compile(r"Run 4.*clean.*Reviewer", re.DOTALL), "Run 1"])


def tab_to(page, words):
    """Forward with Tab alone, to the first control with these words. It must then be in plain view."""
    page.wait_for_load_state()
    for _ in range(80):
        page.keyboard.press("Tab")
        said = page.evaluate("(e = document.activeElement).ariaLabel || (e.labels?.[0] ?? e).innerText")
        if words in said and page.evaluate("document.activeElement != document.body"):
            box = page.locator(":focus").bounding_box()
            middle = [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]
            assert page.evaluate("at => document.activeElement.contains(document.elementFromPoint(...at))", middle)
            return
    pytest.fail(f"Tab never reaches {words!r}")


def enter(page, words):
    tab_to(page, words)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_the_demo_by_keyboard_alone_leaves_the_real_evidence_untouched(page, tmp_path):
    enter(page, "Try the demo")
    at(page, "BREAKS", "20-demo")
    enter(page, " / ")
    at(page, " / ", "21-demo-break")
    tab_to(page, "Why it may stand")
    page.keyboard.type("Known")
    tab_to(page, "Your name")
    page.keyboard.type("Manager\n")
    expect(page.locator(".news")).to_contain_text("Accepted by Manager")
    enter(page, "Review")
    tab_to(page, "Reviewer's name")
    page.keyboard.type("Reviewer\n")
    expect(page.locator(".news")).to_contain_text("Signed off by Reviewer")
    assert [path.name for path in tmp_path.glob("*.db")] == ["exdate-demo.db"]


def test_a_pdf_is_drafted_its_gap_filled_and_its_files_given_by_keyboard(page, tmp_path):
    # Playwright starts to catch the dialog only some time after it is first asked to, and a key does not wait for that.
    page.on("filechooser", lambda chooser: None)
    text = (ROOT / "examples/notice.txt").read_text("utf-8") + "\nHolders in Namibia receive half as many.\n"
    upload(page, "notice", "not a notice.pdf", b"%PDF-1.7 and no more")
    expect(page.locator("#notice-error")).to_contain_text("not a notice.pdf")
    upload(page, "notice", "Notice 999.pdf", pdf(text))
    at(page, "Check the terms against the notice", "30-terms")
    expect(page.locator(".source .marked")).to_contain_text("Namibia")
    expect(page.locator(".gap input")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator(".gap .error")).to_contain_text("Replace ???")
    page.locator(".gap input").fill("half of it")
    page.keyboard.press("Enter")
    expect(page.locator(".error:visible")).to_contain_text("not worded as a term")
    at(page, "Check the terms", "31-terms-error")
    page.locator("[aria-invalid]").fill("")
    click(page, "Edit the whole feature")
    expect(page.locator("textarea")).to_have_value(re.compile(r"the special dividend is R4\.00"))
    at(page, "Check the terms", "32-feature")
    click(page, "Use these terms")

    at(page, "Add the position files")
    for role, position in (("before", 1000), ("booked", 1033)):  # at the notice's own 1.032653
        (tmp_path / "book.csv").write_bytes(saving.delimited([HEADER, ("ABC", "C1", "18MAR27 EXM CSH", position)]))
        tab_to(page, "Drop the file")
        with page.expect_file_chooser() as chooser:
            page.keyboard.press("Space")
        with page.expect_navigation():
            chooser.value.set_files(tmp_path / "book.csv")
        expect(page.locator(f"#{role} .tag")).to_have_text("understood")
    enter(page, "Continue")
    expect(page.get_by_label("Close of EXM")).to_be_focused()
    page.keyboard.type("127.50\n")
    at(page, "not yet proved")
    enter(page, "Run and store")
    at(page, "INCONCLUSIVE 1 position checked, and no break", "33-inconclusive")
    page.go_back()
    at(page, "Enter the close", "34-back")
    expect(page.locator(".news")).to_contain_text("stored as run 1")


def test_markup_stays_text_and_an_oversized_file_is_not_sent(page, tmp_path):
    markup = '"><img src=x onerror=alert(1)>'
    with (tmp_path / "huge.pdf").open("wb") as file:
        file.truncate(10 * 2**20 + 1)
    page.set_input_files("input[name=notice]", tmp_path / "huge.pdf")
    expect(page.locator("#notice-error")).to_contain_text("limit of 10 MiB")
    click(page, "Distell")
    rows = [(*HEADER, markup), (markup, markup, "21JUN18 DSTQ", 10, "")]
    upload(page, "before", f"{markup}.csv", saving.delimited(rows))
    upload(page, "booked", "booked.csv", saving.delimited([HEADER, (markup, markup, "21JUN18 DGHQ", 9)]))
    expect(page.locator("#before td").first).to_have_text(markup)
    assert page.locator("img").count() == 0
    click(page, "Continue")
    at(page, "This notice needs no close", "40-ratio")
    page.get_by_label("Prepared by").fill(markup)
    page.get_by_label("Strict").uncheck()
    click(page, "Run the audit")
    at(page, "BREAKS 1 break")
    for link, heading in ((f"{markup} / ", markup), ("Review", "BREAKS"), ("Earlier runs", "Earlier runs")):
        assert (page.locator("img").count(), markup in page.inner_text("main")) == (0, True)
        click(page, link)
        at(page, heading)
    assert (page.locator("img").count(), markup in page.inner_text("main")) == (0, True)
