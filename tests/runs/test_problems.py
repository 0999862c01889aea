"""A valuation has problems exactly when it cannot be calculated."""

import pytest

from portfolios.assumptions.built_in import default_company
from portfolios.assumptions.services import create_assumption
from portfolios.books.versions import save_data
from portfolios.runs.choices import Ceding
from portfolios.runs.problems import problems
from portfolios.runs.valuations import current_valuation, save_choices, save_valuation
from tests.examples import SMALL, triangle
from valuation.business_classes import proposed_class
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.margins.capital import OpeningAmount
from valuation.margins.standard_formula import SEGMENTS
from valuation.reserving.selections import Selections


@pytest.fixture
def valuation_with(people, portfolio, line):
    def made(data=None, choices=None, **settings):
        actuary = people["actuary"]
        other = portfolio.lines.create(**{"name": "Other", "business_class": "Motor"} | settings)
        save_data(actuary, line, triangle(SMALL), based_on=0)
        save_data(actuary, other, data or triangle(SMALL), based_on=0)
        valuation = current_valuation(actuary, portfolio)
        save_choices(actuary, valuation, other, 0, **choices or {})
        return valuation

    return made


def works(calculated, valuation):
    try:
        return calculated(valuation).state == "finished"
    except InputError:
        return False


@pytest.mark.parametrize(
    ("given", "words", "link"),
    [
        ({"currency": "USD"}, "no exchange rate from USD to GBP at 31 December 2023", "#rates"),
        ({"business_class": "Space"}, "no capital ratio for Space", "#capital"),
        ({"data": triangle(SMALL, first_year=2020)}, "“Other” ends at 31 December 2022", "#lines"),
        ({"choices": {"ceding": Ceding(form="net_triangle")}}, "from a net triangle", "/adjustments/"),
        ({"choices": {"selections": Selections(method="paid_bornhuetter_ferguson")}}, "Other: ", "/selections/"),
    ],
)
def test_each_is_named_with_its_line_and_its_control(valuation_with, calculated, given, words, link):
    [problem] = problems(valuation := valuation_with(**given))
    assert words in problem.text and link in problem.link and problem.line.name == "Other"
    assert not works(calculated, valuation)


def test_a_flat_rate_serves_every_currency_and_a_curve_only_its_own(people, valuation_with, calculated):
    valuation = valuation_with(currency="USD")
    valuation.exchange_rates = {"USD": 0.8}
    assert problems(save_valuation(people["actuary"], valuation)) == [] and works(calculated, valuation)
    valuation.curve = create_assumption(people["actuary"], "curve", "Gilts", Curve.flat(0.03))
    [problem] = problems(save_valuation(people["actuary"], valuation))
    assert "no yield curve for USD" in problem.text and not works(calculated, valuation)


def test_capital_that_is_too_large_once_it_is_converted_is_found_first(people, valuation_with, calculated):
    """Rupiah, with the rate upside down. Each line can be valued alone."""
    valuation = valuation_with(currency="IDR", choices={"capital": OpeningAmount(amount=6e13)})
    valuation.exchange_rates = {"IDR": 20_000}
    assert not works(calculated, save_valuation(people["actuary"], valuation))
    [problem] = problems(valuation)
    assert "capital of “Other”" in problem.text and "1 IDR = 20,000 GBP" in problem.text and "#rates" in problem.link


def test_a_rate_into_the_portfolios_old_currency_is_not_used(people, portfolio, valuation_with):
    valuation = valuation_with(currency="USD")
    valuation.exchange_rates = {"USD": 0.8}
    save_valuation(people["actuary"], valuation)
    portfolio.currency = "EUR"
    [problem] = problems(valuation)
    assert "no exchange rate from USD to EUR" in problem.text


@pytest.mark.django_db
def test_every_class_that_can_be_proposed_has_a_capital_ratio():
    ratios = default_company().company().capital_ratios
    assert {segment.name for segment in SEGMENTS.values()} <= ratios.keys()
    # Regulation (EU) 2015/35: 3 × 10% for the reserve risk of fire, and 3% for operational risk.
    assert ratios[proposed_class("Property")] == pytest.approx(0.33)
