import pytest
from playwright.sync_api import expect

from portfolios.imports import services
from tests.browser import serious_faults
from tests.imports.conftest import FALLING, long_table, workbook_of

pytestmark = pytest.mark.browser


def test_a_workbook_is_read_on_a_worker_questioned_and_valued(worker, line, page_of, monkeypatch):
    monkeypatch.setattr(services, "LARGE", 0)
    page = page_of("actuary")
    page.goto(f"/lines/{line.pk}/")
    page.get_by_role("link", name="Import", exact=True).click()
    assert serious_faults(page) == []
    content = workbook_of(Notes=[["Prepared for the year-end"]], Claims=[["Claims paid"], [], *FALLING])
    page.get_by_label("Choose a file").set_input_files({"name": "Q4.xlsx", "mimeType": "text/plain", "buffer": content})
    page.get_by_role("radio", name="Incremental").check()
    page.get_by_role("button", name="Answer").click()
    expect(page.locator(".targets")).to_contain_text("4,650")
    expect(page.locator("table.source .amount").first).to_have_text("1000")
    assert serious_faults(page) == []
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#grid-diagonal")).to_contain_text("4,650")
    page.get_by_role("button", name="Calculate").click()
    # 1,700 × (1,750 ÷ 1,500 − 1) + 1,200 × (3,200 ÷ 2,100 × 1,750 ÷ 1,500 − 1)
    expect(page.get_by_role("row", name=line.name)).to_contain_text("1,216.7")


def test_some_lines_are_chosen_and_cut_off_with_nothing_typed_twice(line, page_of):
    page = page_of("actuary")
    page.goto(f"/portfolios/{line.portfolio_id}/import/")
    page.locator("textarea").fill(long_table("Motor", "Marine", "EL"))
    page.get_by_role("button", name="Read").click()
    page.locator("[name=t1-name]").fill("Fleet")
    page.locator("[name=t2-line]").select_option(label="Leave out")
    page.locator("[name=t3-line]").select_option(label=line.name)
    page.get_by_label("Cut off at").fill("2022-12-31")
    expect(page.get_by_role("button", name="Apply your change first")).to_be_disabled()
    page.get_by_role("button", name="Read again").click()
    expect(page.get_by_text("Totals to date at 31 December 2022")).to_be_visible()
    page.get_by_label("Note").fill("Year-end")
    page.get_by_role("button", name="EL", exact=True).click()
    expect(page.locator("#shown")).to_have_text("EL")
    assert serious_faults(page) == []
    page.get_by_label("Note").press("Enter")
    expect(page.get_by_text("Saved Fleet")).to_be_visible()
    saved = {each.name: [version.note for version in each.versions.all()] for each in line.portfolio.lines.all()}
    assert saved == {"Fleet": ["Year-end"] * 2, line.name: ["Year-end"] * 2}
