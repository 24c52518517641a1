"""A headless Chromium for the tests of pages. Import `open_page` and `browser` as fixtures."""

import os
import shutil

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--no-first-run"]


def missing(reason):
    if os.environ.get("CI", "").lower() == "true":
        pytest.fail(f"{reason}, and CI must run the browser tests")
    pytest.skip(f"{reason}: the browser tests did not run")


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        missing("playwright is not installed")
    program = next(filter(None, map(shutil.which, NAMES)), None)
    if program is None:
        missing("there is no chromium or chrome on PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=program, args=OFFLINE)
        yield launched
        launched.close()


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens HTML from a file. The test fails on a console error, a dialog or any other request."""
    context = browser.new_context(offline=True, reduced_motion="reduce")
    faults, path = [], tmp_path / "page.html"
    page = context.new_page()
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda asked: asked.url == path.as_uri() or faults.append(asked.url))

    def open_html(html):
        path.write_bytes(html)
        page.goto(path.as_uri())
        settle(page)
        return page

    yield open_html
    context.close()
    assert faults == []


def settle(page):
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")
