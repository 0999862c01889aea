"""Two year-ends on an empty installation, by each of its users in turn, with the keyboard alone.

Controls are found by their visible names. scripts/check-install also runs this against the installed wheel.
"""

import csv
import re
import subprocess
from importlib.resources import files
from io import StringIO
from urllib.parse import urlsplit
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from tests import keyboard
from tests.accounts.passwords import PASSWORD
from tests.browser import serious_faults, watched_page
from tests.reports.workbook.recalculation import Recalculated
from tests.site.serving import COMMAND, serving

pytestmark = pytest.mark.browser

LINES = ("Commercial auto", "Private passenger auto", "Workers' compensation")
CAPITAL_RATIOS = (0.15, 0.15, 0.25)  # GIRO (2006), for motor and for liability.
SCHEDULE_P = list(csv.DictReader(StringIO((files("fairvalue_site.demo") / "schedule-p.csv").read_text())))


def known_at(year):
    return [row for row in SCHEDULE_P if row["line"] in LINES and paid_by(row) <= year]


def paid_by(row):
    return int(row["accident_year"]) + int(row["development_lag"]) - 1


def file_at(year):
    return "\n".join(",".join(row) for row in [SCHEDULE_P[0], *(row.values() for row in known_at(year))]).encode()


def paid_to_date(year, lines=LINES, last_origin=1997):
    diagonal = (row for row in known_at(year) if paid_by(row) == year and row["line"] in lines)
    return sum(int(row["paid"]) for row in diagonal if int(row["accident_year"]) <= last_origin)


class User:
    """Whoever is at the browser. Axe looks at the pages whose states site/test_every_page.py does not reach."""

    def __init__(self, page):
        self.page, self.inspected = page, set()

    def inspect(self):
        self.page.wait_for_load_state()
        kind = re.sub(r"\d+", "", urlsplit(self.page.url).path)
        if kind not in self.inspected and re.search("^/$|sign-in|set-up|imports|submi|source", kind):
            self.inspected.add(kind)
            assert serious_faults(self.page) == [], self.page.url

    def go(self, role, *names):
        for name in names:
            control = self.page.get_by_role(role, name=name, exact=True).first
            expect(control).to_be_visible()
            self.inspect()
            with self.page.expect_navigation():
                keyboard.press(control)

    def follow(self, *names):
        self.go("link", *names)

    def press(self, *names):
        self.go("button", *names)

    def fill(self, typed):
        for label, text in typed.items():
            keyboard.fill(self.page.get_by_label(label, exact=True), text)

    def choose(self, label, option):
        keyboard.choose(self.page.get_by_label(label, exact=True), option)

    def tick(self, label):
        keyboard.tick(self.page.get_by_label(label).first)

    def sees(self, text):
        expect(self.page.get_by_role("main")).to_contain_text(text)

    def download(self, name):
        with self.page.expect_download(timeout=90_000) as download:
            keyboard.press(self.page.get_by_role("link", name=name, exact=True))
        return download.value.path()

    def row(self, table, label):
        row = self.page.get_by_role("group", name=table, exact=True).get_by_role("row", name=label)
        texts = row.get_by_role("cell").all_inner_texts()
        return [float(text.replace(",", "").replace("−", "-").removesuffix("%")) for text in texts]

    def become(self, name):
        self.press("Sign out")
        self.fill({"Username": name, "Password": PASSWORD})
        self.press("Sign in")


def set_up_the_team(user, greeting):
    user.page.goto(re.search(r"http://\S+/set-up/\S+", greeting)[0])
    user.fill({"Username": "chief", "Password": PASSWORD, "Password again": PASSWORD})
    user.press("Create and sign in")
    for name in ("actuary", "reviewer", "auditor"):
        user.follow("New user")
        user.fill({"Username": name, "Password": PASSWORD, "Password again": PASSWORD})
        if name == "actuary":
            user.tick("May create portfolios and change")
        user.press("Create user")


def upload(user, year):
    user.inspect()
    with user.page.expect_file_chooser() as chooser:
        keyboard.press(user.page.get_by_label("Choose a file"), "Space")
    with user.page.expect_navigation():
        chooser.value.set_files({"name": f"{year}.csv", "mimeType": "text/csv", "buffer": file_at(year)})


def add_curve(user, year, rates):
    user.follow("Add a yield curve")
    user.fill({"Name": f"Treasury {year}", "Terms and rates": rates})
    user.fill({"Date (optional)": f"{year}-12-31", "Currency (optional)": "USD"})
    user.press("Save")
    expect(user.page.get_by_label("Yield curve").locator(":checked")).to_have_text(f"Treasury {year}, version 1")


def bring_in_1996(user):
    user.follow("New portfolio")
    user.fill({"Portfolio name": "Insurer", "Currency": "USD"})
    user.choose("Amounts are in", "Thousands")
    user.press("Import several lines from a file instead")
    upload(user, 1996)
    user.press("Save")
    user.follow("Members")
    for name in ("reviewer", "auditor"):
        user.choose("Person", name)
        user.choose("Role", name.title())
        user.press("Add member")


