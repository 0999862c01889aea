"""What must hold if the paths and the projection are sound."""

from collections.abc import Mapping

import numpy as np

from valuation.contracts.annuity.projection import Accounts
from valuation.contracts.annuity.rate_paths import RatePaths, sampling_error
from valuation.contracts.annuity.returns import Flows, Solution
from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.outcome import Agreement
from valuation.documents import Floats

# Wide, since a run makes a score of these checks and the errors are skewed.
_SAMPLING_ERRORS = 6
_ROUNDING = 1e-9


def curve_agreement(terms: AnnuityTerms, paths: RatePaths) -> Agreement:
    yearly = terms.premium / terms.years
    on_curve = yearly * float(paths.model.curve.discount(np.arange(1, terms.years + 1)).sum())
    on_paths = Flows(np.full_like(paths.rates, yearly), paths.rates).values(0.0)
    return _sampled("A level annuity has the same value on the paths as on the curve", on_paths, on_curve)


def agreements(
    terms: AnnuityTerms,
    strategy: Strategy,
    accounts: Accounts,
    rates: Floats,
    solved: Mapping[str, tuple[Flows, Solution, float]],
) -> tuple[Agreement, ...]:
    paid_out = accounts.liability_flows + (accounts.tax + accounts.earnings - accounts.hedge)[1:]
    found = [
        _balance_sheet(accounts),
        _sampled(
            "All that the bonds pay for is worth what they cost",
            Flows(paid_out, rates).values(0.0),
            float(accounts.assets[0, 0]),
        ),
    ]
    for name, (flows, solution, price) in solved.items():
        if solution.rate is not None:
            within = _ROUNDING * max(terms.premium, price)
            found.append(Agreement(name=name, one=flows.value(solution.rate), other=price, within=within))
    if strategy.cap_strike is not None:
        found.append(_cap(terms, strategy, accounts, rates))
    return tuple(each.changed(name=f"{strategy.name}: {each.name[0].lower()}{each.name[1:]}") for each in found)


def _balance_sheet(accounts: Accounts) -> Agreement:
    assets, owed = accounts.assets.ravel(), (accounts.reserve + accounts.surplus).ravel()
    # Balances within rounding count as equal, so that the place shown is the same on every machine.
    within = _ROUNDING * float(owed.max())
    worst = np.maximum(np.abs(assets - owed), within).argmax()
    name = "Assets equal reserves and required surplus, on every path in every year"
    return Agreement(name=name, one=assets[worst], other=owed[worst], within=within)


def _cap(terms: AnnuityTerms, strategy: Strategy, accounts: Accounts, rates: Floats) -> Agreement:
    # A far strike pays on few paths or none, which understates the sampling error: allow for five paths' pay-offs.
    unseen = 5 * terms.premium * strategy.cap_notional * strategy.cap_years * terms.volatility / terms.paths
    pay_offs = Flows(accounts.hedge[1:], rates).values(0.0)
    name = "The cap's discounted pay-off averages its premium"
    return _sampled(name, pay_offs, -float(accounts.hedge[0, 0]), unseen)


def _sampled(name: str, by_path: Floats, expected: float, allowance: float = 0.0) -> Agreement:
    within = _SAMPLING_ERRORS * sampling_error(by_path) + allowance + _ROUNDING * max(abs(expected), 1)
    return Agreement(name=name, one=float(by_path.mean()), other=expected, within=within)
