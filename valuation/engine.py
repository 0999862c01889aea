"""One input document in, one result document out."""

from collections.abc import Sequence

from valuation.discounting.cash_flows import CashFlows
from valuation.errors import InputError, NoValue, finite_figures
from valuation.inputs import Inputs, LineInputs
from valuation.margins.aggregation import total_of
from valuation.margins.liability import Liability
from valuation.margins.method import Method
from valuation.progress import Progress, part_of
from valuation.reserving.best_estimate import Estimate, estimate, net_of
from valuation.reserving.report import reserve_of
from valuation.reserving.uncertainty.risk import Risk, risk_of
from valuation.results import LineResult, Margin, Result, bridge_of, payments_of
from valuation.version import ENGINE_VERSION
from valuation.workings import Figure, Series, Workings


def value(inputs: Inputs, progress: Progress | None = None) -> Result:
    """Value every line and their total. `progress` is told the share done as it grows, and may raise to stop."""
    lines = []
    for place, line in enumerate(inputs.lines):
        try:
            lines.append(value_line(inputs, line, part_of(progress, place, len(inputs.lines))))
        except InputError as error:
            raise InputError(f"{line.name}: {error}") from error
    return combine(lines)


def combine(lines: Sequence[LineResult]) -> Result:
    net_total = total_of([line.net or line for line in lines]) if any(line.net for line in lines) else None
    return Result(engine_version=ENGINE_VERSION, lines=tuple(lines), total=total_of(lines), net_total=net_total)


@finite_figures()
def value_line(inputs: Inputs, line: LineInputs, progress: Progress | None = None) -> LineResult:
    gross = estimate(line.best_estimate, line.adjustments, inputs.valuation_date, inputs.timing)
    triangles = 2 if line.reinsurance and line.reinsurance.net else 1
    risk = risk_of(gross.projection, inputs.curve, inputs.simulations, inputs.seed, part_of(progress, 0, triangles))
    result = _valued(inputs, line, gross, risk)
    if line.reinsurance:
        net = net_of(gross, line.reinsurance, line.adjustments, inputs.valuation_date, inputs.timing)
        if line.reinsurance.net:
            risk = risk_of(net.projection, inputs.curve, inputs.simulations, inputs.seed, part_of(progress, 1, 2))
        result = result.model_copy(update={"net": _valued(inputs, line, net, risk)})
    if progress:
        progress(1.0)
    return result


def _valued(inputs: Inputs, line: LineInputs, found: Estimate, risk: Risk) -> LineResult:
    warnings = [*line.warnings, *found.warnings, *risk.warnings]
    reserve = reserve_of(found.projection, risk, inputs.curve) if found.projection else None
    if not found.steps:
        margins = dict.fromkeys(inputs.methods, Margin())
        return LineResult(name=line.name, reserve=reserve, margins=margins, warnings=tuple(warnings))
    liability = liability_of(inputs, line, found.flows)
    warnings += liability.warnings()
    margins = {key: _margin(method, liability, warnings) for key, method in inputs.methods.items()}
    return LineResult(
        name=line.name,
        undiscounted=liability.flows.total,
        discounted=liability.best_estimate,
        bridge=bridge_of(found, inputs.curve),
        cash_flows=payments_of(liability.flows),
        payments=liability.flows.by_year().tolist(),
        run_off=liability.run_off.tolist(),
        capital=liability.capital.tolist(),
        capital_ratio=liability.capital_ratio,
        margins=margins,
        reserve=reserve,
        distribution=risk.bootstrapped,
        discounting=_discounting(liability),
        warnings=tuple(warnings),
    )


def liability_of(inputs: Inputs, line: LineInputs, flows: CashFlows) -> Liability:
    return Liability(flows, inputs.curve, line.capital, inputs.spread)


def _margin(method: Method, liability: Liability, warnings: list[str]) -> Margin:
    try:
        margin = method.margin(liability)
    except NoValue as why:
        warnings.append(f"{method.name} has no value: {why}.")
        return Margin()
    if margin < 0:
        warnings.append(f"{method.name} gives a negative margin, as it can when recoveries come late.")
    warnings += method.cautions(liability)
    return Margin(
        margin=margin,
        fair_value=liability.best_estimate + margin,
        fair_value_factor=liability.fair_value_factor(margin),
        setting=method.setting(liability),
        run_off=method.run_off(liability).tolist(),
        workings=method.workings(liability),
    )


def _discounting(liability: Liability) -> Workings:
    flows, curve = liability.flows, liability.curve
    return Workings(
        formula="DBE = Σ P × d(τ), where d(τ) = 1 ÷ (1 + s)^τ",
        figures=(
            Figure(label="Undiscounted best estimate", value=flows.total),
            Figure(label="Discounted best estimate, DBE", value=liability.best_estimate),
        ),
        table=(
            Series.of("Years to payment", "τ", flows.times, "years"),
            Series.of("Payment", "P", flows.amounts, summed=True),
            Series.of("Spot rate", "s", curve.spot(flows.times), "rate"),
            Series.of("Discount factor", "d(τ)", curve.discount(flows.times), "factor"),
            Series.of("Present value", "P × d(τ)", flows.amounts * curve.discount(flows.times), summed=True),
        ),
    )
