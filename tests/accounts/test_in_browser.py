import pytest
from playwright.sync_api import expect

from portfolios.accounts import setup_link
from tests.accounts.passwords import ANOTHER, PASSWORD
from tests.browser import follow, serious_faults

pytestmark = pytest.mark.browser


def send(page, **fields):
    assert serious_faults(page) == []
    for name, text in fields.items():
        page.fill(f"[name={name}]", text)
    with page.expect_navigation():
        page.keyboard.press("Enter")


def test_from_the_set_up_link_to_a_colleague_signing_in(page):
    page.goto(setup_link.new_path())
    send(page, username="chief", password1=PASSWORD, password2=PASSWORD)
    page.get_by_role("link", name="New user").click()
    send(page, username="motor", password1=ANOTHER, password2=ANOTHER)
    expect(page.get_by_role("row", name="motor")).to_contain_text("Never")
    assert serious_faults(page) == []
    follow(page, "Sign out")
    send(page, username="motor", password=ANOTHER)
    expect(page.get_by_role("group", name="Account")).to_contain_text("motor")
    expect(page.get_by_role("link", name="Users")).to_have_count(0)
