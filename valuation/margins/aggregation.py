"""Several lines as one portfolio. Stand-alone figures add."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest

from valuation.discounting.cash_flows import CashFlows
from valuation.formatting import listed
from valuation.margins.liability import fair_value_factor
from valuation.results import BridgeStep, LineResult, Margin, Valued, cash_flows_of, payments_of

TOTAL = "Total"


def total_of(lines: Sequence[LineResult]) -> Valued:
    keys = list(lines[0].margins)
    if unvalued := [line.name for line in lines if line.discounted is None]:
        why = f"There is no total, since there are no payments for {listed(unvalued)}."
        return Valued(name=TOTAL, margins=dict.fromkeys(keys, Margin()), warnings=(why,))
    flows = CashFlows.combined(cash_flows_of(line) for line in lines)
    run_off = _by_year(line.run_off for line in lines)
    capital = _by_year(line.capital for line in lines)
    return Valued(
        name=TOTAL,
        undiscounted=sum(line.undiscounted or 0.0 for line in lines),
        discounted=run_off[0],
        bridge=_total_bridge(lines),
        cash_flows=payments_of(flows),
        payments=_by_year(line.payments for line in lines),
        run_off=run_off,
        capital=capital,
        capital_ratio=capital[0] / run_off[0] if run_off[0] > 0 else None,
        margins={key: _total_margin([line.margins[key] for line in lines], run_off[0], flows) for key in keys},
    )


def _total_bridge(lines: Sequence[LineResult]) -> tuple[BridgeStep, ...]:
    steps = [step for line in sorted(lines, key=lambda line: -len(line.bridge)) for step in line.bridge]
    return tuple(
        BridgeStep(
            label=label,
            undiscounted=sum(step.undiscounted for step in steps if step.label == label),
            discounted=sum(step.discounted for step in steps if step.label == label),
        )
        for label in dict.fromkeys(step.label for step in steps)
    )


def _total_margin(parts: Sequence[Margin], best_estimate: float, flows: CashFlows) -> Margin:
    if any(part.margin is None for part in parts):
        return Margin()
    margin = sum(part.margin or 0.0 for part in parts)
    return Margin(
        margin=margin,
        fair_value=best_estimate + margin,
        fair_value_factor=fair_value_factor(best_estimate + margin, flows),
        setting=parts[0].setting,
        run_off=_by_year(part.run_off for part in parts),
    )


def _by_year(series: Iterable[Sequence[float]]) -> tuple[float, ...]:
    return tuple(sum(year) for year in zip_longest(*series, fillvalue=0.0))
