"""The volume-weighted chain ladder, and the future payments that it implies."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from valuation.discounting.cash_flows import CashFlows, payment_times
from valuation.discounting.patterns import Pattern
from valuation.documents import Floats
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import MONTHS_IN, Grain, Timing
from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class ChainLadder:
    """`future` holds the projected increments, by origin and age, after each origin's latest known amount."""

    triangle: Triangle
    factors: Floats
    future: Floats
    warnings: tuple[str, ...]

    @property
    def reserves(self) -> Floats:
        return self.future.sum(axis=1)

    def to_ultimate(self) -> Floats:
        """The product of the factors from each age on."""
        return np.append(self.factors, 1.0)[::-1].cumprod()[::-1]

    def cash_flows(self, timing: Timing) -> CashFlows:
        """Payments by calendar period. What was due before the latest diagonal falls in the first period."""
        triangle = self.triangle
        ahead, step = triangle.months_ahead(), triangle.step()
        lengths = np.diff(triangle.ages, prepend=0)
        times = payment_times(np.where(ahead > 0, ahead, step), np.where(ahead > 0, lengths, step), timing)
        projected = np.arange(len(triangle.ages)) > triangle.latest_columns()[:, None]
        return CashFlows.merged(times[projected], self.future[projected])

    def development_pattern(self) -> Pattern:
        to_ultimate = self.to_ultimate()
        if (to_ultimate <= 0).any():
            raise InputError("The triangle has a development factor of zero or less, so it gives no pattern.")
        if len(set(np.diff(self.triangle.ages))) > 1:
            raise InputError("The triangle's ages rise in uneven steps, so they give no development pattern.")
        shares = np.diff(1 / to_ultimate, prepend=0.0)
        return Pattern.checked(
            kind="development", shares=shares.tolist(), grain=self._grain(), first_age=self.triangle.ages[0]
        )

    def run_off_pattern(self) -> Pattern:
        flows = self.cash_flows("end")
        if flows.total <= 0:
            raise InputError("The triangle leaves nothing to pay, so it gives no run-off pattern.")
        period = np.ceil(np.round(flows.times * 12) / self.triangle.step()).astype(int) - 1
        shares = np.bincount(period, flows.amounts) / flows.total
        return Pattern.checked(kind="run_off", shares=shares.tolist(), grain=self._grain())

    def _grain(self) -> Grain:
        for grain, months in MONTHS_IN.items():
            if months == self.triangle.step():
                return grain
        raise InputError(f"A pattern runs by month, quarter, half or year, not by {self.triangle.step()} months.")


def chain_ladder(triangle: Triangle) -> ChainLadder:
    """f_j = Σ C_{j+1} / Σ C_j over the origins where both are known; each origin runs on from its own latest age."""
    cumulative = triangle.cumulative()
    linked = ~np.isnan(cumulative[:, :-1] + cumulative[:, 1:])
    before, after = cumulative[:, :-1].sum(axis=0, where=linked), cumulative[:, 1:].sum(axis=0, where=linked)
    factors = np.divide(after, before, out=np.ones_like(before), where=before != 0)
    to_take = np.arange(len(triangle.ages) - 1) >= triangle.latest_columns()[:, None]
    growth = np.where(to_take, factors, 1.0).cumprod(axis=1)
    future = triangle.latest()[:, None] * np.diff(growth, axis=1, prepend=np.ones((len(triangle.origins), 2)))
    warnings = (*_about_factors(triangle, (before == 0) & to_take.any(axis=0)), *_about_origins(triangle))
    return ChainLadder(triangle, factors, future, warnings)


def _about_factors(triangle: Triangle, without_data: np.ndarray) -> Iterator[str]:
    if steps := [f"{triangle.ages[j]}–{triangle.ages[j + 1]}" for j in np.flatnonzero(without_data)]:
        yield f"There is nothing to develop from at {listed(steps)} months, so the factor there is taken as 1."
    if len(triangle.ages) == 1:
        yield "The triangle has one age only, so it shows no development and its reserve is zero."


def _about_origins(triangle: Triangle) -> Iterator[str]:
    cumulative, latest = triangle.cumulative(), triangle.latest_columns()
    on_diagonal = (~triangle.future()).sum(axis=1) - 1
    cases = {
        "has no known cumulative amount, so it has no reserve": latest < 0,
        "is unknown on the latest diagonal: it is projected from its last known age, and what was due since then is "
        "paid in the first period": (latest >= 0) & (latest < on_diagonal),
        "stands at zero, so the chain ladder gives it no reserve": (
            (triangle.latest() == 0) & (latest >= 0) & (latest < len(triangle.ages) - 1)
        ),
        "develops from zero, which raises the factor and has no ratio of its own": (
            (cumulative[:, :-1] == 0) & (cumulative[:, 1:] > 0)
        ).any(axis=1),
    }
    for what, applies in cases.items():
        if origins := [triangle.origins[row] for row in np.flatnonzero(applies)]:
            yield f"{'Origin' if len(origins) == 1 else 'Each of origins'} {listed(origins)} {what}."
