import numpy as np

from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.method import parameter
from valuation.margins.percentiles import OnDistribution, around, by_deviation, level_parameter


class APRA(OnDistribution):
    """The rule of the Australian Prudential Regulation Authority: max(Q_p(X) − DBE, sd(X)/2) (GIRO 2006, 11.1)."""

    key = "apra"
    name = "APRA"
    summary = "Australia's rule: the 75th percentile, but at least half a standard deviation."
    formula = "the larger of the percentile of X − DBE and a share of its standard deviation"
    lever = "level"
    order = 120
    colour = "#d9766c"

    level: float = level_parameter()
    least: float = parameter(0.5, "Least, in standard deviations", "factor", 0, 10)

    def loading(self, outcomes: Distribution) -> float:
        return max(outcomes.quantile(self.level) - outcomes.mean, self.least * outcomes.sd)

    def emphasis(self, totals: Floats) -> Floats:
        if np.quantile(totals, self.level) - totals.mean() < self.least * totals.std():
            return self.least * by_deviation(totals)
        return around(self.level, len(totals))
