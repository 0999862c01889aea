"""The server's start, and Calculate to the close and its charts in a real browser."""

import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from scripts.benchmarks.browsing import calculate, open_margins, signed_in
from scripts.benchmarks.measuring import Measurement
from tests.site.serving import serving


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "data")
        with serving(folder, "--demo") as server:
            server.stop()
        started = time.perf_counter()
        with serving(folder, "--demo") as server:
            server.page("/healthz")
            yield Measurement("Second start until the server is ready", time.perf_counter() - started, "s", most=5)
            with signed_in(server.address, folder) as page:
                page.get_by_role("link", name="Taylor-Ashe").click()
                figures, charts = zip(*(_calculate_and_compare(page) for _ in range(9)), strict=True)
    yield Measurement("Calculate to the close, 10 × 10", statistics.median(figures), "s", most=1)
    yield Measurement("Margins, 10 × 10: all charts drawn", statistics.median(charts), "s", most=1)


def _calculate_and_compare(page: Page) -> tuple[float, float]:
    taken = calculate(page), open_margins(page)
    page.get_by_role("link", name="Summary").click()
    return taken
