"""Signing an insurer's quarters: several lines, two currencies, gross and net, on two reporting bases."""

import pytest
from django.core.exceptions import PermissionDenied
from pytest import approx

from fairvalue_site.demo.simulated import unpaid
from portfolios.books import services
from portfolios.review.deciding import decide
from portfolios.review.models import Submission, Verdict
from portfolios.review.proposals import Proposal
from portfolios.review.submitting import drafted
from portfolios.runs.models import Scenario
from portfolios.runs.named_data import choices_of
from portfolios.runs.scenarios.services import book_scenario, save_scenario
from portfolios.runs.valuations import save_choices, save_valuation
from tests.api.clients import Api
from tests.tabs import Tab
from tests.valuation.review.closes import DECEMBER, JUNE, MARCH
from valuation.errors import InputError
from valuation.reserving.earning import Earning
from valuation.review.movement import steps
from valuation.review.movement.claims import Claims
from valuation.scenarios import Variation


def outcomes(document, outcome):
    return {check.name: check.figures for check in document.checks if check.outcome == outcome}


@pytest.fixture
def preview(people, calculated):
    return lambda valuation, **proposed: drafted(people["actuary"], calculated(valuation), Proposal(**proposed))


@pytest.fixture
def december(quarter, sign):
    return sign(quarter(DECEMBER))


def test_the_second_quarter_needs_only_a_rationale(quarter, december, calculated, client_of, approve):
    run = calculated(quarter(MARCH, rate=1.17))
    Tab(client_of("actuary"), f"/runs/{run.pk}/submit/").send({"reasons": "As last quarter.", "submit": ""})
    document = approve(Submission.objects.get(date=MARCH)).document
    assert [(basis.name, basis.booking.side) for basis in document.bases] == [
        ("Solvency II", "net"),
        ("IFRS 17", "gross"),
    ]
    assert {basis.movement.since for basis in document.bases} == {december.hash}
    assert list(outcomes(document, "warned")) == ["The ledger", "The curve's date", "The curve's currency"]
    assert len(document.actual_against_expected.lines) == 3 and Submission.objects.standing().count() == 2


def test_nothing_fails_on_an_insurer_to_which_nothing_happens(quarter, sign):
    for day, rate in ((DECEMBER, 1.15), (MARCH, 1.16), (JUNE, 1.14)):
        document = sign(quarter(day, rate=rate)).document
        assert outcomes(document, "failed") == {}
    assert outcomes(document, "passed")["UK motor: earned share"] == "2026 is 50.0% earned, by premium development."


def test_without_bases_the_form_starts_from_last_quarters_method_and_side(quarter, sign, calculated, client_of):
    sign(quarter(DECEMBER, bases=[]), method="cea", net=True)
    run = calculated(quarter(MARCH, bases=[]))
    Tab(client_of("actuary"), f"/runs/{run.pk}/submit/").send({"reasons": "As last quarter.", "submit": ""})
    booking = Submission.objects.get(date=MARCH).document.booking
    assert (booking.method, booking.side) == ("cea", "net")


def test_each_basis_has_its_own_override_and_opening(quarter, calculated, client_of):
    tab = Tab(client_of("actuary"), f"/runs/{calculated(quarter(MARCH)).pk}/submit/")
    typed = {"reasons": "Policy", "amount-2": "5,000,000", "opening_date": "2025-12-31", "opening_margin-2": "4e6"}
    assert set(tab.send(typed | {"submit": ""}).context["form"].errors) == {"opening_best_estimate-2"}
    typed |= {"opening_best_estimate-2": "170e6", "submit": ""}
    assert set(tab.send(typed).context["form"].errors) == {"override_reason-2"}
    tab.send(typed | {"override_reason-2": "The board's floor"})
    solvency, ifrs = (submission := Submission.objects.get()).document.bases
    assert (solvency.booking.override, solvency.movement) == (None, None)
    assert (ifrs.movement.opening.margin, ifrs.movement.closing.margin) == (4e6, 5e6)
    assert "for IFRS 17 is overridden" in client_of("reviewer").get(submission.get_absolute_url()).text


def test_a_later_submission_at_a_date_must_account_for_every_basis_that_is_signed(quarter, sign, preview):
    valuation = quarter(DECEMBER)
    solvency, ifrs = valuation.bases
    first = sign(quarter(DECEMBER, bases=[solvency]))
    lost = "What is signed at this date for Solvency II would stand no longer."
    assert outcomes(preview(quarter(DECEMBER, bases=[ifrs])), "failed") == {"The reporting bases": lost}
    assert outcomes(preview(valuation, method="solvency2", net=True), "failed") == {"The reporting bases": lost}
    both = sign(quarter(DECEMBER), supersede_reason="IFRS 17 is added.")
    assert outcomes(both.document, "failed") == {} and list(Submission.objects.standing()) == [both]
    assert both.document.basis("Solvency II").booking == first.document.booking


