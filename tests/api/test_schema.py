import os
import subprocess
import sys
from pathlib import Path

import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from playwright.sync_api import expect

from tests.browser import follow

EXAMPLES = os.environ.get("API_EXAMPLES", "3")
CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"


def test_the_schema_is_public_and_holds_the_librarys_documents(client, db):
    schemas = client.get("/api/v1/schema/").json()["components"]["schemas"]
    assert {"origins", "ages", "amounts"} <= set(schemas["Triangle"]["required"])
    assert not GENERATOR_STATS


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
