from valuation.margins.cost_of_capital import CostOfCapital, cost_parameter, first_year_parameter, lag_parameter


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
