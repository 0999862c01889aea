"""An insurer's first valuation and the next, through their page."""

from datetime import date

import pytest
from pytest import approx

from fairvalue_site.demo.simulated import extract, unpaid
from portfolios.assumptions.services import create_assumption, revise_assumption
from portfolios.imports.services import import_file
from portfolios.runs.correlations import pair_key
from portfolios.runs.models import Run, Scenario, Valuation
from portfolios.runs.named_data import choices_of
from portfolios.runs.next_quarter import next_date
from portfolios.runs.reminders import needs_a_look
from portfolios.runs.scenarios.services import book_scenario, save_scenario
from portfolios.runs.valuations import current_valuation, save_choices, save_valuation
from portfolios.runs.work.computing import compute
from tests.insurer import JUNE, MARCH, YEAR_END, import_quarter, insurer
from tests.tabs import Fields, Tab
from valuation.discounting.curves import Curve
from valuation.reserving.earning import Earning
from valuation.reserving.selections import Selections
from valuation.scenarios import Variation

RATES = {"Motor liability": 1, "Property": 1, "UK motor": 1.15}


@pytest.fixture
def portfolio(people):
    return insurer(people, MARCH)


@pytest.fixture
def page(portfolio, client_of):
    return lambda: Tab(client_of("actuary"), f"/portfolios/{portfolio.pk}/next/")


@pytest.fixture
def march(page):
    page().send({"rate-GBP": "1.15", "calculate": ""})
    return Valuation.objects.get()


@pytest.fixture
def motor(portfolio):
    return portfolio.lines.get(name="Motor liability")


def newest_result():
    compute((run := Run.objects.of_reserves().first()).pk)
    return Run.objects.get(pk=run.pk).result


def truth(day, net=False):
    return approx(sum(unpaid(line, day, net) * rate for line, rate in RATES.items()), rel=1e-6)


def looks(valuation):
    return " ".join(look.text for look in needs_a_look(valuation))


def curve(people, name, currency, day):
    return create_assumption(people["actuary"], "curve", name, Curve.flat(0.03).changed(currency=currency, as_at=day))


def test_the_first_valuation_needs_only_the_exchange_rate(march):
    result = newest_result()
    assert (result.total.undiscounted, result.net_total.undiscounted) == (truth(MARCH), truth(MARCH, net=True))
    assert [(basis.name, basis.net) for basis in Run.objects.get().inputs.bases] == [
        ("Solvency II", True),
        ("IFRS 17", False),
    ]
    assert looks(march) == ""


@pytest.mark.parametrize(("typed", "words"), [("", "exchange rate of GBP, to convert “UK motor”"), ("0", "at least")])
def test_a_missing_rate_is_named_and_nothing_is_saved(page, typed, words):
    assert words in page().send({"rate-GBP": typed}).text
    assert not Valuation.objects.exists()


def test_a_rate_that_is_blanked_under_the_basis_is_named_and_nothing_is_saved(march, client_of):
    sent = Tab(client_of("actuary"), f"/valuations/{march.pk}/").send({"rate-GBP": "", "flat_rate": "5"})
    assert "exchange rate of GBP, to convert “UK motor”" in sent.text
    assert list(Valuation.objects.values_list("exchange_rates", "flat_rate")) == [({"GBP": 1.15}, 0.04)]


def test_a_curve_for_euros_does_not_serve_sterling(people, page):
    euro = curve(people, "Euro", "EUR", MARCH)
    assert "Choose a curve for GBP" in page().send({"rate-GBP": "1.15", "curve": euro.pk}).text
    assert not Valuation.objects.exists()


def test_calculate_on_a_new_insurer_asks_for_its_rates(portfolio, client_of):
    response = client_of("actuary").post(f"/portfolios/{portfolio.pk}/calculate/", follow=True)
    assert "no exchange rate from GBP to EUR at 31 March 2026" in response.text and "1 GBP in EUR" in response.text


def test_marchs_earned_share_and_exchange_rate_do_not_reach_june(people, portfolio, march, motor, page):
    save_choices(people["actuary"], march, motor, 0, earning=Earning(shares={"2026": 0.25}))
    import_quarter(people, portfolio, JUNE)
    tab = page()
    assert (Fields(tab.text).sent["date"], Fields(tab.text).sent["rate-GBP"]) == (["2026-06-30"], [""])
    assert "At 31 March 2026 it was 1.15" in tab.text and "This date&#x27;s is worked out" in tab.text
    tab.send({"rate-GBP": "1.15"})
    assert newest_result().total.undiscounted == truth(JUNE)
    assert choices_of(march, motor).choices.earning.shares == {"2026": 0.25}


def test_a_manual_ultimate_of_three_months_claims_does_not_stand_for_six(people, portfolio, march, motor, page):
    chosen = Selections(origins={"2026": {"ultimate": {"amount": 2e7, "reason": "From the claims team"}}})
    save_choices(people["actuary"], march, motor, 0, selections=chosen)
    import_quarter(people, portfolio, JUNE)
    page().send({"rate-GBP": "1.15"})
    assert newest_result().total.undiscounted == truth(JUNE)
    assert "manual ultimate of a part-earned origin" in looks(Valuation.objects.get(date=JUNE))
    assert choices_of(march, motor).choices.selections == chosen


