"""Choices that outlive the date, the triangle or the unit for which they were made."""

from datetime import date

import pytest
from pytest import approx

from portfolios.books.services import set_line_archived
from portfolios.books.versions import save_data
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import choices_of
from portfolios.runs.valuations import current_valuation, draft, save_valuation
from tests.api.clients import Api
from tests.examples import SMALL, triangle, year_end
from tests.tabs import Tab
from valuation.reserving.sources import TypedPayments

NEXT_YEAR = [[100, 150, 165, 170], [200, 300, 330], [400, 600], [300]]
TYPED_TAIL = {"paid-tail": "typed", "paid-tail_factor": "1.03", "paid-tail_reason": "Benchmark", "save": ""}
TYPED_ULTIMATE = {"o202101-method": "typed", "o202101-ultimate": "170", "o202101-reason": "A claim", "save": ""}


@pytest.fixture
def valuation(people, portfolio, line):
    save_data(people["actuary"], line, triangle(SMALL), based_on=0)
    return current_valuation(people["actuary"], portfolio)


@pytest.fixture
def tab(client_of, valuation, line):
    ids = {"v": valuation.pk, "p": line.portfolio_id, "l": line.pk}
    return lambda address: Tab(client_of("actuary"), address.format(**ids))


@pytest.fixture
def warnings(calculated):
    """Of the first line, in a new run at the latest date."""
    return lambda: " ".join(calculated(Valuation.objects.first()).result.lines[0].warnings)


@pytest.fixture
def capital(tab, line):
    tab("/valuations/{v}/").send({f"line{line.pk}-basis": "opening_amount", f"line{line.pk}-amount": "80"})


@pytest.mark.parametrize("page", ["/portfolios/{p}/valuations/new/", "/valuations/{v}/"])
def test_an_amount_of_capital_is_flagged_at_another_date_until_it_is_seen(capital, tab, warnings, page):
    tab(page).send({"date": "2024-12-31"})
    assert "capital was carried over" in warnings()
    basis = tab(f"/valuations/{Valuation.objects.first().pk}/")
    assert "capital was carried over" in basis.text
    basis.send()
    assert "carried over" not in warnings()


def test_capital_that_is_typed_with_the_new_date_is_not_flagged(capital, tab, line, warnings):
    tab("/portfolios/{p}/valuations/new/").send({"date": "2024-12-31", f"line{line.pk}-amount": "90"})
    assert "carried over" not in warnings()


def test_a_typed_ultimate_is_flagged_when_a_script_moves_the_date(people, valuation, tab, warnings):
    tab("/lines/{l}/selections/").send(TYPED_ULTIMATE)
    Api(people["actuary"])("PATCH", f"valuations/{valuation.pk}/", {"date": "2024-12-31"})
    assert "Manual ultimates were carried over" in warnings()


def test_a_line_without_a_triangle_is_not_warned_of_its_old_selections(people, line, tab, warnings):
    tab("/lines/{l}/selections/").send(TYPED_ULTIMATE)
    tab("/lines/{l}/settings/").send({"source": "cash_flows"})
    save_data(people["actuary"], line, TypedPayments(amounts=[5, 3]), based_on=0)
    tab("/portfolios/{p}/valuations/new/").send({"date": "2024-12-31"})
    assert "carried over" not in warnings()


def test_a_typed_tail_is_flagged_once_the_triangle_has_another_age(people, portfolio, line, tab, warnings):
    tab("/lines/{l}/selections/").send(TYPED_TAIL)
    assert "tail" not in warnings()
    save_data(people["actuary"], line, triangle(NEXT_YEAR), based_on=1)
    current_valuation(people["actuary"], portfolio)
    assert "typed for the development after 36 months, and the triangle now ends at 48" in warnings()
    tab("/lines/{l}/selections/").send({"save": ""})
    assert "tail" not in warnings()


def test_a_typed_tail_is_flagged_in_the_period_after_a_signed_one(tab, line, calculated, submit_run, approve, warnings):
    tab("/lines/{l}/selections/").send(TYPED_TAIL)
    signed = approve(submit_run(calculated(Valuation.objects.get())))
    tab(f"/submissions/{signed.pk}/next/").send({f"diagonal-{line.pk}-paid": "170\n330\n600\n300"})
    assert "now ends at 48" in warnings()


