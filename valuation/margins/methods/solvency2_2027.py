from datetime import date

from valuation.margins.cost_of_capital import Solvency, cost_parameter, decay_parameter, floor_parameter


class Solvency2From2027(Solvency):
    """The risk margin after the review of Solvency II. Its figures were confirmed from secondary sources only."""

    key = "solvency2_2027"
    name = "Solvency II from 2027"
    summary = "The risk margin from 30 January 2027: a lower cost, and less weight on each later year."
    order = 50
    colour = "#7aa843"
    replaces = "solvency2"
    in_force_from = date(2027, 1, 30)

    cost: float = cost_parameter(0.0475)
    decay: float = decay_parameter(0.96)
    floor: float = floor_parameter(0.5)
