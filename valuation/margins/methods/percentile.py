from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.percentiles import OnDistribution, around, level_parameter


class Percentile(OnDistribution):
    """Q_p(X) − DBE (GIRO 2006, 11.1)."""

    key = "percentile"
    name = "Percentile"
    summary = "The amount that is enough with a chosen probability."
    formula = "the percentile of X − DBE"
    lever = "level"
    order = 110
    colour = "#b5403a"

    level: float = level_parameter()

    def loading(self, outcomes: Distribution) -> float:
        return outcomes.quantile(self.level) - outcomes.mean

    def emphasis(self, totals: Floats) -> Floats:
        return around(self.level, len(totals))