def test_a_yearly_factor_is_flagged_on_half_yearly_ages(people, line, tab, calculated, warnings):
    tab("/lines/{l}/selections/").send({"paid-factor12": "1.5", "paid-reason12": "A year's", "save": ""})
    calculated(Valuation.objects.get())
    halves = [[50, 100, 130, 150, 160, 165], [90, 200, 260, 300], [210, 400]]
    save_data(people["actuary"], line, triangle(halves, ages=[6, 12, 18, 24, 30, 36]), based_on=1)
    later = tab("/lines/{l}/selections/?at=2024-12-31").text
    assert "1.5000" not in later.split("Selected at 31 December 2023")[1].split("</tr>")[0]
    assert "made for steps of 12 months, and the triangle's are now of 6" in warnings()


def test_typed_amounts_are_flagged_in_another_unit(capital, tab, calculated, warnings):
    tab("/lines/{l}/selections/").send({"o202301-premium": "900", "save": ""})
    calculated(Valuation.objects.get())
    tab("/portfolios/{p}/settings/").send({"unit": "1000"})
    assert "At 31 December 2023, in GBP<" in tab("/lines/{l}/selections/?at=2024-12-31").text
    assert warnings().count("typed in GBP, and the portfolio is now in GBP thousands") == 2
    tab("/lines/{l}/selections/").send({"save": ""})
    tab("/valuations/{v}/").send()
    assert "typed in" not in warnings()


def test_restating_an_old_period_does_not_bring_its_choices_back(people, portfolio, line, valuation, tab):
    actuary = people["actuary"]
    tab("/portfolios/{p}/valuations/new/").send({"date": "2024-12-31", "flat_rate": "5"})
    tab("/lines/{l}/adjustments/?at=2024-12-31").send({"handling_expense": "2", "save": ""})
    tab("/valuations/{v}/").send({"flat_rate": "3"})
    rows = [[*row, row[-1]] for row in NEXT_YEAR]
    save_data(actuary, line, triangle([*rows, [1]]), based_on=1)
    newest = current_valuation(actuary, portfolio)
    assert (newest.date, newest.flat_rate) == (year_end(2025), 0.05)
    assert choices_of(newest, line).choices.adjustments.handling_expense == 0.02
    tab("/valuations/{v}/").send()
    made = Api(actuary)("POST", f"portfolios/{portfolio.pk}/valuations/", {"date": "2026-12-31"}, 201)
    assert made["flat_rate"] == 0.05


def test_a_line_that_is_restored_has_its_choices(people, portfolio, line, tab, calculated):
    tab("/lines/{l}/adjustments/").send({"form": "share", "share": "40", "save": ""})
    set_line_archived(people["actuary"], line, True)
    later = save_valuation(people["actuary"], draft(portfolio, date(2024, 3, 31)))
    set_line_archived(people["actuary"], line, False)
    assert calculated(later).result.net_total.undiscounted == approx(0.6 * 290)


def test_the_page_keeps_selections_that_only_a_script_can_make(people, valuation, line, tab):
    api, address = Api(people["actuary"]), f"valuations/{valuation.pk}/lines/{line.pk}/"
    paid = {"average": {"latest": 2}, "by_step": {"12": {"latest": 1}}, "periods_left_out": ["2023-01-15"]}
    api("PATCH", address, {"revision": 0, "selections": {"paid": paid}})
    tab("/lines/{l}/selections/").send({"save": ""})
    kept = api("GET", address)["selections"]["paid"]
    assert (kept["by_step"]["12"]["latest"], kept["periods_left_out"]) == (1, ["2022-12-31"])


def test_the_page_keeps_a_tails_ages_that_are_no_longer_steps(people, valuation, line, tab):
    fitted = {"paid-tail": "exponential", "paid-first_age": "12", "paid-last_age": "24", "save": ""}
    tab("/lines/{l}/selections/").send(fitted)
    save_data(people["actuary"], line, triangle(NEXT_YEAR, ages=[3, 15, 27, 39], first_year=2020), based_on=1)
    tab("/lines/{l}/selections/?at=2023-12-31").send({"save": ""})
    tail = choices_of(valuation, line).choices.selections.paid.tail
    assert (tail.first_age, tail.last_age) == (12, 24)
