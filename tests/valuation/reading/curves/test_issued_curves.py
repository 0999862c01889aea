from datetime import date
from io import BytesIO
from math import exp
from zipfile import ZipFile

import pytest
from pytest import approx

from tests.curve_files import TREASURY, as_text, bank_of_england, bank_rows, eiopa, eiopa_rows, workbook
from valuation.errors import Ambiguity, InputError
from valuation.reading.curves.reader import read_curve
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks

EIOPA, BANK = eiopa(), bank_of_england()


def read(content, **options):
    remarks = Remarks()
    return read_curve(content, ReadingOptions(**options), remarks).curve, " ".join(remarks.warnings)


@pytest.mark.parametrize(
    "content",
    [EIOPA, as_text(eiopa_rows()), as_text(eiopa_rows(), ";").replace(".", ",")],
    ids=["xlsx", "csv", "semicolons"],
)
def test_eiopa_needs_a_name_and_gives_its_date_and_currency(content):
    for name in (None, "Atlantis"):
        with pytest.raises(Ambiguity, match="Euro and United Kingdom"):
            read(content, curve_name=name)
    curve, _ = read(content, curve_name="euro")
    assert (curve.rates, curve.as_at, curve.currency) == ((0.01, 0.02, 0.03), date(2024, 6, 30), "EUR")
    assert not curve.volatility_adjusted and curve.source.startswith("EIOPA")


def test_eiopa_says_which_curves_hold_a_volatility_adjustment():
    euro, _ = read(EIOPA, sheet="RFR_spot_with_VA", curve_name="Euro")
    sterling, _ = read(EIOPA, sheet="RFR_spot_with_VA", curve_name="United Kingdom")
    assert (euro.rates[0], euro.volatility_adjusted) == (0.012, True)
    assert (sterling.currency, sterling.volatility_adjusted) == ("GBP", False)


def test_shocked_and_real_rates_come_with_a_warning():
    assert "shocked" in read(EIOPA, sheet="Spot_NO_VA_shock_UP", curve_name="Euro")[1]
    assert "real rates" in read(bank_of_england("implied real"))[1]
    assert "real rates" in read("Date,5 YR,7 YR,10 YR,20 YR,30 YR\n01/31/2024,1.7,1.8,1.9,2,2")[1]


@pytest.mark.parametrize(
    "content",
    [BANK, bank_of_england("OIS"), as_text(bank_rows("UK nominal spot curve"))],
    ids=["nominal", "OIS", "csv"],
)
def test_the_bank_of_england_gives_the_newest_date_with_figures(content):
    curve, warnings = read(content)
    assert (curve.terms, curve.as_at, curve.currency, warnings) == ((1, 1.5), date(2024, 5, 3), "GBP", "")
    assert curve.discount([1, 1.5]) == approx([exp(-0.04), exp(-0.075)])


def test_the_short_end_on_a_given_date():
    curve, _ = read(BANK, sheet="3. spot, short end", curve_date=date(2024, 5, 2))
    assert curve.terms == approx((1 / 12, 2 / 12, 3 / 12))
    assert curve.rates[0] == approx(exp(0.03) - 1)


@pytest.mark.parametrize(
    "content",
    [
        TREASURY,
        "US Treasury\n5 Yr,10 Yr,6 Mo,Date,7 Yr,1 Yr\n5,5,4,03/04/2024,5,5\n3,3,3,03/01/2024,3,3",
        TREASURY.replace("03/04/2024", "45355").replace("03/01/2024", "45352"),
        workbook(
            {
                "daily-treasury-rates": [
                    ["Date", "6 Mo", "1 Yr", "5 Yr", "7 Yr", "10 Yr"],
                    [date(2024, 3, 4), 4, 5, 5, 5, 5],
                ]
            }
        ),
    ],
    ids=["csv", "shuffled", "serial dates", "xlsx"],
)
def test_treasury_bonds_are_priced_at_par(content):
    curve, _ = read(content)
    assert (curve.as_at, curve.currency, curve.terms[-1]) == (date(2024, 3, 4), "USD", 10)
    assert "real" not in curve.source
    assert curve.discount(0.5) == approx(1 / 1.02)
    for years in (1, 3, 10):
        factors = curve.discount([half / 2 for half in range(1, 2 * years + 1)])
        assert 0.025 * factors.sum() + factors[-1] == approx(1)


