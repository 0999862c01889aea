"""What a valuation names, and what may reach it later."""

from dataclasses import replace

import pytest
from pytest import approx

from fairvalue_site.demo.simulated import LINES, unpaid
from portfolios.audit.models import Entry
from portfolios.books.services import change_line, change_portfolio, set_line_archived
from portfolios.books.versions import save_data
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import choices_of, lines_of
from portfolios.runs.newer_data import every_change, newer_data, take_newer_data
from portfolios.runs.problems import problems
from portfolios.runs.selectors import is_out_of_date
from portfolios.runs.valuations import current_valuation, draft, save_choices, save_valuation
from tests.examples import SMALL, triangle, year_end
from tests.insurer import MARCH, YEAR_END, import_quarter, insurer
from tests.tabs import Tab
from valuation.errors import InputError
from valuation.reserving.earning import Earning
from valuation.reserving.sources import TypedPayments

CORRECTED = [*SMALL[:2], [800]]
NEXT_YEAR = [[100, 150, 165, 170], [200, 300, 330], [400, 600], [300]]


@pytest.fixture
def actuary(people):
    return people["actuary"]


@pytest.fixture
def typed(actuary, portfolio, line):
    line = portfolio.lines.create(name="Annuities", business_class="Motor", source="cash_flows")
    save_data(actuary, line, TypedPayments(amounts=[50, 40]), based_on=0)
    return line


@pytest.fixture
def valuation(actuary, portfolio, line, typed):
    """Its reserve is 290 for the triangle, 550 once that is corrected, and 90 for the annuities."""
    save_data(actuary, line, triangle(SMALL), based_on=0)
    return current_valuation(actuary, portfolio)


@pytest.fixture
def reserve(calculated):
    return lambda: approx(calculated(Valuation.objects.get(date=year_end(2023))).result.total.undiscounted)


@pytest.fixture
def moved_on(actuary, portfolio, line, typed, signed):
    """A year later there are a new diagonal, other amounts, another class and another line."""
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=1)
    save_data(actuary, typed, TypedPayments(amounts=[40]), based_on=1)
    change_line(actuary, line, name=line.name, business_class="Motor", source="triangle")
    added = portfolio.lines.create(name="New", business_class="Motor", source="cash_flows")
    save_data(actuary, added, TypedPayments(amounts=[7]), based_on=0)
    return current_valuation(actuary, portfolio)


def test_later_data_lines_and_amounts_do_not_reach_a_valuation(run, moved_on, reserve):
    assert len(lines_of(moved_on)) == 3
    assert not is_out_of_date(run) and newer_data(run.valuation) == []
    assert reserve() == 380


def test_a_restatement_takes_its_own_dates_correction_and_nothing_of_today(actuary, line, run, moved_on, reserve):
    save_data(actuary, line, triangle(CORRECTED), based_on=2, restatement=True)
    assert reserve() == 380
    assert [offer.text for offer in newer_data(run.valuation)] == [
        "“Employers' liability” has newer data (paid) at 31 December 2023."
    ]
    take_newer_data(actuary, run.valuation)
    assert reserve() == 640
    assert choices_of(run.valuation, line).settings.business_class == "Liability"
    assert choices_of(moved_on, line).data()["paid"].number == 2


def test_one_lines_later_change_is_taken_only_when_it_is_asked_for(client_of, typed, run, moved_on, reserve):
    assert len(every_change(run.valuation)) == 3
    Tab(client_of("actuary"), f"/valuations/{run.valuation_id}/").send({"take": typed.pk})
    assert reserve() == 330


def test_a_correction_reaches_an_unsigned_valuation(actuary, line, run, reserve):
    save_data(actuary, line, triangle(CORRECTED), based_on=1)
    assert is_out_of_date(run) and reserve() == 640


def test_a_correction_of_a_signed_date_is_offered_and_recorded(actuary, line, signed, client_of, reserve):
    save_data(actuary, line, triangle(CORRECTED), based_on=1)
    valuation = Valuation.objects.get()
    assert reserve() == 380 and "corrected since it was signed" in freeze(valuation).lines[0].warnings[0]
    tab = Tab(client_of("actuary"), f"/valuations/{valuation.pk}/")
    assert "has newer data (paid)" in tab.text
    assert "has newer data" not in tab.send({"take": "newer"}).text
    assert reserve() == 640
    entry = Entry.objects.filter(action="valuation.data_named").latest("pk")
    assert (entry.before, entry.after) == tuple({line.name: {"versions": {"paid": number}}} for number in (1, 2))


