"""A portfolio with every option set through the pages: each form keeps it, and every output gives the same figures."""

import pytest
from pytest import approx

from portfolios.assumptions.models import AssumptionVersion
from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.books.versions import save_data
from portfolios.runs.valuations import current_valuation
from tests.api.clients import Api
from tests.examples import triangle
from tests.reports.reading import address, pages_of
from tests.reports.workbook.recalculation import Recalculated
from tests.tabs import Fields, Tab
from valuation.discounting.curves import Curve
from valuation.formatting import number
from valuation.margins.method import limits_of
from valuation.reserving.sources import TypedPayments

PAID = [[1000, 1600, 1900, 2000, 2030], [1100, 1850, 2150, 2290], [1300, 2000, 2450], [1250, 2100], [1500]]
SELECTIONS = {
    "paid-average": "simple",
    "paid-average12": "volume-latest-trimmed",
    "paid-latest": "4",
    "paid-ratios": ["24 2020"],
    "paid-tail": "exponential",
    "paid-first_age": "24",
    "paid-years": "7",
    "paid-sigma": "0.125",
    "paid-weight": "1234.5",
    "loss_ratio": "71.3",
    "sigma_rule": "log-linear",
    "o201901-method": "typed",
    "o201901-ultimate": "2,100.125",
    "o201901-reason": "One open claim",
    "o202301-method": "paid_bornhuetter_ferguson",
    "o202301-premium": "4100",
    "o202301-loss_ratio": "68.7",
}
OF_GROSS = {
    "incurred-factor12": "1.234",
    "incurred-reason12": "Weaker case reserves",
    "incurred-origins": ["2020"],
    "incurred-periods": ["2021-12-31"],
    "incurred-tail": "typed",
    "incurred-tail_factor": "1.01",
    "incurred-tail_reason": "Benchmark",
    "method": "incurred_cape_cod",
    "o202201-method": "weighted",
    "o202201-paid_chain_ladder": "33.3",
    "o202201-expected_loss": "66.7",
}
ADJUSTMENTS = {
    "first_year": "2024",
    "rates": "2.9 1.1 -0.7",
    "handling_expense": "3.3",
    "bad_debt": "1.7",
    "loading0-name": "Courts",
    "loading0-probabilities": "2 0.7",
    "loading0-effects": "10 57",
    "loading1-name": "Wages",
    "loading1-kind": "inflation",
    "loading1-probabilities": "30",
    "loading1-effects": "1.5",
}


def scaled(by, **fields):
    return triangle([[cell * by for cell in row] for row in PAID], first_year=2019, **fields)


