"""The bootstrap beside prospicio's, each on all the cores. Times are the best of several."""

from collections.abc import Iterator
from importlib.resources import files

import numpy as np

from scripts.benchmarks.commands import timed
from scripts.benchmarks.made_up import paid_rows
from scripts.benchmarks.measuring import Measurement, seconds
from scripts.benchmarks.peer import peer_seconds
from tests.examples import published, triangle
from valuation.discounting.curves import Curve
from valuation.reserving.chain_ladder import chain_ladder
from valuation.reserving.uncertainty.bootstrap import bootstrap
from valuation.reserving.uncertainty.poisson_model import poisson_model


def measure() -> Iterator[Measurement]:
    taylor_ashe = [[paid for paid in row if paid is not None] for row in published("taylor-ashe").amounts]
    large = paid_rows(40, np.random.default_rng(1))
    for name, rows, simulations in (("Taylor-Ashe", taylor_ashe, 100_000), ("40 × 40", large, 10_000)):
        ours = min(_ours(rows, simulations) for _ in range(7))
        yield from _compared(f"Bootstrap, {name} × {simulations:,}", ours, peer_seconds(rows, simulations, 5), 8)
    file = files("fairvalue_site.demo") / "taylor-ashe.csv"
    start_up = min(timed("value", file)[0] for _ in range(5))
    whole, memory = min(timed("value", file, "--simulations", 1_000_000) for _ in range(5))
    work = "A million simulations from the shell, less start-up"
    yield from _compared(work, whole - start_up, peer_seconds(taylor_ashe, 1_000_000, 2), 5)
    yield Measurement(f"{work}: memory", memory, "MB", most=500)


def _ours(rows: list[list[float]], simulations: int) -> float:
    paid = triangle(rows, first_year=1980)
    return seconds(lambda: bootstrap(poisson_model(chain_ladder(paid)), Curve.flat(0.04), "mid", simulations, 1))


def _compared(work: str, ours: float, theirs: float, least: float) -> Iterator[Measurement]:
    yield Measurement(work, ours, "s")
    yield Measurement(f"{work}: prospicio", theirs, "s")
    yield Measurement(f"{work}: times as fast", theirs / ours, "times", least=least)
