"""Someone at the browser, who finds controls by their visible names and works them with the keyboard alone."""

import re
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests import keyboard
from tests.accounts.passwords import PASSWORD
from tests.browser import serious_faults


class User:
    """`clicks` counts what a mouse would need. Axe looks at the states that site/test_every_page.py does not reach."""

    def __init__(self, page):
        self.page, self.inspected, self.clicks = page, set(), 0

    def inspect(self):
        self.page.wait_for_load_state()
        kind = re.sub(r"\d+", "", urlsplit(self.page.url).path)
        if kind not in self.inspected and re.search("^/$|sign-in|set-up|imports|submi|source|next", kind):
            self.inspected.add(kind)
            assert serious_faults(self.page) == [], self.page.url

    def go(self, role, name):
        control = self.page.get_by_role(role, name=name, exact=True).first
        expect(control).to_be_visible()
        self.inspect()
        self.clicks += 1
        with self.page.expect_navigation():
            keyboard.press(control)

    def follow(self, *names):
        for name in names:
            self.go("link", name)

    def press(self, name):
        self.go("button", name)

    def fill(self, typed):
        self.clicks += len(typed)
        for label, text in typed.items():
            keyboard.fill(self.page.get_by_label(label, exact=True), text)

    def choose(self, label, option):
        self.clicks += 2
        keyboard.choose(self.page.get_by_label(label, exact=True), option)

    def tick(self, label):
        self.clicks += 1
        keyboard.tick(self.page.get_by_label(label).first)

    def upload(self, name, text):
        self.inspect()
        self.clicks += 2
        with self.page.expect_file_chooser() as chooser:
            keyboard.press(self.page.get_by_label("Choose a file"), "Space")
        with self.page.expect_navigation():
            chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": text.encode()})

    def sees(self, text):
        expect(self.page.get_by_role("main")).to_contain_text(text)

    def download(self, name):
        with self.page.expect_download(timeout=90_000) as download:
            keyboard.press(self.page.get_by_role("link", name=name, exact=True))
        return download.value.path()

    def row(self, table, label):
        """Its figures."""
        row = self.page.get_by_role("group", name=table, exact=True).get_by_role("row", name=label)
        expect(row).to_be_visible()
        texts = (text.replace(",", "").replace("−", "-") for text in row.get_by_role("cell").all_inner_texts())
        return [float(text) for text in texts if re.fullmatch(r"-?[\d.]+", text)]

    def become(self, name):
        keyboard.press(self.page.get_by_role("banner").locator("summary").last)
        self.press("Sign out")
        self.fill({"Username": name, "Password": PASSWORD})
        self.press("Sign in")
