"""A page that was opened before a colleague's save never undoes it unasked."""

import pytest

from portfolios.books.versions import save_data
from portfolios.runs.methods import add_method
from portfolios.runs.named_data import choices_of
from portfolios.runs.valuations import save_choices
from tests.api.clients import Api
from tests.examples import published
from tests.tabs import Fields, Tab
from valuation.margins.capital import OpeningAmount
from valuation.margins.methods import all_methods


@pytest.fixture
def other_line(people, portfolio, valuation):
    line = portfolio.lines.create(name="Motor", business_class="Liability")
    save_data(people["actuary"], line, published("taylor-ashe"), based_on=0)
    return line


@pytest.mark.parametrize(
    ("address", "field", "theirs", "mine"),
    [
        ("/valuations/{v}/", "flat_rate", "5", {"sst-cost": "7"}),
        ("/valuations/{v}/", "sst-cost", "7", {"flat_rate": "5"}),
        ("/valuations/{v}/", "line{l}-variation", "12", {"flat_rate": "5"}),
        ("/valuations/{v}/correlation/", "{l}-{o}", "0.5", {"{l}-{o}": "0.25"}),
        ("/portfolios/{p}/settings/", "unit", "1000", {"name": "Renamed"}),
        ("/portfolios/{p}/sign-off/", "approvals", "2", {"ledger_tolerance": "2"}),
        ("/lines/{l}/settings/", "business_class", "Motor", {"name": "Renamed"}),
    ],
)
def test_a_save_over_a_colleagues_is_caught(client_of, valuation, line, other_line, address, field, theirs, mine):
    ids = {"v": valuation.pk, "p": line.portfolio_id, "l": line.pk, "o": other_line.pk}
    client, address, field = client_of("actuary"), address.format(**ids), field.format(**ids)
    mine = {name.format(**ids): typed for name, typed in mine.items()}

    def shown(text, name):
        return "".join(Fields(text).sent[name])

    first, second = Tab(client, address), Tab(client, address)
    first.send({field: theirs, "do": "save"})
    second.send(mine | {"do": "save"})
    assert shown(client.get(address).text, field) == theirs
    assert "saved elsewhere" in second.text and all(shown(second.text, name) == mine[name] for name in mine)
    second.send({"do": "save"})
    assert all(shown(client.get(address).text, name) == mine[name] for name in mine)


def test_saving_again_keeps_the_method_and_the_line_that_were_added_meanwhile(people, client_of, valuation, portfolio):
    tab, actuary = Tab(client_of("actuary"), f"/valuations/{valuation.pk}/"), people["actuary"]
    add_method(actuary, valuation, all_methods()["cea"](title="Ours", cost=0.09))
    added = portfolio.lines.create(name="Motor", business_class="Liability")
    save_choices(actuary, valuation, added, 0, capital=OpeningAmount(amount=50))
    tab.send({"flat_rate": "5"})
    tab.send()
    valuation.refresh_from_db()
    assert (valuation.flat_rate, valuation.every_method()["cea-ours"].cost) == (0.05, 0.09)
    assert choices_of(valuation, added).choices.capital == OpeningAmount(amount=50)


def test_a_script_cannot_replace_capital_that_the_basis_page_has_since_set(people, client_of, valuation, line):
    api, address = Api(people["actuary"]), f"valuations/{valuation.pk}/lines/{line.pk}/"
    read = api("GET", address)["revision"]
    Tab(client_of("actuary"), f"/valuations/{valuation.pk}/").send({f"line{line.pk}-variation": "12"})
    assert api.refused("PATCH", address, {"revision": read, "variation": 0.3}, 409) == "revision"


def test_a_pasted_matrix_that_cannot_be_stored_is_refused_in_words(client_of, valuation, other_line):
    tab = Tab(client_of("actuary"), f"/valuations/{valuation.pk}/correlation/")
    assert "Null characters" in tab.send({"pasted": "1\0", "do": "save"}).text
