from valuation.margins.cost_of_capital import Solvency, cost_parameter


class Solvency2(Solvency):
    """Delegated Regulation (EU) 2015/35, articles 37 to 39."""

    key = "solvency2"
    name = "Solvency II"
    summary = "The risk margin to 29 January 2027: a charge on each year's capital, paid at the year's end."
    order = 40
    colour = "#2e7d4f"

    cost: float = cost_parameter(0.06)
