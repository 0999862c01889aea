from datetime import date

import pytest

from tests.valuation.reading.writing import AMOUNTS, grid, text
from valuation.errors import Ambiguity, InputError
from valuation.reading.errors import BadCells
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_by, read_triangle

PAID, INCURRED = [["Motor paid"], *grid()], [["Motor incurred"], *grid(2)]
FACTORS = [["Origin", "12-24", "24-36"], [2021, 1.5, 1.133], [2022, 1.455]]
NAMED = [["Line", *grid()[0]], *(["Motor", *row] for row in grid()[1:]), *(["Fire", *row] for row in grid(2)[1:])]


def read(rows, **options):
    return read_triangle(text(rows), ReadingOptions(**options))


def beside(left, right):
    return [[*one, *[None] * (5 - len(one)), *other] for one, other in zip(left, right, strict=True)]


@pytest.mark.parametrize(
    "rows",
    [
        [*PAID, [], *INCURRED],
        [*PAID, *INCURRED],
        beside(PAID, INCURRED),
        beside(PAID, [INCURRED[0], *(row[1:] for row in INCURRED[1:])]),
        [*PAID, [], INCURRED[0], *INCURRED[2:]],
    ],
)
def test_each_of_several_blocks_is_offered_and_can_be_read_alone(rows):
    with pytest.raises(Ambiguity) as asked:
        read(rows)
    assert (asked.value.option, len(asked.value.choices)) == ("cell_range", 2)
    triangles = [read_triangle(text(rows), each.options).triangle for each in read_all(text(rows))]
    assert [(each.measure, each.latest().sum(), each.origins[0]) for each in triangles] == [
        ("paid", 450, "2021"),
        ("incurred", 900, "2021"),
    ]


@pytest.mark.parametrize("other", [FACTORS, [["Reported claim counts"], *grid(3)], [["Earned premium"], *grid(9)]])
def test_other_figures_are_not_claims(other):
    assert read([*other, [], *PAID]).triangle.amounts == read([*PAID, [], *other]).triangle.amounts == AMOUNTS
    with pytest.raises(Ambiguity, match="seems to hold"):
        read(other)


def test_a_column_of_names_tells_triangles_apart():
    segments = read_by(text(NAMED), ReadingOptions(), ["Line"])
    assert [(each.key["Line"], each.outcome.triangle.latest().sum()) for each in segments] == [
        ("Motor", 450),
        ("Fire", 900),
    ]


@pytest.mark.parametrize(
    ("origins", "start", "grain"),
    [
        ((44561, 44926, 45291), date(2021, 1, 1), "year"),
        (("2021年", "2022年", "2023年"), date(2021, 1, 1), "year"),
        (("II/2021", "III/2021", "IV/2021"), date(2021, 4, 1), "quarter"),
        (("30.06.2021", "30.06.2022", "30.06.2023"), date(2020, 7, 1), "year"),
    ],
)
def test_spellings_of_origins(origins, start, grain):
    triangle = read(grid(origins=origins, ages=(1, 2, 3))).triangle
    assert (triangle.starts[0], triangle.grain, triangle.amounts) == (start, grain, AMOUNTS)


def test_a_year_beside_its_quarters():
    years = ("Year", 2021, None, 2022)
    rows = [[year, *row] for year, row in zip(years, grid(origins=("Q3", "Q4", "Q1"), ages=(3, 6, 9)), strict=True)]
    assert read(rows).triangle.origins == ("2021 Q3", "2021 Q4", "2022 Q1")


def test_the_lower_of_two_rows_of_headings_is_read():
    assert read([[None, 1, 2, 3], *grid(ages=(15, 27, 39))]).triangle.ages == (15, 27, 39)


def test_a_titles_date_keeps_a_last_diagonal_of_zeros():
    rows = [["Origin", 12, 24, 36], [2021, 5, 3, 0], [2022, 6, 0]]
    triangle = read([["Motor: incremental paid claims as at 2023-12-31"], *rows]).triangle
    assert (triangle.as_at, triangle.amounts) == (date(2023, 12, 31), ((5, 3, 0), (6, 0, None)))


def test_a_titles_date_that_contradicts_the_amounts_is_ignored():
    reading = read([["Stand 31.12.2022"], *grid()])
    assert reading.triangle.as_at == date(2023, 12, 31)
    assert "date was ignored" in reading.warnings[0]


def test_the_corner_gives_the_unit_of_the_ages():
    assert read([["Origin \\ age in months", 1, 2, 3], [2023, 10, 20, 30]]).triangle.ages == (1, 2, 3)


def test_a_range_holds_only_amounts():
    reading = read(INCURRED, cell_range="B3:C5")
    assert (reading.triangle.ages, reading.triangle.measure) == ((12, 24), "incurred")
    assert "only part of the block" in reading.warnings[0]
    with pytest.raises(InputError, match="takes in labels"):
        read(PAID, cell_range="A2:D5")


def test_the_excerpt_marks_the_cells_used():
    rows = grid()
    rows[2][2] = "16O"
    with pytest.raises(BadCells, match="C3") as bad:
        read(rows)
    assert bad.value.reading.excerpt.roles[2] == ("origin", "amount", "bad", None)


def test_origins_counted_back_from_the_latest():
    assert read(grid(origins=("N-2", "N-1", "N"), ages=(0, 1, 2))).triangle.amounts == AMOUNTS


def test_a_caption_on_when_losses_were_incurred_names_no_measure():
    assert read([["Years in which losses were incurred", 12, 24, 36], *grid()[1:]]).triangle.measure == "paid"


def test_ages_may_run_backwards():
    assert read([[row[0], *reversed(row[1:])] for row in grid()]).triangle.amounts == AMOUNTS


def test_too_many_ages_are_refused():
    with pytest.raises(InputError, match="at most 600"):
        read([["Origin", *range(1, 602)], ["2020-01", *range(1000, 1601)]])


@pytest.mark.parametrize("title", ["Paid + case reserves", "Charges (paiements + provisions)", "Rptd losses"])
def test_other_names_for_incurred_claims(title):
    assert read([[title], *grid()]).triangle.measure == "incurred"
