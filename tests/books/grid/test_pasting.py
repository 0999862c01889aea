from datetime import date

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser

HEADED = "Year\t12\t24\t36\n2021\t1000\t1500\t1750\n2022\t1100\t1700\n2023\t1200\n"


def test_a_headed_table_replaces_the_empty_grid_without_a_click(grid_of, small):
    grid = grid_of()
    grid.paste(HEADED)
    expect(grid.message).to_contain_text("Read 3 origins by 3 ages")
    assert grid.save() == small


def test_text_in_a_headed_table_is_marked_where_it_stands(grid_of):
    grid = grid_of()
    grid.paste(HEADED.replace("1500", "tbc"))
    assert grid.rows()[0] == ["1,000", "tbc", "1,750"]
    assert grid.texts(".bad") == ["tbc"]


def test_the_readers_question_has_a_button_for_each_choice(grid_of):
    grid = grid_of()
    grid.paste(HEADED.replace("1500", "500").replace("1700", "600"))
    grid.message.get_by_role("button", name="incremental").click()
    expect(grid.diagonal).to_contain_text("6,150")


def test_an_incurred_table_is_not_saved_without_a_word(grid_of, line):
    grid = grid_of()
    grid.paste("Incurred claims\n" + HEADED)
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_contain_text("headed as incurred")
    assert not line.versions.exists()
    grid.click("These are paid amounts")
    grid.stored()
    assert "headed as incurred" in line.latest("paid").warnings[-1]


def test_a_bare_triangle_reshapes_an_empty_grid_and_is_questioned(grid_of):
    grid = grid_of()
    last = date.today().year - 1
    grid.paste("1000\t500\t250\n1100\t600\n1200")
    expect(grid.message).to_contain_text(f"origins {last - 2} to {last}")
    grid.click("They are incremental")
    triangle = grid.save()
    assert (triangle.latest().tolist(), triangle.as_at) == ([1750, 1700, 1200], date(last, 12, 31))


def test_bare_rows_that_shorten_by_four_are_quarterly(grid_of):
    grid = grid_of()
    grid.paste("\n".join("\t".join(str(500 + 7 * age) for age in range(length)) for length in (12, 8, 4)))
    assert grid.save().ages == tuple(range(3, 37, 3))


def test_a_block_grows_the_grid_and_future_amounts_are_kept_in_sight(grid_of, small):
    grid = grid_of(small)
    grid.press("End")
    grid.paste("1760\t1800\n1900")
    assert grid.texts(".bad") == ["1,800", "1,900"]
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_contain_text("Origin 2021, age 48 is in the future")
    grid.click("Move the latest diagonal to 31 December 2024")
    assert grid.save().amounts[:2] == ((1000, 1500, 1760, 1800), (1100, 1700, 1900, None))


def test_the_incurred_tab_keeps_its_own_triangle_and_questions_a_paid_heading(grid_of, small, line):
    grid = grid_of(small)
    grid.page.get_by_label("Basis and measure").select_option("incurred")
    expect(grid.page.locator("#grid-start")).to_be_visible()
    grid.paste("Paid claims\n" + HEADED)
    expect(grid.message).to_contain_text("headed as paid")
    grid.paste(HEADED.replace("1200", "1900"))
    assert grid.save() == small
    assert line.latest("incurred").triangle().latest().tolist() == [1750, 1700, 1900]


def test_premiums_survive_a_copy_and_a_paste_with_or_without_them(grid_of, small):
    with_premiums = small.changed(exposure=(2000, 2100, 2200))
    grid = grid_of(with_premiums)
    grid.click("Copy with headings")
    expect(grid.message).to_contain_text("Copied")
    copied = grid.clipboard()
    grid.paste(HEADED)
    expect(grid.message).to_contain_text("keeps the one that it had")
    assert grid.save() == with_premiums
    grid.paste(HEADED)
    grid.click("Drop the premiums")
    assert grid.save() == small
    grid.paste(copied)
    assert grid.save() == with_premiums


def test_increments_pasted_as_the_new_diagonal_are_asked_about(grid_of, small):
    grid = grid_of(small)
    grid.click("Add a diagonal")
    for row, amount in enumerate(("50", "260", "610", "1300")):
        grid.page.mouse.click(*grid.point_at(row, 3 - row))
        grid.type(f"{amount}\n")
    grid.press("ControlOrMeta+s")
    expect(grid.message).to_contain_text("from 4,650.0 to 920.0")
    grid.click("They are the period's increments")
    assert grid.stored().latest().tolist() == [1800, 1960, 1810, 1300]
