import csv
from datetime import timedelta

import pytest
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from portfolios.api.tokens.services import create_token
from portfolios.assumptions.services import create_assumption, revise_assumption
from portfolios.audit import trail
from portfolios.audit.models import Entry
from portfolios.books import services as books
from portfolios.books.versions import save_data
from tests.examples import published
from valuation.discounting.curves import Curve
from valuation.periods import in_words
from valuation.reserving.sources import TypedPayments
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


def cells(row):
    return [(each.label, each.before.text, each.after.text) for each in row["cells"]]


@pytest.fixture
def edited(people, line):
    """Taylor and Ashe's triangle, with the first origin's second amount changed from 1,124,788."""
    triangle = published("taylor-ashe")
    first, *others = triangle.amounts
    save_data(people["actuary"], line, triangle, based_on=0)
    save_data(
        people["actuary"], line, triangle.changed(amounts=[(first[0], 1_200_000.5, *first[2:]), *others]), based_on=1
    )
    books.change_line(people["actuary"], line, name="Renamed")
    return f"/portfolios/{line.portfolio_id}/trail/"


def test_an_edit_shows_its_cells_in_the_page_the_csv_and_the_api(edited, people, client_of):
    client, cell = client_of("auditor"), ("2001, at 24 months", "1,124,788", "1,200,000.5")
    page = client.get(edited, {"action": "data"})
    assert [cells(row) for row in page.context["rows"]] == [[cell], []]
    assertContains(page, "1,124,788</del>")
    assert "2001, at 24 months: 1,124,788" in client.get(edited, {"export": "csv"}).text
    client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(people['auditor'], 'Reading')}"
    [entry] = client.get("/api/v1/trail/in-words/", {"text": "1,124,788"}).json()["results"]
    assert [tuple(each.values()) for each in entry["cells"]] == [cell]
    assert [each["hash"] for each in client.get("/api/v1/trail/", {"text": "1124788"}).json()["results"]] == [
        entry["hash"]
    ]


def test_revised_rates_and_cash_flows_show_their_cells(people, line, client_of):
    actor = people["actuary"]
    curve = create_assumption(actor, "curve", "Gilts", Curve(terms=(1, 2), rates=(0.01, 0.02)))
    revise_assumption(actor, curve.assumption, Curve(terms=(1, 2), rates=(0.01, 0.03)), based_on=1)
    for based_on, amounts in enumerate([(60, 40, 5), (60, 50)]):
        save_data(actor, line, TypedPayments(amounts=amounts), based_on=based_on)
    payments, _, rates, *_ = map(cells, client_of("auditor").get("/trail/").context["rows"])
    assert payments == [("Period 2", "40", "50"), ("Period 3", "5", "none")]
    assert rates == [("Rate at year 2", "0.02", "0.03")]


@pytest.mark.parametrize(
    ("text", "found"),
    [
        *((each, True) for each in ("1,234,568", "1234568", "1 234 568", "1,234,567.9", "1,234,567.89", "4.25%")),
        *((each, True) for each in ("−9,876", "-9876", "31 December 2025")),
        *((each, False) for each in ("1,234,569", "1,234,567.7", "4.35%")),
    ],
)
def test_an_amount_is_found_as_it_is_displayed(portfolio, client_of, text, found):
    after = {"margin": 1234567.891234, "change": -9876.2, "flat_rate": 0.0425, "date": "2025-12-31"}
    trail.record(None, "basis.changed", "A", portfolio=portfolio, after=after)
    assert bool(actions(client_of("auditor").get("/trail/", {"text": text}))) == found


def test_a_submissions_entries_have_its_date_basis_and_rationale_and_old_ones_gain_them(signed, client_of):
    held = Entry.objects.get(action="submission.approved").after
    assert (held["valuation_date"], held["rationale"]) == (signed.date.isoformat(), "As before.")
    as_in_0_2_0 = {"state": "signed", "reason": "", "hash": signed.hash}
    for after in (as_in_0_2_0, as_in_0_2_0 | {"hash": "0" * 64}):
        trail.record(None, "submission.approved", str(signed), portfolio=signed.portfolio, after=after)
    rows = client_of("auditor").get("/trail/", {"text": "as before"}).context["rows"]
    assert len(rows) == 3 and rows[0]["entry"].after == as_in_0_2_0
    for row in rows:
        shown = {change.label: change.after.text for change in row["changes"]}
        assert (shown["Valuation date"], shown["Actuary's rationale"]) == (in_words(signed.date), "As before.")
        assert shown["Basis"] == f"{signed.document.booking.label}, gross"
