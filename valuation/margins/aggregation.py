"""Several lines as one book: their diversified margins, and the Euler shares that go back to the lines."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.margins.capital import Ratio, StandardFormula, operational
from valuation.margins.correlation import Matrix, square_root
from valuation.margins.distributions import Distribution, Simulated
from valuation.margins.liability import Liability, padded
from valuation.margins.method import Method
from valuation.margins.percentiles import OnDistribution

_FEWEST_DRAWS, _MOST_DRAWS, _USUAL_DRAWS = 20_000, 200_000, 100_000


@dataclass(frozen=True)
class Book:
    """Without a `correlation` the lines move as one, so their margins add.

    `outcomes` is the total's distribution, where a stored result already holds it.
    """

    lines: Sequence[Liability]
    correlation: Matrix | None = None
    seed: int = 0
    outcomes: Distribution | None = None

    @cached_property
    def flows(self) -> CashFlows:
        return CashFlows.combined(line.flows for line in self.lines) if len(self.lines) > 1 else self.lines[0].flows

    @cached_property
    def best_estimate(self) -> float:
        return sum(line.best_estimate for line in self.lines)

    @property
    def diversifies(self) -> bool:
        return self.correlation is not None and any(each < 1 for row in self.correlation for each in row)

    @cached_property
    def diversified(self) -> Sequence[Liability]:
        """Each line with its share of the book's capital. Raises `NoValue` where a line has no capital."""
        if not self.diversifies:
            return self.lines
        years = max(len(line.capital) for line in self.lines)
        alone = np.array([padded(line.capital, years) for line in self.lines])
        held = alone > 1e-9 * alone.max(axis=1, keepdims=True)
        credits = np.divide(self._shares_of_capital(alone), alone, out=np.ones_like(alone), where=held)
        # A year with no capital takes the credit of the year before, in case a sensitivity gives it some.
        credits = np.take_along_axis(credits, np.maximum.accumulate(held * np.arange(years), axis=1), axis=1)
        return [replace(line, credit=credit) for line, credit in zip(self.lines, credits, strict=True)]

    def _shares_of_capital(self, alone: Floats) -> Floats:
        """Each year, √(K′ρK) by Euler shares. Ratios that are already diversified add; operational risk follows."""
        risks, reserves, added = alone.copy(), np.zeros_like(alone), np.zeros_like(alone)
        for row, line in enumerate(self.lines):
            if isinstance(basis := line.capital_basis, StandardFormula):
                risks[row] = padded(basis.underwriting(line.run_off), alone.shape[1]) * (alone[row] > 0)
                reserves[row] = padded(line.run_off, alone.shape[1]) * (alone[row] > 0)
            elif isinstance(basis, Ratio) and basis.diversified:
                risks[row], added[row] = 0.0, alone[row]
        covariances = risks * (np.array(self.correlation) @ risks)
        combined = np.sqrt(np.maximum(covariances.sum(axis=0), 0.0))
        shares = covariances / np.where(combined > 1e-7 * risks.sum(axis=0), combined, np.inf)
        volume = reserves.sum(axis=0)
        charge = operational(np.maximum((shares * (reserves > 0)).sum(axis=0), 0.0), volume)
        return shares + added + charge * reserves / np.where(volume > 0, volume, np.inf)

    def margin(self, method: Method) -> float:
        if isinstance(method, OnDistribution) and self.diversifies:
            return method.loading(self.distribution)
        return sum(self.shares(method))

    def shares(self, method: Method) -> list[float]:
        """Each line's share of the book's margin. They add up to it."""
        if not isinstance(method, OnDistribution):
            lines = self.diversified if method.family == "Cost of capital" else self.lines
            return [method.margin(line) for line in lines]
        if not self.diversifies:
            return [method.margin(line) if line.flows.amounts.any() else 0.0 for line in self.lines]
        shares = self._excesses @ method.emphasis(self._totals)
        sizes = np.array([line.distribution.sd if line.flows.amounts.any() else 0.0 for line in self.lines])
        if not sizes.any():
            return [0.0] * len(sizes)
        # Sampling leaves a little over, which goes by standard deviation.
        return (shares + (self.margin(method) - shares.sum()) * sizes / sizes.sum()).tolist()

    @cached_property
    def distribution(self) -> Distribution:
        if self.outcomes or len(self.lines) == 1:
            return self.outcomes or self.lines[0].distribution
        if self.best_estimate <= 0:
            raise NoValue("the discounted best estimate is not above zero, so it has no distribution")
        joined = "joined by a Gaussian copula" if self.diversifies else "moving as one"
        return Simulated.of(self._totals, f"the lines' distributions, {joined}")

    @cached_property
    def _excesses(self) -> Floats:
        """By line and draw, in the order of their totals: the outcome less the best estimate.

        Each line's evenly spaced quantiles are dealt out by the ranks of correlated normal draws.
        """
        varying = {row: line.distribution for row, line in enumerate(self.lines) if line.flows.amounts.any()}
        counts = [each.count for each in varying.values() if isinstance(each, Simulated)]
        draws = min(max(*counts, _FEWEST_DRAWS), _MOST_DRAWS) if counts else _USUAL_DRAWS
        ranks = _copula_ranks(self.correlation, self.seed, draws) if self.diversifies else None
        excesses = np.zeros((len(self.lines), draws))
        for row, outcomes in varying.items():
            amounts = outcomes.even_quantiles(draws)
            excesses[row, slice(None) if ranks is None else ranks[row]] = amounts - amounts.mean()
        order = excesses.sum(axis=0).argsort(kind="stable")
        for of_line in excesses:
            of_line[:] = of_line[order]
        return excesses

    @cached_property
    def _totals(self) -> Floats:
        return self.best_estimate + self._excesses.sum(axis=0)


@lru_cache(maxsize=1)
def _copula_ranks(correlation: Matrix, seed: int, draws: int) -> NDArray[np.int32]:
    """By line, the draws in the rising order of correlated normals. Gross, net and every basis share them.

    The work is done in place, since sixty lines' draws take 50 MB a copy.
    """
    normals = np.random.default_rng(seed).standard_normal((len(correlation), draws))
    root = square_root(np.array(correlation))
    for block in np.array_split(normals, 20, axis=1):
        block[:] = root @ block
    return np.array([of_line.argsort().astype(np.int32) for of_line in normals])
