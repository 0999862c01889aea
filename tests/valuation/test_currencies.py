"""Two lines, each with one payment at the end of a year, so that every figure can be worked by hand."""

from datetime import date
from statistics import NormalDist

import numpy as np
import pytest
from pytest import approx

from tests.examples import line_of, published
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.errors import InputError
from valuation.exhibits import totals
from valuation.exhibits.run_warnings import run_warnings
from valuation.inputs import Inputs
from valuation.liabilities import stored_book
from valuation.margins.capital import Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.equivalents import calibrated
from valuation.reserving.adjustments import Adjustments, Reinsurance, Unearned

DAY, RATE = date(2026, 3, 31), 1.5
# At 2%, the euro line is worth 100. At 10%, the sterling line is worth 200 pounds, which are 300 euros.
HOME = line_of([102], 0.3, "Home", variation=0.2)
ABROAD = line_of([0, 242], 0.1, "Abroad", currency="GBP", variation=0.1, reinsurance=Reinsurance(share=0.25))


def book(*lines, **changes):
    markets = {"curve": Curve.flat(0.02), "curves": {"GBP": Curve.flat(0.1)}, "exchange_rates": {"GBP": RATE}}
    fields = {"currency": "EUR", "valuation_date": DAY, "timing": "end", "lines": lines or (HOME, ABROAD)}
    return Inputs.checked(**markets | fields | changes)


@pytest.fixture(scope="module")
def result():
    return value(book())


def test_a_line_stays_in_its_currency_and_the_total_is_converted(result):
    home, abroad = result.lines
    assert (home.currency, home.exchange_rate, abroad.currency, abroad.exchange_rate) == ("", 1, "GBP", RATE)
    assert (abroad.undiscounted, abroad.discounted, abroad.net.discounted) == approx((242, 200, 150))
    assert (result.total.undiscounted, result.total.discounted) == approx((102 + 363, 400))
    assert (result.net_total.undiscounted, result.net_total.discounted) == approx((102 + 272.25, 325))
    assert result.total.payments == approx([102, 363])
    assert result.total.run_off == approx([400, 330])
    assert result.total.capital == approx([30 + 30, 33])
    assert [step.discounted for step in result.net_total.bridge] == approx([400, -75])


@pytest.mark.parametrize(
    ("key", "home", "abroad"),
    [
        ("cea", 0.04 * 30 / 1.02, 0.04 * (30 / 1.1 + 33 / 1.21)),
        ("sst", 0, 0.06 * 33 / 1.1),
        ("solvency2_2027", 0.0475 * 30 / 1.02, 0.0475 * (30 / 1.1 + 0.96 * 33 / 1.21)),
        ("straw_man", 30 * (1.10 / 1.02 - 1), 30 * (1.18**2 / 1.21 - 1)),
        ("total_funds", 0.3 * (100 - 102 / 1.1), 0.1 * (300 - 363 / 1.18**2)),
        ("risk_free_minus", 102 / 1.0 - 100, 363 / 1.08**2 - 300),
        ("undiscounted", 2, 63),
        ("sd_multiple", 20, 30),
    ],
)
def test_a_margin_is_worked_on_each_lines_curve_and_then_converted(result, key, home, abroad):
    assert result.total.margins[key].by_line == approx([home, abroad])
    assert result.total.margins[key].margin == approx(home + abroad)
    assert result.lines[1].margins[key].margin == approx(abroad / RATE)


def test_the_equivalents_of_a_total_use_each_lines_curve(result):
    margins = result.total.margins
    assert margins["cea"].implied_cost_of_capital == approx(0.04)
    assert margins["risk_free_minus"].implied_spread == approx(0.02)
    assert margins["percentile"].implied_percentile == approx(0.75, abs=1e-4)
    target = 0.07 * (30 / 1.02 + 30 / 1.1 + 33 / 1.21)
    assert calibrated(book().methods["cea"], stored_book(book(), result, net=False), target) == approx(0.07)


