import pytest
from playwright.sync_api import expect

from portfolios.books.versions import save_data

pytestmark = pytest.mark.browser


def test_leaving_unsaved_work_asks_first(grid_of, small):
    grid = grid_of(small)
    asked = []
    grid.page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    grid.type("5\n")
    grid.page.get_by_role("link", name="Members").click()
    assert (asked, grid.rows()[0][0]) == (["beforeunload"], "5")
    grid.save()
    grid.page.reload()
    assert asked == ["beforeunload"]


def test_a_colleagues_newer_version_is_caught(grid_of, people, line, small):
    grid = grid_of(small)
    save_data(people["actuary"], line, small, based_on=1)
    grid.type("5\n")
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_contain_text("saved version 2")
    expect(grid.page.get_by_role("link", name="See theirs")).to_be_visible()
    grid.click("Save mine anyway")
    assert (grid.stored().amounts[0][0], line.versions.count()) == (5, 3)
    assert "409" in grid.page.faults.pop()


def test_a_failed_request_keeps_the_typing(grid_of, small):
    grid = grid_of(small)
    grid.type("5\n")
    grid.page.context.set_offline(True)
    grid.click("Calculate")
    expect(grid.message).to_contain_text("cannot be reached")
    assert "DISCONNECTED" in grid.page.faults.pop()
    grid.page.context.set_offline(False)
    grid.page.context.clear_cookies(name="sessionid")
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_contain_text("signed out")
    assert grid.rows()[0][0] == "5"


def test_calculate_saves_first(grid_of, line, small):
    grid = grid_of(small)
    grid.page.route("**/calculate/", lambda route: route.fulfill(body=f"Versions: {line.versions.count()}"))
    grid.type("5")
    grid.click("Calculate")
    expect(grid.page.locator("body")).to_have_text("Versions: 2")


def test_a_note_alone_is_saved_and_a_save_of_nothing_says_so(grid_of, people, line, small):
    save_data(people["actuary"], line, small, based_on=0, warnings=["A total is wrong."])
    grid = grid_of()
    grid.click("Save")
    expect(grid.message).to_have_text("Nothing has changed since version 1.")
    grid.page.get_by_label("Note for this version").fill("Agreed to the ledger")
    assert grid.save() == small
    saved = line.latest("paid")
    assert (saved.number, saved.note, saved.warnings) == (2, "Agreed to the ledger", ["A total is wrong."])
