"""Mack's (1993, 1999) standard error of the chain ladder, under the actuary's selections and tail."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import NoValue
from valuation.formatting import listed, percent
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.selections import SigmaRule

_NEAR_ZERO = 0.1
_DRIVES = 1 / 3


@dataclass(frozen=True)
class Mack:
    """By step, a tail being one more: σ², and S, the weight behind the factor. By origin and step, where the origin
    has yet to take it: its `weights` w, and its `stakes`, which are its ultimate without that step's factor.

    `deviations` are the terms w(ratio − f)² of the links that are `counted`.
    """

    ladder: ChainLadder
    counted: Mask
    deviations: Floats
    sigmas_squared: Floats
    sums: Floats
    weights: Floats
    stakes: Floats

    @cached_property
    def process(self) -> Floats:
        """Variance by origin and step."""
        return self.sigmas_squared * over(self.stakes**2, self.weights)

    @cached_property
    def parameter(self) -> Floats:
        """Variance by origin and step, each origin taken alone."""
        return self.stakes**2 * over(self.sigmas_squared, self.sums)

    @cached_property
    def parameter_by_step(self) -> Floats:
        """Of the total, in which origins that share a factor share its error."""
        return self.stakes.sum(axis=0) ** 2 * over(self.sigmas_squared, self.sums)

    @cached_property
    def by_step(self) -> Floats:
        return self.process.sum(axis=0) + self.parameter_by_step

    @property
    def variance(self) -> float:
        return float(self.by_step.sum())

    def warnings(self) -> Iterator[str]:
        links, steps = self.ladder.links, len(self.ladder.factors)
        dropped = self.ladder.window & ~self.counted & ((links.before != 0) | (links.after != 0))
        if dropped.any():
            yield f"Mack's error leaves out the links that start at zero or below: {listed(links.link_names(dropped))}."
        if names := links.step_names(self.ladder.trimmed):
            yield (
                f"The highest and lowest ratios are dropped from the factor at {listed(names)} months. "
                "Mack's error still counts them, since the rest would understate the spread."
            )
        if names := links.step_names(((self.sums == 0) & self.stakes.any(axis=0))[:steps]):
            yield f"No link is behind the factor at {listed(names)} months, so Mack gives it no parameter error."
        if self.variance > 0:
            yield from self._drivers()

    def _drivers(self) -> Iterator[str]:
        links, steps, shares = self.ladder.links, len(self.ladder.factors), self.by_step / self.variance
        usual = over(links.before.sum(axis=0, where=self.counted), self.counted.sum(axis=0))
        small = self.counted & (links.before < _NEAR_ZERO * usual)
        of_small = small * over(self.deviations, self.deviations.sum(axis=0)) * shares[:steps]
        if of_small.sum() > _DRIVES:
            names = listed(links.link_names(of_small >= of_small.max() / 10))
            yield f"{percent(of_small.sum(), 0)} of Mack's variance comes from links that start near zero: {names}."
        if shares[steps:].sum() > _DRIVES:
            yield f"{percent(shares[steps], 0)} of Mack's variance comes from the tail, which no data measure."


def over(above: Floats, below: Floats) -> Floats:
    """The quotient, in which a term that would divide by zero is zero."""
    return above / np.where(below == 0, np.inf, below)


def mack(ladder: ChainLadder, rule: SigmaRule = "mack", earned: Floats | None = None) -> Mack:
    """σ_j² = Σ w(ratio − f_j)²/(n − 1), where a link's weight w is its starting amount, or 1 in a simple average.

    σ and S are the window's, before high and low are dropped. Each origin's stake is scaled by its `earned` share.
    """
    links = ladder.links
    counted = ladder.window & (links.before > 0)
    weights = np.where(counted, np.where(ladder.simple, 1.0, links.before), 0.0)
    centres = np.where(np.isnan(ladder.window_averages), 1.0, ladder.window_averages)
    gaps = np.where(counted, links.ratios - centres, 0.0)
    # Equal ratios differ from their average by rounding, and a σ of that size would wreck a log-linear fit.
    deviations = weights * np.where(np.abs(gaps) <= 1e-13 * np.abs(centres), 0.0, gaps) ** 2
    counts = counted.sum(axis=0)
    sigmas = _completed(np.where(counts > 1, deviations.sum(axis=0) / np.maximum(counts - 1, 1), np.nan), rule)
    factors, sums, simple = ladder.factors, weights.sum(axis=0), ladder.simple
    if ladder.tail.size:
        factors, sigmas, sums, simple = _with_tail(ladder, sigmas, sums)
    to_take, starts = ladder.ahead[:, 1 : len(factors) + 1], ladder.latest[:, None] * ladder.growth[:, : len(factors)]
    later = np.append(factors[1:], 1.0)[::-1].cumprod()[::-1]
    future_weights = np.where(to_take, np.where(simple, starts != 0, np.abs(starts)), 0.0)
    stakes = to_take * starts * later * (1.0 if earned is None else earned[:, None])
    return Mack(ladder, counted, deviations, sigmas, sums, future_weights, stakes)


def _with_tail(ladder: ChainLadder, sigmas: Floats, sums: Floats) -> tuple[Floats, Floats, Floats, Mask]:
    """σ and S are entered, or are those of the step with the nearest factor."""
    tail, entered = ladder.tail.prod(), ladder.development.tail_risk
    nearest = len(ladder.factors) - 1 - int(np.abs(ladder.factors - tail)[::-1].argmin())
    simple = ladder.development.average.weighting == "simple" if entered else ladder.simple[nearest]
    return (
        np.append(ladder.factors, tail),
        np.append(sigmas, entered.sigma**2 if entered else sigmas[nearest]),
        np.append(sums, entered.weight if entered else sums[nearest]),
        np.append(ladder.simple, simple),
    )


def _completed(estimates: Floats, rule: SigmaRule) -> Floats:
    """σ² for the steps that have fewer than two links, and so are NaN in `estimates`."""
    missing = np.isnan(estimates)
    if missing.all():
        raise NoValue("no step has two links that start above zero, so the spread of the ratios is unknown")
    known, sigmas = np.flatnonzero(~missing), estimates.copy()
    positive = known[estimates[known] > 0]
    if rule == "log-linear" and len(positive) > 1:
        line = np.polyfit(positive, np.log(estimates[positive]), 1)
        return np.where(
            missing, np.exp(np.polyval(line, np.where(missing, np.arange(len(sigmas)), known[0]))), estimates
        )
    for step in np.flatnonzero(missing):
        if rule == "log-linear" or step < 2:
            sigmas[step] = estimates[known[np.abs(known - step).argmin()]]
        else:
            earlier, last = sigmas[step - 2 : step]
            sigmas[step] = min(last**2 / earlier, last, earlier) if earlier else 0.0
    return sigmas