def test_net_cannot_be_booked_without_reinsurance(run, submit_run, client_of):
    with pytest.raises(InputError, match="cannot be booked net"):
        submit_run(run, net=True)
    typed = {"method": "cea", "side": "net", "reasons": "Policy", "submit": ""}
    form = client_of("actuary").post(f"/runs/{run.pk}/submit/", typed).context["form"]
    assert "no net to book" in form.errors["side"][0] and not Submission.objects.exists()


def test_a_line_that_has_lost_its_reinsurance_fails_a_net_booking(people, quarter, december, preview):
    valuation = quarter(MARCH)
    save_choices(
        people["actuary"], valuation, valuation.portfolio.lines.get(name="Property"), 0, ceding={"form": "none"}
    )
    assert "for Property last time" in outcomes(preview(valuation), "failed")["Net of reinsurance"]


@pytest.mark.parametrize(("march", "june", "fails"), [(None, 0.25, True), (0.44, 0.44, True), (0.25, 0.44, False)])
def test_an_earned_share_that_is_not_this_dates_fails(people, portfolio, quarter, sign, preview, march, june, fails):
    def typed(day, share):
        valuation, line = quarter(day), portfolio.lines.get(name="Property")
        earning = Earning(shares={"2026": share} if share else {})
        save_choices(people["actuary"], valuation, line, choices_of(valuation, line).revision, earning=earning)
        return valuation

    sign(typed(MARCH, march))
    figures = outcomes(preview(typed(JUNE, june)), "failed" if fails else "passed")["Property: earned share"]
    assert figures.startswith(f"2026 is typed as {june:.1%} earned") and figures.endswith("gives 50.0%.")


@pytest.mark.parametrize(("rate", "outcome"), [(1.15, "warned"), (1.19, "passed"), (0.87, "failed"), (115, "failed")])
def test_the_exchange_rate_is_set_beside_last_quarters(quarter, december, preview, rate, outcome):
    assert "The exchange rate of GBP" in outcomes(preview(quarter(MARCH, rate=rate)), outcome)


def test_the_ledger_and_the_curves_are_in_each_lines_currency(portfolio, quarter, preview, curve_of):
    valuation = quarter(MARCH, curve=curve_of("EUR", MARCH), curves={"GBP": curve_of("GBP", MARCH).pk})
    line = portfolio.lines.get(name="UK motor")
    passed = outcomes(preview(valuation, ledger={line.pk: line.latest("paid").triangle().latest().sum()}), "passed")
    assert "difference of GBP 0" in passed["UK motor: ledger"] and "for GBP is in GBP" in passed["The curve's currency"]
    solvency, ifrs = valuation.bases
    stale = ifrs | {"curves": {"GBP": curve_of("USD", DECEMBER).pk}}
    assert outcomes(preview(quarter(MARCH, bases=[solvency, stale])), "failed") == {
        "The curve's date": (
            "The curve for GBP under IFRS 17 is at 31 December 2025. The valuation is at 31 March 2026."
        ),
        "The curve's currency": "The curve for GBP under IFRS 17 is in USD, and the payments are in GBP.",
    }


def test_the_scenario_that_is_chosen_is_what_is_submitted(people, quarter, calculated, submit_run, client_of):
    actuary, valuation = people["actuary"], quarter(MARCH)
    scenario = save_scenario(actuary, Scenario(valuation=valuation), "Prudent", Variation(loading=0.1))
    plain = calculated(valuation)
    book_scenario(actuary, valuation, scenario)
    with pytest.raises(InputError, match="“Prudent” is chosen for booking"):
        submit_run(plain)
    booked = calculated(valuation)
    with pytest.raises(InputError, match="side run"):
        submit_run(booked.side_runs.get())
    submission = submit_run(booked, method="")
    assert submission.document.booking.undiscounted == approx(1.1 * plain.result.net_total.undiscounted)
    assert "scenario “Prudent”" in client_of("reviewer").get(submission.get_absolute_url()).text


def test_the_period_after_a_restatement_opens_on_what_stands(people, quarter, december, sign, calculated, client_of):
    actuary, run, valuation = people["actuary"], calculated(quarter(MARCH)), december.run.valuation

    def development():
        table = (
            client_of("auditor")
            .get(f"/runs/{run.pk}/change/?side=gross&line=Property&amounts=full")
            .context["tables"][0]
        )
        return next(row[1].value for row in table.rows if row[0].value == "Prior-year development")

    assert development() == approx(0, abs=5)
    line = valuation.portfolio.lines.get(name="Property")
    selections = {"paid": {"tail": {"factor": 1.01}}}
    save_choices(actuary, valuation, line, 0, selections=selections)
    sign(valuation, supersede_reason="A tail")
    paid = line.versions.get(kind="paid", as_at=DECEMBER).triangle().latest().sum()
    assert development() == approx(-0.01 * (paid + unpaid("Property", DECEMBER)), abs=5)


