import random
from datetime import date, timedelta

import pytest

from valuation.errors import Ambiguity, InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.records import loading
from valuation.reading.triangles import read_triangle

PAYMENTS = """Claim no,Report date,Loss date,Payment date,Status,Amount
1,2022-03-01,2022-01-14,2022-05-20,Open,100
1,2022-03-01,2022-01-14,2024-02-03,Closed,40
2,2022-12-01,2022-11-02,2022-12-31,Open,10
3,2023-07-09,2023-06-30,2023-08-15,Open,70
3,2023-07-09,2023-06-30,2024-12-18,Open,(5)
4,2024-02-11,2024-02-10,2024-06-30,Open,60
"""


def read(text, **options):
    return read_triangle(text, ReadingOptions(**options))


def test_payments_are_summed_by_year():
    reading = read(PAYMENTS)
    assert reading.triangle.amounts == ((110, 0, 40), (70, -5, None), (60, None, None))
    assert (reading.triangle.basis, reading.warnings) == ("incremental", ())
    taken = {each.option: each.value for each in reading.inferences}
    assert taken.items() >= {"grain": "year", "origin_column": "Loss date", "value_column": "Amount"}.items()


def test_a_valuation_date_inside_a_year_gives_off_cycle_ages():
    triangle = read(PAYMENTS, valuation_date=date(2024, 6, 30)).triangle
    assert (triangle.ages, triangle.as_at) == ((6, 18, 30), date(2024, 6, 30))
    assert triangle.amounts == ((100, 10, 40), (0, 70, None), (60, None, None))


def test_payments_that_stop_inside_a_year_draw_a_warning():
    assert "30 June 2024" in read(PAYMENTS.replace("2024-12-18", "2024-01-18")).warnings[0]


def test_a_date_long_after_the_others_draws_a_warning():
    assert "Row 6" in read(PAYMENTS.replace("2024-12-18", "2042-12-18")).warnings[0]


def test_dates_on_the_first_of_odd_months_are_transactions():
    text = "Loss date,Payment date,Amount\n2020-03-01,2020-04-01,5\n2021-05-01,2021-12-01,6\n2020-07-01,2021-02-01,7"
    assert read(text).triangle.amounts == ((5, 7), (6, None))


def test_a_payment_before_its_loss_is_refused_with_its_row():
    with pytest.raises(InputError, match=r"Row 4, column “Payment date”.*before the loss"):
        read(PAYMENTS.replace("2022-12-31", "2022-11-01"))


def test_dates_are_settled_by_either_column_or_else_asked():
    text = "Loss date,Paid on,Amount\n01/02/2024,03/04/2024,1\n02/03/2024,05/06/2024,2\n02/03/2024,{},4"
    with pytest.raises(Ambiguity, match="--day-first"):
        read(text.format("07/06/2024"), grain="month")
    assert read(text.format("06/17/2024"), grain="month").triangle.origins == ("2024-01", "2024-02")


def test_reserve_movements_are_not_added_to_payments():
    rows = ["2023-01-05,2023-02-07,Payment,10", "2023-01-05,2023-02-07,Reserve,500", "2023-03-09,2023-12-20,Payment,7"]
    assert read("\n".join(["Loss date,Transaction date,Type,Amount", *rows])).triangle.amounts == ((17,),)


def test_lines_of_transactions_are_a_question_and_may_be_summed():
    text = PAYMENTS.replace("Status", "Line")
    with pytest.raises(Ambiguity, match="--by Line"):
        read(text)
    assert read(text, where={"Line": "*"}).triangle.latest().sum() == 275


def test_a_claim_that_leaves_a_loss_run_keeps_its_last_total():
    rows = ["A,2022-03-04,2022-12-31,10", "B,2022-07-19,2022-12-31,5", "A,2022-03-04,2023-12-31,30"]
    text = "\n".join(["Claim,Loss date,Valuation date,Paid", *rows])
    with pytest.raises(Ambiguity, match="cumulative or incremental"):
        read(text)
    assert read(text, basis="cumulative").triangle.cumulative().tolist() == [[15, 35]]


