from datetime import date

import pytest

from tests.valuation.reading.writing import AMOUNTS, grid, text
from valuation.errors import InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_triangle

YEARS = (12, 24, 36)
CELLS = [(row, lag, cell) for row, line in enumerate(AMOUNTS) for lag, cell in enumerate(line) if cell]


def turned(rows):
    return list(zip(*rows, strict=True))


def melted(rows, heading=("Origin", "Development", "Paid")):
    cells = ((row[0], age, cell) for row in rows[1:] for age, cell in zip(rows[0][1:], row[1:], strict=True))
    return [heading, *(each for each in cells if each[2])]


def read(rows, **options):
    return read_triangle(text(rows, ";"), ReadingOptions(**options))


LAYOUTS = pytest.mark.parametrize("lay", [list, turned, melted])


@LAYOUTS
@pytest.mark.parametrize(
    "ages", [(*YEARS, 999), (1, 2, 3, 99), (0, 1, 2, 9999), (*YEARS, "Ult"), ("d1", "d2", "d3", "d999")]
)
def test_ultimates_are_no_age(ages, lay):
    reading = read(lay([["Origin", *ages], *([*row, 200] for row in grid()[1:])]))
    assert (reading.triangle.amounts, reading.triangle.ages, reading.warnings) == (AMOUNTS, YEARS, ())
    assert "as ultimate amounts" in " ".join(reading.notes)


def test_99_in_step_with_the_others_is_an_age():
    assert read(melted(grid(ages=(75, 87, 99)))).triangle.ages == (75, 87, 99)


@LAYOUTS
@pytest.mark.parametrize(
    "ages",
    [("I", "II", "III"), ("Year I", "Year II", "Year III"), (365, 730, 1096), ("360 days", "720 days", "1080 days")],
)
def test_roman_numerals_and_days(ages, lay):
    triangle = read(lay(grid(ages=ages))).triangle
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, YEARS)


@LAYOUTS
def test_days_that_are_no_whole_months_are_refused(lay):
    with pytest.raises(InputError, match="days or weeks"):
        read(lay(grid(ages=("7 days", "14 days", "21 days"))))


def test_delays_in_days_count_from_each_loss():
    rows = [("2022-03-14", 10, 100), ("2022-12-20", 12, 50), ("2023-02-17", 305, 30)]
    triangle = read([("Loss date", "Delay in days", "Paid"), *rows]).triangle
    assert (triangle.amounts, triangle.ages) == (((100, 50), (30, None)), (12, 24))


@LAYOUTS
@pytest.mark.parametrize(
    ("origins", "start"),
    [
        ((2211, 2212, 2301), date(2022, 11, 1)),
        ((2101, 2102, 2103), date(2021, 1, 1)),
        ((1911, 1912, 2001), date(2019, 11, 1)),
        (("11/22", "12/22", "1/23"), date(2022, 11, 1)),
        (("22/11", "22/12", "23/01"), date(2022, 11, 1)),
        (("11/08", "12/08", "01/09"), date(2008, 11, 1)),
        ((9511, 9512, 9601), date(1995, 11, 1)),
    ],
)
def test_months_with_short_years(origins, start, lay):
    triangle = read(lay(grid(origins=origins, ages=(1, 2, 3)))).triangle
    assert (triangle.amounts, triangle.starts[0], triangle.ages) == (AMOUNTS, start, (1, 2, 3))


@LAYOUTS
@pytest.mark.parametrize("origins", [(2010, 2011, 2012), ("10/11", "11/12", "12/13")])
def test_years_that_could_be_such_months_stay_years(origins, lay):
    triangle = read(lay(grid(origins=origins, ages=(1, 2, 3)))).triangle
    assert (triangle.starts[0], triangle.ages) == (date(2010, 1, 1), YEARS)


@pytest.mark.parametrize("counted", [[(0, 1, 2), (1, 2, 3)], [(1, 2, 3), YEARS], [(0, 12, 24), YEARS, (0, 1, 2)]])
def test_lines_that_count_development_differently(counted):
    rows = [(f"L{at}", 2021 + row, lags[lag], cell) for at, lags in enumerate(counted) for row, lag, cell in CELLS]
    content = text([("line", "origin", "lag", "paid"), *rows])
    readings = [each.outcome for each in read_all(content)]
    readings.append(read_triangle(content, ReadingOptions(where={"line": "L1"})))
    assert {(each.triangle.amounts, each.triangle.ages, each.warnings) for each in readings} == {(AMOUNTS, YEARS, ())}


