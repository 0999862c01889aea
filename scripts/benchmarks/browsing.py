"""Chromium, signed in to a demo that `fairvalue serve` is serving."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Locator, Page, sync_playwright

from tests.browser import find_chromium

# Notes the first frames that hold a finished close and all of a page's charts, by the browser's own clock.
_WATCH = """
(function watch() {
  if (document.querySelector("#close .stages")) window.figuresAt ??= Date.now();
  const charts = [...document.querySelectorAll("[data-chart]")].filter((chart) => chart.checkVisibility());
  if (charts.length && charts.every((chart) => chart.querySelector(".trace"))) window.chartsAt = Date.now();
  else if (!window.figuresAt) requestAnimationFrame(watch);
})();
"""
_PRESS = "control => (setTimeout(() => control.click()), Date.now())"


@contextmanager
def signed_in(address: str, folder: Path, role: str = "actuary") -> Iterator[Page]:
    account = json.loads((folder / "demo-accounts.json").read_text())[role]
    with sync_playwright() as playwright, TemporaryDirectory() as profile:
        # With a profile, as a user has: without one, Chromium keeps no compiled scripts between pages.
        browser = playwright.chromium.launch_persistent_context(
            profile, executable_path=find_chromium(), base_url=address, viewport={"width": 1280, "height": 900}
        )
        page = browser.new_page()
        page.add_init_script(_WATCH)
        page.goto("/")
        page.fill("[name=username]", account["username"])
        page.fill("[name=password]", account["password"])
        with page.expect_navigation():
            page.keyboard.press("Enter")
        yield page
        browser.close()


def calculate(page: Page) -> float:
    """Press Calculate on the close. Seconds from the press until the new figures show."""
    return _seconds_until(page, page.locator("form[action$='/calculate/'] button"), "figuresAt")


def open_margins(page: Page) -> float:
    """From the close. Seconds until every chart is drawn."""
    return _seconds_until(page, page.get_by_role("link", name="Margins", exact=True), "chartsAt")


def _seconds_until(page: Page, control: Locator, moment: str) -> float:
    page.wait_for_timeout(500)  # The last page's own work is not this one's.
    with page.expect_navigation(wait_until="commit"):
        pressed = control.first.evaluate(_PRESS)
    return (page.wait_for_function(f"() => window.{moment}", polling=50).json_value() - pressed) / 1000
