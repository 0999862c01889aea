"""Dated payments and their present values."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.periods import Timing


def payment_times(ends: ArrayLike, months: ArrayLike, timing: Timing) -> Floats:
    """Years to the payments of periods that last `months` and end `ends` months after the valuation date."""
    ends = np.asarray(ends, dtype=float)
    return (ends if timing == "end" else (ends + np.maximum(ends - np.asarray(months), 0)) / 2) / 12


@dataclass(frozen=True)
class CashFlows:
    """`amounts` paid at `times`, in years from the valuation date and in rising order."""

    times: Floats
    amounts: Floats

    @classmethod
    def by_period(cls, amounts: ArrayLike, months: int = 12, timing: Timing = "mid") -> Self:
        amounts = np.asarray(amounts, dtype=float)
        return cls(payment_times(months * np.arange(1, amounts.size + 1), months, timing), amounts)

    @classmethod
    def merged(cls, times: ArrayLike, amounts: ArrayLike) -> Self:
        """Payments in any order, with those at the same time added together."""
        distinct, place = np.unique(np.asarray(times, dtype=float), return_inverse=True)
        return cls(distinct, np.bincount(place, np.asarray(amounts, dtype=float)).astype(float))

    @classmethod
    def combined(cls, parts: Iterable["CashFlows"]) -> Self:
        times, amounts = zip(*((part.times, part.amounts) for part in parts), strict=True)
        return cls.merged(np.concatenate(times), np.concatenate(amounts))

    def scaled(self, by: Floats | float) -> "CashFlows":
        return CashFlows(self.times, self.amounts * by)

    @cached_property
    def total(self) -> float:
        return float(self.amounts.sum())

    @cached_property
    def cancel_out(self) -> bool:
        """Whether the total is zero but for rounding, as that of 0.1, 0.2 and −0.3 is."""
        return abs(self.total) <= 1e-12 * float(np.abs(self.amounts).sum())

    @cached_property
    def years(self) -> int:
        """How many years the run-off lasts; at least one."""
        return int(np.ceil(self.times.max(initial=1.0)))

    def present_value(self, curve: Curve) -> float:
        return float(self.amounts @ curve.discount(self.times))

    def by_year(self, weights: Floats | float = 1.0) -> Floats:
        """The payments, each times its weight, summed for years 1, 2…"""
        year = np.ceil(self.times).astype(int) - 1
        return np.bincount(year, self.amounts * weights, minlength=self.years).astype(float)

    def run_off(self, curve: Curve) -> Floats:
        """DBE_t for t = 0, 1, 2…: the value at t of the payments after t. The last is that of the last year's start."""
        still_to_pay = self.by_year(curve.discount(self.times))[::-1].cumsum()[::-1]
        return still_to_pay / curve.discount(np.arange(self.years))
