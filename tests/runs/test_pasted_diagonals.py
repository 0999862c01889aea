"""A diagonal that is pasted on the next quarter's page, on the wrong basis or a second time."""

import re

import pytest

from portfolios.books.versions import save_data
from portfolios.runs.models import Run, Valuation
from portfolios.runs.valuations import draft, save_valuation
from tests.examples import triangle, year_end
from tests.tabs import Tab

PAST = [[1000, 1500, 1750], [1100, 1700], [1200]]
INCREMENTS, TOTALS = "50\n260\n610\n1300", "1800\n1960\n1810\n1300"


@pytest.fixture(params=[True, False], ids=["dated", "numbered"])
def tab(request, people, portfolio, line, calculated, client_of):
    past = triangle(PAST) if request.param else triangle(PAST, first_year=1, dated=False)
    save_data(people["actuary"], line, past, based_on=0)
    calculated(save_valuation(people["actuary"], draft(portfolio, year_end(2023))))
    return Tab(client_of("actuary"), f"/portfolios/{portfolio.pk}/next/")


def paste(tab, line, amounts, meaning=""):
    name = f"diagonal-{line.pk}-paid"
    tab.send({name: amounts, f"{name}-meaning": meaning})
    return line.latest("paid").triangle().latest().tolist()


def test_increments_are_asked_about_and_then_added_to_the_last_totals(tab, line):
    assert paste(tab, line, INCREMENTS) == [1750, 1700, 1200]
    assert "from 4,650.0 to 920.0" in tab.text and INCREMENTS in tab.text and Valuation.objects.count() == 1
    assert paste(tab, line, INCREMENTS, "collapses") == [1800, 1960, 1810, 1300]


def test_totals_are_not_added_again_for_an_answer_that_was_about_other_amounts(tab, line):
    assert paste(tab, line, TOTALS, "collapses") == [1800, 1960, 1810, 1300]


def test_a_collapse_fails_the_checks_and_the_diagonal_can_be_entered_again(tab, line, calculated, submit_run):
    paste(tab, line, INCREMENTS, "collapses-rightly")
    checks = submit_run(calculated(Valuation.objects.first())).document.checks
    assert {f"latest-{line.pk}", f"reserve-{line.pk}"} <= {check.key for check in checks if check.outcome == "failed"}
    again = Tab(tab.client, re.search(r"/valuations/\d+/diagonals/", tab.text)[0])
    paste(again, line, TOTALS)
    assert Run.objects.first().inputs.lines[0].best_estimate.triangle.latest().tolist() == [1800, 1960, 1810, 1300]
    assert Valuation.objects.count() == 2
