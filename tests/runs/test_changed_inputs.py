from datetime import date

import pytest

from portfolios.runs.dashboard.changed_inputs import input_differences
from tests.examples import line_of, triangle
from valuation.discounting.curves import Curve
from valuation.inputs import Inputs, Reference, ReportingBasis
from valuation.margins.capital import Entered, OwnRisk, Ratio
from valuation.reserving.adjustments import Adjustments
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
    (
        with_motor(capital=Ratio(ratio=0.2504)),
        "Motor: Capital",
        "25.0% of the discounted reserve",
        "25.04% of the discounted reserve",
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


def test_what_the_words_round_away_is_shown_exactly_beside_other_changes():
    first = with_motor(capital=OwnRisk(multiple=2.5758))
    assert differences(with_motor(capital=OwnRisk(multiple=2.576), variation=0.1), first) == [
        ("Motor: Coefficient of variation", "–", "10.00%"),
        ("Motor: Capital, multiple", "2.5758", "2.576"),
    ]


def test_a_long_list_is_shown_from_where_it_differs():
    first, second = (with_motor(capital=Entered(amounts=[9] * 7 + [last, 1])) for last in (5.1, 5.2))
    assert differences(second, first) == [("Motor: Capital, amounts", "From item 8: 5.1; 1", "From item 8: 5.2; 1")]


def test_one_of_two_loadings_of_a_name_is_one_row():
    def loaded(*effects):
        loadings = [{"name": "Courts", "scenarios": [{"probability": 0.1, "effect": each}]} for each in effects]
        return with_motor(adjustments={"loadings": loadings})

    assert [row[0] for row in differences(loaded(0.3, 0.2), loaded(0.1, 0.2))] == ["Motor: ENID loading: Courts"]
    assert [row[0] for row in differences(loaded(0.1, 0.3), loaded(0.1, 0.2))] == ["Motor: ENID loading: Courts (2)"]


def test_a_field_that_has_no_words_yet_is_compared():
    class Later(Adjustments):
        salvage_share: float = 0.0

    first = with_motor(adjustments=Later())
    second = with_motor(adjustments=Later(salvage_share=0.02, handling_expense=0.1))
    assert differences(second, first)[1:] == [("Motor: Adjustments, salvage share", "0", "0.02")]


def test_a_renamed_curve_is_no_difference_but_a_shift_of_it_is():
    first, renamed = (
        FIRST.changed(references=[Reference(label="Yield curve", name=name, kind="assumption", id=4)]) for name in "AB"
    )
    assert differences(renamed, first) == [] and renamed.same_as(first)
    shifted = renamed.changed(curve=FIRST.curve.shifted(0.01))
    assert differences(shifted, first) == [("Curve, premium", "0", "0.01")]


def test_a_reporting_basis_is_followed_by_its_name():
    solvency = ReportingBasis(name="Solvency II", method="solvency2")
    both = FIRST.changed(bases=[solvency, IFRS])
    assert [row[0] for row in differences(FIRST, both)] == ["Reporting basis Solvency II"]
    assert differences(FIRST.changed(bases=[IFRS, solvency]), both) == [
        ("Bases, order", "Solvency II; IFRS 17", "IFRS 17; Solvency II")
    ]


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
