import pytest
from playwright.sync_api import expect

from portfolios.imports import services
from tests.browser import serious_faults
from tests.imports.conftest import FALLING, workbook_of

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
    expect(page.locator(".tile").first).to_contain_text("1,216.7")
