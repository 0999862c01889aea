"""The dashboards of the simulated insurer, whose unpaid claims are known: two currencies, gross and net, two bases."""

import re

import pytest
from django.utils.html import strip_tags
from pytest import approx

from fairvalue_site.demo.simulated import LINES, unpaid
from portfolios.assumptions.services import create_assumption
from portfolios.review.deciding import decide
from portfolios.review.models import Verdict
from portfolios.runs.bases import usual_bases
from portfolios.runs.models import Run, Scenario
from portfolios.runs.scenarios.services import save_scenario
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute
from tests.api.clients import Api
from tests.insurer import MARCH, YEAR_END, insurer
from valuation.discounting.curves import Curve
from valuation.scenarios import Variation

RATE = 1.15


def truth(net):
    """By line, in euros."""
    return [unpaid(line.name, MARCH, net) * (RATE if line.currency == "GBP" else 1) for line in LINES]


GROSS, NET = sum(truth(False)), sum(truth(True))


@pytest.fixture
def valuation(people):
    """IFRS 17 discounts at nothing, so that its present value is the known reserve. Its GBP curve is last quarter's."""
    actuary = people["actuary"]
    valuation, bases = draft(insurer(people), MARCH), usual_bases(MARCH)
    curves = {"EUR": Curve.flat(0), "GBP": Curve.flat(0).changed(as_at=YEAR_END)}
    stored = {currency: create_assumption(actuary, "curve", currency, curve).pk for currency, curve in curves.items()}
    valuation.bases = [each.model_dump() for each in (bases["solvency2"], bases["ifrs17"].changed(curves=stored))]
    valuation.exchange_rates = {"GBP": RATE}
    return save_valuation(actuary, valuation, reviewed=["interest", "exchange_rates"])


def words(response):
    return " ".join(strip_tags(response.text.replace("<", " <")).split())


def newest_run():
    compute(Run.objects.first().pk)
    return Run.objects.first()


def test_what_is_booked_leads_in_its_regimes_words_and_the_lines_are_converted(run, client_of):
    response = client_of("auditor").get(f"/runs/{run.pk}/")
    solvency, ifrs = response.context["booked"]()
    assert (solvency.side, ifrs.side, ifrs.best_estimate) == ("net", "gross", approx(GROSS))
    assert re.search(
        r"Solvency II: risk margin .* Technical provisions .* SCR .* IFRS 17: risk adjustment .* "
        r"Liability for incurred claims .* Undiscounted best estimate",
        words(response),
    )
    assert [row[1] for row in response.context["by_line"].rows] == approx(truth(True))
    in_euros, in_pounds = response.context["by_side"]
    assert in_euros.totals[0][1:4] == approx([GROSS, GROSS - NET, NET])
    assert in_pounds.rows[0][:3] == ["UK motor", "GBP", approx(unpaid("UK motor", MARCH))]


def test_a_foreign_line_is_shown_in_its_own_currency(run, client_of):
    response = client_of("auditor").get(f"/runs/{run.pk}/lines/3/")
    assert "Amounts in GBP" in words(response)
    assert response.context["booked"]()[1].best_estimate == approx(unpaid("UK motor", MARCH))
    assert {chart.layout["xaxis"]["title"]["text"] for chart in response.context["charts"][:2]} == {"GBP"}


def test_every_view_has_gross_ceded_and_net_and_the_warning_about_a_curve(run, client_of):
    client, warning = client_of("auditor"), "The yield curve is at 31 December 2025"
    for view in ("", "allocation/", "equivalents/", "sensitivities/", "factors/", "lines/3/workings/"):
        for query in ({}, {"side": "gross", "basis": "IFRS 17"}):
            text = words(client.get(f"/runs/{run.pk}/{view}", query))
            assert "Gross Ceded Net" in text and warning in text, (view, query)
    assert client.get(f"/runs/{run.pk}/", {"basis": "Board"}).status_code == 404


def test_a_basiss_curves_reach_the_workings_the_grid_and_the_origins(run, client_of):
    client, at, on_basis = client_of("auditor"), f"/runs/{run.pk}/", {"basis": "IFRS 17", "side": "gross"}
    discounting = client.get(f"{at}lines/3/workings/discounting/", on_basis).context["by_period"]
    assert discounting.totals[0][-1] == approx(unpaid("UK motor", MARCH))
    grid = client.get(f"{at}factors/", on_basis | {"line": 2, "rows": "0", "columns": "6"}).context["grid"]
    assert grid.rows[0][1].value == approx(0)
    (by_origin,) = client.get(f"{at}allocation/", {"method": "undiscounted"}).context["ceded"]
    discounts = GROSS - run.result.total.discounted, NET - run.result.net_total.discounted
    assert [sum(row[column] for row in by_origin.rows) for column in (1, 3)] == approx(discounts)


