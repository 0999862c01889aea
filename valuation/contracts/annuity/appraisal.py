"""One strategy, projected on the paths and measured."""

from dataclasses import dataclass

import numpy as np

from valuation.contracts.annuity.bonds import BondPrices
from valuation.contracts.annuity.cap import cap_price
from valuation.contracts.annuity.identities import agreements
from valuation.contracts.annuity.measures import ValueAdded, capital, risk_adjusted
from valuation.contracts.annuity.projection import Accounts, opening_bonds, project
from valuation.contracts.annuity.rate_paths import RatePaths
from valuation.contracts.annuity.returns import Flows, Returns, Solution, returns, solve
from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.outcome import Agreement
from valuation.documents import Floats
from valuation.progress import Progress

_SHIFTS = (-0.02, -0.01, 0.01, 0.02)


@dataclass(frozen=True)
class MarketValues:
    oavde: float
    assets: float
    liabilities: float
    risk_free_liabilities: float
    cost_of_funds_liabilities: float | None

    @property
    def surplus(self) -> float:
        return self.assets - self.liabilities


@dataclass(frozen=True)
class Appraisal:
    """`values` are the present values by path, and `means` each line of the accounts over the paths."""

    name: str
    values: Floats
    liability_values: Floats
    means: Accounts
    price: float
    risk_adjusted_value: float
    spreads: Returns
    yields: Returns
    cost_of_funds: Solution
    by_shift: dict[float, MarketValues]
    opening_duration: float
    capital: float
    first_year: ValueAdded
    agreements: tuple[Agreement, ...]

    @property
    def today(self) -> MarketValues:
        return self.by_shift[0.0]

    @property
    def net_value(self) -> float:
        return self.today.oavde - self.price

    @property
    def capital_ratio(self) -> float:
        return self.capital / float(self.means.reserve[0])


@dataclass(frozen=True)
class Appraiser:
    terms: AnnuityTerms
    strategy: Strategy
    paths: RatePaths

    def appraise(self, overpaid: float, progress: Progress) -> Appraisal:
        """`overpaid` is what the price exceeds the investment at issue by."""
        terms, rates = self.terms, self.paths.rates
        accounts = self._project(self.paths)
        price = overpaid - float(accounts.earnings[0, 0])
        liabilities = Flows(accounts.liability_flows, rates)
        cost_of_funds = solve(liabilities, terms.premium * (1 - terms.acquisition_cost))
        by_shift = self._by_shift(accounts, cost_of_funds, progress)
        at_spread, at_yield = (self._earnings(accounts, self.paths, basis) for basis in ("spread", "yield"))
        spreads, yields = returns(at_spread, price), returns(at_yield, price)
        progress(0.9)
        values = self._values(accounts, self.paths)
        solved = {
            "The option-adjusted spread gives the price back": (at_spread, spreads.whole, price),
            "The option-adjusted yield gives the price back": (at_yield, yields.whole, price),
        }
        bonds = opening_bonds(terms, self.strategy, self.paths.model)
        return Appraisal(
            name=self.strategy.name,
            values=values,
            liability_values=liabilities.values(terms.liability_spread),
            means=accounts.mapped(lambda line: line.mean(axis=1)),
            price=price,
            risk_adjusted_value=risk_adjusted(values - price, terms.risk_tolerance * terms.premium),
            spreads=spreads,
            yields=yields,
            cost_of_funds=cost_of_funds,
            by_shift=by_shift,
            opening_duration=float(bonds.duration(self._opening_prices(self.paths))[0]),
            capital=capital(terms, accounts, rates),
            first_year=self._first_year(by_shift[0.0].oavde),
            agreements=agreements(terms, self.strategy, accounts, rates, solved),
        )

    def investment(self) -> float:
        """What the shareholders put in at issue."""
        return -float(self._project(self.paths.only(slice(1))).earnings[0, 0])

    def _project(self, paths: RatePaths) -> Accounts:
        return project(self.terms, self.strategy, self.paths.model, paths)

    def _earnings(self, accounts: Accounts, paths: RatePaths, basis: str) -> Flows:
        base = paths.rates if basis == "spread" else np.zeros((len(paths.rates), 1))
        financing = (1 - self.terms.tax_rate) * paths.rates if self.terms.generalised else None
        return Flows(accounts.earnings[paths.start + 1 :], base, financing)

    def _values(self, accounts: Accounts, paths: RatePaths) -> Floats:
        return self._earnings(accounts, paths, self.terms.discount_at).values(self.terms.hurdle)

    def _opening_prices(self, paths: RatePaths) -> BondPrices:
        return BondPrices(paths.model.opening_prices(self.strategy.longest_bond))

    def _by_shift(self, accounts: Accounts, cost_of_funds: Solution, progress: Progress) -> dict[float, MarketValues]:
        shifts = sorted({*_SHIFTS, -self.terms.duration_shift, 0.0, self.terms.duration_shift})
        by_shift = {}
        for place, shift in enumerate(shifts, 1):
            paths = self.paths.refitted(shift) if shift else self.paths
            by_shift[shift] = self._market_values(self._project(paths) if shift else accounts, paths, cost_of_funds)
            progress(0.7 * place / len(shifts))
        return by_shift

    def _market_values(self, accounts: Accounts, paths: RatePaths, cost_of_funds: Solution) -> MarketValues:
        bonds = opening_bonds(self.terms, self.strategy, self.paths.model).market_value(self._opening_prices(paths))
        liabilities = Flows(accounts.liability_flows, paths.rates)
        return MarketValues(
            oavde=float(self._values(accounts, paths).mean()),
            assets=float(bonds[0]) + cap_price(self.terms, self.strategy, paths.model),
            liabilities=liabilities.value(self.terms.liability_spread),
            risk_free_liabilities=liabilities.value(0.0),
            cost_of_funds_liabilities=None if cost_of_funds.rate is None else liabilities.value(cost_of_funds.rate),
        )

    def _first_year(self, opening: float) -> ValueAdded:
        terms, later = self.terms, self.paths.refitted(self.terms.rate_change, start=1)
        accounts = self._project(later)
        cost_of_capital = terms.hurdle + (float(self.paths.rates[0, 0]) if terms.discount_at == "spread" else 0)
        closing = float(self._values(accounts, later).mean())
        return ValueAdded(opening, float(accounts.earnings[1, 0]), closing, cost_of_capital)
