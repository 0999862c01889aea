"""Inputs that tests in several folders share."""

import csv
from datetime import date
from importlib.resources import files

from hypothesis import strategies as st
from pytest import approx

from valuation.discounting.curves import Curve
from valuation.engine import value, value_line
from valuation.inputs import Inputs, LineInputs
from valuation.margins.capital import Ratio
from valuation.periods import MONTHS_IN, first_day, last_day
from valuation.reserving.diagonals import with_empty_diagonal, with_latest_diagonal
from valuation.reserving.sources import Triangles, TypedPayments
from valuation.reserving.triangle import Triangle

LONG_TAIL = [100] * 5 + [50] * 5 + [25] * 5
SHORT_TAIL = [100, 75, 50, 10, 5]
SMALL = [[100, 150, 165], [200, 300], [400]]


def triangle(rows, *, first_year=2021, grain="year", ages=None, **fields):
    """Ragged rows, oldest first. The latest diagonal is at the newest row's last cell."""
    step, width = MONTHS_IN[grain], max(map(len, rows))
    ages = ages or [step * (column + 1) for column in range(width)]
    starts = [first_year * 12 + step * row for row in range(len(rows))]
    fields.setdefault("as_at", last_day(starts[-1] + ages[len(rows[-1]) - 1]))
    return Triangle.checked(
        origins=[str(first_year + row) if grain == "year" else f"P{row + 1}" for row in range(len(rows))],
        starts=[first_day(start) for start in starts],
        grain=grain,
        ages=ages,
        amounts=[[*row, *[None] * (width - len(row))] for row in rows],
        **fields,
    )


def published_text(name):
    return files("fairvalue_site.demo").joinpath(f"{name}.csv").read_text()


def published(name):
    _, *rows = csv.reader(published_text(name).splitlines())
    return triangle([[float(cell) for cell in row[1:] if cell] for row in rows], first_year=int(rows[0][0]))


def line_of(data, capital=0.25, name="Line", **fields):
    """`data` is a triangle, a list of yearly payments, or any other source."""
    if isinstance(data, Triangle):
        data = Triangles(triangle=data)
    if isinstance(data, list):
        data = TypedPayments(amounts=data)
    return LineInputs(
        name=name, best_estimate=data, capital=Ratio(ratio=capital) if isinstance(capital, float) else capital, **fields
    )


def valued(data, *, capital=0.25, rate=0.04, line=None, brief=False, **basis):
    """The result for one line, whose other fields are in `line`. `brief` leaves out workings and sensitivities."""
    basis.setdefault("curve", Curve.flat(rate))
    inputs = Inputs(lines=[line_of(data, capital, **line or {})], **basis)
    return value_line(inputs, inputs.lines[0], brief=True) if brief else value(inputs).lines[0]


def selected(paid, incurred=None, pattern=None, **selections):
    """Triangles, or their rows, with selections. `development` is the paid triangle's."""
    paid = paid if isinstance(paid, Triangle) else triangle(paid)
    selections["paid"] = selections.pop("development", {})
    incurred = incurred and triangle(incurred, measure="incurred")
    return Triangles.checked(triangle=paid, incurred=incurred, pattern=pattern, selections=selections)


def flows(result):
    return [(payment.time, approx(payment.amount)) for payment in result.cash_flows]


@st.composite
def ragged_rows(draw):
    origins, ages = draw(st.integers(1, 8)), draw(st.integers(1, 8))
    cell = st.one_of(st.integers(-50, 1000).map(float), st.integers(1, 1000).map(float), st.none())
    rows = [[draw(cell) for _ in range(min(origins - row, ages))] for row in range(origins)]
    rows[0][0] = 1.0
    return rows


def year_end(year):
    return date(year, 12, 31)


def with_diagonal(past, to_date):
    return with_latest_diagonal(with_empty_diagonal(past), to_date)
