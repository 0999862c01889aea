"""The shaded grid of a fair value factor. It is a preview: worked out on request from a run, and never stored."""

from collections.abc import Sequence

from portfolios.runs.forms.factor_grid import AXES
from portfolios.runs.showing import Shown
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.factor_grid import Axis, Case, factor_grid
from valuation.formatting import Kind, figure
from valuation.liabilities import stored_liability
from valuation.margins.method import limits_of


def grid_table(
    shown: Shown, line: int, method: str, down: Axis, across: Axis, rows: Sequence[float], columns: Sequence[float]
) -> Table:
    run = shown.run
    liability = stored_liability(shown.run_inputs, run.inputs.lines[line], shown.lines[line], shown.net)
    case = Case(liability, run.inputs.methods[method])
    rows, columns = _positions(case, down, rows), _positions(case, across, columns)
    factors = factor_grid(case, down, rows, across, columns)
    deepest = max((abs(factor) for row in factors for factor in row if factor), default=1.0)
    own = case.position(down), case.position(across)

    def cell(factor: float | None, position: tuple[float, float]) -> Cell:
        style = "marked" if position == own else ""
        return Cell(factor, shade=None if factor is None else factor / deepest, style=style)

    body: list[Row] = [
        [row, *(cell(factor, (row, column)) for factor, column in zip(in_row, columns, strict=True))]
        for row, in_row in zip(rows, factors, strict=True)
    ]
    headings = [Column(figure(column, _kind(case, across)), "percent", group=_name(case, across)) for column in columns]
    return Table(
        f"{run.result.lines[line].name}: {case.method.label}",
        [Column(_name(case, down), _kind(case, down)), *headings],
        body,
        note="Blue is a fair value below the undiscounted best estimate, orange one above it. "
        "The run's own basis is outlined.",
        key="factor-grid",
    )


def _positions(case: Case, axis: Axis, typed: Sequence[float]) -> list[float]:
    """Rates are typed as percentages."""
    return [each if _kind(case, axis) == "factor" else round(each / 100, 12) for each in typed] or case.around(axis)


def _kind(case: Case, axis: Axis) -> Kind:
    return limits_of(case.lever)[0] if axis == "cost" else "rate"


def _name(case: Case, axis: Axis) -> str:
    if axis == "cost":
        return str(case.lever.title)
    return "Shift of the curve" if axis == "rate" and case.shifts_curve else AXES[axis]
