"""A line's payments with all that a margin method may ask about them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.formatting import listed
from valuation.margins.capital import CapitalBasis, Ratio
from valuation.margins.distributions import Distribution


@dataclass(frozen=True)
class Liability:
    """`spread` is the reference company's target return over risk-free. `illiquidity` is part of the curve's premium.

    `outcomes` is X, or why there is none. `credit` is the share of each year's capital that diversification leaves.
    A `foreign` line has been converted from another currency.
    """

    flows: CashFlows
    curve: Curve
    capital_basis: CapitalBasis
    spread: float
    outcomes: Distribution | str = "no distribution is given"
    yearly_errors: tuple[float, ...] | None = None
    fixed_factor: float | None = None
    illiquidity: float = 0.0
    net: bool = False
    credit: Floats | float = 1.0
    foreign: bool = False

    @cached_property
    def spots(self) -> Floats:
        return self.curve.spot(self.flows.times)

    @cached_property
    def run_off(self) -> Floats:
        """DBE_t for t = 0, 1, 2…"""
        return self.flows.run_off(self.curve)

    @cached_property
    def best_estimate(self) -> float:
        return float(self.run_off[0])

    def value_at(self, spread: float) -> float:
        """The payments discounted at the spot rates plus `spread`."""
        growth = 1 + self.spots + spread
        if growth.min(initial=1) <= 0:
            raise NoValue("the interest rate with its spread is −100% or below")
        return float(self.flows.amounts @ growth**-self.flows.times)

    @cached_property
    def capital(self) -> Floats:
        """K_t, for at least as long as the payments last. Raises `NoValue` where its basis gives none."""
        held = self.capital_basis.held(self.run_off, self.yearly_errors)
        years = max(len(held), len(self.run_off))
        credit = padded(self.credit, years, self.credit[-1]) if isinstance(self.credit, np.ndarray) else self.credit
        return np.where(padded(self.run_off, years) < 0, 0.0, padded(held, years) * credit)

    @cached_property
    def discount(self) -> Floats:
        """d(t) for t = 0, 1, 2… to the end of the last year in which capital is held."""
        return self.curve.discount(np.arange(len(self.capital) + 1))

    @cached_property
    def capital_ratio(self) -> float:
        """k, which is K_0/DBE where the basis is not a ratio."""
        if self.best_estimate > 0:
            return float(self.capital[0]) / self.best_estimate
        return self.capital_basis.ratio if isinstance(self.capital_basis, Ratio) else 0.0

    @cached_property
    def holds_a_constant_ratio(self) -> bool:
        """To a thousandth of the capital, so that a trifling late recovery is no departure."""
        constant = self.capital_ratio * padded(self.run_off, len(self.capital))
        return bool(np.abs(self.capital - constant).max() <= 0.001 * np.abs(constant).max())

    @cached_property
    def distribution(self) -> Distribution:
        """X, scaled to have the best estimate as its mean."""
        if self.best_estimate <= 0:
            raise NoValue("the discounted best estimate is not above zero, so it has no distribution")
        if isinstance(self.outcomes, str):
            raise NoValue(self.outcomes)
        exact = self.outcomes.mean == self.best_estimate
        return self.outcomes if exact else self.outcomes.with_mean(self.best_estimate)

    @cached_property
    def on_basic_curve(self) -> Self:
        return replace(self, curve=self.curve.shifted(-self.illiquidity), illiquidity=0.0) if self.illiquidity else self

    def converted(self, rate: float) -> Self:
        """In another currency, and still on its own curve. The capital's basis carries the standard errors across."""
        return replace(self, flows=self.flows.scaled(rate), capital_basis=self.capital_basis.scaled(rate), foreign=True)

    def fair_value_factor(self, margin: float) -> float | None:
        return fair_value_factor(self.best_estimate + margin, self.flows)

    def warnings(self) -> Iterator[str]:
        if self.flows.cancel_out:
            yield "The payments add up to zero, so there is no fair value factor."
        if self.best_estimate < 0:
            yield "The discounted best estimate is negative, so the margins that rest on a capital ratio are zero."
        if years := [str(t + 1) for t in (self.run_off < 0).nonzero()[0]]:
            when = f"year{'s' * (len(years) > 1)} {listed(years)}"
            yield f"The discounted reserve is negative at the start of {when}: no capital is held then."
        if self.spread < 0:
            yield "The reference company's target return is below the risk-free rate."
        yield from self.capital_basis.cautions(self.run_off)


def padded(series: Floats, years: int, filler: float = 0.0) -> Floats:
    return series[:years] if len(series) >= years else np.append(series, np.full(years - len(series), filler))


def fair_value_factor(fair_value: float, flows: CashFlows) -> float | None:
    return None if flows.cancel_out else fair_value / flows.total - 1