@pytest.mark.parametrize(
    ("content", "currency"),
    [
        ("Date,1 Yr,5 Yr,7 Yr,10 Yr\n31/12/2025,4.8,4.8,4.8,4.8", ""),
        ("Date,5 Yr,7 Yr,10 Yr\n2025-12-31,4.8,4.8,4.8", ""),
        ("GBP risk-free rates\nDate,5 Yr,7 Yr,10 Yr\n12/31/2025,4.8,4.8,4.8", "GBP"),
        ("Daily treasury report, GBP\nDate,5 Yr,7 Yr,10 Yr\n31/12/2025,4.8,4.8,4.8", "GBP"),
        (workbook({"GBP": [["Date", "5 Yr", "7 Yr", "10 Yr"], [date(2025, 12, 31), 4.8, 4.8, 4.8]]}), "GBP"),
    ],
    ids=["day first", "ISO", "titled", "a company's treasury", "named sheet"],
)
def test_the_treasurys_headings_do_not_make_a_table_the_treasurys(content, currency):
    curve, warnings = read(content)
    assert (set(curve.rates), curve.currency, curve.source) == ({0.048}, currency, "")
    assert "taken as spot" in warnings


@pytest.mark.parametrize(
    ("content", "issuer", "rate"),
    [
        ("Date,1 Yr,5 Yr,7 Yr,10 Yr\n12/31/2025" + ",4.8" * 4, "us_treasury", 1.024**2 - 1),
        ("Date,3 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n2025-12-31" + ",4.8" * 8, "us_treasury", 1.024**2 - 1),
        (
            "Exported today\nDate,3 Mo,4 Mo,6 Mo,1 Yr,2 Yr,3 Yr,5 Yr,7 Yr,10 Yr\n12/31/2025" + ",4.8" * 9,
            "us_treasury",
            1.024**2 - 1,
        ),
        ("Spot curve\nyears:,1,5,10\n2025-12-31" + ",4.8" * 3, "bank_of_england", exp(0.048) - 1),
    ],
)
def test_a_table_that_only_resembles_an_issuers_is_a_question(content, issuer, rate):
    with pytest.raises(Ambiguity) as asked:
        read(content)
    assert list(asked.value.choices) == ["other", issuer]
    assert read(content, curve_issuer="other")[0].spot(5) == approx(0.048)
    assert read(content, curve_issuer=issuer)[0].spot(5) == approx(rate)


def test_level_par_yields_are_level_spot_rates():
    assert read(TREASURY, curve_date=date(2024, 3, 1))[0].rates == approx([1.02**2 - 1] * 60)


def test_anyones_dated_spot_rates_ask_which_way_their_dates_run():
    content = "Spot rates\nDate,1Y,2Y\n03/04/2024,2%,3%\n04/03/2024,4%,5%"
    with pytest.raises(Ambiguity, match="day or the month"):
        read(content)
    assert read(content, date_order="day_first")[0].rates == (0.02, 0.03)


def zipped():
    content = BytesIO()
    with ZipFile(content, "w") as archive:
        archive.writestr("curves.xlsx", BANK)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (EIOPA, {"sheet": "Spot_NO_VA_shock_DOWN"}, "not been calculated"),
        (EIOPA, {"sheet": "VA"}, "not a curve"),
        (EIOPA, {"sheet": "Shocks"}, "RFR_spot_with_VA"),
        (EIOPA, {"curve_name": "Euro", "curve_date": date(2024, 1, 1)}, "30 June 2024"),
        (BANK, {"sheet": "2. fwd curve"}, "not describe spot"),
        (BANK, {"curve_date": date(2024, 5, 6)}, "2024-05-02 and 2024-05-03"),
        (bank_of_england("implied inflation"), {}, "inflation"),
        (TREASURY.replace("03/01", "03/04"), {}, "both dated"),
        (TREASURY.replace("03/01/2024", "soon"), {}, "A3"),
        (TREASURY.replace("03/04/2024", "soon"), {}, "A2"),
        (TREASURY.replace("N/A", "four"), {}, "B2"),
        (zipped(), {}, "(?i)zip"),
    ],
    ids=lambda each: str(each)[:20],
)
def test_refusals_name_the_cause(content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_another_treasurys_par_yields_are_not_taken_for_dollars():
    table = "Treasury par yields\nDate,1 Yr,5 Yr,7 Yr,10 Yr\n31/12/2025,4.8,4.8,4.8,4.8"
    assert read(table)[0].currency == "USD"
    with pytest.raises(InputError, match="Give spot rates"):
        read(f"HM {table}")
