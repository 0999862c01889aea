from datetime import date

import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.browser


def test_the_switch_adds_no_noise_and_loses_nothing(grid_of, small):
    grid = grid_of(small.changed(amounts=((None, 0.1, 0.3), (0.1, 0.3, None), (0, None, None))))
    grid.click("Incremental")
    assert grid.rows() == [["", "?", "0.2"], ["0.1", "0.2", ""], ["0.0", "", ""]]
    grid.type("5")
    expect(grid.message).to_contain_text("Switch to cumulative to change that row")
    grid.press("ArrowDown")
    grid.type("0.4\n")
    assert grid.save().amounts == ((None, 0.1, 0.3), (0.4, 0.6, None), (0, None, None))


def test_figures_can_be_declared_incremental(grid_of, small):
    grid = grid_of(small)
    grid.click("These figures are really incremental")
    assert grid.save() == small.changed(basis="incremental")


def test_a_diagonal_is_added_and_removed(grid_of, small):
    grid = grid_of(small)
    grid.click("Add a diagonal")
    grid.type("1800\n")
    longer = grid.save()
    assert (longer.origins[-1], longer.ages[-1], longer.as_at) == ("2024", 48, date(2024, 12, 31))
    assert longer.amounts[0] == (1000, 1500, 1750, 1800)
    grid.click("Remove the last")
    assert grid.save() == small


def test_quarterly_ages_gain_an_origin_once_a_year(grid_of, small):
    amounts = [[1] * 12, [1] * 8 + [None] * 4, [1] * 4 + [None] * 8]
    grid = grid_of(small.changed(ages=range(3, 37, 3), amounts=amounts))
    for _ in range(2):
        grid.click("Add a diagonal")
    assert (grid.texts("tbody th")[-2:], grid.texts("thead th")[-1]) == (["2023", "2024"], "42")
    expect(grid.diagonal).to_contain_text("30 June 2024")


def test_more_origins_than_ages_gain_no_age(grid_of, small):
    grid = grid_of(small.changed(ages=(12, 24), amounts=[row[:2] for row in small.amounts]))
    grid.click("Add a diagonal")
    assert (grid.texts("tbody th")[-1], grid.texts("thead th")[-1]) == ("2024", "24")


def test_the_shape_changes_around_what_is_typed(grid_of, small):
    grid = grid_of(small)
    grid.page.get_by_text("Origins and ages").click()
    grid.page.get_by_label("Number of origins").fill("2")
    grid.click("Apply")
    expect(grid.page.locator(".errorlist")).to_contain_text("Origin 2023 has a figure at age 12")
    grid.page.get_by_label("Number of origins").fill("3")
    grid.page.get_by_label("Each origin is a").select_option("quarter")
    grid.click("Apply")
    triangle = grid.save()
    assert (triangle.origins, triangle.ages) == (("2021 Q1", "2021 Q2", "2021 Q3"), (3, 6, 9))
    assert (triangle.amounts, triangle.as_at) == (small.amounts, date(2021, 9, 30))


def test_a_small_triangle_typed_from_nothing_is_trimmed(grid_of):
    grid = grid_of()
    grid.type("10\t15\n12")
    grid.press("ControlOrMeta+s")
    grid.click("End the triangle at")
    assert grid.stored().amounts == ((10, 15), (12, None))
