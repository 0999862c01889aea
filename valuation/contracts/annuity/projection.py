"""The block's statutory accounts on every path, year by year, and its distributable earnings (Becker, formula 14)."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from operator import itemgetter

import numpy as np

from valuation.contracts.annuity.block import Block
from valuation.contracts.annuity.bonds import BondPrices, Bonds, par_yield
from valuation.contracts.annuity.cap import cap_pay_off, cap_price
from valuation.contracts.annuity.rate_paths import HullWhite, RatePaths
from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.documents import Floats

# Few enough for their bonds and prices to stay in the processor's cache.
_PATHS_AT_ONCE = 2000


@dataclass(frozen=True)
class Accounts:
    """Row 0 is the day of issue, and row t the end of year t. Balances are after the earnings are paid out."""

    credited: Floats
    lapse: Floats
    premiums: Floats
    coupons: Floats
    gains: Floats
    hedge: Floats
    benefits: Floats
    expenses: Floats
    tax: Floats
    net_income: Floats
    earnings: Floats
    account: Floats
    reserve: Floats
    surplus: Floats
    assets: Floats

    @property
    def liability_flows(self) -> Floats:
        return self.benefits[1:] + self.expenses[1:]

    def mapped(self, change: Callable[[Floats], Floats]) -> "Accounts":
        return Accounts(*(change(getattr(self, line.name)) for line in fields(self)))


def opening_bonds(terms: AnnuityTerms, strategy: Strategy, today: HullWhite) -> Bonds:
    return _Company(terms, strategy, today, _blank(terms, 1)).bonds


def project(terms: AnnuityTerms, strategy: Strategy, today: HullWhite, paths: RatePaths) -> Accounts:
    """The block is issued, invested and hedged on `today`'s curve, whichever curve the paths then follow."""
    accounts = _blank(terms, paths.count)
    for first in range(0, paths.count, _PATHS_AT_ONCE):
        some = slice(first, first + _PATHS_AT_ONCE)
        company = _Company(terms, strategy, today, accounts.mapped(itemgetter((..., some))))
        for year in range(1, terms.years + 1):
            company.run(year, paths.only(some))
    return accounts


def _blank(terms: AnnuityTerms, paths: int) -> Accounts:
    return Accounts(*np.zeros((len(fields(Accounts)), terms.years + 1, paths)))


class _Company:
    """The bonds move only by cash and the reserve only by the policies, so that their balancing is a real check."""

    def __init__(self, terms: AnnuityTerms, strategy: Strategy, today: HullWhite, accounts: Accounts) -> None:
        paths = accounts.assets.shape[1]
        self.terms = terms
        self.strategy = strategy
        self.longest = max(strategy.longest_bond, terms.market_term)
        self.block = Block(terms, strategy, paths)
        self.bonds = Bonds(strategy, paths)
        self.accounts = accounts
        self.accounts.premiums[0] = terms.premium
        self.accounts.expenses[0] = terms.premium * terms.acquisition_cost
        self.accounts.hedge[0] = -cap_price(terms, strategy, today)
        zeros = np.repeat(today.opening_prices(self.longest), paths, axis=1)
        self._close(0, np.zeros(paths), zeros, par_yield(zeros, terms.market_term))

    def run(self, year: int, paths: RatePaths) -> None:
        accounts = self.accounts
        zeros = paths.prices(year, self.longest)
        market_yield = par_yield(zeros, self.terms.market_term)
        accounts.credited[year] = self.block.credited
        accounts.expenses[year] = self.terms.expense_rate * self.block.account
        accounts.benefits[year], accounts.lapse[year] = self.block.age(market_yield)
        accounts.hedge[year] = cap_pay_off(self.terms, self.strategy, paths, year)
        accounts.coupons[year], redemptions = self.bonds.collect()
        self._close(year, redemptions, zeros, market_yield)

    def _close(self, year: int, redemptions: Floats, zeros: Floats, market_yield: Floats) -> None:
        accounts, tax_rate = self.accounts, self.terms.tax_rate
        reserve = accounts.reserve[year] = self.block.reserve
        surplus = accounts.surplus[year] = self.terms.required_surplus * reserve
        to_reserve = reserve - (accounts.reserve[year - 1] if year else 0)
        to_surplus = surplus - (accounts.surplus[year - 1] if year else 0)
        received = accounts.premiums[year] + accounts.coupons[year] + accounts.hedge[year]
        net_cash = received - accounts.benefits[year] - accounts.expenses[year]
        profit = net_cash - to_reserve
        # A gain on a sale goes whole to tax and the shareholders, so it does not alter how much must be sold.
        spare_cash = net_cash + redemptions - (profit - to_surplus)
        prices = BondPrices(zeros[: self.strategy.longest_bond])
        accounts.gains[year] = self.bonds.sell(np.maximum(-spare_cash, 0), prices)
        self.bonds.buy(np.maximum(spare_cash, 0), prices)
        accounts.tax[year] = tax_rate * (profit + accounts.gains[year])
        accounts.net_income[year] = profit + accounts.gains[year] - accounts.tax[year]
        accounts.earnings[year] = accounts.net_income[year] - to_surplus
        accounts.account[year] = self.block.account
        accounts.assets[year] = self.bonds.book_value
        self.block.declare(self.bonds.book_yield, market_yield)
