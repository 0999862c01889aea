"""Many triangles from the shell, and a changed selection in the browser."""

import statistics
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.benchmarks.browsing import signed_in
from scripts.benchmarks.commands import timed
from scripts.benchmarks.made_up import TRIANGLES, many_triangles
from scripts.benchmarks.measuring import Measurement
from tests.site.serving import serving

_CLICK = """box => new Promise(done => {
  const clicked = performance.now();
  document.addEventListener("live:updated", () =>
    requestAnimationFrame(() => done(performance.now() - clicked)), {once: true});
  box.click();
})"""


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch:
        file = many_triangles(Path(scratch))
        arguments = ("value", file, "--value-column", "paid", "--cumulative", "--by", "line", "--by", "company")
        whole = statistics.median(timed(*arguments)[0] for _ in range(3))
        yield Measurement(f"{TRIANGLES} triangles with Mack and the margins, from the shell", whole, "s", most=3)
        folder = Path(scratch, "data")
        with serving(folder, "--demo") as server, signed_in(server.address, folder) as page:
            for link in ("Taylor-Ashe", "Reserve", "Change the selections"):
                page.get_by_role("link", name=link, exact=True).click()
            page.wait_for_load_state()
            delays = [box.evaluate(_CLICK) for box in page.locator(".links td input").all()[:15]]
    yield Measurement("A changed selection until the new reserve shows", statistics.median(delays), "ms", most=200)