def test_a_correlation_combines_converted_amounts():
    total = value(book(correlation=[[1, 0], [0, 1]])).total
    assert total.capital == approx([30 * 2**0.5, 33])
    assert total.margins["cea"].by_line == approx([0.04 * 30 / 2**0.5 / 1.02, 0.04 * (30 / 2**0.5 / 1.1 + 33 / 1.21)])
    assert total.margins["sd_multiple"].margin == approx((20**2 + 30**2) ** 0.5, rel=0.005)

    def lognormal(mean, variation, scores):
        sigma = np.log1p(variation**2) ** 0.5
        return mean * np.exp(sigma * scores - sigma**2 / 2)

    scores = np.array([NormalDist().inv_cdf((each + 0.5) / 600) for each in range(600)])
    every_pair = lognormal(100, 0.2, scores)[:, None] + lognormal(300, 0.1, scores)
    assert total.margins["percentile"].margin == approx(np.quantile(every_pair, 0.75) - 400, rel=0.015)


def test_sensitivities_shift_each_curve_and_move_only_the_foreign_lines_with_the_exchange_rate(result):
    variants = {(each.subject, each.change): each for each in result.total.sensitivities}
    assert variants["Interest", "1 point higher"].discounted == approx(102 / 1.03 + 363 / 1.11**2)
    stronger = variants["Other currencies", "10% stronger"]
    assert (stronger.discounted, stronger.margins["sd_multiple"]) == approx((100 + 330, 20 + 33))
    assert stronger.margins["sst"] == approx(1.1 * 0.06 * 33 / 1.1)
    assert all(each.subject != "Other currencies" for line in result.lines for each in line.sensitivities)


def amounts_of(total):
    by_method = [(each.margin, each.stand_alone, *each.by_line, *each.run_off) for each in total.margins.values()]
    variants = [(each.discounted, *each.margins.values()) for each in total.sensitivities[:10]]
    series = [total.payments, total.run_off, total.capital, *by_method, *variants]
    return [total.undiscounted, total.discounted, *(figure for each in series for figure in each)]


CAPITAL = {
    "ratio": lambda size: Ratio(ratio=0.2, growth=0.05),
    "opening amount": lambda size: OpeningAmount(amount=size * 9_000),
    "entered": lambda size: Entered(amounts=[size * 9_000, size * 4_000]),
    "standard formula": lambda size: StandardFormula(segment="5"),
    "own risk": lambda size: OwnRisk(),
}


@pytest.mark.parametrize("capital", CAPITAL)
@pytest.mark.parametrize("beside", [(), (line_of([9e3, 4e3], variation=0.2),)], ids=["alone", "correlated"])
def test_converting_the_results_is_the_same_as_converting_the_data(capital, beside):
    def line(size, currency):
        paid = published("raa")
        paid = paid.changed(amounts=[[cell and size * cell for cell in row] for row in paid.amounts])
        unearned = Adjustments(unearned=Unearned(premium=size * 8_000, loss_ratio=0.7))
        fields = {"currency": currency, "adjustments": unearned, "reinsurance": Reinsurance(share=0.3)}
        return line_of(paid, CAPITAL[capital](size), "RAA", **fields)

    curve = Curve(terms=(1, 5), rates=(0.01, 0.04))
    basis = {"curve": curve, "curves": {"GBP": curve}, "valuation_date": None, "simulations": 200}
    basis["correlation"] = [[1, 0.25], [0.25, 1]] if beside else None
    in_pounds, in_euros = (value(book(*beside, each, **basis)) for each in (line(1, "GBP"), line(RATE, "EUR")))
    assert amounts_of(in_pounds.total) == approx(amounts_of(in_euros.total), rel=1e-4)
    assert amounts_of(in_pounds.net_total) == approx(amounts_of(in_euros.net_total), rel=1e-4)


