import pytest
from django.urls import reverse

from tests.close.closing import Q4, Team


@pytest.fixture
def team(people, portfolio, client_of, submit_run, approve):
    portfolio.currency = "EUR"
    portfolio.save()
    return Team(people["actuary"], portfolio, submit_run, approve)


@pytest.fixture
def year_end(team):
    """The simulated insurer's valuation, not yet calculated."""
    team.load(Q4)
    return team.value(Q4)


@pytest.fixture
def opened(client_of, portfolio):
    """The close of the portfolio's latest date."""

    def page(role="actuary", **query):
        client = client_of(role)
        response = client.get(client.get(reverse("runs:latest", args=[portfolio.pk])).url, query)
        assert response.status_code == 200
        return response

    return page
