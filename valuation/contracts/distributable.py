"""LaSorella (2008): a liability from its distributable earnings, and directly with a cost-of-capital margin."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from valuation.contracts.yearly import closing, opening_values
from valuation.documents import Floats


@dataclass(frozen=True)
class Block:
    """Cash flows fall at each year's end, and the balances are at its start.

    `debt` is invested at `rate` too, in assets that are not among `assets`.
    """

    cash_flows: Floats
    assets: Floats
    tax_assets: Floats
    tax_liabilities: Floats
    cost_of_capital: float
    rate: float
    tax_rate: float
    debt: Floats
    debt_rate: float

    @property
    def debt_term(self) -> Floats:
        return (self.debt_rate - self.rate) * self.debt

    @property
    def cash_income(self) -> Floats:
        return self.rate * self.assets - self.cash_flows - self.debt_term


class Direct(NamedTuple):
    liabilities: Floats
    required_profit: Floats


def increase(opening: Floats) -> Floats:
    return closing(opening) - opening


def current_tax(block: Block) -> Floats:
    """T(i·FVA − L − ΔTVL + ΔTVA − ΔFVA)."""
    return block.tax_rate * (block.cash_income + increase(block.tax_assets - block.tax_liabilities - block.assets))


def distributable_earnings(block: Block) -> Floats:
    return block.cash_income - current_tax(block) - increase(block.assets)


def discounted_earnings(block: Block) -> Floats:
    return opening_values(distributable_earnings(block), block.cost_of_capital)


def deferred_tax(block: Block, liabilities: Floats) -> Floats:
    """T((FVA − TVA) − (FVL − TVL))."""
    return block.tax_rate * ((block.assets - block.tax_assets) - (liabilities - block.tax_liabilities))


def indirect_value(block: Block) -> Floats:
    """Formula 2, DDE = FVA − FVL − DTL, solved by grossing up the deferred tax on the after-tax liability."""
    after_tax = block.assets - discounted_earnings(block)
    return after_tax - deferred_tax(block, after_tax) / (1 - block.tax_rate)


def direct_value(block: Block) -> Direct:
    """Formula 6: RP = (k − i)(FVA − FVL) + kT/(1 − T) × (TVA − TVL)."""
    on_tax_surplus = block.cost_of_capital * block.tax_rate / (1 - block.tax_rate)
    return _direct(block, block.cost_of_capital, on_tax_surplus * (block.tax_assets - block.tax_liabilities))


def truncated_formula_5(block: Block) -> Direct:
    """RP = (k/(1 − T) − i)(FVA − FVL)."""
    return _direct(block, block.cost_of_capital / (1 - block.tax_rate), 0.0)


def truncated_formula_6(block: Block) -> Direct:
    """RP = (k − i)(FVA − FVL)."""
    return _direct(block, block.cost_of_capital, 0.0)


def net_income(block: Block, liabilities: Floats) -> Floats:
    """On the fair value balance sheet, after current and deferred tax."""
    tax = current_tax(block) + increase(deferred_tax(block, liabilities))
    return block.cash_income - increase(liabilities) - tax


def _direct(block: Block, required: float, tax_term: Floats | float) -> Direct:
    """FVL_{t−1} = (L + RP + FVL_t)/(1 + i). RP holds −(required − i)·FVL_{t−1}, which moves to the left side."""
    spread, other_terms = required - block.rate, np.add(tax_term, block.debt_term)
    liabilities = opening_values(block.cash_flows + spread * block.assets + other_terms, required)
    return Direct(liabilities, spread * (block.assets - liabilities) + other_terms)
