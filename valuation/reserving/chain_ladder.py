"""The chain ladder under the actuary's selections, and the future payments that it implies."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from valuation.discounting.cash_flows import CashFlows, payment_times
from valuation.documents import Floats, Mask
from valuation.formatting import listed
from valuation.periods import Timing
from valuation.reserving.links import Links
from valuation.reserving.selections import Average, Development, TypedFactor
from valuation.reserving.tails import TailCurve, disagreements, tail_steps
from valuation.reserving.triangle import Triangle, latest_columns_of, latest_of

_PLAIN = Development()


@dataclass(frozen=True)
class ChainLadder:
    """By step: the links `used`, whether their average is `simple`, that average, and the selected `factors`.

    The `window` is the links before the highest and lowest ratios are dropped, which is what shows their spread.
    `tail` has a factor for each period past the last age. Arrays by origin and age run on over those periods.
    """

    links: Links
    development: Development
    window: Mask
    used: Mask
    simple: Mask
    averages: Floats
    factors: Floats
    tail: Floats
    tail_curve: TailCurve | None

    @property
    def triangle(self) -> Triangle:
        return self.links.triangle

    @cached_property
    def trimmed(self) -> Mask:
        """The steps whose highest and lowest ratios were dropped."""
        return self.used.sum(axis=0) < self.window.sum(axis=0)

    @cached_property
    def window_averages(self) -> Floats:
        if not self.trimmed.any():
            return self.averages
        simple, volume = (self.links.averaged(each, self.window) for each in (Average(weighting="simple"), Average()))
        return np.where(self.simple, simple, volume)

    @cached_property
    def latest_columns(self) -> NDArray[np.int64]:
        return latest_columns_of(self.links.cumulative)

    @cached_property
    def latest(self) -> Floats:
        return latest_of(self.links.cumulative)

    @cached_property
    def period(self) -> int:
        return self.triangle.step()

    @cached_property
    def ages(self) -> NDArray[np.int64]:
        ages = self.triangle.ages
        return np.array([*ages, *(ages[-1] + self.period * later for later in range(1, len(self.tail) + 1))])

    @cached_property
    def months_ahead(self) -> NDArray[np.int64]:
        return self.links.months_ahead[:, :1] + (self.ages - self.ages[0])

    @cached_property
    def ahead(self) -> Mask:
        """The cells after each origin's latest known amount."""
        return np.arange(len(self.ages)) > self.latest_columns[:, None]

    @cached_property
    def growth(self) -> Floats:
        """Each origin's amount at each age, as a multiple of its latest."""
        return np.where(self.ahead, np.concatenate(([1.0], self.factors, self.tail)), 1.0).cumprod(axis=1)

    @cached_property
    def future(self) -> Floats:
        """The projected increments."""
        future = np.zeros_like(self.growth)
        future[:, 1:] = self.latest[:, None] * (self.growth[:, 1:] - self.growth[:, :-1])
        return future

    @cached_property
    def reserves(self) -> Floats:
        return self.future.sum(axis=1)

    @property
    def ultimates(self) -> Floats:
        return self.latest + self.reserves

    def to_ultimate(self) -> Floats:
        """The product of the factors from each age on, the tail's included."""
        return np.concatenate((self.factors, self.tail, [1.0]))[::-1].cumprod()[::-1]

    def payment_times(self, timing: Timing) -> Floats:
        """When each cell is paid. What was due before the latest diagonal falls in the first period."""
        due, lengths = self.months_ahead > 0, self.ages - np.concatenate(([0], self.ages[:-1]))
        return payment_times(np.where(due, self.months_ahead, self.period), np.where(due, lengths, self.period), timing)

    def cash_flows(self, timing: Timing) -> CashFlows:
        return CashFlows.merged(self.payment_times(timing)[self.ahead], self.future[self.ahead])

    def warnings(self) -> Iterator[str]:
        yield from self.links.unmatched(self.development)
        yield from self._about_factors()
        if self.tail_curve:
            yield from disagreements(self.tail_curve, self.triangle, self.factors)
        yield from self._about_origins()

    def _about_factors(self) -> Iterator[str]:
        needed = self.ahead[:, 1 : len(self.triangle.ages)].any(axis=0)
        if steps := self.links.step_names(np.isnan(self.averages) & needed & (self.factors == 1)):
            yield f"There is nothing to develop from at {listed(steps)} months, so the factor there is taken as 1."
        if len(self.ages) == 1:
            yield "The triangle has one age only, so it shows no development and the chain ladder's reserve is zero."

    def _about_origins(self) -> Iterator[str]:
        latest, links = self.latest_columns, self.links
        on_diagonal = (links.months_ahead <= 0).sum(axis=1) - 1
        cases = {
            "has no known cumulative amount, so the chain ladder gives it no reserve": latest < 0,
            "is unknown on the latest diagonal: it is projected from its last known age, and what was due since then "
            "is paid in the first period": (latest >= 0) & (latest < on_diagonal),
            "stands at zero, so the chain ladder gives it no reserve": (
                (self.latest == 0) & (latest >= 0) & self.ahead[:, -1]
            ),
            "develops from zero, which raises the factor and has no ratio of its own": (
                self.used & (links.before == 0) & (links.after > 0)
            ).any(axis=1),
        }
        for what, applies in cases.items():
            if applies.any():
                yield f"{named_origins(self.triangle, applies)} {what}."


def named_origins(triangle: Triangle, which: Mask) -> str:
    """As the subject of a sentence, in the singular."""
    origins = [origin for origin, chosen in zip(triangle.origins, which.tolist(), strict=True) if chosen]
    return f"{'Origin' if len(origins) == 1 else 'Each of origins'} {listed(origins)}"


def chain_ladder(triangle: Triangle, development: Development = _PLAIN) -> ChainLadder:
    links = Links.of(triangle)
    choices = [development.by_step.get(age) for age in triangle.ages[:-1]]
    left_out = links.left_out(development)
    window, used = links.window_of(development.average, left_out), links.used_by(development.average, left_out)
    averages = links.averaged(development.average, used)
    simple = np.full(len(choices), development.average.weighting == "simple")
    for average in {choice for choice in choices if isinstance(choice, Average)}:
        steps, its_links = np.array([choice == average for choice in choices]), links.used_by(average, left_out)
        used[:, steps], averages[steps] = its_links[:, steps], links.averaged(average, its_links)[steps]
        window[:, steps], simple[steps] = links.window_of(average, left_out)[:, steps], average.weighting == "simple"
    factors = np.where(np.isnan(averages), 1.0, averages)
    for step, choice in enumerate(choices):
        if isinstance(choice, TypedFactor):
            factors[step] = choice.factor
    tail, curve = tail_steps(development.tail, triangle, factors)
    return ChainLadder(links, development, window, used, simple, averages, factors, tail, curve)
