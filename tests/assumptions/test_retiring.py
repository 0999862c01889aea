"""Renaming an assumption, and taking it out of use."""

from datetime import date

import pytest
from django.urls import reverse

from portfolios.assumptions.built_in import giro_company
from portfolios.assumptions.selectors import curves_at
from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.reminders import needs_a_look
from portfolios.runs.selectors import is_out_of_date
from tests.api.clients import Api
from valuation.discounting.curves import Curve

DAY = date(2025, 12, 31)
GILTS = Curve.flat(0.04).changed(as_at=DAY)


@pytest.fixture
def gilts(people):
    return create_assumption(people["actuary"], "curve", "Gilts", GILTS)


@pytest.fixture
def post(client_of):
    client = client_of("actuary")
    return lambda page, version, **typed: client.post(reverse(f"assumptions:{page}", args=[version.pk]), typed)


def recorded():
    entries = Entry.objects.filter(action__startswith="assumption.").exclude(action="assumption.created")
    return [(entry.action, entry.before, entry.after) for entry in entries.order_by("number")]


def test_a_rename_is_recorded_and_needs_a_free_name(people, gilts, post):
    create_assumption(people["actuary"], "curve", "Swaps", GILTS)
    assert "already a yield curve called “Swaps”" in post("rename", gilts, name="swaps").text
    post("rename", gilts, name="GILTS")
    assert recorded() == [("assumption.renamed", {"name": "Gilts"}, {"name": "GILTS"})]


def test_renaming_and_retiring_leave_a_run_current_and_as_it_was(gilts, post, valuation, calculated):
    valuation.curve = gilts
    valuation.save()
    run = calculated(valuation)
    post("rename", gilts, name="Sterling")
    post("retire", gilts)
    run = type(run).objects.get(pk=run.pk)
    assert "Gilts, version 1" in run.input_json and not is_out_of_date(run)


def test_a_retired_curve_is_offered_only_where_it_is_chosen(gilts, post, valuation):
    def offered():
        valuation.refresh_from_db()
        return [label for pk, label in BasisForm(None, valuation)["curve"].field.choices if pk]

    post("retire", gilts)
    assert (offered(), curves_at(DAY), post("revise", gilts).status_code) == ([], [], 403)
    valuation.curve = gilts
    valuation.save()
    assert offered() == ["Gilts, version 1 (retired)"]
    assert any("“Gilts” has been retired" in problem.text for problem in needs_a_look(valuation))
    post("restore", gilts)
    assert offered() == ["Gilts, version 1"]
    assert [action for action, _, _ in recorded()] == ["assumption.retired", "assumption.restored"]


def test_a_built_in_is_neither_renamed_nor_retired(post):
    assert {post(page, giro_company(), name="Ours").status_code for page in ("rename", "retire")} == {403}


def test_the_api_renames_retires_and_adds_no_unchanged_version(people, gilts):
    api, at = Api(people["actuary"]), f"curves/{gilts.pk}/"
    again = api("POST", f"{at}revisions/", {"based_on": 1, "document": gilts.document}, 201)
    assert (again["id"], recorded()) == (gilts.pk, [])
    assert api.refused("PATCH", at, {"name": " "}) == "name"
    Api(people["auditor"]).refused("PATCH", at, {"retired": True}, 403)
    changed = api("PATCH", at, {"name": "Sterling", "retired": True})
    assert (changed["name"], changed["retired"]) == ("Sterling", True)
    assert [len(api("GET", f"curves/?retired={each}")["results"]) for each in ("true", "false")] == [1, 0]


def test_the_api_takes_a_retired_curve_only_where_it_is_chosen(people, gilts, post, valuation):
    api, at = Api(people["actuary"]), f"valuations/{valuation.pk}/"
    post("retire", gilts)
    assert api.refused("PATCH", at, {"curve": gilts.pk}) == "curve"
    assert api.refused("PATCH", at, {"curves": {"USD": gilts.pk}}) == "curves.USD"
    new = {"date": "2025-12-31", "curve": gilts.pk}
    assert api.refused("POST", f"portfolios/{valuation.portfolio_id}/valuations/", new) == "curve"
    valuation.curve = gilts
    valuation.save()
    assert api("PATCH", at, {"curve": gilts.pk, "seed": 2})["curve"] == gilts.pk


@pytest.mark.parametrize(
    ("changes", "source"),
    [({"rates": [0.05]}, ""), ({"rates": [0.05], "as_at": "2026-03-31"}, "EIOPA"), ({"premium": 0.01}, "EIOPA")],
)
def test_other_rates_for_the_same_date_lose_their_source_in_the_api(people, changes, source):
    issued = create_assumption(people["actuary"], "curve", "Euro", GILTS.changed(source="EIOPA"))
    body = {"based_on": 1, "document": issued.document | changes}
    assert Api(people["actuary"])("POST", f"curves/{issued.pk}/revisions/", body, 201)["document"]["source"] == source
