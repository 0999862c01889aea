from datetime import date

import pytest

from tests.valuation.reading.writing import AMOUNTS, grid, text
from valuation.errors import InputError
from valuation.reading.errors import BadCells
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_triangle

YEARS = (12, 24, 36)


def read(rows, **options):
    return read_triangle(text(rows, ";"), ReadingOptions(**options)).triangle


def turned(rows):
    return list(zip(*rows, strict=True))


def padded(marker):
    return [[marker if cell is None else cell for cell in row] for row in grid()]


@pytest.mark.parametrize("lay", [list, turned])
@pytest.mark.parametrize(
    "ages",
    [
        ("At end of accident year", "One year later", "Two years later"),
        ("Am Ende des Anfalljahres", "1 Jahr später", "2 Jahre später"),
        ("À la fin de l'exercice", "Un an après", "Deux ans après"),
        ("Same year", "Year 1", "Year 2"),
        ("0-11", "12-23", "24-35"),
        ("j=0", "j=1", "j=2"),
        ("12-month", "24-month", "36-month"),
        ("1° anno", "2° anno", "3° anno"),
        ("1 an", "2 ans", "3 ans"),
        (0, 1, "2 and over"),
    ],
)
def test_ages_in_other_words(ages, lay):
    triangle = read(lay(grid(ages=ages)))
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, YEARS)


def test_ages_counted_from_the_origins_name():
    assert read(grid(ages=("AY", "AY+1", "AY+2"))).amounts == AMOUNTS


@pytest.mark.parametrize("lay", [list, turned])
def test_a_first_age_that_cannot_be_read_is_not_dropped(lay):
    with pytest.raises(InputError, match="“GJ”"):
        read(lay(grid(ages=("GJ", 1, 2))))


def test_an_empty_month_0_does_not_shift_the_ages():
    triangle = read([[row[0], 0, *row[1:]] for row in grid()])
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, YEARS)


@pytest.mark.parametrize(
    ("origins", "start", "grain"),
    [
        (("2 021", "2 022", "2 023"), date(2021, 1, 1), "year"),
        ([f"1/7/{year} - 30/6/{year + 1}" for year in (2021, 2022, 2023)], date(2021, 7, 1), "year"),
        ((20213, 20214, 20221), date(2021, 7, 1), "quarter"),
        (("3º trimestre de 2021", "4º trimestre de 2021", "1º trimestre de 2022"), date(2021, 7, 1), "quarter"),
        (("Q1", "Q2", "Q3"), date(1, 1, 1), "quarter"),
    ],
)
def test_origins_in_other_words(origins, start, grain):
    triangle = read(grid(origins=origins, ages=(1, 2, 3)))
    assert (triangle.amounts, triangle.starts[0], triangle.grain) == (AMOUNTS, start, grain)


def test_a_heading_gives_numbered_origins_their_grain():
    assert read([["Accident month", 0, 1, 2], *grid(origins=(1, 2, 3))[1:]]).ages == (1, 2, 3)


def test_numbered_labels_say_which_way_round_they_lie():
    assert read(turned(grid(origins=("AY1", "AY2", "AY3"), ages=("Dev1", "Dev2", "Dev3")))).amounts == AMOUNTS


def test_origins_under_a_numbered_heading_are_not_amounts():
    triangle = read([["V1", "V2", "V3", "V4"], *grid()[1:]])
    assert (triangle.amounts, triangle.origins[0], triangle.ages) == (AMOUNTS, "2021", YEARS)


@pytest.mark.parametrize(
    "dates", [[f"As at 31/12/{year}" for year in (2021, 2022, 2023)], ["2022-01-01", "2023-01-01", "2024-01-01"]]
)
def test_columns_headed_by_valuation_dates(dates):
    triangle = read([["Origin", *dates], [2021, 100, 150, 170], [2022, None, 110, 160], [2023, None, None, 120]])
    assert (triangle.amounts, triangle.ages, triangle.as_at) == (AMOUNTS, YEARS, date(2023, 12, 31))


def test_only_words_that_describe_the_amounts_give_the_measure():
    beside = zip(grid(), ("Incurred", 200, 300, 500), strict=True)
    assert read([[row[0], other, *row[1:]] for row, other in beside]).measure == "paid"
    assert read([["Amounts reported in thousands"], *grid()]).measure == "paid"
    assert read([[*grid()[0], "Basis"], *([*row, "Incurred"] for row in grid()[1:])]).measure == "incurred"


@pytest.mark.parametrize("marker", ["?", "x", "#VALUE!"])
def test_any_marker_may_pad_the_whole_future_but_none_of_the_past(marker):
    rows = padded(marker)
    assert read(rows).amounts == AMOUNTS
    rows[1][2] = marker
    with pytest.raises(BadCells, match="C2"):
        read(rows)


@pytest.mark.parametrize(
    "content",
    [
        "3\n100 150 170\n110 160\n120",
        "100\t\t150\t\t170\n110\t\t160\n120",
        "Origin 12 24 36\n2021 $ 100 $ 150 $ 170\n2022 $ 110 $ 160\n2023 $ 120",
        "".join(f'"{line}"\n' for line in text(grid()).split()),
    ],
)
def test_untidy_text(content):
    triangle = read_triangle(content).triangle
    assert (triangle.amounts, triangle.ages) == (AMOUNTS, YEARS)


def test_single_digits_are_not_taken_for_a_long_table():
    triangle = read([["Origin", 1, 2, 3], [1, 1, 2, 3], [2, 1, 2], [3, 2]])
    assert triangle.amounts == ((1, 2, 3), (1, 2, None), (2, None, None))


def test_a_grid_of_halves_is_regrouped_into_years():
    rows = [["2022 H1", 1, 2, 4, 8], ["2022 H2", 10, 20, 40], ["2023 H1", 100, 200], ["2023 H2", 1000]]
    triangle = read([["Origin", 6, 12, 18, 24], *rows], grain="year")
    assert (triangle.amounts, triangle.ages) == (((2 + 10, 8 + 40), (200 + 1000, None)), (12, 24))