def test_a_line_with_no_first_period_keeps_its_ages():
    rows = [(line, 2021 + row, lag, cell) for line in "AB" for row, lag, cell in CELLS if lag or line == "A"]
    assert read([("line", "origin", "lag", "paid"), *rows], where={"line": "B"}).triangle.ages == (24, 36)


@pytest.mark.parametrize(
    "content",
    [
        "Origin\t\t12\t24\t36\n2021\t100\t150\t\t170\n2022\t\t110\t160\n2023\t120",
        "Origin\t12\t24\t36\n2021\t100\t150\t170\n2022\t110\t\t160\n2023\t\t120",
        "\t\t12\t24\t36\n2021\t100\t150\t170\n2022\t110   160\n2023\t120",
        "100\t\t150\t170\n110\t160\n120",
    ],
)
def test_uneven_tabs(content):
    reading = read_triangle(content)
    assert (reading.triangle.amounts, reading.triangle.ages, reading.warnings) == (AMOUNTS, YEARS, ())


def test_a_blank_between_tabs_is_still_unknown():
    triangle = read_triangle("Origin\t12\t24\t36\n2021\t100\t\t170\n2022\t110\t160\n2023\t120").triangle
    assert triangle.amounts[0] == (100, None, 170)


@LAYOUTS
def test_ages_in_parts_of_years(lay):
    triangle = read(lay(grid(ages=(0.5, 1.5, 2.5)))).triangle
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, (6, 18, 30))


@pytest.mark.parametrize(
    "above", [[["Development/Origin", 1, 2, 3]], [[None, "Accident year"], ["Development", 1, 2, 3]]]
)
def test_captions_turn_a_numbered_grid(above):
    assert read([*above, *turned(grid(origins=(1, 2, 3), ages=(1, 2, 3)))[1:]]).triangle.amounts == AMOUNTS


def test_small_amounts_beside_an_origin_are_no_ages():
    rows = [[2020, 20, 21, 23, 24], [2021, 2, 3, 4], [2022, 9, 11], [2023, 27]]
    assert read(rows).triangle.latest().tolist() == [24, 4, 11, 27]


def test_ages_that_go_on_beneath_are_not_dropped():
    with pytest.raises(InputError, match="go on in row 5"):
        read([*(row[:3] for row in grid()), ["Origin", 36], [2021, 170], [2022, "NA"], [2023, "NA"]])


def test_a_table_in_markdown():
    content = "```\n| AY | 12 | 24 |\n|---|--:|--:|\n| **2022** | 100 | **150** |\n| 2023 | **110** | |\n```"
    assert read_triangle(content).triangle.amounts == ((100, 150), (110, None))


@pytest.mark.parametrize("first", [(2203, 2204, 2205), (0.5, 1.5, 2.5)])
def test_amounts_that_run_like_shorthand_stay_amounts(first):
    bare = [first, (110, 160), (120,)]
    labelled = [grid()[0], *([f"AY{2021 + at}", *row] for at, row in enumerate(bare))]
    assert read(bare).triangle.amounts[0] == read(labelled).triangle.amounts[0] == first


def test_lines_named_by_numerals_keep_their_names():
    rows = [["Class", *grid()[0]], *([name, *row] for name in ("I", "II", "III") for row in grid()[1:])]
    assert [each.key["Class"] for each in read_all(text(rows))] == ["I", "II", "III"]


def test_a_year_and_its_quarter_in_numerals():
    rows = [(2023, "I" * (row + 1), lag, cell) for row, lag, cell in CELLS]
    triangle = read([("Accident year", "Accident quarter", "Lag", "Paid"), *rows]).triangle
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, (3, 6, 9))


def test_a_mistyped_year_does_not_make_the_others_months():
    rows = [["Origin", 1, 2], *([year, 100, 150] for year in (2006, 2007, 2008, 2009, 2010, 2101, 2012))]
    reading = read(rows)
    assert (reading.triangle.grain, "between 2012 and 2101" in reading.warnings[0]) == ("year", True)
