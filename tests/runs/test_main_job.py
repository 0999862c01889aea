import pytest
from playwright.sync_api import expect

from portfolios.runs.services import freeze_run
from portfolios.runs.work.sweeping import resume_unfinished
from tests.browser import follow, paste, serious_faults
from tests.examples import published_text

pytestmark = pytest.mark.browser


def test_from_sign_in_through_a_paste_to_drawn_charts(worker, people, page):
    people["actuary"].set_password("a long test phrase")
    people["actuary"].save()
    page.goto("/")
    page.get_by_label("Username").fill("actuary")
    page.get_by_label("Password").fill("a long test phrase")
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="New portfolio").click()
    page.locator("[name=name]").fill("<b>Motor</b>")
    page.get_by_role("button", name="Create").click()
    expect(page.locator("#grid-selection")).not_to_be_empty()
    paste(page, published_text("taylor-ashe").replace(",", "\t"))
    expect(page.locator(".grid-window")).to_contain_text("3,901,463")
    page.get_by_role("button", name="Calculate").click()

    expect(page.get_by_role("row", name="All claims").first).to_contain_text("18,681")
    follow(page, "Margins")
    expect(page.locator(".tile").first).to_contain_text("18,680,856")
    expect(page.locator(".tile h3")).to_contain_text(["Straw-man margin", "CEA margin", "SST margin"])
    expect(page.locator("[data-chart]:has(.trace)")).to_have_count(4)
    expect(page.locator(".masthead .place")).to_have_text("<b>Motor</b>")
    assert serious_faults(page) == []
    for view in ("Workings", "Factors", "Inputs", "Change the basis", "Valuations", "Portfolios"):
        follow(page, view)
        assert serious_faults(page) == [], view


def test_the_progress_turns_into_the_result_without_a_reload(worker, people, valuation, page_of):
    page = page_of("auditor")
    page.goto(f"/runs/{freeze_run(people['actuary'], valuation).pk}/")
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    page.evaluate("window.sameDocument = true")
    resume_unfinished()
    expect(page.locator("[data-chart]:has(.trace)")).to_have_count(4)
    expect(page.get_by_role("navigation", name="Valuation")).to_contain_text("Margins")
    assert page.evaluate("window.sameDocument")


def test_a_table_copies_as_a_spreadsheet_reads_it(transactional_db, run, page_of):
    page = page_of("reviewer")
    page.goto(f"/runs/{run.pk}/reserve/")
    page.get_by_role("button", name="Copy Reserve by origin").click()
    copied = page.evaluate("navigator.clipboard.readText()").splitlines()
    assert copied[-1] == "Total\t\t\t34,358,090\t53,038,946\t18,680,856\t16,988,432"
