"""From a valuation's choices, and the data that it names, to one input document."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion
from portfolios.runs.carrying import doubts
from portfolios.runs.correlations import as_matrix, company_capital
from portfolios.runs.models import ContractValuation, LineChoices, Scenario, Valuation
from portfolios.runs.named_data import held_corrections, line_choices, load_data
from portfolios.runs.requirements import foreign_lines, unmet_requirements
from valuation.contracts.engine import ContractInputs
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.inputs import Inputs, LineInputs, Reference, ReportingBasis, curve_label
from valuation.margins.capital import OwnRisk, Ratio, StandardFormula
from valuation.margins.company import ReferenceCompany
from valuation.margins.method import Method
from valuation.margins.methods.fixed_factor import FixedFactor
from valuation.reserving.adjustments import Reinsurance
from valuation.reserving.selections import Selections
from valuation.reserving.sources import BestEstimate, Triangles
from valuation.reserving.triangle_set import TriangleSet
from valuation.scenarios import Variation, vary

LINE_LEFT_OUT = "Line left out"
_PROJECTED = ("paid", "incurred", "premium")
_MOST_PROBLEMS_SAID = 3


def freeze(valuation: Valuation) -> Inputs:
    """Raises `InputError` where something is missing."""
    return varied(freeze_base(valuation), valuation.booked_scenario)


def varied(base: Inputs, scenario: Scenario | None) -> Inputs:
    return vary(base, Variation.model_validate(scenario.variation), scenario.name) if scenario else base


def freeze_base(valuation: Valuation) -> Inputs:
    """Without the scenario that is booked."""
    every = line_choices(valuation)
    lines = [stored for stored in every if stored.is_valued]
    load_data(lines)
    if problems := list(unmet_requirements(valuation, lines)):
        raise InputError(" ".join(problem.text for problem in problems[:_MOST_PROBLEMS_SAID]))
    company, held = valuation.company.company(), held_corrections(valuation, lines)
    frozen = [_with_margin_basis(stored, company, held.get(stored.line_id, [])) for stored in lines]
    currencies, curves = list(foreign_lines(valuation, lines)), valuation.curve_versions()
    methods, bases = _methods_and_bases(valuation, frozen, currencies, curves)
    left_out = [stored.line.name for stored in every if stored.can_be_valued and not stored.included]
    return Inputs.checked(
        **_date_and_curves(valuation, currencies, curves, left_out),
        exchange_rates={currency: valuation.exchange_rates[currency] for currency in currencies},
        lines=frozen,
        spread=company.spread,
        target_return=company.target_return,
        methods=methods,
        bases=bases,
        correlation=as_matrix(valuation.correlations, [stored.line for stored in lines]),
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
    """To preview lines, each in its own currency. It needs no exchange rate, so never total what it gives."""
    currencies = [line.currency for line in lines if line.currency]
    curves = valuation.curve_versions() if currencies else {}
    fields = _date_and_curves(valuation, currencies, curves, [])
    return Inputs.checked(**fields, exchange_rates=dict.fromkeys(currencies, 1.0), lines=lines, **for_margins)


def _date_and_curves(
    valuation: Valuation, currencies: Sequence[str], curves: Mapping[int, AssumptionVersion], left_out: Sequence[str]
) -> dict[str, Any]:
    chosen = {currency: curves[valuation.curves[currency]] for currency in currencies if currency in valuation.curves}
    curve = valuation.curve.curve() if valuation.curve else Curve.flat(valuation.flat_rate)
    flat = {} if valuation.curve else dict.fromkeys(currencies, curve)
    references = [
        *([_assumption(valuation.curve)] if valuation.curve else []),
        *(_assumption(version, curve_label(currency)) for currency, version in chosen.items()),
        _assumption(valuation.company),
        *(Reference(label=LINE_LEFT_OUT, name=name) for name in left_out),
    ]
    return {
        "valuation_date": valuation.date,
        "currency": valuation.currency,
        "unit": valuation.unit,
        "curve": curve,
        "curves": flat | {currency: version.curve() for currency, version in chosen.items()},
        "timing": valuation.timing,
        "references": references,
    }


def _methods_and_bases(
    valuation: Valuation,
    lines: Sequence[LineInputs],
    currencies: Sequence[str],
    curves: Mapping[int, AssumptionVersion],
) -> tuple[dict[str, Method], list[ReportingBasis]]:
    """A basis with parameters of its own adds a method under its name."""
    methods, bases = valuation.every_method(), []
    for place, basis in enumerate(valuation.reporting_bases(), 1):
        key, method = basis.method, basis.margin_method(methods)
        if method != methods[key]:
            key = f"{method.key}--basis-{place}"
            methods[key] = method.changed(title=f"{method.name[: 57 - len(basis.name)]} ({basis.name})")
        own = {currency: curves[pk] for currency, pk in basis.curves.items() if currency in currencies}
        home = curves[basis.curves[valuation.currency]] if valuation.currency in basis.curves else None
        labelled = ({"": home} if home else {}) | own
        bases.append(
            ReportingBasis(
                name=basis.name,
                regime=basis.regime,
                method=key,
                net=basis.net and any(line.reinsurance for line in lines),
                curve=home.curve() if home else None,
                curves={currency: version.curve() for currency, version in own.items()},
                references=tuple(_assumption(version, curve_label(name)) for name, version in labelled.items()),
            )
        )
    has_factors = any(line.fixed_factor is not None for line in lines)
    if methods["fixed_factor"] == FixedFactor() and not has_factors and all(b.method != "fixed_factor" for b in bases):
        del methods["fixed_factor"]
    return methods, bases


def _with_margin_basis(stored: LineChoices, company: ReferenceCompany, held: Sequence[str]) -> LineInputs:
    """The chosen capital, and for comparison the other bases that the line allows."""
    choices, business_class, growth = stored.choices, stored.settings.business_class, stored.valuation.capital_growth
    of_company = company_capital(company, business_class, growth)
    capital = choices.capital.changed(growth=growth) if isinstance(choices.capital, Ratio) else choices.capital
    capital = capital or of_company
    standard = StandardFormula(segment=choices.segment) if choices.segment else None
    own = OwnRisk() if stored.has_triangles and not isinstance(capital, OwnRisk) else None
    line = freeze_line(stored)
    return line.changed(
        capital=capital,
        other_capital=[basis for basis in (of_company, standard, own) if basis and basis != capital],
        variation=choices.variation,
        fixed_factor=company.fixed_factors.get(business_class),
        warnings=[*line.warnings, *_about_corrections(held), *_about_exchange_rate(stored)],
    )


def _about_corrections(kinds: Sequence[str]) -> Iterator[str]:
    if kinds:
        yield (
            f"The data for this date have been corrected since it was signed ({listed(kinds)}), and these figures are "
            "still on the earlier data. To restate it, take the newer data under the basis."
        )


def _about_exchange_rate(stored: LineChoices) -> Iterator[str]:
    if "exchange_rates" in stored.valuation.unreviewed and stored.currency != stored.valuation.currency:
        yield f"The exchange rate of {stored.currency} was given for another date. Check it under the basis, and save."


def freeze_line(stored: LineChoices) -> LineInputs:
    """All that its best estimate needs."""
    line, data, ceding = stored.line, stored.data(), stored.ceding
    if not data:
        raise InputError(f"The line “{line}” has no data in this valuation yet.")
    takes_net = ceding is not None and ceding.form == "net_triangle"
    versions = [version for version in data.values() if takes_net or not version.is_net]
    pattern = stored.pattern if stored.has_triangles else versions[0].pattern
    references = [
        *(
            Reference(label=version.get_kind_display(), name=f"Version {version.number}", kind="data", id=version.pk)
            for version in versions
        ),
        Reference(label="Class of business", name=stored.settings.business_class),
        *([_assumption(pattern)] if pattern else []),
    ]
    try:
        best_estimate, reinsurance = best_estimate_of(stored), reinsurance_of(stored)
    except InputError as error:
        raise InputError(f"{line}: {error}") from error
    return LineInputs.checked(
        id=line.pk,
        name=line.name,
        currency="" if stored.currency == stored.valuation.currency else stored.currency,
        best_estimate=best_estimate,
        adjustments=stored.choices.adjustments,
        reinsurance=reinsurance,
        references=references,
        warnings=[*_readers_warnings(versions), *doubts(stored)],
    )


def best_estimate_of(stored: LineChoices) -> BestEstimate:
    if stored.has_triangles:
        return triangles_of(stored)
    version = stored.data()[stored.settings.source]
    return version.patterned_reserve() if version.kind == DataVersion.Kind.PATTERN else version.typed_payments()


def triangles_of(stored: LineChoices) -> Triangles:
    """The gross triangles, with their selections."""
    choices, pattern = stored.choices, stored.pattern.pattern() if stored.pattern else None
    return _projected(stored, net=False).to_project(False, choices.selections, choices.earning, pattern)


def reinsurance_of(stored: LineChoices) -> Reinsurance | None:
    if (ceding := stored.ceding) is None:
        return None
    if ceding.form == "share":
        return Reinsurance.checked(share=ceding.share, bad_debt=ceding.bad_debt)
    triangles = _projected(stored, net=True)
    if not triangles.has_claims(net=True):
        raise InputError("It takes its reinsurance from a net triangle. Enter that under Data.")
    selections = stored.choices.net_selections if stored.has_own_net_selections else Selections()
    net = triangles.to_project(True, selections, None)
    return Reinsurance.checked(net=net, net_method=ceding.net_method, bad_debt=ceding.bad_debt)


def _projected(stored: LineChoices, net: bool) -> TriangleSet:
    """One side's amounts and premium: nothing yet projects the counts."""
    versions = [each for each in stored.data().values() if each.is_net == net and each.quantity in _PROJECTED]
    side = {version.quantity: version.triangle() for version in versions}
    return TriangleSet(net=side) if net else TriangleSet(gross=side)


def _readers_warnings(versions: Sequence[DataVersion]) -> Iterator[str]:
    """An extract's warnings are kept with each triangle of the line, and are said once."""
    imported: set[str] = set()
    for version in versions:
        whose = "" if version is versions[0] else f"{version.get_kind_display()}: "
        yield from (whose + warning for warning in version.warnings if warning not in imported)
        if version.upload_id:
            imported.update(version.warnings)


def _assumption(version: AssumptionVersion, label: str = "") -> Reference:
    label = label or version.assumption.get_kind_display()
    return Reference(label=label, name=str(version), kind="assumption", id=version.pk)
