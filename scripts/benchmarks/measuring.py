import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    work: str
    figure: float
    unit: str
    most: float | None = None
    least: float | None = None

    @property
    def holds(self) -> bool:
        return (self.most is None or self.figure <= self.most) and (self.least is None or self.figure >= self.least)

    def __str__(self) -> str:
        sides = (("at most", self.most), ("at least", self.least))
        limits = [f"{side} {limit:g}" for side, limit in sides if limit is not None]
        verdict = f"{'ok' if self.holds else 'MISSED'} ({', '.join(limits)})" if limits else ""
        return f"{self.work:<76} {self.figure:>9.3f} {self.unit:<6} {verdict}"


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def median_seconds(work: Callable[[], object], times: int = 5) -> float:
    return statistics.median(seconds(work) for _ in range(times))
