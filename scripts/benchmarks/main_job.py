"""The server's start, and Calculate to dashboard in a real browser."""

import statistics
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.benchmarks.browsing import calculate, signed_in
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
                page.wait_for_function("() => window.chartsAt")
                figures, charts = zip(*(calculate(page) for _ in range(9)), strict=True)
    work = "Calculate to dashboard, 10 × 10"
    yield Measurement(f"{work}: figures shown", statistics.median(figures), "s", most=1)
    yield Measurement(f"{work}: all charts drawn", statistics.median(charts), "s", most=1)
    yield Measurement(f"{work}: all charts drawn, slowest of nine", max(charts), "s")