@pytest.mark.parametrize("note", ["plain", '"two\nlines"'])
def test_a_long_list_is_summed_whole_and_a_fault_far_down_it_has_its_row(note):
    rows = [f"2023-01-{at % 28 + 1:02};2023-12-31;{at:,}".replace(",", ".") + f",50;{note}" for at in range(25_000)]
    text = "\n".join(["Loss date;Payment date;Amount;Note", *rows])
    assert read(text).triangle.amounts == ((25_000**2 / 2,),)
    with pytest.raises(InputError, match="Row 24002, column “Amount”"):
        read(text.replace("24.000,50", "24.00,50"))


def test_totals_to_date_for_each_claim_are_a_question():
    rows = [f"{claim},2020,{lag},{100 + lag}" for claim in "ABCD" for lag in range(4)]
    with pytest.raises(Ambiguity, match="total to date"):
        read("\n".join(["Claim id,Accident year,Lag,Paid", *rows]))


def test_too_many_rows_are_refused(monkeypatch):
    monkeypatch.setattr(loading, "MOST_ROWS", 5)
    with pytest.raises(InputError, match="the limit is 5"):
        read(PAYMENTS)


HEADINGS = [
    ("Loss date", "Payment date", "Amount"),
    ("Schadendatum", "Zahlungsdatum", "Betrag"),
    ("Date de survenance", "Date de règlement", "Montant"),
    ("Fecha de ocurrencia", "Fecha de pago", "Importe"),
    ("Vahinkopäivä", "Maksupäivä", "Määrä"),
]
DATES = ["%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d-%b-%Y", "%Y%m%d", "%Y-%m-%d 10:30:00"]
GRAINS = {"year": 12, "half": 6, "quarter": 3, "month": 1}


def first_of(month):
    return date(2010 + month // 12, month % 12 + 1, 1)


def written(chance, headings, rows):
    separator, order = chance.choice(",;\t|"), chance.sample(range(3), 3)
    mark = "." if separator == "," else chance.choice(".,")
    lines = [(origin, later, f"{amount:.2f}".replace(".", mark)) for origin, later, amount in rows]
    chance.shuffle(lines)
    return "\n".join(separator.join(str(line[at]) for at in order) for line in [headings, *lines])


@pytest.mark.parametrize("seed", range(60))
def test_random_triangles_read_back_from_long_tables_and_from_transactions(seed):
    chance = random.Random(seed)
    size, (grain, months) = chance.randint(3, 9), chance.choice(list(GRAINS.items()))
    cells = {(row, lag): chance.randint(-400, 40_000) / 4 or 1.0 for row in range(size) for lag in range(size - row)}
    expected = tuple(tuple(cells.get((row, lag)) for lag in range(size)) for row in range(size))
    form = chance.choice(DATES)

    def day(period, earliest, latest):
        return (first_of(period * months) + timedelta(chance.randint(earliest, latest))).strftime(form)

    later = chance.choice(
        [lambda row, lag: lag, lambda row, lag: (lag + 1) * months, lambda row, lag: day(row + lag + 1, -1, -1)]
    )
    rows = [(first_of(row * months), later(row, lag), amount) for (row, lag), amount in cells.items()]
    long = read(written(chance, ("Origin", "Development", "Incremental paid"), rows)).triangle
    halves = [
        (day(row, 0, 12), day(row + lag, 13, 27), part)
        for (row, lag), amount in cells.items()
        for part in (amount - 3, 3)
    ]
    summed = read(written(chance, chance.choice(HEADINGS), halves), grain=grain).triangle
    for triangle in (long, summed):
        assert (triangle.amounts, triangle.grain, triangle.ages[0]) == (expected, grain, months)
