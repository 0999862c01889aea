"""Smith and Wilson's (2001) curve, which passes through the liquid rates and tends to an ultimate forward rate."""

from functools import lru_cache
from math import log1p
from typing import Self

import numpy as np
from pydantic import model_validator

from valuation.documents import Document, Floats
from valuation.errors import InputError
from valuation.formatting import percent

LONGEST_TERM = 150
LOWEST_ALPHA, HIGHEST_ALPHA = 0.001, 5
LOWEST_ULTIMATE_RATE, HIGHEST_ULTIMATE_RATE = -0.05, 0.25

_MOST_NODES = 12 * LONGEST_TERM
_UNFIT = "Smith-Wilson gives no usable curve from these rates. Try a larger alpha, or an earlier last liquid point."


class SmithWilson(Document):
    """`alpha` is the speed of convergence. Rates past `last_liquid_point`, in years, are left out of the fit."""

    ultimate_forward_rate: float
    alpha: float
    last_liquid_point: float | None = None

    @model_validator(mode="after")
    def _within_reach(self) -> Self:
        if not LOWEST_ULTIMATE_RATE <= self.ultimate_forward_rate <= HIGHEST_ULTIMATE_RATE:
            raise InputError(
                f"The ultimate forward rate is {percent(self.ultimate_forward_rate, 2)}: "
                f"it must be from {percent(LOWEST_ULTIMATE_RATE, 0)} to {percent(HIGHEST_ULTIMATE_RATE, 0)}."
            )
        if not LOWEST_ALPHA <= self.alpha <= HIGHEST_ALPHA:
            raise InputError(f"Alpha is {self.alpha:g}: it must be from {LOWEST_ALPHA} to {HIGHEST_ALPHA}.")
        return self

    def accumulated_force(self, terms: tuple[float, ...], rates: tuple[float, ...], times: Floats) -> Floats:
        """−ln d(t), where d(t) = e^−ωt (1 + Σ_u q_u H(t, u)) and q_u = ζ_u e^−ωu."""
        omega = log1p(self.ultimate_forward_rate)
        nodes, weights = _fitted(terms, rates, omega, self.alpha, self.last_liquid_point)
        excess = _heart(times, nodes, self.alpha) @ weights
        if (excess <= -1).any():
            raise InputError(_UNFIT)
        return omega * times - np.log1p(excess)


def _heart(times: Floats, nodes: Floats, alpha: float) -> Floats:
    """H(t, u) = α·min − e^−α·max sinh(α·min), in a form that cannot overflow."""
    least, apart = np.minimum.outer(times, nodes), np.abs(np.subtract.outer(times, nodes))
    return alpha * least + np.exp(-alpha * apart) * np.expm1(-2 * alpha * least) / 2


@lru_cache(maxsize=32)
def _fitted(
    terms: tuple[float, ...], rates: tuple[float, ...], omega: float, alpha: float, last: float | None
) -> tuple[Floats, Floats]:
    """The liquid terms and their weights. Shifted copies of a curve share them."""
    nodes = np.array([term for term in terms if last is None or term <= last])
    if not nodes.size:
        raise InputError(f"The last liquid point is {last:g}, which is before the curve's first term, {terms[0]:g}.")
    if nodes.size > _MOST_NODES or nodes[-1] > LONGEST_TERM:
        raise InputError(f"Smith-Wilson fits at most {_MOST_NODES:,} terms, up to {LONGEST_TERM} years.")
    heart = _heart(nodes, nodes, alpha)
    with np.errstate(over="ignore", invalid="ignore"):
        excess = np.expm1(nodes * (omega - np.log1p(rates[: nodes.size])))
        try:
            weights = np.linalg.solve(heart, excess)
        except np.linalg.LinAlgError as error:
            raise InputError(_UNFIT) from error
        if not np.allclose(1 + heart @ weights, 1 + excess, rtol=1e-7, atol=0):
            raise InputError(_UNFIT)
    return nodes, weights
