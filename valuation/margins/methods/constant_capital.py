from valuation.margins.cost_of_capital import CostOfCapital, spread_parameter


class ConstantCapital(CostOfCapital):
    """GIRO 2006, appendix C, second form."""

    key = "constant_capital"
    name = "Constant capital"
    summary = "GIRO (2006), appendix C: the target return is charged on each year's capital, at the year's end."
    order = 80
    colour = "#6aa5a0"

    cost: float | None = spread_parameter()
