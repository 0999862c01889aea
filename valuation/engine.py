"""One input document in, one result document out. Lines are valued apart, and then joined."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from valuation.discounting.curves import Curve
from valuation.errors import InputError, NoValue, finite_figures
from valuation.formatting import listed
from valuation.inputs import Inputs, LineInputs, ReportingBasis
from valuation.liabilities import book_of, liability_of, outcomes_of
from valuation.margins.aggregation import Book
from valuation.margins.capital import CapitalBasis, OwnRisk, StandardFormula
from valuation.margins.liability import Liability
from valuation.margins.origins import origin_shares
from valuation.margins.report import Margin, by_year, margins_of
from valuation.margins.sensitivities import on_other_capital, sensitivities
from valuation.progress import Progress, part_of
from valuation.reserving.best_estimate import Estimate, estimate, net_of
from valuation.reserving.report import reserve_of
from valuation.reserving.uncertainty.risk import Risk, risks_of
from valuation.results import BasisFigures, BridgeStep, LineResult, Result, Totals, Valued
from valuation.version import ENGINE_VERSION
from valuation.workings import Figure, Series, Workings

TOTAL = "Total"


def value(inputs: Inputs, progress: Progress | None = None) -> Result:
    """Value every line and their total. `progress` is told the share done as it grows, and may raise to stop."""
    count = len(inputs.lines)
    return join(inputs, [value_place(inputs, place, part_of(progress, place, count)) for place in range(count)])


def value_place(inputs: Inputs, place: int, progress: Progress | None = None) -> LineResult:
    """One of the inputs' lines, with its name on any refusal."""
    try:
        return value_line(inputs, inputs.lines[place], progress)
    except InputError as error:
        raise InputError(f"{inputs.lines[place].name}: {error}") from error


@finite_figures()
def value_line(inputs: Inputs, line: LineInputs, progress: Progress | None = None, brief: bool = False) -> LineResult:
    """`brief` leaves out the workings, run-offs of margins, sensitivities and allocations."""
    gross, net = estimates(inputs, line)
    others = {name: on for name, on in _bases(inputs).items() if on.curve_of(line) != inputs.curve_of(line)}
    every = inputs, *others.values()
    risks = _risks(inputs, gross, net, [on.curve_of(line) for on in every], progress)
    result, *on_bases = (_on_curve(on, line, gross, net, pair, brief) for on, pair in zip(every, risks, strict=True))
    if progress:
        progress(1.0)
    return result.model_copy(update={"on_bases": dict(zip(others, on_bases, strict=True))})


def estimates(inputs: Inputs, line: LineInputs) -> tuple[Estimate, Estimate | None]:
    """The gross best estimate, and the net if the line has reinsurance. No curve has a part in them."""
    day, timing = inputs.valuation_date, inputs.timing
    gross = estimate(inputs.data_of(line), line.adjustments, day, timing)
    return gross, net_of(gross, line.reinsurance, line.adjustments, day, timing) if line.reinsurance else None


def _bases(inputs: Inputs) -> dict[str, Inputs]:
    return {basis.name: inputs.on_basis(basis.name) for basis in inputs.bases}


def _risks(
    inputs: Inputs, gross: Estimate, net: Estimate | None, curves: Sequence[Curve], progress: Progress | None
) -> list[tuple[Risk, Risk]]:
    """For each curve, the gross and the net. Without a net triangle, the net has the gross one's risk."""
    sides = [gross, net] if net and net.projection is not gross.projection else [gross]
    risks = [
        risks_of(side.projection, curves, inputs.simulations, inputs.seed, part_of(progress, place, len(sides)))
        for place, side in enumerate(sides)
    ]
    return list(zip(risks[0], risks[-1], strict=True))


def _on_curve(
    inputs: Inputs, line: LineInputs, gross: Estimate, net: Estimate | None, risks: tuple[Risk, Risk], brief: bool
) -> LineResult:
    result = _line(inputs, line, gross, risks[0], None, brief)
    return result.model_copy(update={"net": _line(inputs, line, net, risks[1], result, brief)}) if net else result


