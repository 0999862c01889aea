"""A valuation's rates, reporting bases, lines and data, from quarter to quarter."""

import pytest

from portfolios.books.versions import save_data
from tests.api.clients import Api
from tests.insurer import JUNE, MARCH, import_quarter, insurer

IFRS = {"name": "IFRS 17", "regime": "ifrs17", "method": "percentile", "parameters": {"level": 0.8}}


@pytest.fixture
def portfolio(people):
    return insurer(people, MARCH)


@pytest.fixture
def api(people):
    return Api(people["actuary"])


@pytest.fixture
def march(api, portfolio):
    body = {"exchange_rates": {"GBP": 1.15}, "bases": [IFRS]}
    return f"valuations/{api('POST', f'portfolios/{portfolio.pk}/next-quarter/', body, 201)['id']}/"


def test_the_next_quarter_keeps_the_bases_and_asks_for_its_own_rate(people, api, portfolio, march):
    assert api("GET", f"{march}readiness/")["problems"] == []
    import_quarter(people, portfolio, JUNE)
    june = api("POST", f"portfolios/{portfolio.pk}/next-quarter/", {}, 201)
    assert (june["date"], june["exchange_rates"], june["bases"][0]["parameters"]) == ("2026-06-30", {}, {"level": 0.8})
    address = f"valuations/{june['id']}/"
    found = api("GET", f"{address}readiness/")
    assert (
        "no exchange rate from GBP" in found["problems"][0]["text"] and "flat rate" in found["needs_a_look"][0]["text"]
    )
    api("PATCH", address, {"exchange_rates": {"GBP": 1.17}, "flat_rate": 0.04})
    assert not any(api("GET", f"{address}readiness/").values())


def test_each_line_says_what_it_takes(api, march):
    lines = api("GET", f"{march}lines/")["lines"]
    assert sorted(each["currency"] for each in lines) == ["EUR", "EUR", "GBP"]
    assert {each["reinsurance"]["net_method"] for each in lines} == {"follows_gross"}
    api("PATCH", f"{march}lines/{lines[0]['line']}/", {"revision": 0, "included": False})
    assert [each["valued"] for each in api("GET", f"{march}lines/")["lines"]] == [False, True, True]


def test_an_older_version_can_be_named_and_the_newer_taken_again(people, api, portfolio, march):
    line = portfolio.lines.get(name="Property")
    address, old = f"{march}lines/{line.pk}/", line.latest("paid")
    new = save_data(people["actuary"], line, old.triangle(), based_on=old.number)
    assert api("PATCH", address, {"revision": 0, "versions": {"paid": old.pk}})["versions"]["paid"] == old.pk
    assert [each["line"] for each in api("GET", f"{march}readiness/")["newer_data"]] == [line.pk]
    api("POST", f"{march}newer-data/", {})
    assert api("GET", address)["versions"]["paid"] == new.pk
    assert api.refused("PATCH", address, {"revision": 1, "versions": {"incurred": old.pk}}) == "versions"
    assert api.refused("PATCH", address, {"revision": 1, "earning": {"shares": {"2031": 0.5}}}) == "earning.shares.2031"


def test_each_fault_is_refused_by_its_field(api, portfolio, march):
    faults = {
        "exchange_rates.GBP": {"exchange_rates": {"GBP": 0}},
        "exchange_rates.EUR": {"exchange_rates": {"EUR": 2}},
        "curves.GBP": {"curves": {"GBP": 999}},
        "bases.0.curves.EUR": {"bases": [IFRS | {"curves": {"EUR": 999}}]},
        "bases.0": {"bases": [IFRS | {"parameters": {"level": 80}}]},
        "bases.1": {"bases": [IFRS, {"name": "Other", "method": "none"}]},
        "bases": {"bases": [IFRS, IFRS]},
    }
    assert [api.refused("PATCH", march, body) for body in faults.values()] == list(faults)
    assert api.refused("POST", f"portfolios/{portfolio.pk}/next-quarter/", {"date": "2025-12-31"}) == "date"
