"""The chain ladder and its errors, on published triangles that are read as a user's file is."""

from importlib.resources import files

from scripts.validation.comparing import Example, Row
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.reading.triangles import read_triangle
from valuation.reserving.diagnostics import calendar_test, correlation_test
from valuation.reserving.links import Links
from valuation.reserving.report import Reserve
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle

_CHOICES = "Volume-weighted factors, no tail, and Mack's rule for the last σ."


def examples() -> list[Example]:
    return [_taylor_ashe(), _raa(), _merz_wuthrich()]


def _read(package: str, name: str) -> Triangle:
    return read_triangle(files(package).joinpath(f"{name}.csv").read_bytes()).triangle


def _reserve(triangle: Triangle) -> Reserve:
    line = LineInputs(name="Published", best_estimate=Triangles(triangle=triangle))
    return value(Inputs(curve=Curve.flat(0), lines=[line], methods={})).lines[0].reserve


def _taylor_ashe() -> Example:
    reserve = _reserve(_read("fairvalue_site.demo", "taylor-ashe"))
    errors = [origin.mack_se / origin.reserve for origin in reserve.origins[1:]]
    return Example(
        "Mack (1993), on the triangle of Taylor and Ashe (1983)",
        f"{_CHOICES} The two totals are to the unit, as the chainladder package gives them.",
        [
            Row("The first three factors", "3.49 1.75 1.46", reserve.factors[:3]),
            Row("Reserve", "18,680,856", reserve.total),
            Row("Standard error", "2,447,095", reserve.mack_se),
            Row("Standard error ÷ reserve, origins 2 to 10", "80% 26% 19% 27% 29% 26% 22% 23% 29%", errors),
        ],
    )


def _raa() -> Example:
    triangle = _read("fairvalue_site.demo", "raa")
    reserve, links = _reserve(triangle), Links.of(triangle)
    calendar, correlation = calendar_test(links), correlation_test(links)
    return Example(
        "Mack (1994), on the triangle of the Reinsurance Association of America (1991)",
        _CHOICES,
        [
            Row("Reserve", "52,135", reserve.total),
            Row("Standard error", "26,909", reserve.mack_se),
            Row("Calendar effects: statistic", "14", calendar.statistic),
            Row("Calendar effects: its mean", "12.875", calendar.expected),
            Row("Calendar effects: its variance", "3.9785", calendar.variance),
            Row("Correlated factors: statistic", "0.070", correlation.statistic),
            Row("Correlated factors: half of the 50% interval", "0.127", correlation.reach),
        ],
    )


def _merz_wuthrich() -> Example:
    reserve = _reserve(_read("scripts.validation", "merz-wuthrich"))
    peer = "by under one unit. R's ChainLadder package gives"
    return Example(
        "Merz and Wüthrich (2008), table 4",
        f"The triangle of their table 2. {_CHOICES}",
        [
            Row("Reserve", "2,237,826", reserve.total),
            Row("One-year standard error", "81,080", reserve.one_year_se, "81,080.55", peer),
            Row("Mack's standard error", "108,401", reserve.mack_se),
        ],
    )
