import pytest

from tests.api.clients import Api
from tests.close.closing import Q4, truth


@pytest.fixture
def api(people):
    return Api(people["actuary"])


def test_the_close_before_and_after_it_is_calculated(api, team, year_end, people):
    address = f"valuations/{year_end.pk}/close/"
    close = api("GET", address)
    assert (close["next_step"]["code"], close["total"], close["problems"]) == ("calculate", None, [])

    submission = team.submit(team.calculate(year_end))
    close = Api(people["reviewer"])("GET", address)
    assert (close["next_step"]["code"], close["state"], close["money"]) == ("review", "waiting", "EUR")
    assert {line["name"]: line["figures"]["net"] for line in close["lines"]} == pytest.approx(truth(Q4, True), rel=0.01)
    assert [basis["margin"] for basis in close["bases"]] == [each.booking.amount for each in submission.document.bases]


def test_a_scenario_is_added_changed_booked_and_removed(api, team, year_end):
    team.calculate(year_end)
    scenarios, booked = (f"valuations/{year_end.pk}/{page}/" for page in ("scenarios", "booked-scenario"))
    added = api("POST", scenarios, {"name": "Prudent", "variation": {"loading": 0.1}}, 201)
    assert (added["state"], added["gross"]) == ("waiting", None)
    one = f"scenarios/{added['id']}/"
    api("PATCH", one, {"variation": {"loading": 0.2}})
    team.work()
    base, scenario = api("GET", scenarios)["results"]
    assert scenario["gross"] == pytest.approx(1.2 * base["gross"])

    api("PUT", booked, {"scenario": added["id"]})
    assert api("GET", f"valuations/{year_end.pk}/close/")["out_of_date"]
    api.refused("DELETE", one)
    assert api.refused("PUT", booked, {"scenario": added["id"] + 1}) == "scenario"
    assert api.refused("POST", scenarios, {"name": "Nothing", "variation": {}}) == "variation"
    api("PUT", booked, {"scenario": None})
    api("DELETE", one, status=204)
