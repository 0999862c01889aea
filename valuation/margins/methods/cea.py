from valuation.margins.cost_of_capital import CostOfCapital, cost_parameter


class CEA(CostOfCapital):
    """The European Standard Approach of the Comité Européen des Assurances (GIRO 2006, 10.2)."""

    key = "cea"
    name = "CEA"
    summary = "The European Standard Approach (2006): a charge on each year's capital, paid at the year's end."
    order = 20
    colour = "#c9772b"

    cost: float = cost_parameter(0.04)
