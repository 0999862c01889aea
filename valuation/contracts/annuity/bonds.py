"""Default-free bonds with yearly coupons, bought at par and held at cost. Row k has k + 1 years to run."""

import numpy as np
from numpy.typing import NDArray

from valuation.contracts.annuity.strategy import Strategy
from valuation.documents import Floats


def share(part: Floats, whole: Floats) -> Floats:
    """0 on a path where nothing is left of the whole."""
    return np.divide(part, whole, out=np.zeros_like(part), where=whole > 0)


def par_yield(prices: Floats, years: int) -> Floats:
    return (1 - prices[years - 1]) / prices[:years].sum(axis=0)


class BondPrices:
    """One date's prices on each path, from those of zero-coupon bonds."""

    def __init__(self, zeros: Floats) -> None:
        self.zeros = zeros
        self.annuities = _running_total(zeros)


class Bonds:
    def __init__(self, strategy: Strategy, paths: int) -> None:
        self.strategy = strategy
        self.faces = np.zeros((strategy.longest_bond, paths))
        self.coupons = np.zeros_like(self.faces)

    @property
    def book_value(self) -> Floats:
        return self.faces.sum(axis=0)

    @property
    def book_yield(self) -> Floats:
        return share(self.coupons.sum(axis=0), self.book_value)

    def market_value(self, prices: BondPrices) -> Floats:
        return self._valued(prices.zeros, prices.annuities)

    def duration(self, prices: BondPrices) -> Floats:
        """The mean term of the payments, weighted by present value."""
        return share(self._valued(*_weighted_by_term(prices)), self.market_value(prices))

    def collect(self) -> tuple[Floats, Floats]:
        """Let a year pass, and give its coupons and redemptions."""
        received = self.coupons.sum(axis=0), self.faces[0].copy()
        for held in (self.faces, self.coupons):
            held[:-1] = held[1:]
            held[-1] = 0
        return received

    def sell(self, book_amount: Floats, prices: BondPrices) -> Floats:
        """Sell the same share of every bond, and give the gain over book value."""
        book_value = self.book_value
        sold = share(np.minimum(book_amount, book_value), book_value)
        gain = sold * (self.market_value(prices) - book_value)
        self.faces *= 1 - sold
        self.coupons *= 1 - sold
        return gain

    def buy(self, cash: Floats, prices: BondPrices) -> None:
        strategy = self.strategy
        if strategy.targets_duration:
            self._buy_for_duration(cash, prices)
        else:
            shortest = strategy.shortest if strategy.invest == "ladder" else strategy.longest_bond
            self._add(slice(shortest - 1, None), cash / (strategy.longest_bond - shortest + 1), prices)

    def _buy_for_duration(self, cash: Floats, prices: BondPrices) -> None:
        """Mix the two neighbouring terms that come nearest to the target."""
        target = self.strategy.duration
        zeros, annuities = _weighted_by_term(prices)
        wanted = np.full_like(cash, target)
        if self.strategy.invest == "portfolio_duration":
            wanted += share(target * self.market_value(prices) - self._valued(zeros, annuities), cash)
        durations = zeros + (1 - prices.zeros) / prices.annuities * annuities
        wanted = np.clip(wanted, durations[0], durations.max(axis=0))
        rows, paths = (durations >= wanted).argmax(axis=0), np.arange(len(cash))
        longer, shorter = (rows, paths), (np.maximum(rows - 1, 0), paths)
        weight = share(wanted - durations[shorter], durations[longer] - durations[shorter])
        self._add(shorter, cash * (1 - weight), prices)
        self._add(longer, cash * weight, prices)

    def _add(self, where: slice | tuple[NDArray[np.intp], ...], amount: Floats, prices: BondPrices) -> None:
        self.faces[where] += amount
        self.coupons[where] += amount * (1 - prices.zeros[where]) / prices.annuities[where]

    def _valued(self, zeros: Floats, annuities: Floats) -> Floats:
        return np.einsum("kp,kp->p", self.faces, zeros) + np.einsum("kp,kp->p", self.coupons, annuities)


def _weighted_by_term(prices: BondPrices) -> tuple[Floats, Floats]:
    zeros = prices.zeros * np.arange(1, len(prices.zeros) + 1)[:, None]
    return zeros, _running_total(zeros)


def _running_total(rows: Floats) -> Floats:
    """Several times as fast as `cumsum` down the columns of a wide array."""
    totals = rows.copy()
    for row in range(1, len(rows)):
        totals[row] += totals[row - 1]
    return totals
