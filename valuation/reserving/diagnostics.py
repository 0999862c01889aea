"""Whether a triangle behaves as the chain ladder assumes: residuals, and the two tests of Mack (1994)."""

from dataclasses import dataclass
from math import comb

import numpy as np

from valuation.documents import Floats
from valuation.errors import NoValue
from valuation.reserving.links import Links
from valuation.reserving.uncertainty.mack import Mack, over


@dataclass(frozen=True)
class Test:
    """The assumption stands while `statistic` is within `reach` of what is `expected`."""

    statistic: float
    expected: float
    variance: float
    reach: float

    @property
    def passed(self) -> bool:
        return abs(self.statistic - self.expected) <= self.reach


def residuals(mack: Mack) -> Floats:
    """(ratio − f)·√w/σ by origin and step; NaN where the link is not counted or its step has no spread."""
    ladder, steps = mack.ladder, len(mack.ladder.factors)
    sizes = np.sqrt(over(mack.deviations, mack.sigmas_squared[:steps]))
    shown = mack.counted & (mack.counted.sum(axis=0) > 1) & (mack.sigmas_squared[:steps] > 0)
    return np.where(shown, np.copysign(sizes, ladder.links.ratios - ladder.window_averages), np.nan)


def calendar_test(links: Links) -> Test:
    """Appendix H: on each diagonal, count the ratios above and below their step's median. 95% interval."""
    ratios = _comparable(links)
    sides = np.zeros(ratios.shape)
    for step in np.flatnonzero((~np.isnan(ratios)).any(axis=0)):
        sides[:, step] = np.nan_to_num(np.sign(ratios[:, step] - np.nanmedian(ratios[:, step])))
    statistic = expected = variance = 0.0
    for diagonal in np.unique(links.months_ahead[:, 1:][sides != 0]):
        on_it = sides[links.months_ahead[:, 1:] == diagonal]
        large, small = int((on_it > 0).sum()), int((on_it < 0).sum())
        n = large + small
        central = comb(n - 1, (n - 1) // 2) / 2**n
        mean = n / 2 - central * n
        statistic, expected = statistic + min(large, small), expected + mean
        variance += n * (n - 1) / 4 - central * n * (n - 1) + mean - mean**2
    if variance <= 0:
        raise NoValue("no diagonal has two ratios that differ from their steps' medians")
    return Test(statistic, expected, variance, 2 * variance**0.5)


def correlation_test(links: Links) -> Test:
    """Appendix G: Spearman's correlation of each step's ratios with the next's, weighted. 50% interval."""
    ratios, weighted, weights = _comparable(links), 0.0, 0
    for this, following in zip(ratios.T, ratios.T[1:], strict=False):
        both = ~np.isnan(this + following)
        if len(set(this[both])) > 1 and len(set(following[both])) > 1:
            weight = int(both.sum()) - 1
            weighted += weight * float(np.corrcoef(_ranks(this[both]), _ranks(following[both]))[0, 1])
            weights += weight
    if not weights:
        raise NoValue("no two neighbouring steps share two origins whose ratios differ")
    return Test(weighted / weights, 0.0, 1 / weights, 0.6745 / weights**0.5)


def _comparable(links: Links) -> Floats:
    return np.where(links.before > 0, links.ratios, np.nan)


def _ranks(values: Floats) -> Floats:
    """Ties share their mean rank."""
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values, "left") + np.searchsorted(ordered, values, "right")) / 2
