"""The same amounts under each way of dating them: what is read must be what was written."""

from datetime import date, timedelta

import numpy as np
import pytest

from tests.valuation.reading.writing import text
from valuation.reading.extracts.options import ExtractOptions
from valuation.reading.extracts.reader import read_extract
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_triangle

PAID = [[100, 150, 180, 190], [110, 170, 200], [120, 175], [130]]
YEARS = ["2022", "2023", "2024", "2025"]
QUARTERS = ["2025 Q1", "2025 Q2", "2025 Q3", "2025 Q4"]
MONTHS = ["Sep 2025", "Oct 2025", "Nov 2025", "Dec 2025"]


def each(day):
    return [f"{year}-{day}" for year in YEARS]


def grid(origins, days, title="Cumulative paid"):
    rows = [[origin, *[None] * at, *row] for at, (origin, row) in enumerate(zip(origins, PAID, strict=True))]
    return text([[title], ["Origin", *days], *rows])


def by_age(origins, ages, title="Cumulative paid"):
    return text([[title], ["Origin", *ages], *([origin, *row] for origin, row in zip(origins, PAID, strict=True))])


def long(origins, days, title="Motor", heading="Valuation date", along=1):
    rows = [[origins[at], days[along * at + lag], paid] for at, row in enumerate(PAID) for lag, paid in enumerate(row)]
    return text([[title], ["Origin", heading, "Cumulative paid"], *rows])


def long_by_age(origins, ages, title="Motor"):
    return long(origins, ages, title, "Age in months", along=0)


def period_ends(origins, days):
    return long(origins, days, heading="Period end")


def alone(content, day=None):
    return read_triangle(content, ReadingOptions(valuation_date=day)).triangle


def in_an_extract(content, day=None):
    return read_extract(content, "", ExtractOptions(valuation_date=day)).lines[0].triangles.gross["paid"]


def amounts(triangle):
    return [row[~np.isnan(row)].tolist() for row in triangle.cumulative()]


@pytest.mark.parametrize("read", [alone, in_an_extract])
@pytest.mark.parametrize("layout", [grid, long, period_ends])
@pytest.mark.parametrize(
    ("origins", "days", "as_at", "first_age"),
    [
        (YEARS, each("10-15"), "2025-10-31", 10),
        (YEARS, each("10-05"), "2025-10-31", 10),
        (YEARS, each("12-26"), "2025-12-31", 12),
        (YEARS, ["2022-10-21", "2023-10-20", "2024-10-18", "2025-10-17"], "2025-10-31", 10),
        (YEARS, ["2022-12-30", "2023-12-29", "2024-12-27", "2025-12-26"], "2025-12-31", 12),
        (YEARS, ["2022-12-31", "2023-12-30", "2024-12-28", "2026-01-03"], "2025-12-31", 12),
        (YEARS, ["2023-01-02", "2024-01-02", "2025-01-02", "2026-01-02"], "2025-12-31", 12),
        (QUARTERS, ["2025-03-29", "2025-06-28", "2025-09-27", "2026-01-03"], "2025-12-31", 3),
        (QUARTERS, ["2025-03-15", "2025-06-15", "2025-09-15", "2025-12-15"], "2025-12-31", 3),
        (MONTHS, ["2025-09-27", "2025-11-01", "2025-11-29", "2025-12-27"], "2025-12-31", 1),
        (MONTHS, ["2025-10-03", "2025-11-05", "2025-12-03", "2026-01-06"], "2025-12-31", 1),
        ([f"FY{year}" for year in YEARS], each("06-27"), "2025-06-30", 12),
        ([f"FY{int(year) - 1}" for year in YEARS], each("03-31"), "2025-03-31", 12),
        (["2021/22", "2022/23", "2023/24", "2024/25"], each("04-05"), "2025-03-31", 12),
    ],
)
def test_a_valuation_belongs_to_the_month_that_it_closes(read, layout, origins, days, as_at, first_age):
    content, (*_, before, last) = layout(origins, days), map(date.fromisoformat, days)
    for triangle in (read(content), read(content, last)):
        assert (str(triangle.as_at), triangle.ages[0], amounts(triangle)) == (as_at, first_age, PAID)
    earlier = [row[:-1] for row in PAID[:-1]]
    assert amounts(read(content, before)) == earlier
    assert amounts(read(content, min(last, date.fromisoformat(as_at)) - timedelta(1))) == earlier


