"""From a valuation's draft choices and its lines' newest data to one input document."""

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line
from portfolios.runs.models import Valuation
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs, Reference
from valuation.margins.capital import CapitalBasis, Ratio
from valuation.margins.methods import all_methods
from valuation.reserving.sources import BestEstimate, Triangles


def freeze(valuation: Valuation) -> Inputs:
    """Raises `InputError` where something is missing. No line is ever left out unless it is archived."""
    portfolio = valuation.portfolio
    lines = portfolio.lines.filter(archived=False)
    if not lines:
        raise InputError("This portfolio has no line to value. Add one first.")
    capital = {choices.line_id: choices.capital_basis() for choices in valuation.line_choices.all()}
    return Inputs.checked(
        valuation_date=valuation.date,
        currency=portfolio.currency,
        unit=portfolio.unit,
        curve=valuation.curve.curve() if valuation.curve else Curve.flat(valuation.flat_rate),
        timing=valuation.timing,
        spread=valuation.company.company().spread,
        methods={key: valuation.methods.get(key, {}) for key in all_methods()},
        lines=[_line(line, capital.get(line.pk) or _company_ratio(valuation, line)) for line in lines],
        references=[_assumption(version) for version in (valuation.curve, valuation.company) if version],
    )


def _line(line: Line, capital: CapitalBasis) -> LineInputs:
    data = line.current_data()
    if data is None:
        raise InputError(f"The line “{line}” has no data yet. Enter its data, or archive it, and calculate again.")
    references = [
        Reference(label="Data", name=str(data), kind="data", id=data.pk),
        Reference(label="Class of business", name=line.business_class),
        *([_assumption(data.pattern)] if data.pattern else []),
    ]
    return LineInputs.checked(
        id=line.pk,
        name=line.name,
        best_estimate=_best_estimate(data),
        capital=capital,
        references=references,
        warnings=data.warnings,
    )


def _best_estimate(data: DataVersion) -> BestEstimate:
    if data.kind == DataVersion.Kind.PATTERN:
        return data.patterned_reserve()
    if data.kind == DataVersion.Kind.CASH_FLOWS:
        return data.typed_payments()
    return Triangles(triangle=data.triangle())


def _company_ratio(valuation: Valuation, line: Line) -> Ratio:
    ratios = valuation.company.company().capital_ratios
    if line.business_class not in ratios:
        raise InputError(
            f"“{valuation.company}” has no capital ratio for {line.business_class}, the class of the line “{line}”. "
            "Change the line's class, or give the line its own capital in the valuation's basis."
        )
    return Ratio(ratio=ratios[line.business_class])


def _assumption(version: AssumptionVersion) -> Reference:
    return Reference(label=version.assumption.get_kind_display(), name=str(version), kind="assumption", id=version.pk)
