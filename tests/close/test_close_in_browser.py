import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser import serious_faults
from tests.keyboard import choose, fill, press

pytestmark = pytest.mark.browser


def test_by_keyboard_the_close_is_calculated_and_a_scenario_is_booked(page_of, year_end, worker):
    page = page_of("actuary")
    page.goto("/")
    press(page.get_by_role("link", name="UK commercial"))
    step = page.get_by_role("region", name="Next step")
    press(step.get_by_role("button", name="Calculate"))
    expect(step.get_by_role("link", name="Submit for review")).to_be_visible()
    expect(page.get_by_text("Amounts in EUR thousands")).to_be_visible()
    expect(page.get_by_role("link", name="Analysis of change")).to_be_visible()
    assert serious_faults(page) == []

    press(page.get_by_role("link", name="Scenarios"))
    press(page.get_by_role("link", name="New scenario"))
    fill(page.get_by_label("Name"), "<b>Prudent</b>")
    fill(page.get_by_label("Unpaid claims"), "10")
    press(page.get_by_role("button", name="Save and calculate"))
    choose(page.get_by_label("Which to book"), "<b>Prudent</b>")
    press(page.get_by_role("button", name="Book it and calculate"))
    expect(page.get_by_role("link", name="<b>Prudent</b> (booked)")).to_be_visible()

    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(reverse("close:valuation", args=[year_end.pk]))
    expect(page.get_by_text("Books the scenario “<b>Prudent</b>”")).to_be_visible()
    expect(page.locator(".headline").first).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
