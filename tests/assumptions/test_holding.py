"""A save that is held until the user has seen how the figures were read."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from portfolios.assumptions.models import AssumptionVersion
from tests.browser import serious_faults

NEW_CURVE = reverse("assumptions:new", kwargs={"kind": "curve"})


@pytest.fixture
def save(client_of):
    typed = {"name": "Gilts", "shape": "spot", "based_on": 0}
    return lambda points: client_of("actuary").post(NEW_CURVE, typed | {"points": points}, follow=True)


@pytest.mark.parametrize("points", ["1 5.5%\n2 5.9%\n5 6.2%\n10 6.4%", "0.5\t4.1\n1\t4.2\n30\t4.5"])
def test_what_is_next_to_certain_is_saved_at_once_and_said(save, points):
    page = save(points)
    assert "Saved as version 1" in page.text and "The terms were read as years" in page.text


@pytest.mark.parametrize(
    "points",
    [
        "1 4%\n3 4.1%\n6 4.2%",
        "\n".join(f"{term} 4%" for term in range(1, 61)),
        "1Y\t0.4\n5Y\t0.6",
        "1Y\t0.04\n5Y\t0.05",
    ],
)
def test_what_may_be_otherwise_is_held(save, points):
    assert "Save the figures as read" in save(points).text
    assert not AssumptionVersion.objects.filter(assumption__name="Gilts").exists()


def test_a_question_says_that_nothing_is_saved(save):
    assert "Nothing is saved yet" in save("12 4%\n24 4.1%\n36 4.2%").text


@pytest.mark.browser
def test_a_held_save_lands_on_the_button_that_completes_it(page_of):
    page = page_of("actuary")
    page.set_viewport_size({"width": 390, "height": 700})
    page.goto(NEW_CURVE)
    page.get_by_label("Name").fill("Gilts")
    page.get_by_label("Terms and rates").fill("1 4%\n3 5%")
    page.get_by_role("button", name="Save").click()
    button = page.locator(".notice.warning", has_text="read as years").get_by_role("button")
    expect(button).to_be_focused()
    expect(button).to_be_in_viewport()
    assert serious_faults(page) == []
    page.keyboard.press("Enter")
    expect(page.get_by_text("Saved as version 1")).to_be_visible()


@pytest.mark.browser
def test_held_cash_flows_go_on_to_the_calculation_that_was_asked_for(worker, line, page_of):
    line.source = "cash_flows"
    line.save()
    page = page_of("actuary")
    page.goto(reverse("books:line", args=[line.pk]))
    page.get_by_label("Or upload a file").set_input_files({"name": "a.csv", "mimeType": "", "buffer": b"500\n800\n"})
    expect(page.get_by_text("Nothing is saved yet")).to_be_visible()
    page.get_by_label("Use another file").evaluate("input => delete input.dataset.previews")
    page.get_by_label("Use another file").set_input_files({"name": "b.csv", "mimeType": "", "buffer": b"900\n50\n"})
    page.get_by_role("button", name="Calculate").click()
    expect(page.get_by_role("button", name="Save the figures as read, and calculate")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("row", name=line.name).first).to_contain_text("950")