def test_the_standard_correlations_give_a_benefit_with_the_default_capital(valuation, client_of):
    client, address = client_of("actuary"), f"/valuations/{valuation.pk}/correlation/"
    filled_in = client.post(address, {"do": "standard"})
    assert sorted(filled_in.context["form"].initial.values()) == [0.25, 0.25, 1]
    client.post(address, filled_in.context["form"].initial | {"do": "calculate"})
    run = newest_run()
    motor, fire, abroad = (line.discounted * line.exchange_rate for line in run.result.lines)
    motor, fire = 0.30 * (motor + abroad), 0.33 * fire
    assert run.result.total.capital[0] == approx((motor**2 + fire**2 + 2 * 0.25 * motor * fire) ** 0.5)
    response = client.get(f"/runs/{run.pk}/allocation/")
    assert response.context["benefit"] > 0 and not response.context["no_credit"]


def test_ratios_that_are_already_diversified_are_taken_as_stand_alone_in_one_click(people, client_of):
    portfolio, client = insurer(people, lines=LINES[:2]), client_of("actuary")
    portfolio.lines.update(business_class="Motor")
    address = f"/valuations/{save_valuation(people['actuary'], draft(portfolio, MARCH)).pk}/correlation/"
    client.post(address, {"pasted": "1\n0\t1", "do": "calculate"})
    before = client.get(f"/runs/{newest_run().pk}/allocation/")
    assert before.context["benefit"] == approx(0, abs=1e-6) and "Take the ratios as stand-alone" in before.text

    client.post(address, {"do": "credit_only"})
    run = newest_run()
    assert run.result.total.capital[0] == approx(sum(line.capital[0] ** 2 for line in run.result.lines) ** 0.5)
    assert "Take the ratios as stand-alone" not in client.get(f"/runs/{run.pk}/allocation/").text
    changed = client.get(f"/runs/{run.pk}/compare/").context["inputs"]
    assert [row[0] for row in changed.rows] == ["Motor liability: Capital", "Property: Capital"]


def test_an_override_leads_until_its_submission_is_returned(people, valuation, run, submit_run, client_of):
    def leading():
        client = client_of("actuary")
        listed = client.get(f"/portfolios/{run.portfolio_id}/valuations/").context["runs"].rows[0]
        return client.get(f"/runs/{run.pk}/").context["booked"]()[0].margin, listed[5], listed[7].value

    calculated = run.result.net_total.margins["solvency2"].margin
    assert leading() == (calculated, "Solvency II, net", calculated)
    submission = submit_run(run, method="", override={"amount": 5e6, "reason": "Board."})
    assert leading() == (5e6, "Solvency II, net", 5e6)
    decide(people["reviewer"], submission, Verdict.RETURNED, "Too much.")
    assert leading() == (calculated, "Solvency II, net", calculated)


def test_a_scenario_is_compared_with_its_valuation_and_listed_apart(people, valuation, calculated, client_of):
    save_scenario(people["actuary"], Scenario(valuation=valuation), "Strong pound", Variation(exchange_shift=0.2))
    run, api = calculated(valuation), Api(people["auditor"])
    compute((side := run.side_runs.get()).pk)
    context = client_of("auditor").get(f"/runs/{side.pk}/compare/").context
    assert {row[0] for row in context["inputs"].rows} == {"Closing rate, GBP", "Scenario"}
    changes = {row[0]: row[3] for row in context["bases"].rows}
    assert changes["IFRS 17, gross: present value of future cash flows"] == approx(0.2 * truth(False)[2])
    assert context["tables"][-1].rows[0][3] == approx(0, abs=1e-6) and not context["out_of_date"]
    assert [each["id"] for each in api("GET", "runs/")["results"]] == [run.pk]
    assert [each["scenario"] for each in api("GET", f"runs/?beside={run.pk}")["results"]] == ["Strong pound"]


def test_the_api_gives_the_figures_in_the_reporting_currency(people, run):
    figures = Api(people["auditor"])("GET", f"runs/{run.pk}/figures/")
    assert figures["total"]["undiscounted"] == approx({"gross": GROSS, "ceded": GROSS - NET, "net": NET})
    assert [line["undiscounted"]["net"] for line in figures["lines"]] == approx(truth(True))
    assert [(line["currency"], line["exchange_rate"]) for line in figures["lines"]][1:] == [("EUR", 1), ("GBP", RATE)]
    solvency, ifrs = figures["bases"]
    assert solvency["margin"] == approx(sum(line["margins"]["solvency2"]["net"] for line in figures["lines"]))
    assert (ifrs["name"], ifrs["net"], ifrs["discounted"]) == ("IFRS 17", False, approx(GROSS))
    Api(people["outsider"]).refused("GET", f"runs/{run.pk}/figures/", status=404)


def test_a_contracts_run_has_no_such_figures(people, contract_run):
    Api(people["actuary"]).refused("GET", f"runs/{contract_run.pk}/figures/", status=409)
