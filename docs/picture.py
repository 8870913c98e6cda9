"""Make the README's picture from the demo's report. Run: make picture"""

import tempfile
from pathlib import Path

from exdate.cli.main import run
from tests.support.browser import open_page

with tempfile.TemporaryDirectory() as folder:
    run(["demo", "--out", folder])
    with open_page(Path(folder) / "report.html", width=1180, height=455) as (page, _):
        page.screenshot(path=Path(__file__).with_name("report.png"))
