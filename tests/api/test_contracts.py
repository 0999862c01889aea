import hashlib

import pytest

from tests.review.test_contracts import TERMS

NEW = {"name": "Annuity", "date": "2025-12-31", "method": "direct", "terms": TERMS}


@pytest.fixture
def contracts(portfolio):
    return f"portfolios/{portfolio.pk}/contracts/"


def test_a_contract_from_its_terms_to_its_pack(api, api_of, contracts, contract_run, run):
    made = api("POST", contracts, NEW, 201)
    start, key = f"contracts/{made['id']}/runs/", {"Idempotency-Key": "one"}
    started = api("POST", start, status=202, **key)
    assert (started["contract"], started["valuation"]) == (made["id"], None)
    assert api("POST", start, status=202, **key)["id"] == started["id"]
    assert api.refused("POST", f"valuations/{run.valuation_id}/runs/", status=409, **key) == "Idempotency-Key"
    assert [each["id"] for each in api("GET", f"runs/?contract={made['id']}")["results"]] == [started["id"]]

    finished, contract = f"runs/{contract_run.pk}/", contract_run.contract_id
    assert hashlib.sha256(api.send("GET", finished + "result/").content).hexdigest() == contract_run.result_hash
    assert api.refused("POST", finished + "checks/", {"method": "cea"}) == "method"
    assert api("POST", finished + "checks/", {})["checks"][0]["key"] == "agreement-1"
    assert api.refused("POST", finished + "submissions/", {}) == "reasons"
    submission = api("POST", finished + "submissions/", {"reasons": "As priced."}, 201)
    assert (submission["contract"], submission["document"]["contract"]) == (contract, "Guaranteed contract")
    address = f"submissions/{submission['id']}/"
    api_of("reviewer")("POST", address + "decisions/", {"verdict": "approved"}, 201)
    assert [each["state"] for each in api("GET", f"submissions/?contract={contract}")["results"]] == ["signed"]
    assert api("GET", f"submissions/?contract={made['id']}")["count"] == 0
    assert api.send("GET", address + "reports/zip/")["Content-Type"] == "application/zip"
    api.refused("POST", address + "next-period/", {"date": "2026-12-31", "flat_rate": 0.03}, 409)


def test_each_methods_example_is_accepted(api, contracts):
    methods = api("GET", "contract-methods/")
    assert set(TERMS) == set(methods["direct"]["terms_schema"]["required"])
    for key, method in methods.items():
        api("POST", contracts, NEW | {"name": key, "method": key, "terms": method["example"]}, 201)
    assert api("GET", contracts)["count"] == len(methods)


def test_a_refusal_names_its_field(api, api_of, contracts):
    api("POST", contracts, NEW | {"name": "Taken"}, 201)
    for field, change in {
        "name": {"name": "taken"},
        "date": {"date": "0001-01-01"},
        "method": {"method": "guess"},
        "curve": {"curve": 1},
        "terms.tax_rate": {"terms": TERMS | {"tax_rate": 1}},
        "terms.tax": {"terms": TERMS | {"tax": 0.2}},
        "terms.cash_flows.0": {"terms": TERMS | {"cash_flows": ["100"]}},
        "terms": {"terms": TERMS | {"expenses": [1, 2]}},
    }.items():
        assert api.refused("POST", contracts, NEW | change) == field
    api_of("reviewer").refused("POST", contracts, NEW, 403)


def test_a_change_needs_the_revision_that_was_read(api, contract):
    address = f"contracts/{contract.pk}/"
    assert api.refused("PATCH", address, {"terms": TERMS}) == "revision"
    changed = api("PATCH", address, {"terms": TERMS, "revision": 1})
    assert (changed["revision"], changed["name"], changed["terms"]["cash_flows"]) == (2, contract.name, [1072])
    assert api.refused("PATCH", address, {"name": "Other", "revision": 1}, 409) == "revision"
    assert api("PATCH", address, {"archived": True})["archived"]
    api.refused("POST", address + "runs/")
    assert not api("PATCH", address, {"archived": False, "name": "Other", "revision": 2})["archived"]
