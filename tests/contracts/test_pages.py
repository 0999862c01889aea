import tomllib
from html.parser import HTMLParser

import pytest
from django.urls import reverse
from django.utils.html import escape

from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.books.models import Portfolio
from portfolios.runs.models import Run
from portfolios.runs.work.computing import compute
from tests.reports.reading import pages_of
from valuation.contracts.methods import all_contracts
from valuation.discounting.curves import Curve


class Filled(HTMLParser):
    """What a browser would post from a page, and the page's links."""

    def __init__(self, response):
        super().__init__()
        self.data, self.links, self.open = {}, set(), None
        self.feed(response.text)

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "a":
            self.links.add(found["href"])
        elif tag == "input" and found["type"] != "checkbox":
            self.data[found["name"]] = found.get("value", "")
        elif tag == "input" and "checked" in found:
            self.data.setdefault(found["name"], []).append(found.get("value", "on"))
        elif tag in ("select", "textarea"):
            self.open = tag, found["name"]
        elif tag == "option" and ("selected" in found or self.open[1] not in self.data):
            self.data[self.open[1]] = found["value"]

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.data[self.open[1]], self.open = text, None


@pytest.fixture
def actuary(client_of):
    return client_of("actuary")


@pytest.fixture
def send(actuary, portfolio):
    def posted(method="direct", address=None, **terms):
        address = address or reverse("contracts:new", args=[portfolio.pk, method])
        typed = {f"terms-{name}": text for name, text in terms.items()}
        return actuary.post(address, Filled(actuary.get(address)).data | {"name": "<b>Term</b>"} | typed)

    return posted


def finish(response):
    assert response.status_code == 302, (response.context["form"].errors, response.context["form"].terms.errors)
    compute(Run.objects.first().pk)
    return Run.objects.first()


@pytest.mark.parametrize("key", all_contracts())
def test_an_example_goes_through_its_form_and_its_file_unchanged(key, send, actuary):
    method, run = all_contracts()[key], finish(send(key))
    assert (run.state, run.error) == ("finished", "")
    assert run.contract_inputs.terms == method(**method.example)
    page = actuary.get(run.get_absolute_url()).text
    assert "data-chart" in page and "&lt;b&gt;Term" in page and "<b>Term" not in page and "check fails" not in page
    outcome = run.contract_result.outcome
    for label in (outcome.answer.label, *(each.label for each in outcome.headlines)):
        assert f"<dt>{label}</dt><dd>{escape(method.meanings[label])}</dd>" in page
    assert "The ultimate less" not in page
    written = tomllib.loads(actuary.get(reverse("contracts:terms_file", args=[run.pk])).text)
    assert written.pop("method") == key and method(**written) == method(**method.example)
    again = send(address=reverse("contracts:terms", args=[run.contract_id]))
    assert again.status_code == 302 and Run.objects.first().input_hash == run.input_hash


def test_a_pasted_column_is_valued_at_the_typed_percentages(send):
    rates = {"asset_return": "10", "capital_ratio": "0", "risk_free": "10%"}
    run = finish(send(cash_flows="1,100\r\n1,210\r\n", expenses="", **rates))
    assert run.answer.amount == pytest.approx(1100 / 1.1 + 1210 / 1.1**2)


@pytest.mark.parametrize(
    ("name", "typed", "message"),
    [
        ("tax_rate", "100", "This must be below 100%."),
        ("tax_rate", "a third", "is not a number"),
        ("initial_expense", "", "required"),
        ("expenses", "1 2", "is 2, and must be 5"),
        ("cash_flows", "100,200,300", "Part the figures by spaces"),
        ("cash_flows", "1\t\t2", "empty cell"),
        ("cash_flows", "1 " * 151, "Give at most 150."),
        ("change_year", "1.5", "whole number"),
    ],
)
def test_a_fault_is_shown_beside_its_field_and_nothing_typed_is_lost(send, name, typed, message):
    response = send(**{name: typed})
    assert message in response.context["form"].terms.errors[name][0]
    assert Filled(response).data[f"terms-{name}"].strip() == typed.strip()
    assert not Run.objects.exists()