@pytest.mark.parametrize("read", [alone, in_an_extract])
@pytest.mark.parametrize("layout", [by_age, long_by_age])
@pytest.mark.parametrize(
    ("origins", "ages", "title", "day", "newest"),
    [
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "as at 30 June 2025", "2025-06-30", "2024-07-01"),
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "as of June 30, 2025", "2025-06-30", "2024-07-01"),
        ("FY21 FY22 FY23 FY24", (12, 24, 36, 48), "as at 31/03/2025", "2025-03-31", "2024-04-01"),
        ("FY2023 FY2024 FY2025 FY2026", (6, 18, 30, 42), "as of December 2025", "2025-12-31", "2025-07-01"),
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "as at 27 June 2025", "2025-06-27", "2024-07-01"),
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "to 30 September 2025", "2025-09-30", "2024-10-01"),
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "", "2025-06-30", "2024-07-01"),
        ("2022 2023 2024 2025", (12, 24, 36, 48), "for the year ended 30 June 2025", "2025-06-30", "2024-07-01"),
        ("2021/22 2022/23 2023/24 2024/25", (12, 24, 36, 48), "as at 30 June 2025", "2025-06-30", "2024-07-01"),
        ("FY25Q1 FY25Q2 FY25Q3 FY25Q4", (3, 6, 9, 12), "as at 30 June 2025", "2025-06-30", "2025-04-01"),
        ("2022 2023 2024 2025", (10, 22, 34, 46), "as at 15 October 2025", "2025-10-15", "2025-01-01"),
        ("2022 2023 2024 2025", (12, 24, 36, 48), "as at 2 January 2026", "2026-01-02", "2025-01-01"),
        ("2022 2023 2024 2025", (10, 22, 34, 46), "", "2025-10-15", "2025-01-01"),
        ("2022 2023 2024 2025", (12, 24, 36, 48), "by year ending 30 June", "2025-12-31", "2024-07-01"),
        ("FY2022 FY2023 FY2024 FY2025", (12, 24, 36, 48), "June 2025", "2025-12-31", "2024-07-01"),
    ],
)
def test_a_title_dates_the_latest_diagonal(read, layout, origins, ages, title, day, newest):
    triangle = read(layout(origins.split(), ages, f"Cumulative paid {title}"), date.fromisoformat(day))
    assert (str(triangle.starts[-1]), triangle.ages, amounts(triangle)) == (newest, ages, PAID)


def test_a_title_that_disagrees_with_the_ages_warns_and_loses_no_diagonal():
    content = by_age(YEARS, (12, 24, 36, 48), "Cumulative paid as at 30 June 2025")
    reading = read_triangle(content, ReadingOptions(valuation_date=date(2025, 6, 30)))
    assert amounts(reading.triangle) == PAID
    assert "30 June 2025" in reading.warnings[0]


def test_payments_fall_in_the_fiscal_years_that_a_title_ends():
    rows = ["FY2024,2023-08-09,10", "FY2024,2024-06-11,20", "FY2024,2024-07-23,5", "FY2025,2025-06-02,40"]
    triangle = alone("\n".join(["Payments as at 30 June 2025", "Accident year,Payment date,Amount", *rows]))
    assert (str(triangle.as_at), amounts(triangle)) == ("2025-06-30", [[30, 35], [40]])


def test_years_that_are_labelled_by_their_first_days_are_no_valuations():
    assert alone(grid(each("04-06"), each("04-06"))).ages == (12, 24, 36, 48)


@pytest.mark.parametrize(
    ("title", "warning"),
    [
        ("Paid as at 30 June 2025", None),
        ("Paid as at 14 August 2025", "placed by the title's date, 14 August 2025"),
        ("Paid, printed 31 July 2025", "placed by the title's date, 31 July 2025"),
        ("Paid as at 01/07/2025", "01/07/2025, was not used"),
    ],
)
def test_a_title_that_may_misplace_fiscal_years_draws_a_warning(title, warning):
    text = f"{title}\nYear,12,24,36\nFY2023,100,150,160\nFY2024,110,170,\nFY2025,120,,\n"
    warnings = [each for each in read_triangle(text).warnings if "fiscal" in each]
    assert [warning in each for each in warnings] == ([True] if warning else [])


@pytest.mark.parametrize("read", [alone, in_an_extract])
@pytest.mark.parametrize("layout", [by_age, long_by_age])
@pytest.mark.parametrize("day", ["December 31, 2025", "Dec. 31, 2025 (in thousands)"])
def test_a_title_that_is_cut_at_its_dates_comma_keeps_its_year(read, layout, day):
    triangle = read(layout(YEARS, (12, 24, 36, 48), f"Cumulative paid as of {day}"))
    assert (triangle.as_at, amounts(triangle)) == (date(2025, 12, 31), PAID)
