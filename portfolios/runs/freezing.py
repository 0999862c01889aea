"""From a valuation's draft choices and its lines' newest data to one input document."""

from collections.abc import Iterator, Sequence

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line
from portfolios.runs.choices import Choices
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.valuations import choices_of, lines_of
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs, Reference
from valuation.margins.capital import Ratio
from valuation.margins.methods import all_methods
from valuation.reserving.adjustments import Reinsurance
from valuation.reserving.sources import BestEstimate, Triangles

_UNREVIEWED = {
    "selections": "Typed ultimates were carried over from another date. Check them under Selections, and save.",
    "net_selections": "Typed net ultimates were carried over from another date. Check them under Selections, and save.",
    "adjustments": "Unearned exposure or an earned share was carried over from another date. "
    "Check it under Adjustments, and save.",
}


def freeze(valuation: Valuation) -> Inputs:
    """Raises `InputError` where something is missing. No line is ever left out unless it is archived."""
    stored = [choices_of(valuation, line) for line in lines_of(valuation)]
    if not stored:
        raise InputError("This portfolio has no line to value. Add one first.")
    capital = [each.choices.capital or _company_ratio(each) for each in stored]
    return on_basis(valuation, [freeze_line(each).changed(capital=its) for each, its in zip(stored, capital, strict=True)])


def on_basis(valuation: Valuation, lines: Sequence[LineInputs]) -> Inputs:
    return Inputs.checked(
        valuation_date=valuation.date,
        currency=valuation.portfolio.currency,
        unit=valuation.portfolio.unit,
        curve=valuation.curve.curve() if valuation.curve else Curve.flat(valuation.flat_rate),
        timing=valuation.timing,
        spread=valuation.company.company().spread,
        methods={key: valuation.methods.get(key, {}) for key in all_methods()},
        simulations=valuation.simulations,
        seed=valuation.seed,
        lines=lines,
        references=[_assumption(version) for version in (valuation.curve, valuation.company) if version],
    )


def freeze_line(stored: LineChoices) -> LineInputs:
    """All that its best estimate needs."""
    line, choices, data = stored.line, stored.choices, stored.line.current_data()
    if data is None:
        raise InputError(f"The line “{line}” has no data yet. Enter its data, or archive it, and calculate again.")
    incurred = line.latest(DataVersion.Kind.INCURRED) if data.kind == DataVersion.Kind.PAID else None
    net = _net_data(line, choices)
    pattern = stored.pattern if data.kind in DataVersion.TRIANGLES else data.pattern
    versions = [version for version in (data, incurred, net) if version]
    references = [
        *(Reference(label="Data", name=str(version), kind="data", id=version.pk) for version in versions),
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
        warnings=[*_readers_warnings(versions), *(_UNREVIEWED[part] for part in stored.unreviewed)],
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


def _company_ratio(stored: LineChoices) -> Ratio:
    company, line = stored.valuation.company, stored.line
    ratios = company.company().capital_ratios
    if line.business_class not in ratios:
        raise InputError(
            f"“{company}” has no capital ratio for {line.business_class}, the class of the line “{line}”. "
            "Change the line's class, or give the line its own capital in the valuation's basis."
        )
    return Ratio(ratio=ratios[line.business_class])


def _assumption(version: AssumptionVersion) -> Reference:
    return Reference(label=version.assumption.get_kind_display(), name=str(version), kind="assumption", id=version.pk)