def test_rows_are_added_removed_and_checked_one_by_one_on_a_stored_curve(actuary, portfolio, people):
    address = reverse("contracts:new", args=[portfolio.pk, "distributable_earnings"])
    count = len(all_contracts()["distributable_earnings"].example["strategies"])
    curve = create_assumption(people["actuary"], "curve", "Flat", Curve.flat(0.06))
    typed = Filled(actuary.get(address)).data | {"name": "Annuities", "curve": curve.pk, "terms-paths": "200"}
    typed |= {f"terms-strategies-{place}-remove": "on" for place in range(1, count)}
    typed |= {"terms-strategies-1-cap_strike": "no matter", f"terms-strategies-{count}-cap_strike": "8"}
    refused = actuary.post(address, typed)
    rows = refused.context["form"].terms.rows["strategies"].forms
    assert {place: list(row.errors) for place, row in enumerate(rows) if row.errors} == {count: ["name"]}
    run = finish(actuary.post(address, Filled(refused).data | {f"terms-strategies-{count}-name": "Capped"}))
    strategies = run.contract_inputs.terms.strategies
    assert [(each.name, each.cap_strike) for each in strategies] == [("Ladder", None), ("Capped", 0.08)]
    assert (run.state, run.contract_inputs.curve) == ("finished", Curve.flat(0.06))
    assert "--curve" in actuary.get(reverse("contracts:terms_file", args=[run.pk])).text


@pytest.mark.parametrize(
    ("method", "typed", "message", "marked"),
    [
        (
            "direct",
            {"capital_ratio": "1000", "required_return": "90"},
            "−1,307.6%",
            "required_return capital_ratio tax_rate",
        ),
        ("option_pricing", {"short_rate": "-60"}, "falls to −100%", "short_rate step years"),
        ("entry_price", {"premiums": "820 0 0 0 0"}, "there are none", "premiums"),
        ("entry_price", {"spot_rates": ""}, "Give “Spot rates”, or a curve.", "spot_rates"),
        ("distributable_earnings", {"rate": ""}, "Give a risk-free rate", "rate"),
        (
            "distributable_earnings",
            {"volatility": "5", "mean_reversion": "0", "rate": "-10", "paths": "20000"},
            "A path",
            "volatility mean_reversion",
        ),
        ("distributable_earnings", {"highest_lapse": "1"}, "below a base lapse rate", "highest_lapse"),
    ],
)
def test_a_fault_that_only_the_calculation_finds_marks_its_fields(send, method, typed, message, marked):
    errors = send(method, **typed).context["form"].terms.errors
    assert list(errors) == marked.split() and message in errors[marked.split()[0]][0]
    assert not Run.objects.exists()


def test_a_fault_of_no_one_field_is_still_shown(send):
    assert "too large to compute" in send("generalised_npv", cash_flows="1 " * 150, hurdle_rate="-99.99").text
    assert not Run.objects.exists()


def test_a_fault_between_strategies_is_shown_above_them(send):
    form = send("distributable_earnings", **{"strategies-1-name": "Ladder"}).context["form"]
    assert "Two strategies are named" in form.terms.rows["strategies"].faults[0]


def test_a_failed_run_leads_back_to_the_form(contract_run, actuary):
    contract = contract_run.contract
    contract.terms |= {"capital_ratio": 10, "required_return": 0.9}
    contract.save()
    run = finish(actuary.post(reverse("contracts:calculate", args=[contract.pk])))
    page = actuary.get(run.get_absolute_url())
    assert run.state == "failed" and "liability rate" in run.error
    assert "This run failed" in page.text and reverse("contracts:terms", args=[run.contract_id]) in Filled(page).links


def test_an_example_opens_under_a_free_name_and_a_taken_one_is_marked(actuary, portfolio):
    address = reverse("contracts:new", args=[portfolio.pk, "direct"])
    first = Filled(actuary.get(address)).data
    assert actuary.post(address, first).status_code == 302
    assert Filled(actuary.get(address)).data["name"] == "Term insurance 2"
    assert "already has" in actuary.post(address, first | {"form_token": ""}).context["form"].errors["name"][0]


def test_charts_and_reports_say_the_currency_and_set_their_formulas(contract_run, actuary):
    charts = [chart for *_, each in actuary.get(contract_run.get_absolute_url()).context["exhibits"] for chart in each]
    assert [chart.layout["yaxis"]["title"]["text"] for chart in charts] == ["Liability, GBP", "GBP"]
    text = " ".join(pages_of(actuary.get(reverse("reports:draft", args=[contract_run.pk, "pdf"]))))
    assert "Liability, GBP" in text and "rL=rA−e(rE/(1−T)−rA)" in text.replace(" ", "") and "_" not in text


