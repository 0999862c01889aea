from valuation.margins.cost_of_capital import Solvency, cost_parameter


class SolvencyUK(Solvency):
    """For non-life business."""

    key = "solvency_uk"
    name = "Solvency UK"
    summary = "The UK's risk margin for non-life business. For life business, set λ to 0.9 and its floor to 0.25."
    order = 60
    colour = "#1f5f5b"

    cost: float = cost_parameter(0.04)
