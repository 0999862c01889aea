"""One input document in, one result document out."""

from collections.abc import Callable, Sequence

from valuation.discounting.cash_flows import CashFlows
from valuation.errors import InputError, NoValue, finite_figures
from valuation.inputs import Inputs, LineInputs
from valuation.margins.aggregation import total_of
from valuation.margins.liability import Liability
from valuation.margins.method import Method
from valuation.reserving.best_estimate import estimate
from valuation.results import LineResult, Margin, Result, payments_of
from valuation.version import ENGINE_VERSION
from valuation.workings import Figure, Series, Workings


def value(inputs: Inputs, progress: Callable[[float], object] | None = None) -> Result:
    """Value every line and their total. `progress` is told the share done as it grows."""
    lines = []
    for line in inputs.lines:
        try:
            lines.append(value_line(inputs, line))
        except InputError as error:
            raise InputError(f"{line.name}: {error}") from error
        if progress:
            progress(len(lines) / len(inputs.lines))
    return combine(lines)


def combine(lines: Sequence[LineResult]) -> Result:
    return Result(engine_version=ENGINE_VERSION, lines=tuple(lines), total=total_of(lines))


@finite_figures()
def value_line(inputs: Inputs, line: LineInputs) -> LineResult:
    found = estimate(line.best_estimate, inputs.valuation_date, inputs.timing)
    warnings = [*line.warnings, *found.warnings]
    if found.flows is None:
        margins = dict.fromkeys(inputs.methods, Margin())
        return LineResult(name=line.name, reserve=found.reserve, margins=margins, warnings=tuple(warnings))
    liability = liability_of(inputs, line, found.flows)
    warnings += liability.warnings()
    margins = {key: _margin(method, liability, warnings) for key, method in inputs.methods.items()}
    return LineResult(
        name=line.name,
        undiscounted=found.flows.total,
        discounted=liability.best_estimate,
        cash_flows=payments_of(found.flows),
        payments=found.flows.by_year().tolist(),
        run_off=liability.run_off.tolist(),
        capital=liability.capital.tolist(),
        capital_ratio=liability.capital_ratio,
        margins=margins,
        reserve=found.reserve,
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
