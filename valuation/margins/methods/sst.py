from typing import Self

import numpy as np
from pydantic import model_validator

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.margins.cost_of_capital import CostOfCapital, cost_parameter, first_year_parameter, lag_parameter
from valuation.margins.liability import Liability, padded
from valuation.margins.method import parameter


class SST(CostOfCapital):
    """The Swiss Solvency Test (GIRO 2006, 10.3)."""

    key = "sst"
    name = "SST"
    summary = "The Swiss Solvency Test (2006): a charge on the capital of each year after the first."
    order = 30
    colour = "#7a5aa6"

    cost: float = cost_parameter(0.06)
    first_year: int = first_year_parameter(1)
    lag: int = lag_parameter(0)
    market: float = parameter(0.0, "Market part", "percent", 0, 1, "Of the opening capital. It is held for one year.")
    new_business: float = parameter(0.0, "New-business part", "percent", 0, 1, "Of the opening capital. It is dropped.")

    @model_validator(mode="after")
    def _parts_fit(self) -> Self:
        if self.market + self.new_business > 1:
            raise InputError("The market and new-business parts of the capital cannot add up to over 100%.")
        return self

    def _capital(self, liability: Liability) -> Floats:
        """Split capital (GIRO 10.3.1): the reserve part runs off, and the market part joins the first year charged."""
        capital = liability.capital
        if not (self.market or self.new_business):
            return capital
        reserves = np.maximum(padded(liability.run_off, len(capital)), 0.0)
        reserve_part = (1 - self.market - self.new_business) * liability.capital_ratio * reserves
        return reserve_part + self.market * capital[0] * ((np.arange(len(capital)) == self.first_year) & (reserves > 0))
