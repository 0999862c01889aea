import pytest

from tests.valuation.reading.writing import AMOUNTS, text
from valuation.errors import Ambiguity
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_triangle

CELLS = [(row, lag, cell) for row, line in enumerate(AMOUNTS) for lag, cell in enumerate(line) if cell]
LEDGER = "Loss date,Payment date,Type,Amount\n2022-03-14,2022-06-20,Fee,100\n2023-02-17,2023-12-21,Fee,50\n"


def test_a_year_and_its_quarter_in_one_number_are_no_serial_date():
    rows = [((20213, 20214, 20221)[row], lag, cell) for row, lag, cell in CELLS]
    triangle = read_triangle(text([("acc_qtr", "dev_qtr", "incrd_loss"), *rows])).triangle
    assert (triangle.amounts, triangle.ages, triangle.measure) == (AMOUNTS, (3, 6, 9), "incurred")


def test_reserves_are_not_added_to_payments_of_any_name():
    assert read_triangle(LEDGER + "2022-03-14,2023-06-20,RES,900").triangle.latest().sum() == 150


@pytest.mark.parametrize(("amount", "warned"), [(30, True), (-30, False)])
def test_recoveries_with_no_minus_sign_draw_a_warning(amount, warned):
    reading = read_triangle(f"{LEDGER}2022-03-14,2023-06-20,Recovery,{amount}")
    assert ("“Recovery”" in " ".join(reading.warnings)) == warned


def test_totals_to_date_are_not_summed_unasked():
    with pytest.raises(Ambiguity, match="totals to date"):
        read_triangle(LEDGER.replace("Amount", "Paid to date"))


def test_a_cumulative_triangle_given_twice_draws_a_warning():
    rows = [(2020 + row, lag, 100 * (lag + 1)) for row in range(4) for lag in range(4 - row)]
    assert "overstated" in " ".join(read_triangle(text([("origin", "lag", "paid"), *rows, *rows])).warnings)


def test_falls_across_missing_rows_count_against_cumulative():
    with pytest.raises(Ambiguity, match="2 of their 2 steps fall"):
        read_triangle("origin,lag,paid\n2020,0,90\n2020,2,40\n2021,1,80\n2021,3,30\n2022,0,70")


def test_a_line_that_starts_later_than_the_others_draws_a_warning():
    rows = [(line, 2021 + row, lag + first, cell) for first, line in ((0, "A"), (2, "B")) for row, lag, cell in CELLS]
    reading = read_triangle(text([("line", "origin", "lag", "paid"), *rows]), ReadingOptions(where={"line": "B"}))
    assert "starts at age 36" in " ".join(reading.warnings)


def test_an_unclear_column_of_amounts_is_a_question():
    with pytest.raises(Ambiguity) as asked:
        read_triangle(text([("origin", "lag", "claim"), *((2021 + row, lag, cell) for row, lag, cell in CELLS)]))
    assert (asked.value.option, list(asked.value.choices)) == ("value_column", ["claim"])


def test_a_column_that_repeats_in_step_with_the_sample_is_still_seen():
    rows = [(line, 2021 + row, lag, line % 2, 100 + lag) for line in range(66) for row in range(3) for lag in range(3)]
    content = text([("company", "origin", "dev", "single", "paid"), *rows])
    assert read_triangle(content, ReadingOptions(where={"company": "1"})).triangle.amounts == ((100, 101, 102),) * 3


def test_lines_under_a_heading_like_a_claims_are_not_summed():
    rows = [(line, 2021 + row, lag, cell) for line in ("auto", "fire") for row, lag, cell in CELLS]
    segments = read_all(text([("loss_key", "origin", "dev", "paid"), *rows]))
    assert [each.outcome.triangle.amounts for each in segments] == [AMOUNTS] * 2


@pytest.mark.parametrize("other", ["Ce\u0301dant", "Cédant.", "ＣÉDANT"])
def test_a_line_typed_in_another_way_is_the_same_line(other):
    content = LEDGER.replace("Type", "Line").replace("Fee", "Cédant", 1).replace("Fee", other)
    assert read_triangle(content, ReadingOptions(where={"Line": "Cédant"})).triangle.latest().sum() == 150


@pytest.mark.parametrize("names", [("Gross", "Net"), ("USD", "JPY")])
def test_gross_and_net_or_two_currencies_are_not_added(names):
    with pytest.raises(Ambiguity, match="tells several triangles apart"):
        read_triangle(LEDGER.replace("Fee", names[0], 1).replace("Fee", names[1]))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (LEDGER.replace("Fee", "D", 1).replace("Fee", "C"), "Rows with “C”"),
        (LEDGER + LEDGER.partition("\n")[2], "Rows 2 and 4 are the same"),
        (LEDGER.replace("Payment date", "Report date"), "no date of payment"),
    ],
)
def test_rows_that_may_not_be_payments_draw_a_warning(content, warning):
    assert warning in " ".join(read_triangle(content).warnings)