@pytest.fixture
def pages(people, portfolio, line, client_of):
    """The address of each form, after it has been filled in."""
    actuary, client = people["actuary"], client_of("actuary")
    other = portfolio.lines.create(name="Motor", business_class="Motor")
    flows = portfolio.lines.create(name="Run-off", business_class="Motor", source="cash_flows")
    save_data(actuary, line, scaled(1, exposure=[3000, 3300, 3600, 3700, 4000]), based_on=0)
    save_data(actuary, line, scaled(1.2, measure="incurred"), based_on=0)
    save_data(actuary, line, scaled(0.7), based_on=0, net=True)
    save_data(actuary, other, scaled(3), based_on=0)
    save_data(actuary, flows, TypedPayments(amounts=[900.125, 600, 1.234], grain="half"), based_on=0)
    valuation = current_valuation(actuary, portfolio)
    curve = create_assumption(actuary, "curve", "Gilts", Curve(terms=(1, 10), rates=(-0.001, 0.03)))
    Tab(client, f"/valuations/{valuation.pk}/methods/new/").send({"title": "Ours", "like": "sst"})
    valuation.refresh_from_db()
    basis = {"curve": curve.pk, "timing": "end", "capital_growth": "1.1", "simulations": "1000", "seed": "7"}
    for key, method in valuation.every_method().items():
        for name, about in method.parameters().items():
            kind, least, most = limits_of(about)
            now = getattr(method, name)
            moved = (now or 0) + 1 if kind == "count" else 0.93 * now if now else 0.021
            if (least is None or least <= moved) and (most is None or moved <= most):
                basis[f"{key}-{name}"] = f"{moved * (100 if kind in ('rate', 'percent') else 1):.6g}"
    for each, typed in (
        (line, {"basis": "standard_formula", "segment": "5"}),
        (other, {"basis": "ratio", "ratio": "17.3", "variation": "11.1"}),
        (flows, {"basis": "entered", "amounts": "1,234.5 100.125", "variation": "8"}),
    ):
        basis |= {f"line{each.pk}-{name}": text for name, text in typed.items()}
    pairs = {f"{line.pk}-{other.pk}": "0.3", f"{line.pk}-{flows.pk}": "-0.125", f"{other.pk}-{flows.pk}": "0.5"}
    exposure = {
        "earning-share202301": "95",
        "earning-premium": "whole_period",
        "premium": "1,500.5",
        "loss_ratio": "66.6",
    }
    pattern = AssumptionVersion.objects.filter(assumption__kind="pattern").first()
    filled = {
        f"/lines/{line.pk}/adjustments/": ADJUSTMENTS
        | exposure
        | {"form": "net_triangle", "net_method": "own_selections"},
        f"/lines/{flows.pk}/adjustments/": ADJUSTMENTS | {"form": "share", "share": "12.5"},
        f"/lines/{line.pk}/selections/": SELECTIONS | OF_GROSS,
        f"/lines/{line.pk}/selections/?of=net": SELECTIONS | {"o201901-ultimate": "1500", "o202301-premium": "2900"},
        f"/lines/{other.pk}/selections/": {"pattern": pattern.pk, "paid-tail": "inverse_power"},
        f"/valuations/{valuation.pk}/": basis,
        f"/valuations/{valuation.pk}/correlation/": pairs,
        f"/portfolios/{portfolio.pk}/settings/": {"unit": "1", "decimals": "2"},
        f"/portfolios/{portfolio.pk}/sign-off/": {"ledger_tolerance": "2.07"},
    }
    for page, typed in filled.items():
        assert Tab(client, page).send(typed | {"save": "", "do": "save"}).redirect_chain, page
    return filled


def test_each_form_keeps_every_option_when_it_is_saved_unchanged(pages, client_of):
    client, entries = client_of("actuary"), Entry.objects.count()
    for page, typed in pages.items():
        tab = Tab(client, page)
        shown = {name: "".join(sent).replace(",", "") for name, sent in Fields(tab.text).sent.items()}
        assert {name: shown[name] for name in typed} == {
            name: "".join(text if isinstance(text, list) else str(text)).replace(",", "")
            for name, text in typed.items()
        }
        assert tab.send({"save": "", "do": "save"}).redirect_chain
    assert not list(Entry.objects.values_list("action", "after_json")[entries:])


def test_the_pages_the_reports_and_the_api_agree(pages, people, portfolio, client_of, calculated, submit_run, approve):
    portfolio.refresh_from_db()
    run, client = calculated(portfolio.valuations.get()), client_of("auditor")
    signed = approve(submit_run(run, method="sst-ours", net=True))
    result = Api(people["auditor"])("GET", f"runs/{run.pk}/result/")
    pdf = " ".join(pages_of(client.get(address(signed, "pdf"))))
    for side, total in (("gross", result["total"]), ("net", result["net_total"])):
        page = client.get(f"/runs/{run.pk}/equivalents/?side={side}").text
        for key, each in total["margins"].items():
            assert number(each["margin"], 2) in page, key
            assert side == "gross" or number(each["margin"], 2) in pdf, key
    for line, found in zip(portfolio.lines.all(), result["lines"], strict=True):
        previewed = client.get(f"/lines/{line.pk}/adjustments/").context["outcome"].result
        assert previewed.discounted == approx(found["discounted"])
    assert number(result["net_total"]["margins"]["sst-ours"]["margin"], 2) in client.get(signed.get_absolute_url()).text
    workbook = Recalculated(client.get(address(signed, "xlsx")).content)
    workbook.assert_gives(run.inputs, run.result)
    workbook.assert_cached_values_hold()
