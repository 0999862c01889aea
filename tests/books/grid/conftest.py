import re
from datetime import date

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from portfolios.books.versions import save_data
from tests.browser import paste
from valuation.reserving.triangle import Triangle


@pytest.fixture
def small():
    return Triangle(
        origins=("2021", "2022", "2023"),
        starts=(date(2021, 1, 1), date(2022, 1, 1), date(2023, 1, 1)),
        ages=(12, 24, 36),
        amounts=((1000, 1500, 1750), (1100, 1700, None), (1200, None, None)),
        as_at=date(2023, 12, 31),
    )


@pytest.fixture
def saved(people, line, small):
    return save_data(people["actuary"], line, small, based_on=0)


class Grid:
    """The grid as a user meets it."""

    def __init__(self, page, line):
        self.page, self.line = page, line
        self.message = page.locator("#grid-message")
        self.selection = page.locator("#grid-selection")
        self.diagonal = page.locator("#grid-diagonal")
        page.goto(reverse("books:triangle", args=[line.pk]))
        expect(self.selection).not_to_be_empty()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text):
        for character in text:
            self.press({"\t": "Tab", "\n": "Enter"}.get(character, character))

    def click(self, name):
        self.page.get_by_role("button", name=re.compile(f"^{name}")).click()

    def paste(self, text):
        with self.page.expect_response("**/paste/?*") as reply:
            paste(self.page, text)
        reply.value.finished()
        self.page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def point_at(self, row, column):
        box = self.page.locator(".grid-window tbody tr").nth(row).locator("td").nth(column).bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def texts(self, selector):
        return self.page.locator(f".grid-window {selector}").all_text_contents()

    def rows(self):
        script = "rows => rows.map(row => [...row.cells].slice(1).map(cell => cell.textContent))"
        return self.page.locator(".grid-window tbody tr").evaluate_all(script)

    def clipboard(self):
        return self.page.evaluate("navigator.clipboard.readText()")

    def save(self):
        self.press("ControlOrMeta+s")
        return self.stored()

    def stored(self):
        expect(self.page.locator("#grid-saved")).to_contain_text("Saved as version")
        return self.line.latest("paid").triangle()


@pytest.fixture
def grid_of(page_of, people, line):
    def opened(triangle=None, name="actuary"):
        if triangle:
            save_data(people["actuary"], line, triangle, based_on=0)
        return Grid(page_of(name), line)

    return opened
