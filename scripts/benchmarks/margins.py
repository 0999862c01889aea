"""Twenty lines, with every method and the bootstrap, from Calculate to the close."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from playwright.sync_api import Page

from scripts.benchmarks.browsing import calculate, signed_in
from scripts.benchmarks.made_up import paid_rows
from scripts.benchmarks.measuring import Measurement
from tests.browser import follow
from tests.site.serving import serving

_LINES = 20


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "data")
        with serving(folder, "--demo") as server, signed_in(server.address, folder) as page:
            _import_lines(page)
            _set_basis(page)
            taken = [calculate(page) for _ in range(5)]
    work = f"Calculate to the close, {_LINES} correlated lines, every method, 10,000 simulations each"
    yield Measurement(work, statistics.median(taken), "s", most=3)


def _import_lines(page: Page) -> None:
    chance, rows = np.random.default_rng(1), ["Line,Accident year,Lag,Cumulative paid"]
    for line in range(_LINES):
        for row, amounts in enumerate(paid_rows(10, chance)):
            rows += [f"Class {line},{2016 + row},{lag},{paid:.0f}" for lag, paid in enumerate(amounts, 1)]
    page.get_by_role("link", name="New portfolio").click()
    page.fill("[name=name]", "Twenty lines")
    follow(page, "Start from a file")
    page.fill("[name=text]", "\n".join(rows))
    for button in ("Read", "Save", "Calculate"):
        follow(page, button)
    page.get_by_role("link", name="Submit for review").wait_for()


def _set_basis(page: Page) -> None:
    close = page.url
    follow(page, "Change the basis")
    for folded in ("The bootstrap", "Capital and variation by line"):
        page.locator("summary", has_text=folded).click()
    page.fill("[name=simulations]", "10000")
    for capital in page.get_by_label("Capital", exact=True).all():
        capital.select_option("own_risk")
    page.get_by_role("button", name="Save and set the correlation").click()
    page.fill("[name=pasted]", "\n".join("0.25\t" * row + "1" for row in range(_LINES)))
    page.get_by_role("button", name="Save and calculate").click()
    page.goto(close)
    page.get_by_role("link", name="Submit for review").wait_for()
