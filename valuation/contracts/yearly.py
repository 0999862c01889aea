"""Arithmetic on amounts that fall a year apart."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from valuation.documents import Floats

# A repeated root comes out of the eigenvalues as two that differ by about the square root of the machine's precision.
_SAME_ROOT = 1e-6


def or_zeros(amounts: Sequence[float], years: int) -> Floats:
    return np.array(amounts, dtype=float) if len(amounts) else np.zeros(years)


def closing(opening: Floats) -> Floats:
    """Each year's closing balance, from the opening ones of a contract that leaves nothing at its end."""
    return np.append(opening[1:], 0.0)


def opening_values(cash_flows: ArrayLike, rate: float) -> Floats:
    """The value at each year's start of the amounts that fall at the ends of that year and the later ones."""
    values = np.append(np.asarray(cash_flows, dtype=float), 0.0)
    for year in reversed(range(len(values) - 1)):
        values[year] = (values[year] + values[year + 1]) / (1 + rate)
    return values[:-1]


def internal_rates(cash_flows: ArrayLike) -> list[float]:
    """Every rate above −100% at which amounts that start today are worth nothing, lowest first."""
    amounts = np.asarray(cash_flows, dtype=float)
    growths = np.roots(np.where(np.abs(amounts) > 1e-14 * np.abs(amounts).max(), amounts, 0.0))
    real = np.sort(growths.real[(np.abs(growths.imag) < _SAME_ROOT) & (growths.real > 0)])
    return (real[np.diff(real, prepend=-np.inf) > _SAME_ROOT] - 1).tolist()
