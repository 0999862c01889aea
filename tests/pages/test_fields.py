import pytest
from django import forms

from portfolios.pages.forms import NumberListField, PercentField, PercentListField, RateField


def submitted(field, text, stored=None):
    form = type("Form", (forms.Form,), {"figure": field})({"figure": text}, initial={"figure": stored})
    return form.cleaned_data["figure"] if form.is_valid() else form.errors["figure"][0]


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("900 600 250", [900, 600, 250]),
        ("900, 600, 250,", [900, 600, 250]),
        ("1,200\t900;50", [1200, 900, 50]),
        ("90,60,25", [90, 60, 25]),
        ("2.5,3.5", [2.5, 3.5]),
    ],
)
def test_a_list_is_read_as_meant(text, figures):
    assert submitted(NumberListField(), text) == figures


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("900,600,250", "one figure, or 3: 900, 600 and 250?"),
        ("1,200,900,50", "one figure, or 4"),
        ("2,5", "one figure, or 2"),
        ("1.200,50", "one figure, or 2"),
        ("1 200 000", "spaces inside"),
        ("1 200\t900", "spaces inside"),
        ("900;;250", "empty cell"),
    ],
)
def test_a_list_with_two_readings_is_a_question(text, message):
    assert message in submitted(NumberListField(), text)


@pytest.mark.parametrize(
    ("field", "text", "question"),
    [
        (RateField(), "0.04", "4% or 0.04%?"),
        (RateField(), "-0.005", "−0.5% or −0.005%?"),
        (PercentField(least=0, most=1), "1", "100% or 1%?"),
        (PercentField(least=0, most=10), "1.05", "105% or 1.05%?"),
        (PercentListField(), "0.03 0.02 0", "3% 2% 0% or 0.03% 0.02% 0%?"),
    ],
)
def test_a_percentage_that_may_be_a_decimal_is_a_question(field, text, question):
    assert question in submitted(field, text, stored=0.05)


@pytest.mark.parametrize(
    ("field", "text", "stored", "value"),
    [
        (RateField(), "0.04%", None, 0.0004),
        (RateField(), "0.04", 0.0004, 0.0004),
        (RateField(), "0.5", None, 0.005),
        (RateField(), "0", None, 0),
        (PercentField(least=0, most=1), "1.5", None, 0.015),
        (PercentListField(), "0.5 99.5", None, [0.005, 0.995]),
        (PercentListField(), "0.5%,0.25 %", None, [0.005, 0.0025]),
        (PercentListField(), "0.5 0", (0.005, 0.0), [0.005, 0]),
    ],
)
def test_a_small_percentage_that_is_signed_stored_or_ordinary_is_taken(field, text, stored, value):
    assert submitted(field, text, stored) == value
