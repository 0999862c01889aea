from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser import paste, serious_faults

pytestmark = pytest.mark.browser


def test_typing_replaces_f2_amends_and_escape_cancels(grid_of, small):
    grid = grid_of(small)
    grid.type("900\t")
    grid.press("F2", "ArrowLeft", "Backspace", "9", "Enter")
    expect(grid.selection).to_have_text("Origin 2022, age 12: 1,100")
    grid.press("7", "Escape", "5", "ArrowDown")
    grid.page.mouse.dblclick(*grid.point_at(2, 0))
    grid.type("1\n")
    assert grid.rows() == [["900", "1,590", "1,750"], ["5", "1,700", ""], ["12,001", "", ""]]
    expect(grid.diagonal).to_have_text("Latest diagonal, 31 December 2023: 15,451 paid to date")


def test_moving_and_leaving_by_keyboard(grid_of, small):
    grid = grid_of(small)
    for key, place in [
        ("Control+ArrowDown", "2023, age 12"),
        ("ArrowUp", "2022, age 12"),
        ("End", "2022, age 24"),
        ("Control+End", "2023, age 36: future"),
        ("Control+ArrowUp", "2021, age 36"),
        ("Tab", "2022, age 12"),
        ("Shift+Tab", "2021, age 36"),
        ("Home", "2021, age 12"),
    ]:
        grid.press(key)
        expect(grid.selection).to_contain_text(place)
    grid.press("Escape", "Tab")
    expect(grid.page.locator("#grid-cell")).not_to_be_focused()


def test_select_cut_paste_delete_and_undo(grid_of, small):
    grid = grid_of(small)
    before = grid.rows()
    grid.press("Shift+ArrowRight", "Shift+ArrowDown")
    expect(grid.selection).to_have_text("Sum of 4 amounts: 5,300")
    grid.press("ControlOrMeta+x")
    assert grid.clipboard() == "1000\t1500\n1100\t1700"
    assert grid.rows()[0] == ["", "", "1,750"]
    grid.press("ControlOrMeta+v")
    assert grid.rows() == before
    grid.press("ControlOrMeta+a", "Delete")
    assert grid.rows() == [[""] * 3] * 3
    grid.press(*["ControlOrMeta+z"] * 3)
    assert grid.rows() == before
    expect(grid.page.locator("#grid-saved")).to_have_text("Saved as version 1")
    grid.press("ControlOrMeta+y")
    assert grid.rows()[1] == ["", "", ""]


def test_a_reviewer_selects_and_copies_but_changes_nothing(grid_of, small):
    grid = grid_of(small.changed(amounts=((1, 1234.56789, 2000), *small.amounts[1:])), "reviewer")
    before, mouse = grid.rows(), grid.page.mouse
    mouse.move(*grid.point_at(0, 1))
    mouse.down()
    mouse.move(*grid.point_at(1, 2))
    mouse.up()
    grid.press("ControlOrMeta+c")
    assert grid.clipboard() == "1234.56789\t2000\n1700\t"
    grid.press("5", "Enter", "Delete")
    paste(grid.page, "7")
    assert grid.rows() == before
    assert before[0][1] == "1,234.57"
    assert serious_faults(grid.page) == []


def test_a_bad_cell_is_marked_and_stops_a_save(grid_of, small):
    grid = grid_of(small)
    grid.type("<b>1\n")
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_have_text("Not saved. Origin 2021, age 12 is not a number.")
    assert grid.texts(".bad") == ["<b>1"]
    assert serious_faults(grid.page) == []
    grid.type("(1,000.5)")
    assert grid.save().amounts[0] == (-1000.5, 1500, 1750)


def test_a_large_grid_draws_what_is_in_view(grid_of, small):
    starts = [date(2010 + month // 12, month % 12 + 1, 1) for month in range(120)]
    amounts = [[1000 * row + age if row + age < 120 else None for age in range(120)] for row in range(120)]
    shape = {"origins": [f"{start:%Y-%m}" for start in starts], "starts": starts, "ages": range(1, 121)}
    grid = grid_of(small.changed(**shape, grain="month", amounts=amounts, as_at=date(2019, 12, 31)))
    grid.press("Control+ArrowDown")
    assert grid.texts("td.selected") == ["119,000"]
    grid.press("Control+Home", "End")
    assert grid.texts("td.selected") == ["119"]
    assert len(grid.texts("td")) < 1000
    expect(grid.page.get_by_role("rowheader", name="2010-01")).to_be_in_viewport()
    assert grid.page.locator("td.selected").bounding_box() == grid.page.locator("#grid-cell").bounding_box()
