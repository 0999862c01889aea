import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import paste, serious_faults

pytestmark = pytest.mark.browser


def test_a_pasted_pattern_is_used_by_a_new_portfolio(page_of):
    page = page_of("actuary")
    page.goto(reverse("assumptions:index"))
    page.get_by_role("link", name="New payment pattern").click()
    page.get_by_label("Name").fill("<b>Motor</b>")
    page.get_by_label("Development:").check()
    page.get_by_label("Shares paid").focus()
    paste(page, "50%\n30%\n20%\n")
    assert serious_faults(page) == []
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".bars .point")).to_have_count(3)

    page.goto(reverse("books:new_portfolio"))
    page.get_by_label("Portfolio name").fill("Personal")
    page.get_by_label("An amount with a payment pattern").check()
    page.get_by_role("button", name="Create").click()
    page.get_by_label("Payment pattern").select_option(label="<b>Motor</b>, version 1")
    expect(page.get_by_label("Unpaid amount", exact=True)).to_be_hidden()
    page.get_by_label("Unpaid amounts by age").fill("12 500\n24 70")
    page.get_by_label("Note on this version").press("Enter")
    expect(page.get_by_text("570.00 over 2 years")).to_be_visible()
    expect(page.locator(".bars .point")).to_have_count(2)
    assert serious_faults(page) == []


def test_typing_is_guarded_and_calculate_saves_it(page_of, line):
    line.source = "cash_flows"
    line.save()
    page = page_of("actuary")
    page.goto(reverse("books:line", args=[line.pk]))
    page.get_by_label("Expected payments").click()
    paste(page, "500\n300")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("link", name="Members").click()
    with page.expect_request("**" + reverse("runs:calculate_portfolio", args=[line.portfolio_id])) as request:
        page.get_by_role("button", name="Calculate").click()
    assert request.value.method == "POST"
    assert line.versions.get().typed_payments().amounts == (500, 300)
    page.wait_for_load_state()