@pytest.mark.parametrize(
    ("method", "typed"),
    [
        ("appraisal", {"cash_flows": "910", "assets": "1000", "tax_assets": "1000", "tax_liabilities": "950"}),
        ("option_pricing", {"years": "1"}),
        ("generalised_npv", {"cash_flows": "0"}),
        ("distributable_earnings", {"volatility": "0", "paths": "200", "years": "10"}),
    ],
)
def test_charts_of_one_point_or_no_spread_are_drawn(send, actuary, method, typed):
    run = finish(send(method, **typed))
    assert "data-chart" in actuary.get(run.get_absolute_url()).text
    text = " ".join(pages_of(actuary.get(reverse("reports:draft", args=[run.pk, "pdf"]))))
    assert "What the figures mean" in text and not {"nan", "inf"} & set(text.split())


def test_a_colleagues_newer_save_is_caught_and_changes_are_recorded(contract_run, send, actuary):
    address = reverse("contracts:terms", args=[contract_run.contract_id])
    opened = Filled(actuary.get(address)).data
    send(address=address, tax_rate="20")
    entry = Entry.objects.get(action="contract.changed")
    assert (entry.before["terms"], entry.after["terms"]) == ({"tax_rate": 0.35}, {"tax_rate": 0.2})
    assert "has changed since this run" in actuary.get(contract_run.get_absolute_url()).text
    refused = actuary.post(address, opened)
    assert "saved elsewhere" in refused.text and Run.objects.count() == 2
    assert actuary.post(address, Filled(refused).data).status_code == 302


def test_an_archived_contract_keeps_its_runs_and_is_not_calculated(contract_run, actuary):
    pk = contract_run.contract_id
    assert "Archived" in actuary.post(reverse("contracts:archive", args=[pk]), follow=True).text
    assert "Restore it first" in actuary.post(reverse("contracts:calculate", args=[pk]), follow=True).text
    assert Run.objects.count() == 1
    actuary.post(reverse("contracts:restore", args=[pk]))
    waiting = actuary.post(reverse("contracts:calculate", args=[pk]), follow=True)
    assert "Waiting for a worker" in waiting.text
    assert "was cancelled" in actuary.post(reverse("runs:cancel", args=[waiting.context["run"].pk]), follow=True).text


def test_the_pages_of_reserves_take_no_notice_of_contracts(run, contract_run, actuary, portfolio):
    assert actuary.get(reverse("runs:latest", args=[portfolio.pk]), follow=True).context["run"] == run
    assert actuary.get(reverse("runs:factors", args=[contract_run.pk])).url == contract_run.get_absolute_url()
    for name, *args in (["home"], ["runs:all_factors"], ["runs:valuations", portfolio.pk], ["runs:compare", run.pk]):
        page = actuary.get(reverse(name, args=args))
        assert page.status_code == 200 and "Run 2" not in page.text and "run 2" not in page.text


def test_contracts_have_a_tab_only_once_there_is_one(actuary, portfolio, send):
    lines, tab = (reverse(name, args=[portfolio.pk]) for name in ("books:lines", "contracts:index"))
    links = Filled(actuary.get(lines)).links
    assert tab not in links and reverse("contracts:methods", args=[portfolio.pk]) in links
    send()
    assert tab in Filled(actuary.get(lines)).links & Filled(actuary.get("/")).links
    assert actuary.get(reverse("runs:latest", args=[portfolio.pk])).url == tab


def test_a_portfolio_can_start_without_a_line(actuary):
    typed = {"name": "Life", "currency": "USD", "unit": 1, "contracts": ""}
    assert "Choose a method" in actuary.post(reverse("books:new_portfolio"), typed, follow=True).text
    assert not Portfolio.objects.get(name="Life").lines.exists()


@pytest.mark.parametrize("role", ["reviewer", "auditor"])
def test_readers_change_nothing_and_can_follow_every_link(contract_run, client_of, portfolio, role):
    client = client_of(role)
    pages = (contract_run.get_absolute_url(), reverse("contracts:index", args=[portfolio.pk]))
    for link in {link for page in pages for link in Filled(client.get(page)).links if link.startswith("/")}:
        assert client.get(link, follow=True).status_code == 200, link
    for name in ("terms", "calculate", "archive"):
        assert client.post(reverse(f"contracts:{name}", args=[contract_run.contract_id])).status_code == 403