@pytest.mark.parametrize(("kind", "kept"), [(None, None), ("earned_to_date", None), ("whole_period", 3e7)])
def test_an_open_origins_typed_premium_is_carried_only_if_it_is_the_whole_years(
    people, portfolio, march, motor, page, kind, kept
):
    typed = {"premium": 3e7, "loss_ratio": 0.7}
    chosen = Selections(origins={"2025": typed, "2026": typed})
    save_choices(people["actuary"], march, motor, 0, selections=chosen, earning=Earning(premium=kind))
    import_quarter(people, portfolio, JUNE)
    page().send({"rate-GBP": "1.15"})
    june = Valuation.objects.get(date=JUNE)
    origins = choices_of(june, motor).choices.selections.origins
    assert [(each.premium, each.loss_ratio) for each in origins.values()] == [(3e7, 0.7), (kept, 0.7)]
    assert ("has not been carried over" in looks(june)) == (kept is None)


def test_a_triangle_that_the_new_file_lacks_needs_a_look(people, portfolio, march, page):
    gross = "\n".join(row for row in extract(JUNE).splitlines() if ",Net," not in row)
    import_file(people["actuary"], portfolio, "gross.csv", gross)
    assert "Property: Its net paid and net incurred amounts end before" in page().text


def test_the_choices_are_carried_and_a_typed_ultimate_needs_a_look(people, portfolio, march, motor, page):
    actuary, lines = people["actuary"], list(portfolio.lines.all())
    chosen = Selections(
        paid={"by_step": {12: {"factor": 1.2, "reason": "Benchmark"}}},
        origins={"2020": {"ultimate": {"amount": 4e7, "reason": "A large claim"}}},
    )
    save_choices(actuary, march, motor, 0, selections=chosen)
    march.correlations = {pair_key(one, other): 0.5 for one in lines for other in lines if one != other}
    save_valuation(actuary, march)
    book_scenario(actuary, march, save_scenario(actuary, Scenario(valuation=march), "Worse", Variation(loading=0.1)))
    import_quarter(people, portfolio, JUNE)
    page().send({"rate-GBP": "1.2"})
    june = Valuation.objects.get(date=JUNE)
    assert choices_of(june, motor).choices.selections == chosen
    assert (june.bases, june.correlations) == (march.bases, march.correlations)
    assert ([each.name for each in june.scenarios.all()], june.booked_scenario) == (["Worse"], None)
    assert "Motor liability: Manual ultimates were carried over" in looks(june) and "booked a scenario" in looks(june)


def test_a_rate_that_is_upside_down_needs_a_look(people, portfolio, march, page):
    import_quarter(people, portfolio, JUNE)
    page().send({"rate-GBP": "0.87"})
    assert "1 GBP is 0.87 EUR, and was 1.15" in looks(Valuation.objects.get(date=JUNE))


def test_a_flat_rate_that_nobody_has_seen_at_the_new_date_needs_a_look(people, portfolio, march, page):
    import_quarter(people, portfolio, JUNE)
    june = current_valuation(people["actuary"], portfolio)
    assert june.exchange_rates == {} and "flat rate of 4.00% is from another date" in looks(june)
    page().send({"rate-GBP": "1.15"})
    assert Valuation.objects.count() == 2 and looks(Valuation.objects.get(date=JUNE)) == ""


def test_each_curve_gives_way_to_its_successor(people, portfolio, page):
    euro, sterling = curve(people, "Euro", "EUR", MARCH), curve(people, "Sterling", "GBP", MARCH)
    page().send({"rate-GBP": "1.15"})
    assert (Valuation.objects.get().curve, Valuation.objects.get().curves) == (euro, {"GBP": sterling.pk})
    newer = revise_assumption(people["actuary"], euro.assumption, euro.curve().changed(as_at=JUNE), based_on=1)
    import_quarter(people, portfolio, JUNE)
    tab = page()
    assert "“Sterling, version 1”: The yield curve is at 31 March 2026" in tab.text
    tab.send({"rate-GBP": "1.15"})
    assert [each.curve for each in Valuation.objects.all()] == [newer, euro]


def test_sent_twice_it_makes_one_valuation(people, portfolio, march, page):
    import_quarter(people, portfolio, JUNE)
    first, second = page(), page()
    first.send({"rate-GBP": "1.15"})
    assert "There is already a valuation at 30 June 2026" in second.send({"rate-GBP": "1.15"}).text
    assert (Valuation.objects.count(), Run.objects.count()) == (2, 2)


def test_without_new_data_it_does_not_calculate(march, page):
    tab = page()
    assert "UK motor: Its data end at 31 March 2026" in tab.text
    assert "up to date, then calculate" in tab.send({"rate-GBP": "1.15"}).text
    assert (Valuation.objects.first().date, Run.objects.count()) == (JUNE, 1)


def test_the_next_date_is_that_of_the_data_that_have_come_in(people):
    portfolio = insurer(people, YEAR_END)
    valuation = current_valuation(people["actuary"], portfolio)
    assert next_date(valuation) == MARCH
    import_quarter(people, portfolio, date(2026, 9, 30))
    assert next_date(valuation) == date(2026, 9, 30)
