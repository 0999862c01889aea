"""A run keeps the currency and unit in which it was calculated, as its reports do."""

import pytest
from django.urls import reverse

from portfolios.runs.newer_data import take_newer_data


@pytest.fixture
def relabel(portfolio):
    def to_dollars():
        portfolio.currency, portfolio.unit = "USD", 1000
        portfolio.save()

    return to_dollars


def test_the_pages_of_earlier_runs_keep_their_unit(client_of, signed, contract_run, relabel):
    relabel()
    for each in (signed, signed.run, contract_run):
        page = client_of("auditor").get(each.get_absolute_url()).text
        assert "Amounts in GBP ·" in page and "USD" not in page


def test_runs_in_different_units_are_not_subtracted(people, client_of, signed, valuation, calculated, relabel):
    relabel()
    take_newer_data(people["actuary"], valuation)
    later, client = calculated(valuation), client_of("actuary")
    compared = client.get(reverse("runs:compare", args=[later.pk])).text
    assert "Amounts in USD thousands" in compared and "they are not subtracted" in compared
    proposed = client.get(reverse("review:submit", args=[later.pk])).text
    assert "<dt>Change</dt><dd>–</dd>" in proposed and ", in GBP</dt>" in proposed


def test_lists_say_which_unit_an_earlier_amount_is_in(client_of, portfolio, signed, contract_run, relabel):
    relabel()
    client = client_of("auditor")
    assert "USD" not in client.get("/").text
    for page in ("valuations", "contracts"):
        assert ", in GBP</a>" in client.get(f"/portfolios/{portfolio.pk}/{page}/").text
    history = client.get(f"/portfolios/{portfolio.pk}/sign-off/").text
    assert ">GBP</td>" in history and history.count("USD") == 1
