"""Spot rates from the yields of bonds that are priced at par."""

from collections.abc import Sequence

import numpy as np

from valuation.discounting.curves import Curve
from valuation.errors import InputError


def bootstrapped(terms: Sequence[float], yields: Sequence[float]) -> Curve:
    """Coupons are half-yearly. Yields are linear between `terms`, which rise, and level before the first."""
    times = np.arange(1, int(2 * terms[-1]) + 1) / 2
    annuity, rates = 0.0, []
    for time, coupon in zip(times.tolist(), (np.interp(times, terms, yields) / 2).tolist(), strict=True):
        if coupon <= -1 or coupon * annuity >= 1:
            raise InputError(f"The par yields give no positive discount factor at term {time:g}.")
        factor = (1 - coupon * annuity) / (1 + coupon)
        annuity += factor
        rates.append(factor ** (-1 / time) - 1)
    return Curve.checked(terms=times.tolist(), rates=rates)
