import pytest
from playwright.sync_api import expect

from fairvalue_site.command.main import main
from tests.browser import serious_faults

pytestmark = pytest.mark.browser


def test_submit_return_submit_again_approve_download_and_verify(transactional_db, run, line, page_of, capsys):
    page = page_of("actuary")
    page.goto(f"/runs/{run.pk}/")
    page.get_by_role("link", name="Submit for review").click()
    page.get_by_label("Rationale", exact=True).fill("Policy is the straw-man.")
    page.get_by_label(line.name, exact=True).fill("34,000,000")
    page.keyboard.press("Tab")
    page.get_by_label("Explanation for").fill("The ledger is net of salvage.")
    assert serious_faults(page) == []
    page.get_by_role("button", name="Submit for review").click()
    expect(page.locator("#state")).to_have_text("Waiting")

    page_of("reviewer").goto("/")
    page.get_by_role("group", name="Waiting for you").get_by_role("link", name="UK commercial").click()
    page.get_by_role("button", name="Return").click()
    expect(page.locator("#decision")).to_contain_text("Say why")
    page.get_by_label("Rationale").fill("Use the CEA method.")
    page.get_by_role("button", name="Return").click()

    page_of("actuary").goto("/")
    page.get_by_role("link", name="reviewer returned the margin").click()
    page.get_by_role("link", name="Go to the valuation").click()
    page.get_by_role("link", name="Submit for review").click()
    expect(page.get_by_label("Rationale", exact=True)).to_have_value("Policy is the straw-man.")
    page.get_by_label("Method to book").select_option("cea")
    expect(page.locator("#booked")).to_have_text("465,714")
    page.get_by_text("Type an opening position").click()
    for label, typed in (("Opening date", "2009-12-31"), ("Discounted best estimate", "15e6"), ("Margin", "400000")):
        page.get_by_label(label, exact=True).fill(typed)
    page.get_by_role("button", name="Submit for review").click()
    page.get_by_role("link", name="Analysis of change", exact=True).click()
    expect(page.locator("[data-chart]:has(.trace)")).to_have_count(2)
    page.get_by_role("link", name="Submission", exact=True).click()

    page_of("reviewer").reload()
    assert serious_faults(page) == []
    page.get_by_role("button", name="Approve").click()
    expect(page.locator("#state")).to_have_text("Signed")
    signed_hash = page.locator("#hash").inner_text()

    page_of("auditor").goto("/")
    assert serious_faults(page) == []
    with page.expect_download() as pack:
        page.get_by_role("link", name="ZIP").click()
    assert main(["verify", str(pack.value.path())]) == 0
    assert signed_hash in capsys.readouterr().out
