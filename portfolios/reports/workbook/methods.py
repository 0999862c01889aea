"""Which formulas belong to a margin method, and each margin of a line."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import isfunction

from portfolios.reports.workbook import margins, percentiles
from portfolios.reports.workbook.assumptions import parameters_of
from portfolios.reports.workbook.margins import Parameters, Position
from portfolios.reports.workbook.sheets import Cell, Sheet, Stored
from portfolios.reports.workbook.terms import Term
from valuation.margins.cost_of_capital import CostOfCapital, Solvency
from valuation.margins.method import Method
from valuation.margins.methods.apra import APRA
from valuation.margins.methods.cte import TailValueAtRisk
from valuation.margins.methods.fixed_factor import FixedFactor
from valuation.margins.methods.percentile import Percentile
from valuation.margins.methods.proportional_hazard import ProportionalHazard
from valuation.margins.methods.risk_free_minus import RiskFreeMinus
from valuation.margins.methods.sd_multiple import Deviations
from valuation.margins.methods.share_of_fair_value import ShareOfFairValue
from valuation.margins.methods.sst import SST
from valuation.margins.methods.straw_man import StrawMan
from valuation.margins.methods.total_funds import TotalFunds
from valuation.margins.methods.undiscounted import Undiscounted

Formulas = Callable[[Sheet, Position, Parameters], Term]

SIMULATED, NO_FORMULA = "Value: it is simulated", "Value: the workbook has no formula for it"

_FORMULAS: dict[type, Formulas] = {
    StrawMan: margins.straw_man,
    TotalFunds: margins.total_funds,
    ShareOfFairValue: margins.share_of_fair_value,
    CostOfCapital: margins.cost_of_capital,
    Solvency: margins.solvency,
    SST: margins.swiss,
    RiskFreeMinus: margins.risk_free_minus,
    Undiscounted: margins.undiscounted,
    FixedFactor: margins.fixed_factor,
    Percentile: percentiles.percentile,
    APRA: percentiles.apra,
    TailValueAtRisk: percentiles.tail_expectation,
    Deviations: percentiles.deviations,
    ProportionalHazard: percentiles.proportional_hazard,
}
_ONLY_WORDS = {"cautions", "workings"}


@dataclass(frozen=True)
class Written:
    """A method with its parameters' cells, and the formulas that give it, where there are any."""

    method: Method
    formulas: Formulas | None
    parameters: Parameters


@dataclass(frozen=True)
class Worked:
    """A margin's cell, and why it is only a value if it is."""

    cell: Cell
    why_stored: str = ""


def written(sheet: Sheet, methods: Mapping[str, Method]) -> dict[str, Written]:
    found = {}
    for key, method in methods.items():
        formulas = _formulas_of(type(method))
        found[key] = Written(method, formulas, parameters_of(sheet, method) if formulas else {})
    return found


def _formulas_of(kind: type) -> Formulas | None:
    """Those of the nearest class that has any, unless a class on the way changes how that one calculates."""
    own: set[str] = set()
    for parent in kind.__mro__:
        if parent in _FORMULAS:
            return None if any(hasattr(parent, name) for name in own - _ONLY_WORDS) else _FORMULAS[parent]
        own |= {name for name, member in vars(parent).items() if isfunction(member) and not name.startswith("__")}
    return None


def worked(sheet: Sheet, position: Position, how: Written, stored: float) -> Worked:
    """`stored` is the run's figure, which stands in where no formula can give it."""
    method = how.method
    sheet.section(method.label, method.summary)
    if how.formulas is None or (method.family == "Cost of capital" and position.held is None):
        why = NO_FORMULA
    elif method.family == "Percentile" and position.variation is None:
        why = SIMULATED
    else:
        return Worked(_margin(sheet, how.formulas(sheet, position, how.parameters)))
    return Worked(sheet.figure("Margin", Stored(stored), note=f"{why}."), why)


def _margin(sheet: Sheet, amount: Term) -> Cell:
    sheet.write_text(sheet.row, 0, "Margin", "total label")
    sheet.row += 1
    return sheet.put(sheet.row - 1, 1, amount, "amount", "total", fixed=True)