def select_calculate_and_compare(user):
    user.follow("Lines", LINES[0], "Selections")
    user.inspect()
    keyboard.tick(user.page.get_by_role("radio", name="Volume-weighted, latest 5", exact=True).first)
    user.press("Calculate")
    user.sees("Straw-man margin")
    user.follow("Change the basis")
    add_curve(user, 1996, "1Y 5.5%\n2Y 5.9%\n5Y 6.2%\n10Y 6.4%")
    user.press("Save and calculate")
    user.sees("Straw-man margin")
    capital = sum(ratio * user.row("By line", line)[1] for line, ratio in zip(LINES, CAPITAL_RATIOS, strict=True))
    user.follow("Another run")
    user.sees("Inputs that differ")
    return capital


def ledger_at(year):
    return {line: str(paid_to_date(year, [line])) for line in LINES}


def submit(user, reasons, **ledger):
    user.fill({"Your reasons": reasons} | ledger)
    user.press("Submit for review")
    expect(user.page.locator("#state")).to_have_text("Waiting")


def decide(user, button, reason=""):
    user.become("reviewer")
    user.follow("Insurer")
    user.fill({"Reason": reason})
    user.press(button)


def submit_again(user):
    user.follow(re.compile("reviewer returned"), "Go to the latest run", "Submit for review")
    user.sees("returned by reviewer: Book the CEA margin.")
    user.choose("Method to book", "CEA")
    user.sees("CEA, gross")
    user.sees(f"and the ledger {paid_to_date(1996, LINES[:1]):,}: a difference of 0")
    submit(user, "As the reviewer asked.")


def bring_in_1997(user):
    user.follow("Insurer", "Start next period")
    add_curve(user, 1997, "1Y 5.5%\n2Y 5.6%\n5Y 5.7%\n10Y 5.75%")
    user.press("Start")
    expect(user.page.get_by_role("link", name="Add its paid diagonal at 31 December 1997")).to_have_count(3)
    user.follow("Import triangles")
    upload(user, 1997)
    user.press("Save")
    expect(user.page.get_by_text("Ready to calculate")).to_have_count(3)
    user.press("Calculate")
    user.sees("Treasury 1997")


def check_the_movement(user, signed_margin, capital):
    steps = ("Expected payments", "Unwinding", "Actual against", "Re-estimation", "New origins", "Curve")
    opening, *moves, closing = (user.row("Movement", label) for label in ("Opening", *steps, "Closing"))
    assert [sum(column) for column in zip(opening, *moves, strict=True)] == pytest.approx(closing, abs=4)
    assert opening[1] == signed_margin
    # A year's CEA charge is 4% of the capital. Payments in mid-year earn half a year.
    assert -moves[0][1] == pytest.approx(0.04 * capital, abs=1)
    assert moves[1][0] == pytest.approx(0.055 * opening[0] + (1.055**0.5 - 1) * moves[0][0], abs=1)
    user.sees(f"The earlier origins paid {paid_to_date(1997, last_origin=1996) - paid_to_date(1996):,} in")
    return closing[1]


def audit(user, margin):
    user.follow("Insurer")
    user.sees("The margin at 31 December 1997")
    book = Recalculated(user.download("Workbook").read_bytes())
    assert book.at("Summary", "All methods, gross of reinsurance", "CEA") == pytest.approx(margin, abs=0.5)
    pack = user.download("Audit pack")
    assert subprocess.run([COMMAND, "verify", pack], timeout=60).returncode == 0
    with ZipFile(pack) as packed:
        assert file_at(1997) in map(packed.read, packed.namelist())
    user.follow(re.compile("Open run"), "Workings", "Reserve", "8,892")
    rows = user.download("Download the original").read_text().splitlines()
    row = next(number for number, text in enumerate(rows, 1) if text.startswith("Commercial auto,1996,2,8892,"))
    user.sees(f"From 1997.csv: D{row}, in column “paid”, which holds “8892”")
    user.inspect()


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path / "data", patience=600) as server:
        yield server


@pytest.fixture
def page(chromium, server):
    with watched_page(chromium, server.address) as page:
        yield page


def test_two_year_ends_from_an_empty_installation_to_a_verified_pack(server, page):
    user = User(page)
    set_up_the_team(user, server.printed)

    user.become("actuary")
    bring_in_1996(user)
    capital = select_calculate_and_compare(user)
    user.follow("Submit for review")
    submit(user, "Policy is the straw-man.", **ledger_at(1996))

    decide(user, "Return", "Book the CEA margin.")
    user.become("actuary")
    submit_again(user)
    decide(user, "Approve")
    opening = float(page.locator("#booked").inner_text().replace(",", ""))

    user.become("actuary")
    bring_in_1997(user)
    user.follow("Submit for review")
    closing = check_the_movement(user, opening, capital)
    submit(user, "The new origin adds more than the year released.", **ledger_at(1997))
    decide(user, "Approve")

    user.become("auditor")
    expect(page.get_by_role("group", name="Signed").get_by_role("row", name="CEA, gross")).to_have_count(2)
    audit(user, closing)
