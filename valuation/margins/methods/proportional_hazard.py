import numpy as np

from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.method import parameter
from valuation.margins.percentiles import OnDistribution


class ProportionalHazard(OnDistribution):
    """∫ S(x)^(1/ρ) dx − DBE (GIRO 2006, 8.3)."""

    key = "proportional_hazard"
    name = "Proportional hazard"
    summary = "The mean after the chance of each bad outcome is raised by the proportional hazard transform."
    formula = "the mean under the survival function S(x)^(1/ρ) − DBE"
    lever = "index"
    order = 150
    colour = "#8e3b6e"

    index: float = parameter(1.5, "Index, ρ", "factor", 1, 20, "1 gives no margin.")

    def loading(self, outcomes: Distribution) -> float:
        return outcomes.hazard_loading(self.index)

    def emphasis(self, totals: Floats) -> Floats:
        return -np.diff(np.linspace(1, 0, len(totals) + 1) ** (1 / self.index))
