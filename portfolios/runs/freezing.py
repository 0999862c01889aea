"""From a valuation's draft choices and its lines' newest data to one input document."""

from collections.abc import Iterator, Sequence
from typing import Any

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line
from portfolios.runs.carrying import doubts
from portfolios.runs.choices import Choices
from portfolios.runs.correlations import as_matrix
from portfolios.runs.models import ContractValuation, LineChoices, Valuation
from portfolios.runs.valuations import choices_of, lines_of
from valuation.contracts.engine import ContractInputs
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs, Reference
from valuation.margins.capital import OwnRisk, Ratio, StandardFormula
from valuation.margins.company import ReferenceCompany
from valuation.margins.methods.fixed_factor import FixedFactor
from valuation.reserving.adjustments import Reinsurance
from valuation.reserving.sources import BestEstimate, Triangles


def freeze(valuation: Valuation) -> Inputs:
    """Raises `InputError` where something is missing. No line is ever left out unless it is archived."""
    lines = lines_of(valuation)
    if not lines:
        raise InputError("This portfolio has no line to value. Add one first.")
    company = valuation.company.company()
    frozen = [_with_margin_basis(choices_of(valuation, line), company) for line in lines]
    methods = valuation.every_method()
    if methods["fixed_factor"] == FixedFactor() and all(line.fixed_factor is None for line in frozen):
        del methods["fixed_factor"]
    return on_basis(
        valuation,
        frozen,
        spread=company.spread,
        target_return=company.target_return,
        methods=methods,
        correlation=as_matrix(valuation.correlations, lines),
        simulations=valuation.simulations,
        seed=valuation.seed,
    )


def freeze_contract(contract: ContractValuation) -> ContractInputs:
    return ContractInputs.checked(
        name=contract.name,
        valuation_date=contract.date,
        currency=contract.portfolio.currency,
        unit=contract.portfolio.unit,
        method=contract.method,
        terms=contract.terms,
        curve=contract.curve.curve() if contract.curve else None,
        references=[_assumption(contract.curve)] if contract.curve else [],
    )


def on_basis(valuation: Valuation, lines: Sequence[LineInputs], **for_margins: Any) -> Inputs:
    return Inputs.checked(
        valuation_date=valuation.date,
        currency=valuation.portfolio.currency,
        unit=valuation.portfolio.unit,
        curve=valuation.curve.curve() if valuation.curve else Curve.flat(valuation.flat_rate),
        timing=valuation.timing,
        lines=lines,
        references=[_assumption(version) for version in (valuation.curve, valuation.company) if version],
        **for_margins,
    )


def _with_margin_basis(stored: LineChoices, company: ReferenceCompany) -> LineInputs:
    """The chosen capital, and for comparison the other bases that the line allows."""
    choices, line, growth = stored.choices, stored.line, stored.valuation.capital_growth
    ratio = company.capital_ratios.get(line.business_class)
    of_company = None if ratio is None else Ratio(ratio=ratio, growth=growth, diversified=True)
    capital = (
        choices.capital.changed(growth=growth) if isinstance(choices.capital, Ratio) else choices.capital or of_company
    )
    if capital is None:
        raise InputError(
            f"“{stored.valuation.company}” has no capital ratio for {line.business_class}, the class of the line "
            f"“{line}”. Change the line's class. Or, under Valuations, change the basis: choose another "
            "reference company, or give the line its own capital."
        )
    standard = StandardFormula(segment=choices.segment) if choices.segment else None
    own = OwnRisk() if line.source == Line.Source.TRIANGLE and not isinstance(capital, OwnRisk) else None
    return freeze_line(stored).changed(
        capital=capital,
        other_capital=[basis for basis in (of_company, standard, own) if basis and basis != capital],
        variation=choices.variation,
        fixed_factor=company.fixed_factors.get(line.business_class),
    )


def freeze_line(stored: LineChoices) -> LineInputs:
    """All that its best estimate needs."""
    line, choices, data = stored.line, stored.choices, stored.line.current_data()
    if data is None:
        raise InputError(f"The line “{line}” has no data yet. Enter its data, or archive it, and calculate again.")
    incurred = line.in_use(DataVersion.Kind.INCURRED) if data.kind == DataVersion.Kind.PAID else None
    net = _net_data(line, choices)
    pattern = stored.pattern if data.kind in DataVersion.TRIANGLES else data.pattern
    versions = [version for version in (data, incurred, net) if version]
    references = [
        *(
            Reference(label=version.get_kind_display(), name=f"Version {version.number}", kind="data", id=version.pk)
            for version in versions
        ),
        Reference(label="Class of business", name=line.business_class),
        *([_assumption(pattern)] if pattern else []),
    ]
    return LineInputs.checked(
        id=line.pk,
        name=line.name,
        best_estimate=_best_estimate(data, incurred, stored),
        adjustments=choices.adjustments,
        reinsurance=_reinsurance(choices, net),
        references=references,
        warnings=[*_readers_warnings(versions), *doubts(stored)],
    )


def _best_estimate(data: DataVersion, incurred: DataVersion | None, stored: LineChoices) -> BestEstimate:
    if data.kind == DataVersion.Kind.PATTERN:
        return data.patterned_reserve()
    if data.kind == DataVersion.Kind.CASH_FLOWS:
        return data.typed_payments()
    return Triangles(
        triangle=data.triangle(),
        incurred=incurred.triangle() if incurred else None,
        selections=stored.choices.selections,
        pattern=stored.pattern.pattern() if stored.pattern else None,
    )


def _net_data(line: Line, choices: Choices) -> DataVersion | None:
    if choices.ceding is None or choices.ceding.form != "net_triangle":
        return None
    if (net := line.latest(DataVersion.Kind.NET)) is None:
        raise InputError(f"The line “{line}” takes its reinsurance from a net triangle. Enter that under Data.")
    return net


def _reinsurance(choices: Choices, net: DataVersion | None) -> Reinsurance | None:
    if choices.ceding is None:
        return None
    triangles = Triangles(triangle=net.triangle(), selections=choices.net_selections) if net else None
    return Reinsurance(share=None if net else choices.ceding.share, net=triangles, bad_debt=choices.ceding.bad_debt)


def _readers_warnings(versions: Sequence[DataVersion]) -> Iterator[str]:
    for version in versions:
        whose = "" if version is versions[0] else f"{version.get_kind_display()}: "
        yield from (whose + warning for warning in version.warnings)


def _assumption(version: AssumptionVersion) -> Reference:
    return Reference(label=version.assumption.get_kind_display(), name=str(version), kind="assumption", id=version.pk)
