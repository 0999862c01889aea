import pytest
from django import forms

from portfolios.assumptions import built_in
from portfolios.assumptions.forms import VersionField
from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption, revise_assumption
from valuation.discounting.curves import Curve


def test_the_papers_figures_are_built_in_once(db):
    built_in.install("default")
    assert AssumptionVersion.objects.count() == 4
    assert built_in.giro_company().company().capital_ratios == {"Liability": 0.25, "Motor": 0.15}
    assert built_in.giro_long_tail().pattern().shares[0] == pytest.approx(100 / 875)
    assert built_in.giro_short_tail().pattern().shares[0] == pytest.approx(100 / 240)


def test_a_version_field_offers_the_newest_and_the_chosen(people):
    class Form(forms.Form):
        curve = VersionField("curve")

    def offered(**options):
        return [choice.choice_label for choice in Form(**options)["curve"]]

    first = create_assumption(people["actuary"], "curve", "Gilts", Curve.flat(0.01))
    for number in (1, 2):
        revise_assumption(people["actuary"], first.assumption, Curve.flat(0.02 * number), based_on=number)
    assert offered() == ["Gilts, version 3"]
    assert offered(initial={"curve": first}) == ["Gilts, version 3", "Gilts, version 1 (superseded)"]
    assert Form({"curve": first.pk}).is_valid()
    for wrong in (built_in.giro_company().pk, "9" * 40, "x", "\0"):
        assert not Form({"curve": wrong}).is_valid()
