"""An insurer's extract in a real browser: upload to preview, and Calculate to the close; then ten times its lines.

EXTRACT names a CSV file whose first column is the line, in euros and sterling. Without it, one is simulated.
"""

import os
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page

from fairvalue_site.demo import simulated
from scripts.benchmarks.browsing import calculate, signed_in
from scripts.benchmarks.measuring import Measurement, seconds
from tests.browser import follow
from tests.site.serving import serving

_TIMES = 10


@dataclass(frozen=True)
class Timings:
    preview: float
    close: float
    simulated_close: float
    megabytes: float


def measure() -> Iterator[Measurement]:
    text = Path(os.environ["EXTRACT"]).read_text() if "EXTRACT" in os.environ else _simulated()
    with TemporaryDirectory() as scratch:
        with serving(folder := Path(scratch, "data"), "--demo") as server:
            server.stop()
        small, large = (_timings(folder, each) for each in (text, _repeated(text)))
    yield Measurement("Upload to preview", small.preview, "s", most=1)
    yield Measurement("Calculate to the close", small.close, "s", most=2)
    yield Measurement("Calculate to the close, 10,000 simulations each", small.simulated_close, "s")
    for work, one, many in (
        ("upload to preview", small.preview, large.preview),
        ("Calculate to the close", small.close, large.close),
        ("the same, 10,000 simulations each", small.simulated_close, large.simulated_close),
    ):
        yield Measurement(f"Ten times the lines: {work}, in {many:.1f} s", many / one, "times", most=_TIMES)
    yield Measurement("Ten times the lines: the server's most memory, with its worker", large.megabytes, "MB", most=500)


def _simulated() -> str:
    lines = [replace(line, name=f"{line.name} {region}") for region in ("north", "south") for line in simulated.LINES]
    return simulated.extract(date(2026, 3, 31), noisy=True, lines=lines)


def _repeated(text: str) -> str:
    headings, *rows = text.splitlines()
    return "\n".join([headings, *(row.replace(",", f" {copy},", 1) for copy in range(_TIMES) for row in rows)])


def _timings(folder: Path, text: str) -> Timings:
    """On a server of its own, whose memory is then this work's."""
    with serving(folder, patience=1800) as server, signed_in(server.address, folder) as page:
        page.set_default_timeout(300_000)
        preview = statistics.median(_preview(page, f"Insurer {len(text)}, {each}", text) for each in range(3))
        follow(page, "Save")
        follow(page, "Set rates and curves")
        page.get_by_label("1 GBP in EUR").fill("1.15")
        close = _close_after_saving(page)
        follow(page, "Change the basis")
        page.locator("summary", has_text="The bootstrap").click()
        page.fill("[name=simulations]", "10000")
        return Timings(preview, close, _close_after_saving(page), _most_megabytes(server.process.pid))


def _preview(page: Page, name: str, text: str) -> float:
    def upload() -> None:
        file = {"name": "extract.csv", "mimeType": "text/csv", "buffer": text.encode()}
        page.get_by_label("Choose a file").set_input_files(file)
        page.get_by_role("button", name="Save", exact=True).first.wait_for()

    page.goto("/portfolios/new/")
    page.get_by_label("Portfolio name").fill(name)
    page.get_by_label("Currency", exact=True).first.fill("EUR")
    follow(page, "Start from a file")
    page.wait_for_load_state("networkidle")
    return seconds(upload)


def _close_after_saving(page: Page) -> float:
    follow(page, "Save and calculate")
    page.get_by_role("link", name="Submit for review").wait_for()
    return statistics.median(calculate(page) for _ in range(3))


def _most_megabytes(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+) kB", status)[0]) / 1e3
