import pytest
from pytest import approx

from tests.curve_files import workbook
from valuation.errors import Ambiguity, InputError
from valuation.reading.lists.series import read_pattern, read_payments, read_unpaid
from valuation.reading.options import NO_OPTIONS, ReadingOptions
from valuation.reading.results import Remarks


def pattern(content, **options):
    return read_pattern(content, "development", "year", ReadingOptions(**options), Remarks())


def payments(content, **options):
    return read_payments(content, "year", ReadingOptions(**options), Remarks()).amounts


@pytest.mark.parametrize(
    "content",
    [
        "50%\n30%\n20%",
        "0.5 0.3 0.2",
        "Share,Age,Remarks\n0.5,12,new\n0.3,24,\n0.2,36,old",
        "50\t80\t100",
        "Age,Paid\n0,0%\n12,50%\n24,80%\n36,100%",
        "0,5\n0,8\n1,0",
        "Year,Share\n3,20%\n2,30%\n1,50%\nTotal,100%",
        "Age;12;24;36\nKumuliert;50,0;80,0;100,0",
        "Age,Paid\r\n12,0.5\r\n24,0.3\r\n36,0.2\r\n".encode("utf-16"),
        workbook({"Notes": [["Ours"]], "Motor": [["Pattern at 31 December 2025"], [], [0.5], [0.8], [1]]}),
    ],
    ids=lambda content: str(content)[:20],
)
def test_one_pattern_in_many_forms(content):
    assert pattern(content).shares == approx((0.5, 0.3, 0.2))


def test_ages_off_the_cycle_are_kept():
    assert pattern("9;40%\n21;100%\n33;100%").ages().tolist() == [9, 21, 33]


def test_inferences_can_be_overruled():
    remarks = Remarks()
    assert read_payments("1\n3\n6\n8", "year", NO_OPTIONS, remarks).amounts == (1, 3, 6, 8)
    assert [(each.option, each.value) for each in remarks.inferences()] == [("basis", "incremental")]
    assert "never fall" in remarks.warnings[0]
    assert payments("1\n3\n6\n8", basis="cumulative") == (1, 2, 3, 2)
    assert pattern("2\n-1", rate_unit="decimal").shares == (2, -1)


@pytest.mark.parametrize(
    "content",
    [
        "1,500\n0\n-200",
        "£1,500.00\n-\n(200)",
        "1500, 0, -200",
        "Date,Payment\n46387,1500\n46752,0\n47118,-200",
        "Payment,Period end\n1500,2026-12-31\n0,2027-12-31\n-200,2028-12-31",
        "No,Amount per year\n1,1500\n2,0\n3,-200",
        "Year,Cumulative paid\n2026,1500\n2027,1500\n2028,1300",
        "2026\t2027\t2028\n1.500,00\t0\t200-",
        workbook({"Flows": [["Year", 1, 2, 3], ["Payments", 1500, 0, -200]]}),
    ],
    ids=lambda content: str(content)[:20],
)
def test_cash_flows_in_many_forms(content):
    assert payments(content) == (1500, 0, -200)


@pytest.mark.parametrize("typed", ["900,600,250", "900 600 250"])
def test_payments_that_may_be_one_amount_are_a_question(typed):
    with pytest.raises(Ambiguity, match="one payment or several"):
        payments(typed)
    assert (payments(typed, decimal="comma"), payments(typed, decimal="point")) == ((900, 600, 250), (900_600_250,))


def test_commas_that_both_part_and_group_payments_are_refused():
    with pytest.raises(InputError, match="may mark thousands"):
        payments("1,200,900,50")
    assert payments("1,200, 900, 50", decimal="point") == (1200, 900, 50)


def test_one_of_several_series_is_chosen_by_name():
    content = "Year,Paid,Cumulative\n1,500,500\n2,300,800"
    with pytest.raises(Ambiguity, match="Paid and Cumulative"):
        payments(content)
    assert payments(content, value_column="Paid") == payments(content, value_column="cumulative") == (500, 300)


@pytest.mark.parametrize(
    "content",
    [
        "12 500\n24 70",
        "Origin,Age,Unpaid\n2025,12,500\n2024,24,70\nTotal,,570",
        "Age (years),Unpaid\n1,500\n2,70",
        "Unpaid,Age\n500,12\n70,24",
        "Age,Paid,Unpaid\n12,60,500\n24,120,70",
        "4Q\t500\n8Q\t70",
        workbook({"Unpaid": [["Age", 12, 24], ["Unpaid", 500, 70]]}),
    ],
    ids=lambda content: str(content)[:20],
)
def test_unpaid_amounts_by_age(content):
    assert [(each.age, each.amount) for each in read_unpaid(content, NO_OPTIONS, Remarks())] == [(12, 500), (24, 70)]


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (pattern, "50%\n30%\n10%", "90.00%"),
        (pattern, "40%\n70%\n95%", "ends at 95.00%"),
        (payments, "500\n\n300", "A2 holds no figure"),
        (payments, "500\nlots\n300", "A2 holds “lots”"),
        (payments, "Date,Paid\n2026-12-31,\n2027-12-31,300\n2028-12-31,100", "B2 holds no figure"),
        (payments, "nil\n400\n300", "A1 holds “nil”"),
        (payments, "Year,Paid\n2026,12,500\n2027,450", "Row 2 has more cells"),
        (payments, "500 or so\n400\n300", "A1"),
        (payments, "Year,Paid\n1,500\n2,300\n4,100", "A4 .* not one year after"),
        (payments, "Quarter,Paid\n1,500\n2,300", "labelled as quarters"),
        (payments, "Year,Paid\n2,500\n3,300", "start at 2"),
    ],
)
def test_refusals_name_the_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("100\n75\n50\n225", "sum of the others"),
        ("Year,Paid\n2026,100\n2027,50\nTotal,175", "do not add up"),
        ("(100)\n(50)", "change their signs"),
        ("t,Paid\n0,100\n1,50", "Period 0"),
        ("Year,Reserve\n2026,100\n2027,50", "left to pay"),
        ("Year,Discounted\n2026,100\n2027,50", "a second time"),
    ],
)
def test_doubtful_cash_flows_draw_a_warning(content, warning):
    remarks = Remarks()
    read_payments(content, "year", NO_OPTIONS, remarks)
    assert [warning in each for each in remarks.warnings] == [True]