def _line(
    inputs: Inputs, line: LineInputs, found: Estimate, risk: Risk, gross: LineResult | None, brief: bool
) -> LineResult:
    """With `gross`, this is the net side."""
    curve = inputs.curve_of(line)
    warnings = [*line.warnings, *found.warnings, *risk.warnings, *_about_the_curve(inputs, line, found)]
    currency = line.currency if inputs.is_foreign(line) else ""
    named: dict[str, Any] = {"name": line.name, "currency": currency, "exchange_rate": inputs.rate_of(line)}
    reserve = reserve_of(found.projection, risk, curve) if found.projection else None
    if not found.steps:
        return LineResult(**named, reserve=reserve, margins=_no_margins(inputs), warnings=warnings)
    flows = found.flows
    retained = max(flows.present_value(curve) / gross.discounted, 0.0) if gross and gross.discounted else 1.0
    capital, *others = (_for_side(basis, line, retained) for basis in (line.capital, *line.other_capital))
    errors = reserve.run_off_se if reserve else None
    # Without a net triangle, the gross claims were simulated, and the net is a share of them.
    measured = gross.discounted if gross and not found.retained else flows.present_value(curve)
    outcomes, about_outcomes = outcomes_of(line, risk, bool(inputs.simulations and reserve), measured or 0.0)
    liability = liability_of(inputs, line, flows, capital, outcomes, errors, gross is not None)
    details: dict[str, Any] = {}
    if not brief:
        details["discounting"], details["origin_shares"] = _discounting(liability), origin_shares(found, curve)
        details["on_other_capital"] = [on_other_capital(liability, each, inputs.methods) for each in (capital, *others)]
    return LineResult(
        **named,
        bridge=[
            BridgeStep(label=label, undiscounted=step.total, discounted=step.present_value(curve))
            for label, step in found.steps
        ],
        reserve=reserve,
        distribution=risk.bootstrapped,
        capital_basis=capital,
        warnings=[*warnings, *about_outcomes, *liability.warnings()],
        **_figures(inputs, Book([liability]), brief),
        **details,
    )


def _about_the_curve(inputs: Inputs, line: LineInputs, found: Estimate) -> list[str]:
    """A stored run of an earlier format is re-performed with the warnings that it had."""
    if inputs.format_version < 3:
        return []
    curve, triangle = inputs.curve_of(line), found.projection.lead.triangle if found.projection else None
    day = inputs.valuation_date or (triangle.as_at if triangle and triangle.dated else None)
    extrapolated = curve.extrapolation_warnings(found.flows.times, found.flows.amounts) if found.steps else ()
    return [*curve.mismatches(inputs.currency_of(line), day), *extrapolated]


def _for_side(basis: CapitalBasis, line: LineInputs, retained: float) -> CapitalBasis:
    """Net capital is the gross in proportion to the discounted reserves, unless a net triangle gives its own."""
    if isinstance(basis, StandardFormula) and line.adjustments.unearned:
        basis = basis.changed(unearned_premium=line.adjustments.unearned.premium)
    from_net_triangle = isinstance(basis, OwnRisk) and line.reinsurance and line.reinsurance.net
    return basis if retained == 1 or from_net_triangle else basis.scaled(retained)


def _figures(inputs: Inputs, book: Book, brief: bool = False) -> dict[str, Any]:
    """What a line and a total have in common."""
    flows, margins = book.flows, margins_of(book, inputs.methods, brief)
    shares = {key: each.by_line or (each.margin,) for key, each in margins.items() if each.margin is not None}
    dated = zip(flows.times.tolist(), flows.amounts.tolist(), strict=True)
    return {
        "undiscounted": sum(line.flows.total for line in book.lines),
        "discounted": book.best_estimate,
        "cash_flows": [{"time": time, "amount": amount} for time, amount in dated],
        "payments": flows.by_year().tolist(),
        "run_off": by_year([line.run_off.tolist() for line in book.lines]),
        "margins": margins,
        "sensitivities": () if brief else tuple(sensitivities(book, inputs.methods, shares, inputs.format_version)),
    } | _where_they_exist(book)


def _where_they_exist(book: Book) -> dict[str, Any]:
    """The margins' cautions say why any of these is missing."""
    figures: dict[str, Any] = {}
    with suppress(NoValue):
        figures["outcomes"] = book.distribution
    with suppress(NoValue):
        figures["capital"] = by_year([line.capital.tolist() for line in book.diversified])
        if len(book.lines) == 1:
            figures["capital_ratio"] = book.lines[0].capital_ratio
        elif book.best_estimate > 0:
            figures["capital_ratio"] = figures["capital"][0] / book.best_estimate
    return figures


