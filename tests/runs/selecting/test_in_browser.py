import pytest
from playwright.sync_api import expect

from fairvalue_site.demo import simulated
from portfolios.runs.models import Run
from tests.browser import serious_faults
from tests.insurer import MARCH, insurer

pytestmark = pytest.mark.browser


def test_selections_and_the_bootstrap_are_found_in_the_run(worker, valuation, line, page_of):
    page = page_of("actuary")
    page.goto(f"/lines/{line.pk}/")
    page.get_by_role("link", name="Selections").click()
    estimate = page.locator("#best-estimate")
    expect(estimate).to_have_text("18,680,856")
    page.get_by_role("radio", name="Simple", exact=True).check()
    expect(estimate).to_have_text("18,883,073")
    page.get_by_role("radio", name="Volume-weighted", exact=True).check()
    expect(estimate).to_have_text("18,680,856")

    page.get_by_label("Exclude the paid ratios of 2001").focus()
    for key in ("ArrowRight", "ArrowDown", "ArrowDown", "ArrowDown", "Space"):
        page.keyboard.press(key)
    # (11,614,543 − 1,418,858) ÷ (3,327,371 − 310,608)
    expect(page.locator("#paid-selected td").first).to_have_text("3.3797")
    page.get_by_label("Tail", exact=True).select_option("exponential")
    expect(page.locator("#paid-tail-chart .trace")).to_have_count(2)
    page.get_by_label("Method for 2010").select_option("paid_bornhuetter_ferguson")
    expect(page.locator("#outcome")).to_contain_text("needs its premium")
    page.get_by_label("Premium for 2010").fill("8,000,000")
    page.get_by_label("Expected loss ratio", exact=True).fill("70")
    expect(page.locator("#outcome")).to_contain_text("Preview, not saved")
    previewed = estimate.inner_text()
    assert serious_faults(page) == []
    page.get_by_role("button", name="Calculate").click()

    expect(page.locator(".tile").first).to_contain_text("Fair value")
    page.get_by_role("link", name="Uncertainty").click()
    expect(page.locator(".tile").first).to_contain_text(previewed)
    page.get_by_role("button", name="Run the bootstrap").click()
    expect(page.get_by_text("20,000 simulations from seed 1")).to_be_visible()
    expect(page.locator("[data-chart] .trace")).to_have_count(2)
    assert serious_faults(page) == []
    page.get_by_role("link", name="Reserve", exact=True).click()
    for words in ("2004 from 12 months", "An exponential curve", "Bornhuetter-Ferguson, paid; premium 8,000,000"):
        expect(page.locator(".facts").first).to_contain_text(words)
    expect(page.locator("td.unused")).to_have_text("4.5680")
    assert Run.objects.first().inputs.simulations == 20_000

    page.get_by_role("link", name="Change the adjustments").click()
    page.get_by_label("Claims handling expense").fill("5")
    expect(page.locator("#results")).to_contain_text("Claims handling expense")
    page.get_by_role("button", name="Save").click()
    page.get_by_role("link", name="Diagnostics").click()
    expect(page.locator("[data-chart]:has(.trace)")).to_have_count(6)
    assert serious_faults(page) == []


def test_the_earned_share_and_the_net_are_worked_on_inside_the_year(people, page_of):
    motor = simulated.LINES[0]
    line, page = insurer(people, lines=[motor]).lines.get(name=motor.name), page_of("actuary")
    page.goto(f"/lines/{line.pk}/adjustments/")
    expect(page.locator("#net-best-estimate")).to_have_text(f"{simulated.unpaid(motor.name, MARCH, net=True):,.0f}")
    older = page.get_by_label("Manual earned share of 2025")
    expect(older).to_be_hidden()
    page.get_by_label("The origins are").select_option("underwriting")
    expect(older).to_be_visible()
    page.get_by_label("The origins are").select_option("accident")
    page.get_by_label("Manual earned share of 2026").fill("50")
    more = 0.25 * simulated.LOSS_RATIO * motor.premium_of(2026)
    gross = f"{simulated.unpaid(motor.name, MARCH) + more:,.0f}"
    expect(page.locator("#best-estimate")).to_have_text(gross)
    page.get_by_role("button", name="Save").click()

    page.get_by_role("link", name="Selections").click()
    page.get_by_role("link", name="Net", exact=True).click()
    expect(page.locator("#best-estimate")).to_have_text(gross)
    page.get_by_label("The net claims are from").select_option("own_selections")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_label("Manual paid factor at 3–6 months")).to_be_visible()
    assert serious_faults(page) == []