def test_an_empty_or_archived_line_blocks_nothing(actuary, portfolio, typed, valuation, reserve):
    portfolio.lines.create(name="All claims", business_class="No such class")
    assert reserve() == 380
    set_line_archived(actuary, typed, True)
    assert reserve() == 290


def test_a_line_can_be_left_out_and_the_run_says_so(typed, valuation, client_of, reserve):
    Tab(client_of("actuary"), f"/valuations/{valuation.pk}/").send({f"line{typed.pk}-included": "out"})
    assert reserve() == 290
    assert ("Line left out", "Annuities") in [(each.label, each.name) for each in freeze(valuation).references]


def test_a_valuation_made_before_there_were_data_takes_them(actuary, portfolio, line, reserve):
    save_valuation(actuary, draft(portfolio, year_end(2023)))
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=0)
    assert reserve() == 290


def test_a_line_of_underwriting_years_is_valued_so_until_the_actuary_says_otherwise(
    actuary, portfolio, line, valuation
):
    portfolio.lines.filter(pk=line.pk).update(origins="underwriting")
    line.refresh_from_db()
    assert freeze(valuation).lines[0].best_estimate.earning.origins == "underwriting"
    save_choices(actuary, valuation, line, 0, earning=Earning(origins="accident"))
    for each in (valuation, draft(portfolio, year_end(2024))):
        assert choices_of(each, line).choices.earning.origins == "accident"


def to_thousands(actuary, portfolio):
    change_portfolio(actuary, portfolio, name=portfolio.name, currency=portfolio.currency, unit=1000, decimals=None)


def test_an_older_dates_sterling_is_not_taken_for_the_euros_of_a_later_file(people, actuary, calculated):
    sterling = LINES[-1:]
    euros = [replace(sterling[0], currency="EUR")]
    portfolio = insurer(people, YEAR_END, lines=sterling)
    import_quarter(people, portfolio, MARCH, lines=euros, currency="accept")
    [problem] = problems(older := save_valuation(actuary, draft(portfolio, YEAR_END)))
    assert "“UK motor” has data in GBP (paid" in problem.text and "for 31 December 2025 in EUR" in problem.text
    import_quarter(people, portfolio, YEAR_END, lines=euros, older="restate")
    assert calculated(older).result.total.undiscounted == approx(unpaid("UK motor", YEAR_END), rel=1e-6)


def test_a_later_files_currency_cannot_be_taken_for_an_older_valuations_amounts(people, actuary):
    sterling = LINES[-1:]
    portfolio = insurer(people, YEAR_END, lines=sterling)
    older = current_valuation(actuary, portfolio)
    import_quarter(people, portfolio, MARCH, lines=[replace(sterling[0], currency="EUR")], currency="accept")
    with pytest.raises(InputError, match="has data in GBP at this date"):
        take_newer_data(actuary, older, only=list(portfolio.lines.all()))
    assert choices_of(Valuation.objects.get(), portfolio.lines.get()).currency == "GBP"


def test_an_older_dates_whole_units_are_not_taken_for_thousands(actuary, portfolio, line):
    save_data(actuary, line, triangle(SMALL), based_on=0)
    to_thousands(actuary, portfolio)
    save_data(actuary, line, triangle([[cell / 1000 for cell in row] for row in NEXT_YEAR]), based_on=1)
    [problem] = problems(draft(portfolio, year_end(2023)))
    assert "has data in GBP (paid), and this valuation takes the line in GBP thousands" in problem.text


def test_a_restatement_in_the_new_unit_is_not_taken_in_the_old(actuary, portfolio, line, run, moved_on):
    to_thousands(actuary, portfolio)
    save_data(actuary, line, triangle(CORRECTED), based_on=2, restatement=True)
    take_newer_data(actuary, signed := Valuation.objects.get(pk=run.valuation_id))
    [problem] = problems(signed)
    assert "Take the change to GBP thousands" in problem.text


def test_a_unit_that_was_only_corrected_stops_neither_that_date_nor_the_next(actuary, portfolio, line, calculated):
    save_data(actuary, line, triangle(SMALL), based_on=0)
    to_thousands(actuary, portfolio)
    run = calculated(current_valuation(actuary, portfolio))
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=1)
    assert problems(current_valuation(actuary, portfolio)) == []
    assert run.money == "GBP thousands" and not is_out_of_date(run)
