"""What the percentile margins share (GIRO 2006, 11.1)."""

from abc import abstractmethod
from typing import Any, ClassVar

import numpy as np

from valuation.documents import Floats
from valuation.margins.distributions import Distribution
from valuation.margins.liability import Liability
from valuation.margins.method import Method, limits_of, parameter
from valuation.workings import Figure, Workings

_WINDOW = 0.01


def level_parameter() -> Any:
    return parameter(0.75, "Percentile", "percent", 0.0001, 0.9999)


class OnDistribution(Method):
    """A margin that is read from X, the discounted reserve as a random amount."""

    family = "Percentile"
    formula: ClassVar[str]

    @abstractmethod
    def loading(self, outcomes: Distribution) -> float:
        """The margin over X's mean."""

    @abstractmethod
    def emphasis(self, totals: Floats) -> Floats:
        """For simulated totals in rising order, weights under which their mean excess is the margin.

        A line's excess under the same weights is its Euler share.
        """

    def margin(self, liability: Liability) -> float:
        return self.loading(liability.distribution)

    def workings(self, liability: Liability) -> Workings:
        outcomes, margin = liability.distribution, self.margin(liability)
        settings = [
            Figure(label=field.title, value=getattr(self, name), kind=limits_of(field)[0])
            for name, field in self.parameters().items()
        ]
        return Workings(
            formula=f"margin = {self.formula}, where X is {outcomes.source}",
            figures=(
                *settings,
                Figure(label="Mean of X, DBE", value=outcomes.mean),
                Figure(label="Standard deviation of X", value=outcomes.sd),
                Figure(label="Coefficient of variation", value=outcomes.variation, kind="percent"),
                Figure(label="Margin", value=margin),
                Figure(label="Fair value", value=outcomes.mean + margin),
            ),
        )


def around(level: float, count: int) -> Floats:
    """Equal weights on the simulations nearest a percentile."""
    reach = max(min(_WINDOW, level / 2, (1 - level) / 2), 1 / count)
    near = np.abs((np.arange(count) + 0.5) / count - level) <= reach
    return near / near.sum()


def by_deviation(totals: Floats) -> Floats:
    """The weights that give one standard deviation, and so share it by covariance."""
    return (totals - totals.mean()) / (len(totals) * (totals.std() or 1.0))
