"""Everything that a margin method needs to know about a line."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.formatting import listed
from valuation.margins.capital import CapitalBasis


@dataclass(frozen=True)
class Liability:
    """`spread` is the reference company's target return over risk-free."""

    flows: CashFlows
    curve: Curve
    capital_basis: CapitalBasis
    spread: float

    @cached_property
    def run_off(self) -> Floats:
        """DBE_t for t = 0, 1, 2…"""
        return self.flows.run_off(self.curve)

    @property
    def best_estimate(self) -> float:
        return float(self.run_off[0])

    @cached_property
    def discount(self) -> Floats:
        """d(t) for t = 0, 1, 2… to the end of the last year."""
        return self.curve.discount(np.arange(self.flows.years + 1))

    @property
    def capital_ratio(self) -> float:
        return self.capital_basis.opening_ratio(self.best_estimate)

    @cached_property
    def capital(self) -> Floats:
        return self.capital_ratio * np.maximum(self.run_off, 0.0)

    def fair_value_factor(self, margin: float) -> float | None:
        return fair_value_factor(self.best_estimate + margin, self.flows)

    def warnings(self) -> Iterator[str]:
        if self.flows.cancel_out:
            yield "The payments add up to zero, so there is no fair value factor."
        if self.best_estimate < 0:
            yield "The discounted best estimate is negative, so the margins that rest on a capital ratio are zero."
        if years := [str(t + 1) for t in np.flatnonzero(self.run_off < 0)]:
            yield f"The discounted reserve is negative at the start of year {listed(years)}: no capital is held then."


def fair_value_factor(fair_value: float, flows: CashFlows) -> float | None:
    return None if flows.cancel_out else fair_value / flows.total - 1
