from datetime import date

import pytest

from portfolios.runs.dashboard.changed_inputs import input_differences
from tests.examples import line_of, triangle
from valuation.discounting.curves import Curve
from valuation.inputs import Inputs, Reference, ReportingBasis
from valuation.margins.capital import OwnRisk, Ratio
from valuation.reserving.sources import Triangles

MARCH = date(2026, 3, 31)
PAID = triangle([[10, 20, 30, 40, 45], [11]], first_year=2025, ages=[3, 6, 9, 12, 15])
MOTOR = line_of(Triangles(triangle=PAID, earning={}), name="Motor", id=1, currency="GBP")
FIRE, MARINE = line_of([5], name="Fire", id=2), line_of([7], name="Marine", id=3)
IFRS = ReportingBasis(name="IFRS 17", regime="ifrs17", method="percentile")
FIRST = Inputs(
    valuation_date=MARCH,
    currency="EUR",
    curve=Curve.flat(0.04),
    curves={"GBP": Curve.flat(0.05)},
    exchange_rates={"GBP": 1.15},
    bases=[IFRS],
    lines=[MOTOR, FIRE],
    correlation=[[1, 0.25], [0.25, 1]],
)


def differences(second, first=FIRST):
    return [(name, before.value, after.value) for name, before, after in input_differences(first, second, True, 0)]


def with_motor(**changes):
    return FIRST.changed(lines=[MOTOR.changed(**changes), FIRE])


def with_data(**changes):
    return with_motor(best_estimate=MOTOR.best_estimate.changed(**changes))


def left_out(*names):
    return FIRST.changed(references=[Reference(label="Line left out", name=name) for name in names])


CHANGES = [
    (FIRST.changed(exchange_rates={"GBP": 1.15001}), "Closing rate, GBP", "1.15 EUR", "1.15001 EUR"),
    (FIRST.changed(curves={"GBP": Curve.flat(0.05004)}), "Yield curve, GBP", "5.00% flat", "5.004% flat"),
    (FIRST.changed(unit=1000), "Amounts in", "EUR", "EUR thousands"),
    (FIRST.changed(correlation=[[1, 0.5], [0.5, 1]]), "Correlation of Motor with Fire", "0.25", "0.5"),
    (left_out("Marine", "Pet"), "Left out", "–", "Marine and Pet"),
    (
        FIRST.changed(bases=[IFRS.changed(method="cte", net=True)]),
        "Reporting basis IFRS 17",
        "Risk adjustment by Percentile, gross",
        "Risk adjustment by TVaR, net",
    ),
    (
        FIRST.changed(bases=[IFRS.changed(curves={"GBP": Curve.flat(0.06)})]),
        "Reporting basis IFRS 17: GBP curve",
        "–",
        "6.00% flat",
    ),
    (with_motor(name="Fleet"), "Fleet: Name", "Motor", "Fleet"),
    (with_data(earning={"shares": {"2026": 0.2504}}), "Motor: Earned share of 2026", "–", "25.04%, manual"),
    (with_data(earning={"premium": "whole_period"}), "Motor: Premium of an open origin", "–", "The whole period's"),
    (with_data(earning={"origins": "underwriting"}), "Motor: Origins", "–", "Underwriting periods"),
    (with_data(earning=None), "Motor: Open origin", "Claims incurred, by its earned share", "Projected whole"),
    (with_data(selections={"sigma_rule": "log-linear"}), "Motor: Last σ", "–", "A log-linear fit"),
    (
        with_motor(capital=Ratio(ratio=0.25, diversified=True)),
        "Motor: Capital",
        "25.0% of the discounted reserve",
        "25.0% of the discounted reserve, already diversified",
    ),
]


@pytest.mark.parametrize(("second", "name", "before", "after"), CHANGES, ids=[each[1] for each in CHANGES])
def test_one_changed_input_is_one_row(second, name, before, after):
    assert differences(second) == [(name, before, after)]


def test_a_change_of_the_way_to_the_net_is_named():
    first, second = (
        with_motor(reinsurance={"net": {"triangle": PAID}, "net_method": method})
        for method in ("follows_gross", "net_to_gross_ratio")
    )
    ((name, before, after),) = differences(second, first)
    assert name == "Motor: Recoveries" and "follow the gross" in before and "net-to-gross ratio" in after


def test_a_new_line_is_one_row_and_the_other_lines_keep_their_correlation():
    second = FIRST.changed(lines=[MARINE, MOTOR, FIRE], correlation=[[1, 0, 0], [0, 1, 0.25], [0, 0.25, 1]])
    assert differences(second) == [("Marine", "–", "Valued")]


def test_a_difference_that_the_words_do_not_show_still_has_a_row():
    first, second = (with_motor(capital=OwnRisk(multiple=multiple)) for multiple in (2.5758, 2.576))
    assert [name for name, *_ in differences(second, first)] == ["Motor: Capital"]


def test_a_new_version_of_a_whole_set_of_triangles_is_one_row():
    first, second = (
        with_motor(references=[Reference(label=kind, name=f"Version {n}", kind="data", id=n) for kind in "abc"])
        for n in (1, 2)
    )
    assert differences(second, first) == [("Motor: Data (3 triangles)", "Version 1", "Version 2")]


def test_the_same_data_under_an_earlier_releases_label_are_no_difference():
    first, second = (
        with_motor(references=[Reference(label=label, name="Version 1", kind="data", id=9)])
        for label in ("Triangle", "Gross paid")
    )
    assert differences(second, first.changed(format_version=2)) == []
