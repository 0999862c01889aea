"""Becker's model, with every measure, for one strategy of each kind."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

from scripts.benchmarks.measuring import Measurement, seconds
from valuation.contracts.contract import Market
from valuation.contracts.methods.distributable_earnings import DistributableEarnings

STRATEGIES = (
    {"name": "a ladder with a cap", "cap_strike": 0.09},
    {"name": "invest long", "invest": "long"},
    {"name": "a target duration", "invest": "portfolio_duration"},
)


def measure() -> Iterator[Measurement]:
    example = DistributableEarnings.checked(**DistributableEarnings.example)
    yield Measurement("Annuities, the example", _best_seconds(example), "s")
    large = example.changed(paths=10_000, years=30)
    for strategy in STRATEGIES:
        work = f"Annuities, 10,000 paths over 30 years, {strategy['name']}"
        yield Measurement(work, _best_seconds(large.changed(strategies=[strategy])), "s", most=3)
    work = "Annuities, 10,000 paths over 30 years, all three: memory allocated"
    yield Measurement(work, _megabytes(large.changed(strategies=STRATEGIES)), "MB", most=800)


def _best_seconds(contract: DistributableEarnings) -> float:
    return min(seconds(partial(contract.value, Market())) for _ in range(2))


def _megabytes(contract: DistributableEarnings) -> float:
    """At the peak. The limit leaves room within a gigabyte for the interpreter and its libraries."""
    tracemalloc.start()
    try:
        contract.value(Market())
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
