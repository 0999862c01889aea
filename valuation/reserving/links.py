"""A triangle's link ratios, and their averages."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats, Mask
from valuation.formatting import listed
from valuation.periods import in_words, months_ended
from valuation.reserving.selections import Average, Development
from valuation.reserving.triangle import Triangle


@dataclass(frozen=True)
class Links:
    """By origin and step: the cumulative amounts that a link joins. It is `known` where both are."""

    triangle: Triangle
    cumulative: Floats
    months_ahead: NDArray[np.int64]

    @classmethod
    def of(cls, triangle: Triangle) -> Self:
        return cls(triangle, triangle.cumulative(), triangle.months_ahead())

    @property
    def before(self) -> Floats:
        return self.cumulative[:, :-1]

    @property
    def after(self) -> Floats:
        return self.cumulative[:, 1:]

    @cached_property
    def known(self) -> Mask:
        return ~np.isnan(self.before + self.after)

    @cached_property
    def ratios(self) -> Floats:
        """NaN where the link is unknown or starts from zero."""
        unset = np.full(self.known.shape, np.nan)
        return np.divide(self.after, self.before, out=unset, where=self.known & (self.before != 0))

    def step_names(self, steps: Mask | None = None) -> list[str]:
        ages = self.triangle.ages
        chosen = range(len(ages) - 1) if steps is None else steps.nonzero()[0]
        return [f"{ages[step]}–{ages[step + 1]}" for step in chosen]

    def link_names(self, links: Mask) -> list[str]:
        origins, ages = self.triangle.origins, self.triangle.ages
        return [f"{origins[row]} at {ages[step]}–{ages[step + 1]}" for row, step in np.argwhere(links)]

    def left_out(self, development: Development) -> Mask:
        """The links that the actuary has left out, singly, by origin, or by the calendar period in which they end."""
        triangle, out = self.triangle, np.zeros_like(self.known)
        if development.ratios_left_out:
            named = set(development.ratios_left_out)
            by_name = [[(origin, age) in named for age in triangle.ages[:-1]] for origin in triangle.origins]
            out |= np.array(by_name, dtype=bool)
        if development.origins_left_out:
            out[np.isin(triangle.origins, development.origins_left_out)] = True
        for day in development.periods_left_out:
            out |= self.months_ahead[:, 1:] == months_ended(day) - months_ended(triangle.as_at)
        return out & self.known

    def window_of(self, average: Average, left_out: Mask) -> Mask:
        """The newest links, less those left out."""
        window = self.known & ~left_out
        if average.latest:
            window &= self.known[::-1].cumsum(axis=0)[::-1] <= average.latest
        if average.weighting == "simple":
            window &= self.before != 0
        return window

    def used_by(self, average: Average, left_out: Mask) -> Mask:
        """The window, less its highest and lowest ratios if the average drops them."""
        used = self.window_of(average, left_out)
        if average.drop_high_low:
            ranked = np.where(used, self.ratios, np.nan)
            counts, order = (~np.isnan(ranked)).sum(axis=0), ranked.argsort(axis=0, kind="stable")
            steps = np.flatnonzero(counts >= 3)
            used[order[0, steps], steps] = used[order[counts[steps] - 1, steps], steps] = False
        return used

    def averaged(self, average: Average, used: Mask) -> Floats:
        """Σ C_{j+1} / Σ C_j, zeros included, or the mean ratio. NaN where there is nothing to divide by."""
        if average.weighting == "simple":
            above, below = self.ratios.sum(axis=0, where=used), used.sum(axis=0).astype(float)
        else:
            above, below = self.after.sum(axis=0, where=used), self.before.sum(axis=0, where=used)
            # Amounts such as 0.1, 0.2 and −0.3 leave a speck, which would give an enormous factor.
            below[np.abs(below) <= 1e-12 * np.abs(self.before).sum(axis=0, where=used)] = 0
        return np.divide(above, below, out=np.full(below.shape, np.nan), where=below != 0)

    def unmatched(self, development: Development) -> Iterator[str]:
        """Warn of selections, as from an earlier period, that name what this triangle does not have."""
        triangle = self.triangle
        origins, steps = set(triangle.origins), set(triangle.ages[:-1])
        ends = self.months_ahead[:, 1:] + months_ended(triangle.as_at)
        strays = [
            *(f"the factor at {age} months" for age in development.by_step if age not in steps),
            *(f"origin {origin}" for origin in development.origins_left_out if origin not in origins),
            *(f"{o} at {age} months" for o, age in development.ratios_left_out if o not in origins or age not in steps),
            *(in_words(day) for day in development.periods_left_out if months_ended(day) not in ends),
        ]
        if strays:
            yield f"The {triangle.measure} triangle has no place for {listed(strays)}: selecting it does nothing."