def test_simulations_are_discounted_on_the_lines_own_curve():
    line = line_of(published("raa"), currency="GBP")
    inputs = book(line, curves={"GBP": Curve.flat(0)}, valuation_date=None, simulations=200)
    simulated = value(inputs).lines[0].distribution
    assert simulated.discounted.mean == approx(simulated.undiscounted.mean)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"exchange_rates": {}}, "“Abroad” is in GBP, and there is no exchange rate from GBP to EUR"),
        ({"curves": {}}, "“Abroad” is in GBP, and there is no yield curve for GBP"),
        ({"exchange_rates": {"GBP": 0}}, "The exchange rate of GBP is 0"),
        ({"exchange_rates": {"GBP": 1.5, "EUR": 2}}, "EUR is the reporting currency"),
    ],
)
def test_what_a_conversion_lacks_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        book(**changes)


@pytest.mark.parametrize(
    ("about", "warning"),
    [
        ({"currency": "gbp", "as_at": date(2026, 3, 27)}, None),
        ({"currency": "USD"}, "The yield curve is for USD, but the payments that it discounts are in GBP."),
        (
            {"as_at": date(2025, 12, 31)},
            "The yield curve is at 31 December 2025, but the valuation is at 31 March 2026.",
        ),
        ({"as_at": date(2026, 4, 1)}, "The yield curve is at 1 April 2026, but the valuation is at 31 March 2026."),
    ],
)
def test_a_curve_of_another_currency_or_date_is_a_warning_that_names_the_line(about, warning):
    result = value(book(curves={"GBP": Curve.flat(0.1).changed(**about)}))
    assert run_warnings(result, False, ()) == ([f"Abroad (gross and net): {warning}"] if warning else [])


@pytest.mark.parametrize(
    ("payments", "changes", "warned"),
    [
        ([50, 30, 15, 5], {}, True),
        ([50, 50], {}, False),
        ([500, 499, 1], {}, False),
        ([50, 30, 15, 5], {"terms": (1,), "rates": (0.02,)}, False),
        ([50, 30, 15, 5], {"smith_wilson": {"ultimate_forward_rate": 0.033, "alpha": 0.1}}, False),
    ],
    ids=["past it", "within it", "too little", "flat", "extrapolated"],
)
def test_payments_past_a_curves_last_term_are_a_warning(payments, changes, warned):
    curve = Curve(terms=(1, 2), rates=(0.02, 0.03)).changed(**changes)
    warnings = run_warnings(value(book(line_of(payments, 0.3, "Home"), curve=curve)), False, ())
    # 1.03² ÷ 1.02 is 1.0401.
    said = "20% of the payments fall past the yield curve's last term, 2 years, where its last forward rate of 4.01%"
    assert [warning[: len(said)] for warning in warnings] == ([said] if warned else [])


def test_without_a_valuation_date_a_curve_is_checked_against_the_triangles():
    inputs = Inputs(curve=Curve.flat(0.04).changed(as_at=DAY), lines=[line_of(published("raa"))])
    assert "but the valuation is at 31 December 1990" in " ".join(value(inputs).lines[0].warnings)


def test_the_table_by_line_is_converted_and_adds_up(result):
    table = totals.gross_ceded_net(book(), result, method="undiscounted")
    assert [row[1:] for row in (*table.rows, *table.totals)] == [
        approx([102, 0, 102, 100, 0, 100, 2, 0, 2]),
        approx([363, 90.75, 272.25, 300, 75, 225, 63, 15.75, 47.25]),
        approx([465, 90.75, 374.25, 400, 75, 325, 65, 15.75, 49.25]),
    ]
    assert table.note == "In EUR, at the closing rate of 1 GBP = 1.5 EUR. There is no reinsurance on Home."
    ((name, money, *figures),) = totals.in_own_currencies(book(), result).rows
    assert (name, money, figures) == ("Abroad", "GBP", approx([242, 60.5, 181.5, 200, 50, 150]))
