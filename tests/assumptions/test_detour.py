"""Adding an assumption from the form that needs it."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from portfolios.assumptions.models import AssumptionVersion

NEW_CURVE = reverse("assumptions:new", kwargs={"kind": "curve"})
PASTED = {"name": "Gilts", "shape": "spot", "points": "1Y 4%\n5Y 5%", "based_on": 0}


@pytest.mark.parametrize("elsewhere", ["https://example.invalid/", "//example.invalid/", "javascript:alert(1)", "home"])
def test_the_way_back_is_only_to_a_page_of_ours(client_of, elsewhere):
    saved = client_of("actuary").post(NEW_CURVE, PASTED, query_params={"next": elsewhere})
    assert saved.url == reverse("assumptions:version", args=[AssumptionVersion.objects.latest("pk").pk])


def test_a_pasted_curve_is_held_only_if_something_was_inferred(client_of):
    held = client_of("actuary").post(NEW_CURVE, PASTED | {"points": "1\t4\n5\t5"})
    assert b"Nothing is saved yet" in held.content
    assert client_of("actuary").post(NEW_CURVE, PASTED).status_code == 302


@pytest.mark.browser
def test_the_basis_keeps_what_was_typed_and_takes_the_new_curve(page_of, valuation):
    page = page_of("actuary")
    page.goto(reverse("runs:basis", args=[valuation.pk]))
    page.get_by_label("Payments fall").select_option("end")
    page.get_by_text("The bootstrap", exact=True).click()
    page.get_by_label("Seed").fill("77")
    page.get_by_role("link", name="Add a reference company").click()
    page.get_by_role("link", name="Cancel").click()
    expect(page.get_by_label("Seed")).to_have_value("77")

    page.get_by_role("link", name="Add a yield curve").click()
    page.get_by_label("Name").fill("Gilts")
    page.get_by_label("Terms and rates").fill("1\t4\n5\t5")
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_text("Nothing is saved yet")).to_be_visible()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_label("Yield curve")).to_be_focused()
    expect(page.get_by_label("Risk-free rate")).to_be_hidden()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("The basis is saved")).to_be_visible()
    valuation.refresh_from_db()
    assert (str(valuation.curve), valuation.timing, valuation.seed) == ("Gilts, version 1", "end", 77)
