from math import exp

import pytest
from pytest import approx

from tests.curve_files import workbook
from valuation.errors import Ambiguity, InputError
from valuation.reading.curves.reader import read_curve
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks


def read(content, **options):
    return read_curve(content, ReadingOptions(**options), Remarks()).curve


@pytest.mark.parametrize(
    "content",
    [
        "0.5,2%\n1,3%\n10,4%",
        "Term,Rate\n10,0.04\n1,0.03\n0.5,0.02\n0,0",
        "5E-01,2%\n1E+00,3%\n1E+01,4%",
        "6M\t2\n1Y\t3\n10Y\t4",
        "Laufzeit (Monate);Zins in %\n6;2,0\n12;3,0\n120;4,0",
        "Term,6M,1Y,10Y\nSpot,2%,3%,4%",
        "Rate,Maturity\n2%,0.5\n3%,1\n4%,10",
        "Term,Rate (bps)\n0.5,200\n1,300\n10,400",
        "Curve at 31 December 2025\nTerm\tSpot 2025\n6 months\t2%\n1 year\t3%\n10 years\t4%\nSource: our bank",
        "Curve at 31 December 2025\nTerm,Rate\n6 months,2.00%\n1 year,3.00%\n10 years,4.00%",
        "Spot rates, 31 December 2025\nTerm,Rate\n6 months,2.00%\n1 year,3.00%\n10 years,4.00%",
        ",Term,Rate\n0,0.5,2%\n1,1,3%\n2,10,4%",
        "id,t,Spot\n1,0.5,2%\n2,1,3%\n3,10,4%",
        "Term,Rate\n6,2%\n12,3%\n120,4%\nNote: terms in months",
        "```\nTerm,Rate\n0.5,2%\n1,3%\n10,4%\n```",
        "Currency,Term,Rate\nEUR,0.5,2%\nEUR,1,3%\nEUR,10,4%",
        "Term,Rate\n0.5,2%\n1,3%\n10,4%".encode("utf-16"),
        workbook(
            {
                "Notes": [["Ours"]],
                "Rates": [[], ["", "Term", "", "Rate"], ["", 0.5, "", 0.02], ["", 1, "", 0.03], ["", 10, "", 0.04]],
            }
        ),
    ],
    ids=lambda content: str(content)[:20],
)
def test_one_curve_in_many_forms(content):
    curve = read(content)
    assert (curve.terms, curve.rates) == ((0.5, 1, 10), (0.02, 0.03, 0.04))


@pytest.mark.parametrize(
    ("content", "rates"),
    [
        ("Term,Discount factor\n1,0.8\n2,0.25", (0.25, 1)),
        ("Term,Discount factor\n0,100%\n1,80%\n2,25%", (0.25, 1)),
        ("Term,Continuously compounded\n1,4%\n2,5%", (exp(0.04) - 1, exp(0.05) - 1)),
        ("Term,Spot\n1,4%\n2,5%\nNote: continuous compounding", (exp(0.04) - 1, exp(0.05) - 1)),
        ("Term,Spot (semi-annual)\n1,4%\n2,6%", (0.0404, 0.0609)),
        ("0.031,1\n0.032,2", (0.031, 0.032)),
        ("1,-0.2\n2,0.05", (-0.002, 0.0005)),
        ("Term,Rate (%)\n1,-0.1\n2,0.05", (-0.001, 0.0005)),
    ],
)
def test_other_conventions_become_annual_spot_rates(content, rates):
    assert read(content).rates == approx(rates)


@pytest.mark.parametrize(
    ("content", "option", "answer", "last"),
    [
        ("Term,EUR,GBP\n1,2%,4%\n2,3%,5%", "curve_name", "GBP", (2, 0.05)),
        ("Term,EUR,GBP\n1,2%,4%\n2,3%,", "curve_name", "GBP", (1, 0.04)),
        ("Term,1,2,3\nEUR,1%,2%,3%\nGBP,4%,5%,6%", "curve_name", "EUR", (3, 0.03)),
        ("12,2%\n24,3%", "term_unit", "month", (2, 0.03)),
        ("3,2%\n6,2%\n12,3%", "term_unit", "month", (1, 0.03)),
        ("1,0.1\n2,0.2", "rate_unit", "percent", (2, 0.002)),
        ("1,90\n2,25", "rate_unit", "factor", (2, 1)),
        ("1,1.001\n2,1.002", "rate_unit", "factor", (2, 1.002**-0.5 - 1)),
        ("1,0.9\n2,0.25", "rate_unit", "factor", (2, 1)),
        (workbook({"A": [["Term", "Rate (%)"], [1, 0.02], [2, 0.03]]}), "rate_unit", "decimal", (2, 0.03)),
        (workbook({"A": [[1, 0.02]], "B": [[1, 0.05]]}), "sheet", "B", (1, 0.05)),
    ],
    ids=lambda content: str(content)[:20],
)
def test_what_is_in_doubt_is_asked(content, option, answer, last):
    with pytest.raises(Ambiguity) as asked:
        read(content)
    assert asked.value.option == option and answer in asked.value.choices
    curve = read(content, **{option: answer})
    assert (curve.terms[-1], curve.rates[-1]) == approx(last)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Term,Forward rate\n1,2%\n2,3%", "forward"),
        ("Par yields\nTerm,Rate\n1,2%\n2,3%", "Par yields"),
        ("Term,Swap rate\n1,2%\n2,3%", "swap"),
        ("1,2%\n2,-\n3,4%", "B2 holds no rate"),
        ("1,2%\n2,3\n3,4%", "B2 .* no percent sign"),
        ("1,2%\n1,3%\n3,4%", "each once"),
        ("2026,2%\n2027,3%", "A1 .* not a term"),
        ("1,2%\n-2,3%\n3,4%", "A2 .* not a term"),
        ("Term,DF\n1,0.9\n2,0", "term 2 is 0"),
        ("Term,Accumulation factor\n1,1.03\n2,1.06", "growth of 1"),
        ("Term,Rate\n1,3,1\n2,3,2", "Row 2 has more cells"),
        ("2%\n3%", "two columns"),
        ("Term,Rate", "no figures"),
    ],
)
def test_refusals_name_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Term,Real spot rate\n1,1%\n2,1%", "real rates"),
        ("Term,Spot shock up\n1,4%\n2,5%", "shocked"),
        ("Term,Spread\n1,1%\n2,1%", "a spread"),
        ("Month,Rate per month\n1,0.2%\n2,0.2%", "rates a year"),
        ("1,3.1\n2,32\n3,3.3", "term 2 is 32"),
        ("1,310\n2,320", "term 1 is 310"),
    ],
)
def test_doubtful_rates_draw_a_warning(content, warning):
    remarks = Remarks()
    read_curve(content, ReadingOptions(), remarks)
    assert [warning in each for each in remarks.warnings] == [True]