@finite_figures()
def join(inputs: Inputs, lines: Sequence[LineResult]) -> Result:
    on_bases = {
        name: _totals(on, [line.on_basis(name) for line in lines])
        for name, on in _bases(inputs).items()
        if any(name in line.on_bases for line in lines)
    }
    totals = _totals(inputs, lines)
    bases = [_reported(inputs, basis, on_bases.get(basis.name, totals)) for basis in inputs.bases]
    return Result(
        format_version=2, engine_version=ENGINE_VERSION, lines=lines, on_bases=on_bases, bases=bases, **dict(totals)
    )


def _reported(inputs: Inputs, basis: ReportingBasis, totals: Totals) -> BasisFigures:
    """Figures are called net only where some line has reinsurance."""
    total = (basis.net and totals.net_total) or totals.total
    margin = total.margins[basis.method]
    return BasisFigures(
        name=basis.name,
        regime=basis.regime,
        method=basis.method,
        label=inputs.methods[basis.method].label,
        net=total is totals.net_total,
        undiscounted=total.undiscounted,
        discounted=total.discounted,
        margin=margin.margin,
        total=margin.fair_value,
        implied_percentile=margin.implied_percentile,
        by_line=margin.by_line,
    )


def _totals(inputs: Inputs, lines: Sequence[LineResult]) -> Totals:
    net_total = _total(inputs, [each.net or each for each in lines], True) if any(each.net for each in lines) else None
    return Totals(total=_total(inputs, lines, False), net_total=net_total)


def _total(inputs: Inputs, lines: Sequence[LineResult], net: bool) -> Valued:
    if unvalued := [line.name for line in lines if line.discounted is None]:
        why = f"There is no total, since there are no payments for {listed(unvalued)}."
        return Valued(name=TOTAL, margins=_no_margins(inputs), warnings=(why,))
    if len(lines) == 1 and not lines[0].currency:
        return _alone(lines[0])
    total = Valued(name=TOTAL, bridge=_bridge(lines), **_figures(inputs, book_of(inputs, lines, net)))
    return _alone(total) if len(lines) == 1 else total


def _bridge(lines: Sequence[LineResult]) -> list[BridgeStep]:
    """In the reporting currency, in the order of the line with the most steps."""
    steps: dict[str, list[tuple[BridgeStep, float]]] = {}
    for line in sorted(lines, key=lambda line: -len(line.bridge)):
        for step in line.bridge:
            steps.setdefault(step.label, []).append((step, line.exchange_rate))
    return [
        BridgeStep(
            label=label,
            undiscounted=sum(step.undiscounted * rate for step, rate in alike),
            discounted=sum(step.discounted * rate for step, rate in alike),
        )
        for label, alike in steps.items()
    ]


def _alone(line: Valued) -> Valued:
    """A single line as the total."""
    margins = {
        key: each.changed(stand_alone=each.margin, by_line=[] if each.margin is None else [each.margin], workings=None)
        for key, each in line.margins.items()
    }
    shared = {name: getattr(line, name) for name in Valued.model_fields}
    return Valued(**shared | {"name": TOTAL, "margins": margins, "warnings": ()})


def _no_margins(inputs: Inputs) -> dict[str, Margin]:
    return dict.fromkeys(inputs.methods, Margin())


def _discounting(liability: Liability) -> Workings:
    flows, discount = liability.flows, liability.curve.discount(liability.flows.times)
    return Workings(
        formula="DBE = Σ P × d(τ), where d(τ) = 1 ÷ (1 + s)^τ",
        figures=(
            Figure(label="Undiscounted best estimate", value=flows.total),
            Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
        ),
        table=(
            Series.of("Years to payment", "τ", flows.times, "years"),
            Series.of("Payment", "P", flows.amounts, summed=True),
            Series.of("Spot rate", "s", liability.spots, "rate"),
            Series.of("Discount factor", "d(τ)", discount, "factor"),
            Series.of("Present value", "P × d(τ)", flows.amounts * discount, summed=True),
        ),
    )
