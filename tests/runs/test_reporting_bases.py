from datetime import date

import pytest
from pytest import approx

from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.runs.bases import usual_bases
from portfolios.runs.models import Valuation
from tests.tabs import Tab
from valuation.discounting.curves import Curve


@pytest.fixture
def tab(valuation, client_of):
    return lambda page="": Tab(client_of("actuary"), f"/valuations/{valuation.pk}/{page}")


@pytest.fixture
def both(tab):
    tab().send({"add_bases": ["solvency2", "ifrs17"]})


def names():
    return [basis.name for basis in Valuation.objects.get().reporting_bases()]


def test_a_basis_has_its_own_level_and_curve_on_the_same_best_estimate(people, both, tab, calculated):
    zero = create_assumption(people["actuary"], "curve", "Zero", Curve.flat(0))
    tab("bases/2/").send({"percentile-level": "90", "curve-GBP": zero.pk})
    tab().send()
    run = calculated(Valuation.objects.get())
    assert run.inputs.methods[run.inputs.basis("IFRS 17").method].level == 0.9
    assert run.inputs.methods["percentile"].level == 0.75
    assert run.result.on_basis("IFRS 17").total.discounted == approx(18_680_856)  # Mack (1993).
    assert run.result.on_basis("Solvency II").total.discounted < 17_500_000
    changed = Entry.objects.filter(action="basis.changed").latest("pk").after["reporting_bases"]["IFRS 17"]
    assert changed == {"parameters": {"level": 0.9}, "curves": {"GBP": "Zero, version 1"}}


def test_a_basis_is_added_and_another_removed(both, tab):
    tab("bases/new/").send({"name": "Board", "method": "cea"})
    tab("bases/1/").send({"remove": ""})
    assert names() == ["IFRS 17", "Board"]


def test_a_second_click_on_remove_does_not_remove_the_next(both, tab):
    first, second = tab("bases/1/"), tab("bases/1/")
    first.send({"remove": ""})
    assert "saved elsewhere" in second.send({"remove": ""}).text and names() == ["IFRS 17"]


@pytest.mark.parametrize(
    ("typed", "words"),
    [({"name": "ifrs 17"}, "already a reporting basis"), ({"method": "cea", "cea-cost": "x"}, "not a number")],
)
def test_a_fault_is_named_and_nothing_is_saved(both, tab, typed, words):
    assert words in tab("bases/new/").send(typed).text and len(names()) == 2


def test_a_method_that_a_basis_takes_cannot_be_removed(tab):
    tab("methods/new/").send({"title": "Ours", "like": "cea"})
    tab("bases/new/").send({"name": "Board", "method": "cea-ours"})
    assert "“Board” needs the margin method" in tab().send({"cea-ours-remove": "on"}).text
    assert "cea-ours" in Valuation.objects.get().methods


def test_solvency_ii_takes_the_rule_that_is_in_force():
    basis = usual_bases(date(2026, 12, 31))["solvency2"]
    assert (basis.method, basis.on(date(2027, 3, 31)).method) == ("solvency2", "solvency2_2027")
