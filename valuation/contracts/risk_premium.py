"""Gutterman and others: the risk premium at which a contract gives no gain at issue, and what follows from it."""

from dataclasses import dataclass

import numpy as np

from valuation.contracts.contract import TermsFault
from valuation.documents import Floats
from valuation.solving import root

_HIGHEST_PREMIUM = 1e6


@dataclass(frozen=True)
class Policy:
    """Premiums fall at each year's start and benefits at its end. The spot rates are for 1, 2, … years."""

    premiums: Floats
    benefits: Floats
    acquisition_cost: float
    spot_rates: Floats

    def forward_rates(self, year: int) -> Floats:
        """The spot rates for 1, 2, … years that today's curve implies at the end of `year`."""
        force = np.append(0.0, np.arange(1, len(self.spot_rates) + 1) * np.log1p(self.spot_rates))
        return np.expm1((force[year + 1 :] - force[year]) / np.arange(1, len(force) - year))


def value_of_benefits(policy: Policy, credit_spread: float, year: int = 0) -> float:
    return _discounted(policy.benefits[year:], policy.forward_rates(year) + credit_spread)


def value_of_premiums(policy: Policy, risk_premium: float, year: int = 0) -> float:
    """At the end of `year`, with the premium that is then about to be paid."""
    later = _discounted(policy.premiums[year + 1 :], policy.forward_rates(year)[:-1] + risk_premium)
    return policy.premiums[year : year + 1].sum() + later


def solve_risk_premium(policy: Policy, credit_spread: float) -> float:
    """R in Σ premium (1 + s + R)^−t = Σ benefit (1 + s + credit spread)^−t + acquisition cost.

    No premium is negative, so the left side falls as R rises and there is at most one.
    """
    times = np.flatnonzero(policy.premiums[1:]) + 1
    if not len(times):
        raise TermsFault(
            "No risk premium can be solved for: it discounts premiums after the first, and there are none.", "premiums"
        )
    uncovered = value_of_benefits(policy, credit_spread) + policy.acquisition_cost - policy.premiums[0]
    if uncovered <= 0:
        raise TermsFault(
            "No risk premium gives no gain at issue: the first premium alone pays for the benefits and the "
            "acquisition cost.",
            "premiums",
            "benefits",
            "acquisition_cost",
        )
    growth = 1 + policy.spot_rates[times - 1]

    def excess(risk_premium: float) -> float:
        """In logarithms, since the premiums' value has no bound as their rate nears −100%."""
        values = np.log(policy.premiums[times]) - times * np.log(growth + risk_premium)
        return np.logaddexp.reduce(values) - np.log(uncovered)

    found = root(excess, 1e-6 - growth.min(), _HIGHEST_PREMIUM)
    if found is None:
        raise TermsFault(
            "No risk premium gives no gain at issue: the premiums are out of all scale with the benefits.",
            "premiums",
            "benefits",
        )
    return found


def liabilities(policy: Policy, risk_premium: float, credit_spread: float) -> Floats:
    """At each year's end, after its benefits and before the next premium, with the risk premium held fixed."""
    return np.array(
        [
            value_of_benefits(policy, credit_spread, year) - value_of_premiums(policy, risk_premium, year)
            for year in range(1, len(policy.benefits) + 1)
        ]
    )


def investment_income(policy: Policy, asset_spread: float) -> Floats:
    """The contract's cash, with its earnings kept, grows at each year's forward rate plus the spread."""
    assets, income = np.float64(-policy.acquisition_cost), []
    for year, (premium, benefit) in enumerate(zip(policy.premiums, policy.benefits, strict=True)):
        income.append((assets + premium) * (policy.forward_rates(year)[0] + asset_spread))
        assets += premium + income[-1] - benefit
    return np.array(income)


def net_income(policy: Policy, investment: Floats, closing_liabilities: Floats) -> Floats:
    """The paper's table 1. The acquisition cost falls in the first year, which opens with no liability."""
    income = policy.premiums + investment - policy.benefits - np.diff(closing_liabilities, prepend=0.0)
    income[0] -= policy.acquisition_cost
    return income


def _discounted(amounts: Floats, rates: Floats) -> float:
    due = np.flatnonzero(amounts)
    if (rates[due] <= -1).any():
        raise TermsFault(
            "A forward rate plus the risk premium is −100% or below, so the later liabilities have no value. "
            "Check that the premiums are in scale with the benefits, and the spot rates.",
            "premiums",
            "benefits",
            "spot_rates",
        )
    return (amounts[due] * (1 + rates[due]) ** -(due + 1.0)).sum()
