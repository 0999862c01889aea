import json
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from drf_spectacular.drainage import GENERATOR_STATS
from jsonschema import Draft202012Validator
from playwright.sync_api import expect

from fairvalue_site.demo import simulated
from portfolios.assumptions.models import Assumption
from portfolios.books.models import DataVersion
from tests.browser import follow
from tests.close.closing import Q1, Q4, Team

EXAMPLES = os.environ.get("API_EXAMPLES", "3")
CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"


def test_the_schema_is_public_and_holds_the_librarys_documents(client, db):
    schemas = client.get("/api/v1/schema/").json()["components"]["schemas"]
    assert {"origins", "ages", "amounts"} <= set(schemas["Triangle"]["required"])
    assert not GENERATOR_STATS


@pytest.fixture
def ids(api, people, portfolio, contract_run, submit_run, approve):
    """By resource, those of two quarters of the insurer, one signed and one waiting, and of a contract."""
    portfolio.currency = "EUR"
    portfolio.save()
    team = Team(people["actuary"], portfolio, submit_run, approve)
    team.load(Q4)
    signed = team.sign(team.value(Q4))
    team.load(Q1)
    valuation = team.value(Q1)
    scenario = valuation.scenarios.create(name="Prudent", variation={"loading": 0.1})
    waiting = team.submit(team.calculate(valuation))
    api("POST", f"submissions/{waiting.pk}/comments/", {"text": "A question"}, 201)
    api("POST", "curves/", {"name": "Flat", "document": {"terms": [1], "rates": [0]}}, 201)
    file = SimpleUploadedFile("extract.csv", simulated.extract(Q1, noisy=True).encode())
    api.client.post(f"/api/v1/portfolios/{portfolio.pk}/imports/", {"file": file})
    rows = {
        "portfolios": [portfolio],
        "lines": portfolio.lines.all()[:1],
        "data": DataVersion.objects.filter(kind="paid", as_at=Q4)[:1],
        "imports": portfolio.imports.all(),
        "valuations": [signed.run.valuation, valuation, team.value(date(2026, 6, 30))],
        "scenarios": [scenario],
        "contracts": [contract_run.contract],
        "runs": [signed.run, waiting.run, contract_run],
        "submissions": [signed, waiting],
    }
    for name, kind in (("curves", "curve"), ("patterns", "pattern"), ("companies", "company")):
        rows[name] = Assumption.objects.filter(kind=kind)[:1]
    return {name: [row.pk for row in found] for name, found in rows.items()}


def test_the_answers_of_every_list_and_detail_fit_the_schema(api, ids, people, settings):
    settings.API_REQUESTS_A_MINUTE = 10**6
    whole = api("GET", "schema/")
    assert '"nullable"' not in json.dumps(whole)
    parts = {"line": ids["lines"][0], "key": "cea", "user_pk": people["auditor"].pk, "number": 1}
    faults = []
    for path, operations in whole["paths"].items():
        content = operations.get("get", {}).get("responses", {}).get("200", {}).get("content", {})
        if "application/json" not in content:
            continue
        validator = Draft202012Validator(content["application/json"]["schema"] | {"components": whole["components"]})
        query = {"origin": "2024", "age": 12} if path.endswith("/source/") else {}
        pks = ids[path.split("/")[3]] if "{id}" in path else [None]
        answers = [api.client.get(path.format(id=pk, **parts), query) for pk in pks]
        found = [answer.json() for answer in answers if answer.status_code == 200]
        faults += [] if found else [(path, answers[0].json())]
        faults += [(path, each.json_path, each.message[-200:]) for one in found for each in validator.iter_errors(one)]
    assert faults == []


def test_schemathesis_finds_no_server_error(live_server, api, submitted, line, contract, people, settings, tmp_path):
    """Addresses name real objects, so that the bodies get past the look-up."""
    settings.API_REQUESTS_A_MINUTE = 10**6
    ids = {
        "portfolios": submitted.portfolio_id,
        "lines": line.pk,
        "data": line.versions.get().pk,
        "valuations": submitted.run.valuation_id,
        "contracts": contract.pk,
        "scenarios": submitted.run.valuation.scenarios.create(name="Prudent", variation={"loading": 0.1}).pk,
        "runs": submitted.run_id,
        "submissions": submitted.pk,
        "curves": api("POST", "curves/", {"name": "Flat", "document": {"terms": [1], "rates": [0]}}, 201)["id"],
    }
    others = f'"path.line" = {line.pk}, "path.key" = "cea", "path.kind" = "xlsx"'
    others += f', "path.user_pk" = {people["auditor"].pk}'
    # Archiving the portfolio, like leaving it, would turn the rest into refusals.
    config = '[[operations]]\ninclude-name = "PATCH /api/v1/portfolios/{id}/"\nenabled = false\n'
    for name, pk in ids.items():
        config += f'[[operations]]\ninclude-path-regex = "^/api/v1/{name}/."\n'
        config += f'parameters = {{ "path.id" = {pk}, {others} }}\n'
    (tmp_path / "schemathesis.toml").write_text(config)
    command = [Path(sys.executable).with_name("schemathesis"), "run", f"{live_server}/api/v1/schema/"]
    command += ["--header", f"Authorization: Bearer {api.token}", "--checks", CHECKS, "--phases", "fuzzing"]
    command += ["--seed", "1", "--max-examples", EXAMPLES, "--suppress-health-check", "all", "--no-shrink"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900)
    print(done.stdout[-20_000:])
    assert done.returncode == 0, done.stderr


@pytest.mark.browser
def test_a_new_token_works_in_the_browsable_page(page_of, portfolio):
    page = page_of("actuary")
    page.goto("/")
    follow(page, "API tokens")
    page.get_by_label("Name").fill("Trial")
    page.get_by_role("button", name="Make token").click()
    secret = page.locator("#secret").inner_text()
    page.get_by_role("link", name="Browse the API").click()
    page.get_by_role("button", name="Authorize").click()
    page.locator(".modal-ux input").fill(secret)
    page.locator(".modal-ux .authorize").click()
    page.locator(".modal-ux .close-modal").click()
    page.get_by_text("Your portfolios", exact=True).click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("UK commercial")
