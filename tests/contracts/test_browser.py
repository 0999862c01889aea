import pytest
from playwright.sync_api import expect

from tests.browser import paste, serious_faults

pytestmark = pytest.mark.browser


def test_an_example_is_changed_and_calculated(worker, portfolio, page_of):
    page = page_of("actuary")
    page.goto(f"/portfolios/{portfolio.pk}/lines/")
    page.get_by_role("link", name="value a life or annuity contract").click()
    page.get_by_role("link", name="Direct method", exact=True).click()
    page.get_by_label("Contract name").fill("Two payments")
    page.get_by_label("Cash flows", exact=True).clear()
    paste(page, "107\n114.49\n")
    page.get_by_label("Capital ratio").fill("0")
    page.get_by_label("Capital ratio").press("Enter")

    expect(page.locator("[data-field=terms-expenses] .errorlist")).to_contain_text("must be 2")
    assert serious_faults(page) == []
    page.get_by_label("Expenses", exact=True).clear()
    page.get_by_role("button", name="Calculate").first.click()

    # With no capital, each payment is 100 at the example's 7%.
    expect(page.locator(".tile .headline").first).to_have_text("200.00")
    expect(page.locator("[data-chart] .trace").first).to_be_attached()
    assert serious_faults(page) == []
