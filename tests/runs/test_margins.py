import pytest
from playwright.sync_api import expect
from pytest import approx

from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.versions import save_data
from portfolios.runs.models import Part, Run
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import save_valuation
from portfolios.runs.work.computing import compute, compute_part
from tests.browser import follow, serious_faults
from tests.examples import published
from tests.tabs import Tab
from valuation.margins.capital import StandardFormula
from valuation.reserving.sources import TypedPayments


@pytest.fixture
def lines(people, portfolio, line, valuation):
    others = [
        portfolio.lines.create(name=name, business_class="Motor", source="cash_flows") for name in ("<i>Fleet", "Fire")
    ]
    for other in others:
        save_data(people["actuary"], other, TypedPayments(amounts=[6e6, 3e6, 1e6]), based_on=0)
    by_line = zip((line, *others), "514", (None, 0.1, 0.2), strict=True)
    choices = {each: {"segment": s, "capital": StandardFormula(segment=s), "variation": v} for each, s, v in by_line}
    save_valuation(people["actuary"], valuation, choices)
    return list(choices)


def test_lines_are_separate_tasks_and_the_last_frees_the_join(people, valuation, lines):
    run = freeze_run(people["actuary"], valuation)
    *of_lines, join = run.parts.values_list("pk", flat=True)
    assert compute_part(join) == []
    assert [compute_part(pk) for pk in reversed(of_lines)] == [[], [], [join]]
    compute_part(join)
    assert [line.name for line in Run.objects.get().result.lines] == [line.name for line in lines]
    assert not Part.objects.exists()


def test_an_invalid_matrix_is_refused_and_the_nearest_is_offered(valuation, lines, client_of):
    client, page, pasted = client_of("actuary"), f"/valuations/{valuation.pk}/correlation/", "1\n1\t1\n0\t1\t1"
    refused = client.post(page, {"pasted": pasted, "do": "save"}).text
    assert "cannot all hold at once" in refused and "The nearest valid matrix" in refused
    offered = client.post(page, {"pasted": pasted, "do": "nearest"}).context["form"].initial
    client.post(page, offered | {"do": "calculate"})
    assert Run.objects.get().inputs.correlation[0] == approx((1, 0.7607, 0.1573), abs=2e-4)


def test_a_line_that_the_matrix_lacks_stops_the_run(valuation, lines, client_of):
    valuation.correlations = {f"{lines[0].pk}-{lines[1].pk}": 0.5}
    valuation.save()
    assert (
        "has no correlation for"
        in client_of("actuary").post(f"/valuations/{valuation.pk}/calculate/", follow=True).text
    )


def test_an_own_method_is_named_set_led_with_and_removed(valuation, client_of):
    client, basis = client_of("actuary"), f"/valuations/{valuation.pk}/"

    def change_basis(changes):
        Tab(client, basis).send(changes | {"calculate": ""})
        compute(Run.objects.first().pk)
        return Run.objects.first()

    assert "already a method" in client.post(basis + "methods/new/", {"title": "cea", "like": "sst"}).text
    client.post(basis + "methods/new/", {"title": "<b>Board</b>", "like": "cea"})
    run = change_basis({"cea-bboardb-cost": "8"})
    assert run.result.total.margins["cea-bboardb"].margin == approx(2 * run.result.total.margins["cea"].margin)
    page = client.post(f"/runs/{run.pk}/lead/", {"lead": ["cea-bboardb", "solvency2"]}, follow=True).text
    assert "&lt;b&gt;Board&lt;/b&gt; margin" in page and "on 30 January 2027, which is after" in page
    assert "cea-bboardb" not in change_basis({"cea-bboardb-remove": "on"}).inputs.methods


def test_a_company_with_a_derived_ratio_an_after_tax_target_and_fixed_factors(valuation, calculated, client_of):
    typed = {
        "name": "Mine",
        "rating": "A",
        "target": "after_tax",
        "after_tax_return": "10",
        "tax_rate": "30",
        "based_on": 0,
    }
    typed |= {"capital_ratios": "Motor 15%", "fixed_factors": "Liability -5%", "derived_class": "Liability"}
    page = client_of("actuary").post(
        "/assumptions/companies/new/",
        typed | {"factor": "14", "uplift": "1.5", "discounted_share": "80.38"},
        follow=True,
    )
    assert "14.00% × 1.5 ÷ 80.38%" in page.text
    valuation.company = AssumptionVersion.objects.get(assumption__name="Mine")
    line = calculated(valuation).result.lines[0]
    assert (line.capital_ratio, line.margins["straw_man"].setting) == approx((0.2613, 0.1 / 0.7 - 0.04), abs=1e-4)
    assert line.margins["fixed_factor"].fair_value == approx(0.95 * 18_680_856)


def test_two_runs_side_by_side(people, line, valuation, run, calculated, client_of):
    valuation.flat_rate = 0
    later = calculated(valuation)
    context = client_of("auditor").get(f"/runs/{later.pk}/compare/").context
    assert context["tables"][0].rows[1][3] == approx(18_680_856 - 16_988_432, abs=1)
    assert [(row[0], row[2].value) for row in context["inputs"].rows] == [("Yield curve", "0.00% flat")]
    assert "Choose another finished run" in client_of("auditor").get(f"/runs/{later.pk}/compare/?other=999").text


def test_every_view_stands_with_a_line_that_has_no_payments(people, portfolio, valuation, calculated, client_of):
    incurred = portfolio.lines.create(name="Marine", business_class="Motor")
    save_data(people["actuary"], incurred, published("taylor-ashe").changed(measure="incurred"), based_on=0)
    client, run = client_of("actuary"), calculated(valuation)
    for start in (f"/runs/{run.pk}/", f"/runs/{run.pk}/lines/2/"):
        views = client.get(start).context["views"]
        assert {client.get(address).status_code for _, address, _ in (*views.tabs, *views.more)} == {200}


@pytest.mark.browser
def test_the_benefit_is_read_and_the_straw_man_calibrated_to_a_percentile(worker, valuation, lines, run, page_of):
    page = page_of("actuary")
    page.goto(f"/runs/{run.pk}/allocation/")
    expect(page.locator("#benefit")).to_have_text("0")
    page.get_by_role("link", name="Set the correlation").click()
    page.get_by_role("button", name="Fill in the standard formula's").click()
    expect(page.get_by_label("Fire with <i>Fleet")).to_have_value("0.25")
    assert serious_faults(page) == []
    page.get_by_role("button", name="Save and calculate").click()
    expect(page.get_by_role("heading", name="Diversification by method")).to_be_visible()
    total = Run.objects.first().result.total
    benefit = total.margins["straw_man"].stand_alone - total.margins["straw_man"].margin
    expect(page.locator("#benefit")).to_have_text(f"{benefit:,.0f}")
    assert benefit > 100_000 and serious_faults(page) == []

    follow(page, "Equivalents")
    page.get_by_label("Calibrate to").select_option("percentile")
    page.get_by_role("button", name="Calibrate").click()
    expect(page.locator("#calibrate")).to_contain_text(
        f"What gives a margin of {total.margins['percentile'].margin:,.0f}"
    )
    assert serious_faults(page) == []
    page.get_by_text("Keep a calibration").click()
    page.get_by_label("Name").fill("Straw-man at 75%")
    page.get_by_role("button", name="Keep it and calculate").click()
    expect(page.get_by_role("row", name="Straw-man at 75%").first).to_contain_text("75.0%")
    expect(page.locator("[data-chart] .trace")).to_have_count(2)
    for view in ("Sensitivities", "Another run"):
        follow(page, view)
        assert serious_faults(page) == [], view
