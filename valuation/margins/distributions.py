"""X, the discounted reserve as a random amount."""

import math
from functools import cache, lru_cache
from statistics import NormalDist
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from valuation.documents import Document, Floats
from valuation.reserving.uncertainty.summaries import quantiles

HIGHEST_VARIATION = 100.0

_NORMAL = NormalDist()
_EVEN_LEVELS = 1001


class Lognormal(Document):
    """`source` says in words where it came from."""

    shape: Literal["lognormal"] = "lognormal"
    source: str
    mean: float
    variation: float

    @property
    def sd(self) -> float:
        return self.mean * self.variation

    @property
    def _sigma(self) -> float:
        return math.sqrt(math.log1p(self.variation**2))

    def quantile(self, level: float) -> float:
        return self.mean * math.exp(self._sigma * (_NORMAL.inv_cdf(level) - self._sigma / 2))

    def even_quantiles(self, count: int) -> Floats:
        """At the middles of `count` equally likely parts."""
        return self.mean * np.exp(self._sigma * (_even_scores(count) - self._sigma / 2))

    def probability(self, amount: float) -> float:
        """P(X ≤ amount)."""
        if amount <= 0 or self._sigma == 0:
            return float(amount >= self.mean)
        return _NORMAL.cdf(math.log(amount / self.mean) / self._sigma + self._sigma / 2)

    def tail_mean(self, level: float) -> float:
        return self.mean * _NORMAL.cdf(self._sigma - _NORMAL.inv_cdf(level)) / (1 - level)

    def hazard_loading(self, index: float) -> float:
        """∫ (S^(1/ρ) − S) dx, by the trapezium rule over the normal score, where it is smooth and soon exact."""
        scores, log_survival = _log_survival()
        log_amounts = self._sigma * (scores - self._sigma / 2)
        gaps = np.exp(log_amounts + log_survival / index) - np.exp(log_amounts + log_survival)
        return float(self.mean * self._sigma * (scores[1] - scores[0]) * gaps.sum())

    def with_mean(self, mean: float) -> Self:
        return self.model_copy(update={"mean": mean})


@lru_cache(maxsize=2)
def _even_scores(count: int) -> Floats:
    from scipy.special import ndtri

    return ndtri((np.arange(count) + 0.5) / count)


@cache
def _log_survival() -> tuple[Floats, Floats]:
    """ln S at normal scores. scipy's `log_ndtr` would do, but every valuation would then wait for its import."""

    def log_of(score: float) -> float:
        if score < 35:
            return math.log(math.erfc(score / math.sqrt(2)) / 2)
        return -(score**2) / 2 - math.log(score * math.sqrt(2 * math.pi)) + math.log1p(3 / score**4 - 1 / score**2)

    scores = np.arange(-9, 80, 0.25)
    return scores, np.array([log_of(score) for score in scores.tolist()])


class Simulated(Document):
    """Of `count` simulations: their mean and standard deviation, and their `amounts` at each of `levels()`.

    X is linear between those, so every margin follows from the result document alone.
    """

    shape: Literal["simulated"] = "simulated"
    source: str
    mean: float
    sd: float
    count: int
    amounts: tuple[float, ...]

    @classmethod
    def of(cls, ordered: Floats, source: str) -> Self:
        amounts = quantiles(ordered, _levels(len(ordered))).tolist()
        return cls(source=source, mean=ordered.mean(), sd=ordered.std(), count=len(ordered), amounts=amounts)

    @property
    def variation(self) -> float:
        return self.sd / self.mean

    def quantile(self, level: float) -> float:
        return float(self.quantiles(level))

    def quantiles(self, levels: ArrayLike) -> Floats:
        return np.interp(np.asarray(levels, dtype=float), _levels(self.count), self.amounts)

    def even_quantiles(self, count: int) -> Floats:
        return self.quantiles((np.arange(count) + 0.5) / count)

    def probability(self, amount: float) -> float:
        return float(np.interp(amount, self.amounts, _levels(self.count)))

    def tail_mean(self, level: float) -> float:
        levels = _levels(self.count)
        above = np.append(level, levels[levels > level])
        return float(np.trapezoid(self.quantiles(above), above) / (1 - level))

    def hazard_loading(self, index: float) -> float:
        survival, power = 1 - _levels(self.count), 1 + 1 / index
        integral = survival**power / power - survival**2 / 2
        return float(np.diff(self.amounts) @ (np.diff(integral) / np.diff(survival)))

    def with_mean(self, mean: float) -> Self:
        by = mean / self.mean
        return self.model_copy(
            update={"mean": mean, "sd": self.sd * by, "amounts": tuple(by * a for a in self.amounts)}
        )


@cache
def _levels(count: int) -> Floats:
    """Every tenth of a percent; and near each end, where outliers lie, single simulations."""
    gap = 1 / (_EVEN_LEVELS - 1)
    ends = np.geomspace(1, count, 150).round() / max(count - 1, 1)
    ends = ends[ends < 5 * gap]
    return np.unique(np.concatenate((np.linspace(0, 1, _EVEN_LEVELS), ends, 1 - ends)).round(12))


Distribution = Annotated[Lognormal | Simulated, Field(discriminator="shape")]
