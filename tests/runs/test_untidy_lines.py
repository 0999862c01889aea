"""Every page and report stands on the kinds of line that real books have."""

import re

import pytest
from django.urls import reverse

from portfolios.books.versions import save_data
from portfolios.runs.valuations import current_valuation, save_valuation
from tests.examples import triangle
from valuation.margins.capital import OwnRisk
from valuation.reserving.sources import TypedPayments

UNTIDY = {
    "nothing paid": triangle([[0, 0, 0], [0, 0], [0]], first_year=2022),
    "one cell": triangle([[5]]),
    "recoveries": triangle([[100, 80, 70], [90, 60], [50]]),
    "holes": triangle([[None, 20, 30, 31], [5, None, 25], [7, None], [None]], as_at=triangle([[1]] * 4).as_at),
    "no spread": triangle([[10, 20, 30, 33], [20, 40, 60], [30, 60], [5]]),
    "payments that cancel": TypedPayments(amounts=[10, -10]),
}


@pytest.mark.parametrize("names", [[name] for name in UNTIDY] + [["nothing paid", "no spread", "holes"]], ids=str)
def test_no_page_fails_or_shows_nan(people, portfolio, calculated, client_of, names):
    actuary, client, lines = people["actuary"], client_of("actuary"), []
    for name in names:
        source = getattr(UNTIDY[name], "source", "triangle")
        lines.append(portfolio.lines.create(name=name, business_class="Motor", source=source))
        save_data(actuary, lines[-1], UNTIDY[name], based_on=0)
    valuation = current_valuation(actuary, portfolio)
    valuation.simulations = 100
    save_valuation(actuary, valuation, {line: {"capital": OwnRisk()} for line in lines if line.name == "one cell"})
    run = calculated(valuation)
    views = client.get(f"/runs/{run.pk}/").context["views"]
    addresses = [address for _, address, _ in (*views.tabs, *views.more)]
    addresses += [
        f"/lines/{line.pk}/{page}/" for line in lines for page in ("selections", "adjustments", "diagnostics")
    ]
    for address in [*addresses, f"/runs/{run.pk}/submit/", "/", "/factors/"]:
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        assert not re.search(r"\b(nan|NaN|Infinity|inf)\b|>None<(?!/option|/dd)", response.text), address
    for kind in ("pdf", "xlsx"):
        assert client.get(reverse("reports:draft", args=[run.pk, kind])).status_code == 200
