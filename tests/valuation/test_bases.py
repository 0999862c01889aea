import pytest
from pytest import approx

from tests.examples import line_of, published
from tests.valuation.test_currencies import HOME, book
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.errors import InputError
from valuation.exhibits.run_warnings import run_warnings
from valuation.inputs import Inputs, ReportingBasis
from valuation.reserving.adjustments import Reinsurance

SOLVENCY = ReportingBasis(name="Solvency II", regime="solvency2", method="solvency2", net=True)
IFRS = ReportingBasis(name="IFRS 17", regime="ifrs17", method="sd_multiple", curves={"GBP": Curve.flat(0)})


def test_each_basis_reports_its_own_side_curves_and_method_on_one_best_estimate():
    result = value(book(bases=[SOLVENCY, IFRS]))
    solvency, ifrs = result.bases
    risk_margin = 0.06 * (30 / 1.02 + 0.75 * (30 / 1.1 + 33 / 1.21))
    assert (solvency.net, solvency.undiscounted, solvency.discounted) == (True, approx(374.25), approx(325))
    assert (solvency.margin, solvency.total) == approx((risk_margin, 325 + risk_margin))
    assert (ifrs.net, ifrs.undiscounted, ifrs.discounted) == (False, approx(465), approx(100 + 363))
    assert (ifrs.margin, *ifrs.by_line) == approx((56.3, 20, 36.3))
    assert [list(line.on_bases) for line in result.lines] == [[], ["IFRS 17"]]


def test_a_basis_gives_what_a_valuation_on_its_curves_gives():
    line = line_of(published("raa"), reinsurance=Reinsurance(share=0.2))
    basis = IFRS.changed(curve=Curve.flat(0.07), curves={})
    fields = {"lines": [line, HOME], "simulations": 300, "correlation": [[1, 0.5], [0.5, 1]]}
    together = value(Inputs(curve=Curve.flat(0.02), bases=[basis], **fields))
    assert together.on_basis("IFRS 17") == value(Inputs(curve=Curve.flat(0.07), **fields))
    assert together.total == value(Inputs(curve=Curve.flat(0.02), **fields)).total


def test_figures_without_reinsurance_are_not_called_net():
    assert not value(book(HOME, bases=[SOLVENCY])).bases[0].net


def test_a_warning_about_a_basiss_curve_names_the_basis():
    basis = IFRS.changed(curve=Curve.flat(0).changed(currency="CHF"), curves={})
    assert run_warnings(value(book(bases=[basis])), False, ()) == [
        "Home (IFRS 17): The yield curve is for CHF, but the payments that it discounts are in EUR."
    ]


@pytest.mark.parametrize(
    ("bases", "message"),
    [
        ([IFRS, SOLVENCY.changed(name="ifrs 17")], "Two reporting bases are called “IFRS 17”"),
        ([IFRS.changed(method="fixed_factor")], "“IFRS 17” takes the method “fixed_factor”, which the valuation lacks"),
    ],
)
def test_a_basis_that_cannot_be_reported_is_refused(bases, message):
    with pytest.raises(InputError, match=message):
        book(bases=bases)
