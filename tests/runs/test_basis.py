import pytest
from django.urls import reverse

from portfolios.assumptions.services import create_assumption
from portfolios.runs.models import Run, Valuation
from valuation.discounting.curves import Curve
from valuation.margins.capital import OpeningAmount


@pytest.fixture
def submit(valuation, client_of):
    """Post the basis form as it is shown, with some fields changed."""

    def post(changes, page=None):
        client, page = client_of("actuary"), page or reverse("runs:basis", args=[valuation.pk])
        form = client.get(page).context["form"]
        shown = {field.html_name: field.value() for part in (form, *form.methods, *form.lines) for field in part}
        del shown["add_bases"]
        return client.post(page, {name: "" if text is None else text for name, text in shown.items()} | changes)

    return post


def test_the_choices_reach_the_run(people, line, submit):
    curve = create_assumption(people["actuary"], "curve", "Gilts", Curve(terms=(1, 10), rates=(-0.001, 0.02)))
    capital = {f"line{line.pk}-basis": "opening_amount", f"line{line.pk}-amount": "4,826,390"}
    submit({"curve": curve.pk, "flat_rate": "", "timing": "end", "sst-cost": "5%", "calculate": ""} | capital)
    inputs = Run.objects.get().inputs
    assert (inputs.curve.rates, inputs.timing, inputs.methods["sst"].cost) == ((-0.001, 0.02), "end", 0.05)
    assert inputs.lines[0].capital == OpeningAmount(amount=4_826_390)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("flat_rate", "-100", "above −100%"),
        ("flat_rate", "NaN", "not a number"),
        ("flat_rate", "", "required"),
        ("cea-cost", "inf", "not a number"),
        ("sst-first_year", "1.5", "whole number"),
        ("date", "0001-01-01", "from 1900"),
        ("line{}-ratio", "-5", "at least 0%"),
    ],
)
def test_bad_input_gets_a_message_beside_its_field(line, submit, field, typed, words):
    field = field.format(line.pk)
    response = submit({f"line{line.pk}-basis": "ratio", f"line{line.pk}-ratio": "20", field: typed})
    assert words in response.text.split(f'data-field="{field}"')[1].split("data-field")[0]
    assert Valuation.objects.get().flat_rate == 0.04


def test_a_date_has_one_valuation(portfolio, submit):
    new = reverse("runs:new_valuation", args=[portfolio.pk])
    assert "already has a valuation at 31 December 2010" in submit({}, new).text
    submit({"date": "2009-12-31"}, new)
    assert Valuation.objects.count() == 2
