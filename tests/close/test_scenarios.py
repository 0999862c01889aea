import pytest
from django.urls import reverse
from django.utils import timezone

from portfolios.close.scenarios import report_table, runs_beside
from portfolios.review.proposals import Proposal
from portfolios.review.submitting import drafted
from portfolios.runs.models import Run, Scenario
from portfolios.runs.scenarios.services import book_scenario
from tests.close.closing import Q4, cells, truth
from tests.tabs import Tab


@pytest.fixture
def client(client_of):
    return client_of("actuary")


@pytest.fixture
def add(client, team, year_end):
    def added(name, **fields):
        response = Tab(client, reverse("close:new_scenario", args=[year_end.pk])).send({"name": name, **fields})
        team.work()
        return response

    return added


@pytest.fixture
def table(client, year_end):
    address = reverse("close:scenarios", args=[year_end.pk])
    return lambda: client.get(address, {"amounts": "full"}).context["table"]


def reserves(table):
    return {row[0].value: row[2].value for row in table.rows}


def test_scenarios_stand_in_one_table_with_their_differences(add, table, team):
    add("Property up", loading="10", lines=[team.portfolio.lines.get(name="Property").pk])
    add("Sterling up", exchange_shift="20")
    base, loaded, converted = reserves(table()).values()
    assert loaded - base == pytest.approx(0.1 * truth(Q4)["Property"], rel=0.01)
    assert converted - base == pytest.approx(0.2 * truth(Q4)["UK motor"], rel=0.01)
    assert table().rows[1][3].value == pytest.approx(loaded - base)
    assert Run.objects.of_reserves().count() == 1


def test_the_booked_scenario_is_what_the_close_shows_and_what_is_submitted(add, table, client, team, year_end, opened):
    add("Prudent", loading="10")
    base = reserves(table())["Base (booked)"]
    client.post(reverse("close:book_scenario", args=[year_end.pk]), {"scenario": Scenario.objects.get().pk})
    team.work()
    assert reserves(table()) == pytest.approx({"Base": base, "Prudent (booked)": 1.1 * base})
    page = opened(amounts="full")
    assert cells(page.context["lines"])["Total"]["Undiscounted reserve Gross"] == pytest.approx(1.1 * base)
    assert "Books the scenario “Prudent”" in page.text
    assert team.submit(page.context["run"]).document.scenario == "Prudent"

    refusal = client.post(reverse("close:remove_scenario", args=[Scenario.objects.get().pk]), follow=True)
    assert "Book another first" in refusal.text


@pytest.mark.parametrize(
    ("change", "outcome"), [("loading", "warned"), ("curve_shift", "failed"), ("exchange_shift", "failed")]
)
def test_a_booked_scenario_that_moves_the_markets_must_be_explained(add, team, year_end, change, outcome):
    add("Other", **{change: "1"})
    book_scenario(team.actuary, year_end, Scenario.objects.get())
    checks = drafted(team.actuary, team.calculate(year_end), Proposal()).checks
    assert [(each.outcome, "+1.00%" in each.figures) for each in checks if each.key == "scenario"] == [(outcome, True)]


def test_a_scenario_added_after_signing_changes_neither_the_close_nor_the_report(add, team, year_end, opened, table):
    add("Before", loading="5")
    signed = team.approve(team.submit(Run.objects.of_reserves().get()))
    until = timezone.now()
    add("After", loading="10")
    assert opened().context["stages"]["Signed"]
    assert None not in reserves(table()).values()
    Scenario.objects.all().delete()
    reported = report_table(signed.run, runs_beside(signed.run, until), signed.document.bases, 0)
    assert [row[:2] for row in ([cell.value for cell in row] for row in reported.rows)] == [
        ["Base (booked)", "The valuation's own selections"],
        ["Before", "Unpaid claims +5.00%"],
    ]


def test_a_side_run_says_that_it_is_not_booked(add, client):
    add("Prudent", loading="10")
    page = client.get(Run.objects.get(scenario="Prudent").get_absolute_url()).text
    assert "It is not what is booked" in page
    assert "Submit for review" not in page
    assert "has changed since" not in page


def test_a_scenario_that_no_longer_fits_says_why_and_stops_no_other(add, team, year_end, table):
    add("Sterling up", exchange_shift="20")
    add("Prudent", loading="10")
    team.portfolio.lines.filter(currency="GBP").update(archived=True)
    team.calculate(year_end)
    assert "no line is in another currency" in cells(table())["Sterling up"]["What changes"]
    assert [amount is None for amount in reserves(table()).values()] == [False, True, False]


@pytest.mark.parametrize(
    ("name", "fields", "said"),
    [
        ("Nothing", {}, "must change at least one"),
        ("base", {"loading": "5"}, "is the valuation itself"),
        ("PRUDENT", {"loading": "5"}, "already a scenario called"),
        ("Tail", {"tail": "manual"}, "Enter the tail factor."),
    ],
)
def test_a_refusal_keeps_what_was_typed(client, year_end, name, fields, said):
    year_end.scenarios.create(name="Prudent", variation={"loading": 0.1})
    page = Tab(client, reverse("close:new_scenario", args=[year_end.pk])).send({"name": name, **fields}).text
    assert said in page
    assert f'value="{name}"' in page
    assert Scenario.objects.count() == 1


def test_only_an_actuary_changes_scenarios(client_of, valuation):
    scenario, reviewer = valuation.scenarios.create(name="Prudent", variation={"loading": 0.1}), client_of("reviewer")
    assert "Not yet calculated." in reviewer.get(reverse("close:scenarios", args=[valuation.pk])).text
    routes = dict.fromkeys(("new_scenario", "book_scenario", "newer_data"), valuation.pk)
    routes |= dict.fromkeys(("scenario", "remove_scenario"), scenario.pk)
    assert {reviewer.post(reverse(f"close:{name}", args=[pk])).status_code for name, pk in routes.items()} == {403}
