"""The triangle grid at 120 × 120: the time from a key to the frame that shows it."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect

from scripts.benchmarks.browsing import signed_in
from scripts.benchmarks.measuring import Measurement
from tests.browser import paste
from tests.site.serving import serving

_SIZE = 120
_TIME_KEYS = """() => {
  window.delays = [];
  addEventListener("keydown", (key) => requestAnimationFrame(() => setTimeout(() =>
    delays.push(performance.now() - key.timeStamp))), true);
}"""


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "data")
        with serving(folder, "--demo") as server, signed_in(server.address, folder) as page:
            _open_large_triangle(page)
            page.evaluate(_TIME_KEYS)
            for key in ["ArrowRight", "ArrowDown", "7", "Enter"] * 25:
                page.keyboard.press(key)
                page.wait_for_timeout(60)
            delays = page.evaluate("delays")
    slow = statistics.quantiles(delays, n=20)[-1]
    yield Measurement(f"A key in a {_SIZE} × {_SIZE} grid until it shows, 95th percentile", slow, "ms", most=100)


def _open_large_triangle(page: Page) -> None:
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("link", name="New portfolio").click()
    page.fill("[name=name]", "Monthly")
    page.get_by_role("button", name="Create").click()
    expect(page.locator("#grid-selection")).not_to_be_empty()
    rows = [["Origin", *range(1, _SIZE + 1)]]
    for row in range(_SIZE):
        rows.append([f"{2010 + row // 12}-{row % 12 + 1:02}", *(1000 + 37 * age + row for age in range(_SIZE - row))])
    paste(page, "\n".join("\t".join(map(str, row)) for row in rows))
    expect(page.locator("#grid-message")).to_contain_text(f"Read {_SIZE} origins")
