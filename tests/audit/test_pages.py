import csv
from datetime import timedelta

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from portfolios.audit import trail
from portfolios.books import services as books
from valuation.review.chain import first_break


@pytest.fixture
def address(people, portfolio):
    books.create_line(people["actuary"], portfolio, name="=1+1", business_class="<script>车险", source="triangle")
    trail.record(None, "basis.changed", "A", portfolio=portfolio, before={"flat_rate": 0.04}, after={"flat_rate": 0.05})
    trail.record(people["outsider"], "assumption.created", "Yield curve: Gilts")
    books.create_portfolio(people["outsider"], name="Secret", currency="USD")
    return f"/portfolios/{portfolio.pk}/trail/"


def actions(response):
    return [row["entry"].action for row in response.context["rows"]]


@pytest.mark.parametrize("query", ["", "?export=csv", "?export=json"])
def test_only_members_read_a_portfolio_s_trail(address, client_of, client, query):
    statuses = [
        client_of(name).get(address + query).status_code for name in ("actuary", "reviewer", "auditor", "outsider")
    ]
    assert statuses == [200, 200, 200, 404]
    assert client.get(address + query).status_code == client.get("/trail/" + query).status_code == 302
    assertNotContains(client_of("auditor").get("/trail/" + query), "Secret")


def test_entries_about_users_are_for_administrators(address, people, client_of):
    seen = ["assumption.created", "basis.changed", "line.created"]
    assert actions(client_of("auditor").get("/trail/")) == seen
    people["auditor"].is_superuser = True
    people["auditor"].save()
    assert actions(client_of("auditor").get("/trail/")) == seen + ["user.created"] * 4


def test_changes_are_in_words_and_text_stays_text(address, client_of):
    page = client_of("auditor").get(address)
    assertContains(page, "<dt>Flat rate</dt>")
    assertContains(page, "&lt;script&gt;车险")
    text = client_of("auditor").get(address, {"export": "csv"}).content.decode("utf-8-sig")
    line, basis = csv.DictReader(text.splitlines(keepends=True))
    assert (line["Subject"], line["Who"], line["Portfolio"]) == ("'=1+1", "actuary", "UK commercial")
    assert (basis["Before"], basis["After"]) == ("Flat rate: 0.04", "Flat rate: 0.05")


def test_filters(address, people, portfolio, client_of):
    people["actuary"].first_name = "Chief (acting)"
    trail.record(people["actuary"], "line.archived", "Motor", portfolio=portfolio)
    client, today, day = client_of("auditor"), timezone.localdate(), timedelta(days=1)

    def found(**query):
        return actions(client.get(address, query))

    assert found(person="actuary") == found(action="line") == ["line.archived", "line.created"]
    assert found(text="车险") == found(action="line.created") == ["line.created"]
    assert found(person=":") == ["basis.changed"]
    assert len(found(since=today - day, until=today)) == 3
    assert found(since=today + day) == found(until=today - 2 * day) == found(text="%") == []
    assert len(client.get(address, {"action": "line", "export": "json"}).json()) == 2
    assertContains(client.get(address, {"since": "soon", "export": "csv"}), "Enter a valid date")
    assertContains(client.get(address, {"since": today, "until": today - day}), "before the first day")
    assertContains(client.get(address, {"text": "\0"}), "Null characters")


def test_pages_are_short_and_an_export_is_whole(address, portfolio, client_of):
    for number in range(55):
        trail.record(None, "line.changed", f"Line {number}", portfolio=portfolio)
    client = client_of("auditor")
    assert [len(actions(client.get(address, {"page": page}))) for page in (1, 2)] == [50, 7]
    exported = client.get(address, {"export": "json", "page": 2}).json()
    assert (len(exported), first_break(exported)) == (57, None)
