import csv
import re
from html import unescape

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from pytest import approx

from fairvalue_site.demo.portfolios import load
from portfolios.runs.models import Run


@pytest.fixture
def demo(people):
    load(people["actuary"], people["reviewer"], people["auditor"])
    return {run.portfolio.name: run for run in Run.objects.all()}


def words(client, name, *address):
    return " ".join(strip_tags(client.get(reverse(name, args=address)).text.replace("<", " <")).split())


def rows(response):
    return list(csv.reader(response.content.decode("utf-8-sig").splitlines()))


def test_the_demo_shows_the_papers_figures(demo, client_of):
    client, giro = client_of("auditor"), demo["GIRO 2006 examples"].pk
    long_tail, short_tail = (words(client, "runs:run", giro, line) for line in (1, 2))
    assert "Discounted best estimate 703 Capital 176" in long_tail
    assert "Straw-man margin 76 Fair value 779 Fair value factor −11.0%" in long_tail
    assert "Internal rate of return 12.0%" in words(client, "runs:workings", giro, 1)
    assert "Discounted best estimate 223" in short_tail
    assert "Straw-man margin 5 Fair value 228 Fair value factor −5.2%" in short_tail
    assert "Undiscounted best estimate 18,680,856" in words(client, "runs:run", demo["Taylor-Ashe"].pk)
    assert "Undiscounted best estimate 52,135" in words(client, "runs:run", demo["RAA"].pk)


def test_the_factor_tables_download(demo, client_of):
    client, page = client_of("reviewer"), reverse("runs:factors", args=[demo["GIRO 2006 examples"].pk])
    by_line = rows(client.get(page, {"csv": "fair-value-factors-by-line-and-method"}))
    assert float(by_line[1][by_line[0].index("Fair value factor Long tail")]) == approx(-0.110, abs=0.0005)
    grid = rows(client.get(page, {"csv": "factor-grid", "across": "rate", "rows": "0 25", "columns": "4%"}))
    assert [float(row[1]) for row in grid[1:]] == approx([703.3 / 875 - 1, -0.110], abs=0.0005)
    across = rows(client.get(reverse("runs:all_factors"), {"csv": "fair-value-factors-of-all-your-portfolios"}))
    assert [row[1] for row in across if row[0] == "GIRO 2006 examples"] == ["Long tail", "Short tail", "Total"]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"across": "capital"}, "two different things"),
        ({"rows": "nan"}, "not a number"),
        ({"rows": "-5"}, "at least 0%"),
        ({"across": "rate", "columns": "0.03 0.04"}, "3% 4% or 0.03% 0.04%?"),
        ({"rows": "0.25"}, "25% or 0.25%?"),
        ({"method": "cea", "columns": "150"}, "at most 100%"),
        ({"across": "rate", "columns": "-100"}, "above −100%"),
        ({"line": "7"}, "valid choice"),
    ],
)
def test_the_grid_refuses_bad_values(run, client_of, query, message):
    assert message in client_of("actuary").get(reverse("runs:factors", args=[run.pk]), query).text


@pytest.mark.parametrize("name", ["<b>Motor</b>", "=1+1"])
def test_names_stay_text(line, valuation, calculated, client_of, name):
    line.name = name
    line.save()
    client, page = client_of("actuary"), reverse("runs:factors", args=[calculated(valuation).pk])
    assert "<b>" not in client.get(page).text
    across = client.get(reverse("runs:all_factors"), {"csv": "fair-value-factors-of-all-your-portfolios"})
    assert rows(across)[1][1] == name.replace("=", "'=")


def shape(link):
    """One link of each shape is enough."""
    return re.sub(r"\d+|(?<=csv=)[\w-]+|(?<=method=)\w+|(?<=workings/)\w+", "", link)


@pytest.mark.parametrize("role", ["actuary", "reviewer", "auditor"])
def test_every_link_that_is_shown_can_be_followed(demo, client_of, role):
    client, seen, waiting = client_of(role), {"/"}, ["/"]
    while waiting:
        address = waiting.pop()
        response = client.get(address, follow=True)
        assert response.status_code == 200, address
        if "html" in response["Content-Type"]:
            assert role == "actuary" or "/calculate/" not in response.text
            links = {shape(link): unescape(link) for link in re.findall(r'<a [^>]*href="(/[^"]*)"', response.text)}
            waiting += [link for key, link in links.items() if key not in seen]
            seen |= set(links)
    assert len(seen) > 50


def test_an_outsider_finds_nothing_and_a_visitor_must_sign_in(run, client_of, client):
    pages = [
        (run.pk, ["run", "factors", "inputs"]),
        (run.portfolio_id, ["latest", "valuations", "new_valuation"]),
        (run.valuation_id, ["basis"]),
    ]
    addresses = [reverse(f"runs:{name}", args=[pk]) for pk, names in pages for name in names]
    addresses += [reverse("runs:workings", args=[run.pk, 1]), reverse("runs:document", args=[run.pk, "input"])]
    for address in addresses:
        assert client_of("outsider").get(address).status_code == 404
        assert client.get(address).url.startswith(reverse("accounts:sign_in"))
    for name in ("home", "runs:all_factors"):
        assert run.portfolio.name not in client_of("outsider").get(reverse(name)).text


@pytest.mark.parametrize(("who", "status"), [("reviewer", 403), ("auditor", 403), ("outsider", 404)])
def test_only_an_actuary_changes_or_calculates(valuation, client_of, who, status):
    for name, pk in [
        ("basis", valuation.pk),
        ("calculate", valuation.pk),
        ("new_valuation", valuation.portfolio_id),
        ("calculate_portfolio", valuation.portfolio_id),
    ]:
        assert client_of(who).post(reverse(f"runs:{name}", args=[pk])).status_code == status
    assert not Run.objects.exists()