def test_both_pages_show_every_basis_side_and_line(quarter, december, calculated, submit_run, client_of):
    run, client = calculated(quarter(MARCH)), client_of("reviewer")
    for place in (f"/runs/{run.pk}", f"/submissions/{submit_run(run, method='').pk}"):
        page = client.get(f"{place}/change/?basis=IFRS+17&side=net&line=UK+motor")
        in_euros, by_origin, _ = page.context["tables"]
        assert by_origin.title == "IFRS 17: UK motor: undiscounted reserve by origin, net"
        sterling = unpaid("UK motor", MARCH, net=True) / 1000
        assert "Amounts in EUR thousands" in page.text
        assert (in_euros.totals[0][1].value, by_origin.totals[0][-1].value) == approx((1.15 * sterling, sterling))
        assert "Solvency II: Analysis of change, gross, ceded and net" in client.get(f"{place}/change/").text
        assert "Property: change in the ultimates, net" in client.get(f"{place}/expected/?line=Property").text
        assert client.get(f"{place}/change/?basis=Other").status_code == 404
        assert client_of("outsider").get(f"{place}/expected/").status_code == 404
    assert "none is signed before" in client.get(f"/runs/{december.run_id}/change/").text
    assert client.get(f"/runs/{run.pk}/change/?csv=solvency-ii-analysis-of-change-net").text.count(steps.EXPECTED) == 1


@pytest.mark.parametrize("part", ["rate", "bases", "scenario", "basis's curve", "left_out", "currency", "nothing"])
def test_whoever_set_any_part_of_the_close_cannot_approve(
    people, portfolio, quarter, december, calculated, submit_run, curve_of, part
):
    actuary, reviewer, line = people["actuary"], people["reviewer"], portfolio.lines.get(name="Property")
    valuation = quarter(MARCH)
    if part == "rate":
        valuation.exchange_rates = {"GBP": 1.2}
    if part == "bases":
        valuation.bases = valuation.bases[:1]
    if part == "basis's curve":
        valuation.bases[1]["curves"] = {"GBP": curve_of("GBP", MARCH, reviewer).pk}
    save_valuation(reviewer if part in ("rate", "bases") else actuary, valuation)
    if part == "scenario":
        save_scenario(reviewer, Scenario(valuation=valuation), "Prudent", Variation(loading=0.1))
    if part in ("left_out", "currency"):
        services.change_line(reviewer, line, name=line.name, **{part: "GBP" if part == "currency" else ["incurred"]})
    submission = submit_run(calculated(valuation), method="")
    if part == "nothing":
        assert decide(reviewer, submission, Verdict.APPROVED).closes
    else:
        with pytest.raises(PermissionDenied, match="edited its inputs"):
            decide(reviewer, submission, Verdict.APPROVED)


def test_a_setting_that_a_restatement_did_not_take_is_not_covered_by_it(
    people, portfolio, quarter, december, calculated, submit_run, approve, django_user_model
):
    other = django_user_model.objects.create_user("other")
    portfolio.members.create(user=other, role="reviewer")
    services.change_line(other, portfolio.lines.get(name="Property"), name="Property", left_out=["incurred"])
    approve(submit_run(calculated(december.run.valuation), method="", supersede_reason="Again"))
    with pytest.raises(PermissionDenied, match="edited its inputs"):
        decide(other, submit_run(calculated(quarter(MARCH)), method=""), Verdict.APPROVED)


def test_the_api_gives_the_change_and_submits_every_basis(people, quarter, december, calculated):
    api, run = Api(people["actuary"]), calculated(quarter(MARCH))
    at, override = f"runs/{run.pk}/", {"override": {"amount": 5e6, "reason": ""}}
    change = api("GET", at + "change/")
    assert change["bases"][0]["other_side"]["lines"][1]["undiscounted"]["closing"] == approx(unpaid("Property", MARCH))
    assert api.refused("POST", at + "checks/", {"bases": {"Other": {}}}) == "bases.Other"
    assert api.refused("POST", at + "checks/", {"net": True}) == "net"
    proposal = {"reasons": "As last quarter."}
    assert (
        api.refused("POST", at + "submissions/", proposal | {"bases": {"IFRS 17": override}})
        == "bases.IFRS 17.override.reason"
    )
    document = api("POST", at + "submissions/", proposal, 201)["document"]
    assert {key: document[key] for key in change} == change
    assert (document["booking"], document["movement"]) == (
        change["bases"][0]["booking"],
        change["bases"][0]["movement"],
    )


def test_a_change_that_the_steps_do_not_explain_fails(quarter, december, preview, monkeypatch):
    monkeypatch.setattr(Claims, "loading", lambda claims, times: 1.001 + 0 * times)
    assert set(outcomes(preview(quarter(MARCH)), "failed")) == {
        "Solvency II: the analysis of change",
        "IFRS 17: the analysis of change",
    }
