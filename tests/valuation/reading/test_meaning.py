import pytest

from tests.valuation.reading.writing import AMOUNTS, grid, text
from valuation.errors import Ambiguity
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_triangle

DYING_AWAY = [["Origin", 12, 24, 36], [2021, 100, 50, 20], [2022, 110, 50], [2023, 120]]
PAID = [[100, 160, 190, 200, 205], [110, 170, 200, 210], [120, 180, 215], [130, 195], [140]]
RELEASED = [[260, 240, 220, 210, 206], [270, 250, 230, 220], [280, 260, 240], [300, 270], [310]]


def read(rows, **options):
    return read_triangle(text(rows, ";"), ReadingOptions(**options))


def long(heading, *triangles):
    cells = [(row, lag) for row in range(5) for lag in range(5 - row)]
    return [heading, *((2019 + row, lag, *(each[row][lag] for each in triangles)) for row, lag in cells)]


def increments(triangle):
    return [[later - earlier for earlier, later in zip([0, *row], row, strict=False)] for row in triangle]


@pytest.mark.parametrize(
    "rows",
    [
        [*grid(), ["* Amounts are incurred losses, net of reinsurance"]],
        [*grid(), ["Total", 330, 310, 170], [], ["Notes"], [1, "Paid plus case reserves"]],
        [*grid(), [None, "Source: ledger. Incurred, not paid."], [], ["Ultimates"], ["Selected", 500, 600]],
        [[*grid()[0], None, "Incurred"], *grid()[1:]],
        [("origin", "lag", "amount"), (2021, 0, 100), (2021, 1, 150), (2022, 0, 110), ["Amounts are incurred"]],
    ],
)
def test_a_note_names_the_measure(rows):
    reading = read(rows)
    assert (reading.triangle.measure, "taken as a heading" in " ".join(reading.notes)) == ("incurred", True)


@pytest.mark.parametrize(
    "after",
    [
        [["For incurred claims see the next sheet"]],
        [["Excludes claims incurred after the valuation date"]],
        [["Reported to the board on 3 March"]],
        [["Legal costs incurred are included"]],
        [["Paid amounts include fees incurred by adjusters"]],
        [["Incurred claim counts were restated"]],
        [[], ["Incurred to date"], ["All years", 500, 600]],
    ],
)
def test_a_note_on_other_figures_does_not(after):
    assert read([*grid(), *after]).triangle.measure == "paid"


def test_an_unclear_note_draws_a_warning():
    reading = read([*grid(), ["Prepared from what the branches had incurred"]])
    assert (reading.triangle.measure, "note at A5" in reading.warnings[0]) == ("paid", True)


def test_a_title_overrules_a_note_with_a_warning():
    reading = read([["Paid claims"], *grid(), ["Amounts are incurred"]])
    assert (reading.triangle.measure, "note at A6" in reading.warnings[0]) == ("paid", True)


def test_the_last_note_speaks_for_every_block_that_does_not_say():
    rows = [["Motor"], *grid(), [], ["Fire"], *grid(2), [], ["All amounts are incremental"]]
    assert [each.outcome.triangle.basis for each in read_all(text(rows))] == ["incremental"] * 2


@pytest.mark.parametrize(
    "title",
    ["Annual payments", "Paid in the year", "Movements", "Claims per period", "Paiements annuels", "Zahlungen im Jahr"],
)
def test_wording_that_suggests_increments(title):
    assert read([[title], *DYING_AWAY]).triangle.basis == "incremental"
    with pytest.raises(Ambiguity, match="suggests increments, but none"):
        read([[title], *grid()])


def test_a_columns_heading_suggests_increments():
    with pytest.raises(Ambiguity, match="Paid in year"):
        read(long(("origin", "lag", "Paid in year"), PAID))


@pytest.mark.parametrize(
    "title",
    [
        "Cumulative annual payments",
        "Annual paid triangle",
        "Paid at the end of each year",
        "Paid per accident year",
        "Paid for the year ended 2023",
    ],
)
def test_wording_that_does_not(title):
    assert read([[title], *grid()]).triangle.amounts == AMOUNTS


def test_paid_totals_show_that_falling_incurred_amounts_are_totals():
    reading = read(long(("origin", "lag", "paid", "incurred"), PAID, RELEASED), measure="incurred")
    assert (reading.triangle.basis, reading.triangle.latest().sum()) == ("cumulative", 206 + 220 + 240 + 270 + 310)
    assert any(each.option == "basis" and "“paid”" in each.text for each in reading.inferences)


@pytest.mark.parametrize(
    ("paid", "incurred"),
    [(PAID, increments(RELEASED)), (increments(PAID), RELEASED), (increments(PAID), increments(RELEASED))],
)
def test_otherwise_falling_incurred_amounts_are_a_question(paid, incurred):
    with pytest.raises(Ambiguity, match="cumulative or incremental"):
        read(long(("origin", "lag", "paid", "incurred"), paid, incurred), measure="incurred")


def test_paid_and_outstanding_is_incurred():
    assert read([["Paid and outstanding"], *grid()]).triangle.measure == "incurred"


@pytest.mark.parametrize("title", ["Average cost per claim", "Closed claims"])
def test_averages_and_counts_are_not_claims(title):
    with pytest.raises(Ambiguity, match="seems to hold"):
        read([[title], *grid()])


@pytest.mark.parametrize(
    ("rows", "warning"),
    [
        (grid(-1), "change its signs"),
        (grid(origins=(2021, 2022, "2023 (6m)")), "names part of one"),
        ([["Paid, year to date"], *DYING_AWAY], "start again each year"),
    ],
)
def test_amounts_that_may_mean_something_else_draw_a_warning(rows, warning):
    assert warning in " ".join(read(rows, basis="cumulative").warnings)
