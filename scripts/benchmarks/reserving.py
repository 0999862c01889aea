"""Many triangles from the shell, and a changed selection in the browser.

TRIANGLES may name a long table with the columns line, company and paid, to use in place of made-up triangles.
"""

import os
import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from scripts.benchmarks.browsing import signed_in
from scripts.benchmarks.commands import timed
from scripts.benchmarks.made_up import paid_rows
from scripts.benchmarks.measuring import Measurement
from tests.site.serving import serving

_TRIANGLES = 779
_CLICK = """box => new Promise(done => {
  const clicked = performance.now();
  document.addEventListener("live:updated", () =>
    requestAnimationFrame(() => done(performance.now() - clicked)), {once: true});
  box.click();
})"""


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        file = os.environ.get("TRIANGLES") or _made_up(Path(scratch, "triangles.csv"))
        arguments = ("value", file, "--value-column", "paid", "--cumulative", "--by", "line", "--by", "company")
        whole = statistics.median(timed(*arguments)[0] for _ in range(3))
        yield Measurement(f"{_TRIANGLES} triangles with Mack and the margins, from the shell", whole, "s", most=3)
        folder = Path(scratch, "data")
        with serving(folder, "--demo") as server, signed_in(server.address, folder) as page:
            for link in ("Taylor-Ashe", "Reserve", "Change the selections"):
                page.get_by_role("link", name=link, exact=True).click()
            page.wait_for_load_state()
            delays = [box.evaluate(_CLICK) for box in page.locator(".links td input").all()[:15]]
    yield Measurement("A changed selection until the new reserve shows", statistics.median(delays), "ms", most=200)


def _made_up(file: Path) -> Path:
    chance = np.random.default_rng(1)
    with file.open("w") as out:
        out.write("line,company,accident_year,development_lag,paid\n")
        for number in range(_TRIANGLES):
            for row, amounts in enumerate(paid_rows(10, chance)):
                cells = enumerate(amounts, 1)
                out.writelines(f"line {number % 6},C{number},{1988 + row},{lag},{paid:.0f}\n" for lag, paid in cells)
    return file
