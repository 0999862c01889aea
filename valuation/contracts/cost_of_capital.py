"""The direct method of the American Academy of Actuaries (2002), and the statements that follow from it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from valuation.contracts.contract import TermsFault
from valuation.contracts.yearly import opening_values
from valuation.documents import Floats
from valuation.formatting import percent


@dataclass(frozen=True)
class Basis:
    asset_return: float
    required_return: float
    capital_ratio: float
    tax_rate: float

    @property
    def liability_rate(self) -> float:
        """r_L = r_A − e(r_E/(1 − T) − r_A)."""
        before_tax = self.required_return / (1 - self.tax_rate)
        rate = self.asset_return - self.capital_ratio * (before_tax - self.asset_return)
        if rate <= -1:
            raise TermsFault(
                f"The liability rate comes to {percent(rate)}, and nothing can be discounted at −100% or below. "
                "Check the required return, the capital ratio and the tax rate.",
                "required_return",
                "capital_ratio",
                "tax_rate",
            )
        return rate

    def shifted(self, rise: float) -> Self:
        """After a rise in interest rates, which shareholders ask for too."""
        return replace(self, asset_return=self.asset_return + rise, required_return=self.required_return + rise)


@dataclass(frozen=True)
class Change:
    """From the end of `year`, a new basis and the `cash_flows` of the years that are left.

    `asset_value_change` is a share of the assets. Without it they are matched to the liability.
    """

    year: int
    basis: Basis
    cash_flows: Floats
    asset_value_change: float | None = None


@dataclass(frozen=True)
class Statements:
    """Each array starts at issue, and goes on with each year's end."""

    premium: Floats
    investment_income: Floats
    outgo: Floats
    liability: Floats
    surplus: Floats
    tax_rate: float

    @property
    def assets(self) -> Floats:
        return self.liability + self.surplus

    @property
    def increase_in_liability(self) -> Floats:
        return np.diff(self.liability, prepend=0.0)

    @property
    def gain_before_tax(self) -> Floats:
        return self.premium + self.investment_income - self.outgo - self.increase_in_liability

    @property
    def tax(self) -> Floats:
        return self.tax_rate * self.gain_before_tax

    @property
    def net_gain(self) -> Floats:
        return self.gain_before_tax - self.tax

    @property
    def capital_released(self) -> Floats:
        return self.net_gain - np.diff(self.surplus, prepend=0.0)


def by_adjusted_rate(cash_flows: Floats, basis: Basis) -> Floats:
    """The liability at each year's start."""
    return opening_values(cash_flows, basis.liability_rate)


def cash_flow_adjustments(cash_flows: Floats, basis: Basis, discount_rate: float) -> Floats:
    """L_{t−1}(r − r_L): market value margins at the risk-free rate, and participating business's at r_A."""
    return by_adjusted_rate(cash_flows, basis) * (discount_rate - basis.liability_rate)


def by_adjusted_cash_flows(cash_flows: Floats, basis: Basis, discount_rate: float) -> Floats:
    """The liability at each year's start."""
    return opening_values(cash_flows + cash_flow_adjustments(cash_flows, basis, discount_rate), discount_rate)


def statements(
    cash_flows: Floats, basis: Basis, premium: float, initial_expense: float, change: Change | None = None
) -> Statements:
    """The accounts where experience follows the assumptions, and surplus is kept at its share of the liability."""
    years = len(cash_flows)
    liability = np.append(by_adjusted_rate(cash_flows, basis), 0.0)
    outgo = np.append(initial_expense, cash_flows)
    returns = np.full(years, basis.asset_return)
    revaluation = np.zeros(years + 1)
    if change:
        revaluation[change.year] = _revaluation(cash_flows[change.year :], basis, change)
        liability[change.year : -1] = by_adjusted_rate(change.cash_flows, change.basis)
        outgo[change.year + 1 :] = change.cash_flows
        returns[change.year :] = change.basis.asset_return
    surplus = basis.capital_ratio * liability
    income = np.append(0.0, returns * (liability + surplus)[:-1]) + revaluation
    return Statements(np.append(premium, np.zeros(years)), income, outgo, liability, surplus, basis.tax_rate)


def _revaluation(remaining: Floats, basis: Basis, change: Change) -> float:
    """Matched assets follow the liability as far as interest rates move it, and ignore margins and claims."""
    before = by_adjusted_rate(remaining, basis)[0]
    if change.asset_value_change is not None:
        return (1 + basis.capital_ratio) * before * change.asset_value_change
    after = by_adjusted_rate(remaining, basis.shifted(change.basis.asset_return - basis.asset_return))[0]
    return (1 + basis.capital_ratio) * (after - before)
