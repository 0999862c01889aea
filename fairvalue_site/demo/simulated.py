"""A simulated insurer's quarterly extract, for the demo, the tests and the benchmarks.

Each accident year earns its premium evenly, and each quarter's claims settle on one pattern. Without noise, the
unpaid claims are therefore known exactly. A later extract repeats an earlier one's diagonals.
"""

import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from valuation.documents import Floats
from valuation.periods import last_day, months_ended

FIRST_YEAR = 2018
LOSS_RATIO = 0.7
HEADINGS = (
    "Line of business,Currency,Basis,Accident year,Valuation date,Paid,Incurred,Reported claim count,Earned premium"
)

_PREMIUM_GROWTH = 1.04
_QUARTERS_TO_SETTLE = 24
_QUARTERS_KEPT = 120
_AVERAGE_CLAIM = 4_000
# With noise, a quarter's payments have a variance of this share of the ultimate, times their mean.
_DISPERSION = 0.002


@dataclass(frozen=True)
class SimulatedLine:
    """`premium` is the first year's. A quarter later, `unpaid_decay` of what was unpaid is still unpaid."""

    name: str
    currency: str
    premium: float
    unpaid_decay: float
    retention: float

    def premium_of(self, year: int) -> float:
        return self.premium * _PREMIUM_GROWTH ** (year - FIRST_YEAR)

    def retention_of(self, year: int) -> float:
        """The quota share is renewed each year, on other terms."""
        return self.retention + 0.04 * (year % 3)


LINES = (
    SimulatedLine("Motor liability", "EUR", 80e6, unpaid_decay=0.86, retention=0.75),
    SimulatedLine("Property", "EUR", 60e6, unpaid_decay=0.62, retention=0.65),
    SimulatedLine("UK motor", "GBP", 20e6, unpaid_decay=0.80, retention=0.80),
)


def extract(as_at: date, noisy: bool = False, lines: Sequence[SimulatedLine] = LINES) -> str:
    """The CSV file: cumulative amounts by accident year, at every quarter-end up to `as_at`."""
    years = range(FIRST_YEAR, as_at.year + 1)
    rows = (row for line in lines for year in years for row in _rows(line, year, as_at, noisy))
    return "\n".join([HEADINGS, *rows]) + "\n"


def unpaid(line: str, as_at: date, net: bool = False) -> float:
    """Without noise, what is still to pay on the claims incurred by `as_at`, in the named line's currency."""
    (found,) = (each for each in LINES if each.name == line)
    unpaid_share = _earned() - _developed(found.unpaid_decay)
    return sum(
        LOSS_RATIO
        * found.premium_of(year)
        * unpaid_share[_age(year, as_at) - 1]
        * (found.retention_of(year) if net else 1)
        for year in range(FIRST_YEAR, as_at.year + 1)
    )


def _rows(line: SimulatedLine, year: int, as_at: date, noisy: bool) -> Iterator[str]:
    ultimate = LOSS_RATIO * line.premium_of(year)
    paid, incurred, reported = (ultimate * shares for shares in _shares(line, year, noisy))
    premium = line.premium_of(year) * _earned()
    for quarter in range(_age(year, as_at)):
        day, count = last_day(months_ended(date(year, 3, 31)) + 3 * quarter), reported[quarter] / _AVERAGE_CLAIM
        for basis, share in (("Gross", 1.0), ("Net", line.retention_of(year))):
            claims = f"{share * paid[quarter]:.2f},{share * incurred[quarter]:.2f},{count:.0f}"
            yield f"{line.name},{line.currency},{basis},{year},{day},{claims},{share * premium[quarter]:.2f}"


def _shares(line: SimulatedLine, year: int, noisy: bool) -> tuple[Floats, Floats, Floats]:
    """Paid, incurred and reported by each quarter's end, as shares of the year's expected claims."""
    paid, incurred, reported = (_developed(line.unpaid_decay**speed) for speed in (1, 3, 6))
    if not noisy:
        return paid, incurred, reported
    random = np.random.default_rng([zlib.crc32(line.name.encode()), year])
    payments = random.gamma(np.maximum(np.diff(paid, prepend=0), 0) / _DISPERSION, _DISPERSION)
    case_reserves = (incurred - paid) * random.lognormal(0, 0.04, _QUARTERS_KEPT)
    level = random.lognormal(0, 0.05)
    return level * payments.cumsum(), level * (payments.cumsum() + case_reserves), level * reported


def _developed(decay: float) -> Floats:
    """The share of a year's claims developed by each quarter's end: the mean over its four accident quarters."""
    quarters = np.arange(1, _QUARTERS_KEPT + 1)[:, None] - np.arange(4)
    shares = (1 - decay ** np.clip(quarters, 0, _QUARTERS_TO_SETTLE)) / (1 - decay**_QUARTERS_TO_SETTLE)
    return shares.mean(axis=1)


def _earned() -> Floats:
    return np.minimum(np.arange(1, _QUARTERS_KEPT + 1) / 4, 1)


def _age(year: int, as_at: date) -> int:
    """In quarters."""
    return (months_ended(as_at) - months_ended(date(year - 1, 12, 31))) // 3
