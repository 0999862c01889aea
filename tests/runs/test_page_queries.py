import re

from portfolios.review.views import lists
from portfolios.runs.views import home
from tests.company import fill, query_counts


def test_no_page_makes_more_queries_as_portfolios_and_runs_are_added(people):
    few = query_counts(fill(portfolios=2, runs_each=5, lines=2))
    assert query_counts(fill(portfolios=6, runs_each=12, lines=2)) == few


def test_many_portfolios_are_shown_a_page_at_a_time_and_downloaded_whole(people, client_of, monkeypatch):
    monkeypatch.setattr("portfolios.close.views.home._ON_A_PAGE", 2)
    monkeypatch.setattr(home, "_COMPARED_ON_A_PAGE", 2)
    fill(portfolios=3, runs_each=2, lines=1)
    client = client_of("actuary")

    def listed(address, **query):
        return list(dict.fromkeys(re.findall(r"[>\n]Portfolio 00(\d)", client.get(address, query).text)))

    for address, table in (("/", "latest-results"), ("/factors/", "fair-value-factors-of-all-your-portfolios")):
        assert 'href="?page=2">Next' in client.get(address).text
        assert (listed(address), listed(address, page=2)) == (["0", "1"], ["2"])
        assert listed(address, page=2, csv=table) == ["0", "1", "2"]


def test_waiting_and_signed_margins_have_pages_of_their_own(people, client_of, monkeypatch):
    monkeypatch.setattr(lists, "_ON_A_PAGE", 2)
    fill(portfolios=3, runs_each=2, lines=1)
    for role, key, table in (("reviewer", "waiting", "queue"), ("auditor", "signed", "signed")):
        client = client_of(role)
        assert f'href="?{key}=2">Next' in client.get("/").text
        assert [row[0].value for row in client.get("/", {key: 2}).context[table].rows] == ["Portfolio 002"]
