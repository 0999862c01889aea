"""The shaded grid of a fair value factor. It is a preview: worked out on request from a run, and never stored."""

from collections.abc import Iterator, Sequence
from math import isclose

from portfolios.runs.forms.factor_grid import AXES
from portfolios.runs.showing import Shown
from valuation.errors import NoValue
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
    rows, columns = rows or case.around(down), columns or case.around(across)
    factors = factor_grid(case, down, rows, across, columns)
    cells = [factor for row in factors for factor in row]
    figures = [abs(factor) for factor in cells if not isinstance(factor, str)]
    reasons = "; ".join(dict.fromkeys(reason for reason in cells if isinstance(reason, str)))
    if not figures:
        raise NoValue(f"{case.method.label} gives no factor, since {reasons}.")
    deepest, own = max(figures) or 1.0, (case.position(down), case.position(across))

    def cell(factor: float | str, position: tuple[float, float]) -> Cell:
        style = "marked" if all(map(isclose, position, own)) else ""
        return Cell(None, style=style) if isinstance(factor, str) else Cell(factor, shade=factor / deepest, style=style)

    body: list[Row] = [
        [row, *(cell(factor, (row, column)) for factor, column in zip(in_row, columns, strict=True))]
        for row, in_row in zip(rows, factors, strict=True)
    ]
    headings = [Column(figure(column, _kind(case, across)), "percent", group=_name(case, across)) for column in columns]
    return Table(
        f"{run.result.lines[line].name}: {case.method.label}",
        [Column(_name(case, down), _kind(case, down)), *headings],
        body,
        note=" ".join(_notes(case, (down, across), reasons)),
        key="factor-grid",
    )


def _notes(case: Case, axes: tuple[Axis, Axis], reasons: str) -> Iterator[str]:
    yield "Blue is a fair value below the undiscounted best estimate, orange one above it."
    yield "The run's own basis is outlined."
    if "capital" in axes and not case.liability.holds_a_constant_ratio:
        yield "The capital ratio is the opening one, and the capital of later years moves in proportion."
    if reasons:
        yield f"Where there is a dash, {reasons}."


def _kind(case: Case, axis: Axis) -> Kind:
    return limits_of(case.lever)[0] if axis == "cost" else "rate"


def _name(case: Case, axis: Axis) -> str:
    if axis == "cost":
        return str(case.lever.title)
    return "Shift of the curve" if axis == "rate" and case.shifts_curve else AXES[axis]
