"""Every page means the same by "latest", and by what a run books."""

from datetime import date

import pytest
from django.urls import reverse

from portfolios.books.versions import save_data
from portfolios.review.deciding import decide
from portfolios.review.models import Verdict
from portfolios.runs.methods import add_method, lead_with
from portfolios.runs.models import Run
from portfolios.runs.named_data import choices_of
from portfolios.runs.valuations import current_valuation, draft, save_valuation
from tests.examples import SMALL, triangle, year_end
from valuation.margins.methods.cea import CEA

NEXT_YEAR = [[100, 150, 165, 170], [200, 300, 330], [400, 600], [300]]
CORRECTED = [*SMALL[:2], [800]]
OLD, NEW = year_end(2023), year_end(2024)


@pytest.fixture
def actuary(people):
    return people["actuary"]


@pytest.fixture
def valuation(actuary, portfolio, line):
    save_data(actuary, line, triangle(SMALL), based_on=0)
    return current_valuation(actuary, portfolio)


@pytest.fixture
def later(actuary, portfolio, line, run):
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=1)
    return current_valuation(actuary, portfolio)


@pytest.fixture
def client(client_of):
    return client_of("actuary")


@pytest.fixture
def fail(calculated, monkeypatch):
    def failed(valuation):
        with monkeypatch.context() as patch:
            patch.setattr("valuation.engine.value_place", lambda *_: 1 / 0)
            assert calculated(valuation).state == "failed"

    return failed


def test_a_restatement_is_not_the_latest(people, portfolio, line, run, later, calculated, submit_run, client, opened):
    newest = calculated(later)
    save_data(people["actuary"], line, triangle(CORRECTED), based_on=2, restatement=True)
    restatement = submit_run(calculated(run.valuation))
    decide(people["reviewer"], restatement, Verdict.RETURNED, "Explain it.")

    assert opened().context["run"] == newest
    assert client.get("/").context["active"].rows[0][1].value == "31 December 2024"
    assert client.get("/factors/").context["leading"].rows[0][2] == "31 December 2024"
    assert client.get(f"/portfolios/{portfolio.pk}/sign-off/").context["run"] == newest
    assert client.get(f"/lines/{line.pk}/selections/").context["valuation"] == later
    assert reverse("close:valuation", args=[run.valuation_id]) in client.get(restatement.get_absolute_url()).text
    client.post(reverse("runs:calculate_portfolio", args=[portfolio.pk]))
    assert Run.objects.first().date == NEW


def test_a_portfolio_opens_on_results_rather_than_on_a_failure(run, later, calculated, fail, opened):
    assert opened().context["valuation"] == later
    fail(later)
    page = opened()
    assert page.context["run"] == run and "Run 2, at 31 December 2024, failed" in page.text
    finished = calculated(later)
    fail(later)
    assert opened().context["run"] == finished


def test_a_date_that_was_put_right_is_not_the_latest(actuary, valuation, calculated, client):
    valuation.date = NEW
    calculated(save_valuation(actuary, valuation))
    valuation.date = OLD
    calculated(save_valuation(actuary, valuation))
    assert client.get("/").context["active"].rows[0][1].value == "31 December 2023"


def test_calculate_follows_a_replacement_of_the_latest_data_but_not_a_correction(actuary, portfolio, line, later):
    save_data(actuary, line, triangle(SMALL), based_on=2)
    assert current_valuation(actuary, portfolio).date == OLD
    march = save_valuation(actuary, draft(portfolio, date(2025, 3, 31)))
    save_data(actuary, line, triangle(CORRECTED), based_on=3)
    assert current_valuation(actuary, portfolio) == march


def test_a_file_that_was_replaced_is_not_taken(actuary, portfolio, line, valuation):
    waiting = save_valuation(actuary, draft(portfolio, NEW))
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=1)
    standing = save_data(actuary, line, triangle(CORRECTED), based_on=2)
    for each in (waiting, draft(portfolio, NEW), draft(portfolio, NEW.replace(month=3))):
        assert choices_of(each, line).versions == {"paid": standing.pk}


@pytest.fixture
def booked(client, portfolio, opened):
    """The newest run's method and margin, on the home page, in the list of runs and on the close."""

    def everywhere():
        home = client.get("/").context["active"].rows[0]
        listed = client.get(f"/portfolios/{portfolio.pk}/valuations/").context["runs"].rows[0]
        booking = opened().context["tiles"][0].basis.booking
        return {(home[6], home[2].value), (listed[5], listed[7].value), (f"{booking.label}, gross", booking.amount)}

    return everywhere


def test_a_run_books_the_same_on_every_page(actuary, portfolio, line, run, calculated, submit_run, approve, booked):
    add_method(actuary, run.valuation, CEA(title="Ours", cost=0.1))
    lead_with(actuary, portfolio, ["cea-ours"])
    first = calculated(run.valuation)
    assert booked() == {("Ours, gross", first.result.total.margins["cea-ours"].margin)}
    approve(submit_run(first, method="sst", override={"amount": 7, "reason": "Board."}))
    calculated(run.valuation)
    assert booked() == {("SST, gross", 7)}
    save_data(actuary, line, triangle(NEXT_YEAR), based_on=1)
    following = calculated(current_valuation(actuary, portfolio))
    assert booked() == {("SST, gross", following.result.total.margins["sst"].margin)}
