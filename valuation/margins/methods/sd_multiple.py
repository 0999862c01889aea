from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.method import parameter
from valuation.margins.percentiles import OnDistribution, by_deviation


class Deviations(OnDistribution):
    """n·sd(X): the standard deviation principle."""

    key = "sd_multiple"
    name = "Standard deviations"
    summary = "A multiple of the standard deviation of the discounted reserve."
    formula = "n × the standard deviation of X"
    lever = "multiple"
    order = 140
    colour = "#c2578f"

    multiple: float = parameter(1.0, "Multiple, n", "factor", 0, 100)

    def loading(self, outcomes: Distribution) -> float:
        return self.multiple * outcomes.sd

    def emphasis(self, totals: Floats) -> Floats:
        return self.multiple * by_deviation(totals)
