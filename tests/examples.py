"""Inputs that tests in several folders share."""

import csv
from datetime import date
from importlib.resources import files

from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.margins.capital import Ratio
from valuation.periods import MONTHS_IN, first_day, last_day
from valuation.reserving.sources import Triangles, TypedPayments
from valuation.reserving.triangle import Triangle

LONG_TAIL = [100] * 5 + [50] * 5 + [25] * 5
SHORT_TAIL = [100, 75, 50, 10, 5]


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


def line_of(data, capital=0.25, name="Line"):
    """`data` is a triangle, a list of yearly payments, or any other source."""
    if isinstance(data, Triangle):
        data = Triangles(triangle=data)
    if isinstance(data, list):
        data = TypedPayments(amounts=data)
    return LineInputs(
        name=name, best_estimate=data, capital=Ratio(ratio=capital) if isinstance(capital, float) else capital
    )


def valued(data, *, capital=0.25, rate=0.04, **basis):
    """The result for one line."""
    basis.setdefault("curve", Curve.flat(rate))
    return value(Inputs(lines=[line_of(data, capital)], **basis)).lines[0]


def year_end(year):
    return date(year, 12, 31)
