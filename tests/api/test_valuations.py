import pytest

from portfolios.audit.models import Entry
from portfolios.books.services import create_portfolio


@pytest.fixture
def at(valuation):
    return f"valuations/{valuation.pk}/"


@pytest.fixture
def foreign_line(people):
    return create_portfolio(people["actuary"], name="Other", currency="GBP").lines.create(name="Theirs")


def test_the_basis_has_the_pages_limits_and_trail(api, at, valuation):
    changed = api("PATCH", at, {"flat_rate": 0.025, "timing": "end"})
    assert (changed["flat_rate"], changed["timing"], changed["seed"]) == (0.025, "end", 1)
    assert Entry.objects.last().after == {"flat_rate": 0.025, "timing": "end"}
    wrong = {"flat_rate": -1, "simulations": 1, "seed": 2**31, "date": "0001-01-01", "curve": valuation.company_id}
    for name, value in (wrong | {"company": None}).items():
        assert api.refused("PATCH", at, {name: value}) == name
    assert api.refused("POST", f"portfolios/{valuation.portfolio_id}/valuations/", {"date": changed["date"]}) == "date"


def test_choices_reach_the_run_and_are_not_saved_over_newer_ones(api, at, line, valuation, calculated):
    tail = {"paid": {"tail": {"factor": 1.05, "reason": "Benchmark"}, "by_step": {"12": {"weighting": "simple"}}}}
    chosen = {"revision": 0, "selections": tail, "capital": {"basis": "ratio", "ratio": 0.3}}
    assert api("PATCH", f"{at}lines/{line.pk}/", chosen)["revision"] == 1
    assert api.refused("PATCH", f"{at}lines/{line.pk}/", chosen, 409) == "revision"
    api("PATCH", f"{at}lines/{line.pk}/", {"revision": 1, "ceding": {"form": "share", "share": 0.2}})
    [frozen] = calculated(valuation).inputs.lines
    assert (frozen.best_estimate.selections.paid.tail.factor, frozen.capital.ratio) == (1.05, 0.3)
    assert frozen.reinsurance.share == 0.2


@pytest.mark.parametrize(
    "parts",
    [
        {"selections": {"paid": {"tail": {"factor": 1.05}}}},
        {"selections": {"paid": {"origins_left_out": ["1066"]}}},
        {"selections": {"paid": {"by_step": {"13": {"weighting": "simple"}}}}},
        {"selections": {"method": "incurred_chain_ladder"}},
        {"net_selections": {"sigma_rule": "log-linear"}},
        {"ceding": {"form": "share"}},
        {"capital": {"basis": "ratio", "ratio": 0.2, "growth": 0.1}},
        {"segment": "99"},
        {"variation": -1},
        {"pattern": 10**9},
    ],
)
def test_choices_that_the_pages_would_refuse(api, at, line, parts):
    assert api.refused("PATCH", f"{at}lines/{line.pk}/", {"revision": 0} | parts).partition(".")[0] in parts


def test_correlations_are_between_this_portfolios_lines(api, at, line, foreign_line):
    other = line.portfolio.lines.create(name="Motor")
    body = {"lines": [other.pk, line.pk], "matrix": [[1, 0.25], [0.25, 1]]}
    assert api("PUT", at + "correlations/", body)["correlations"] == {f"{line.pk}-{other.pk}": 0.25}
    assert api.refused("PUT", at + "correlations/", body | {"lines": [line.pk, foreign_line.pk]}) == "lines"
    assert api.refused("PUT", at + "correlations/", body | {"matrix": [[1, 2], [2, 1]]}) == "matrix"
    api.refused("GET", f"{at}lines/{foreign_line.pk}/", status=404)
    api("DELETE", at + "correlations/", status=204)
    assert api("GET", at)["correlations"] == {}


def test_methods_of_ones_own(api, at):
    [key] = api("POST", at + "methods/", {"title": "House", "like": "cea"}, 201)
    api("PATCH", f"{at}methods/{key}/", {"cost": 0.05})
    assert api("GET", at + "methods/")[key]["cost"] == 0.05
    assert api.refused("PATCH", f"{at}methods/{key}/", {"cost": -5}) == "cost"
    api.refused("DELETE", at + "methods/cea/")
    api("DELETE", f"{at}methods/{key}/", status=204)
    assert key not in api("GET", at + "methods/")


def test_every_method_takes_back_its_own_parameters(api, at):
    for key, parameters in api("GET", at + "methods/").items():
        assert api("PATCH", f"{at}methods/{key}/", parameters) == parameters
