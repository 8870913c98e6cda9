"""Headless Chromium, from the PATH or from EXDATE_BROWSER."""

import os
import shutil
from contextlib import contextmanager


def browser_path():
    names = (os.environ.get("EXDATE_BROWSER", "chromium"), "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def open_page(path, width=1200, height=800):
    """The page, and a list that gathers its errors and any request beyond the file itself."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=["--disable-gpu", "--disable-quic"])
        page, problems = browser.new_page(viewport={"width": width, "height": height}), []
        page.on("pageerror", problems.append)
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("request", lambda request: request.url.startswith(("file:", "data:")) or problems.append(request.url))
        page.goto(path.absolute().as_uri())
        yield page, problems
        browser.close()
