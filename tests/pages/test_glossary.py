import pytest
from django.urls import reverse
from playwright.sync_api import expect


def test_a_page_explains_the_terms_that_it_uses_and_no_others(client_of, run):
    page = client_of("auditor").get(reverse("runs:reserve", args=[run.pk])).content.decode()
    assert page.count("What the terms on this page mean") == 1
    assert "<dt>CDF</dt><dd>The cumulative development factor" in page
    assert "<dt>IBNR</dt>" not in page


@pytest.mark.browser
def test_on_a_phone_a_term_is_tapped_and_a_wide_table_says_that_it_is_cut(page_of, run):
    page = page_of("auditor")
    page.goto(reverse("runs:reserve", args=[run.pk]))
    table = page.get_by_role("group", name="Reserve by origin")
    expect(table).to_have_class("scroll")

    page.set_viewport_size({"width": 390, "height": 800})
    expect(table).to_have_class("scroll wide cut")
    table.get_by_text("Discounted").scroll_into_view_if_needed()
    expect(table).to_have_class("scroll wide")
    expect(table.get_by_role("columnheader", name="Origin")).to_be_in_viewport()
    table.get_by_text("Ultimate", exact=True).click()
    expect(page.locator(":popover-open")).to_contain_text("expected to cost in all")
    expect(page.locator(":popover-open")).to_be_in_viewport(ratio=1)
