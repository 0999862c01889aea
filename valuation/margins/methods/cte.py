import numpy as np

from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.percentiles import OnDistribution, level_parameter


class TailValueAtRisk(OnDistribution):
    """E[X given X > Q_p] − DBE (GIRO 2006, 8.3)."""

    key = "cte"
    name = "TVaR"
    summary = "Tail value at risk, or the conditional tail expectation: the mean of the outcomes beyond a percentile."
    formula = "the mean of X above its percentile − DBE"
    lever = "level"
    order = 130
    colour = "#7d2430"

    level: float = level_parameter()

    def loading(self, outcomes: Distribution) -> float:
        return outcomes.tail_mean(self.level) - outcomes.mean

    def emphasis(self, totals: Floats) -> Floats:
        beyond = np.arange(1, len(totals) + 1) > self.level * len(totals)
        return beyond / beyond.sum()
