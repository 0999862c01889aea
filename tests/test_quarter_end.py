"""Two quarterly closes on an empty installation, by each of its users in turn, from the extracts to the audit pack.

The insurer has no noise, so its reserve is known. scripts/check-install also runs this against the installed wheel.
"""

import re
import subprocess
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

from fairvalue_site.demo.simulated import LINES, extract, unpaid
from tests.accounts.passwords import PASSWORD
from tests.browser import watched_page
from tests.insurer import MARCH, YEAR_END
from tests.reports.workbook.recalculation import Recalculated
from tests.site.serving import COMMAND, serving
from tests.user import User

pytestmark = pytest.mark.browser

POUND = {YEAR_END: 1.15, MARCH: 1.2}


def in_euros(amount_of, day):
    return sum(amount_of(line) * (POUND[day] if line.currency == "GBP" else 1) for line in LINES)


def reserve(day, net=False):
    return in_euros(lambda line: unpaid(line.name, day, net), day)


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


def start_from_the_extract(user):
    user.follow("New portfolio")
    user.fill({"Portfolio name": "Insurer", "Currency": "EUR"})
    user.press("Start from a file")
    user.upload("2025Q4.csv", extract(YEAR_END))
    user.sees("Fire and other damage to property")
    user.press("Save")
    user.follow("Members")
    for name in ("reviewer", "auditor"):
        user.choose("Person", name)
        user.choose("Role", name.title())
        user.press("Add member")
    user.follow("Close", "Set rates and curves")


def calculate(user, day):
    user.fill({"1 GBP in EUR": str(POUND[day])})
    user.press("Save and calculate")
    gross, net = reserve(day), reserve(day, net=True)
    assert user.row("Reserve", "Undiscounted") == pytest.approx([gross / 1e3, (gross - net) / 1e3, net / 1e3], abs=1)


def submit(user, rationale):
    user.fill({"Rationale": rationale})
    user.press("Submit for review")
    expect(user.page.locator("#state")).to_have_text("Waiting")


def decide(user, button, rationale=""):
    user.become("reviewer")
    user.follow("Insurer")
    user.fill({"Rationale": rationale})
    user.press(button)


def close_the_year_end(user):
    start_from_the_extract(user)
    calculate(user, YEAR_END)
    user.follow("Submit for review")
    submit(user, "The defaults.")
    decide(user, "Return", "Say why they suit.")
    user.become("actuary")
    user.follow("Insurer")
    user.sees("Say why they suit.")
    user.follow("Submit for review")
    submit(user, "Every year develops alike.")
    decide(user, "Approve")


def close_march(user):
    user.follow("Import")
    user.upload("2026Q1.csv", extract(MARCH))
    user.press("Save")
    user.follow("Next quarter")
    calculate(user, MARCH)
    user.follow("Submit for review")
    submit(user, "No ultimate has moved.")


def check_the_analysis_of_change(user):
    def step(label):
        return user.row("Solvency II: Analysis of change, net", label)

    rise_of_the_pound = (POUND[MARCH] - POUND[YEAR_END]) * unpaid("UK motor", MARCH, net=True)
    assert step("Opening")[0] == pytest.approx(reserve(YEAR_END, net=True), abs=1)
    assert step("Prior-year development")[:2] == [0, 0]
    assert step("Exchange rates")[0] == pytest.approx(rise_of_the_pound, abs=1)
    assert step("Closing")[0] == pytest.approx(reserve(MARCH, net=True), abs=1)
    return step("Closing")[2]


def audit(user, risk_margin):
    user.follow("Insurer")
    user.sees("31 March 2026")
    book = Recalculated(user.download("Workbook").read_bytes())
    assert book.at("Summary", "All methods, net of reinsurance", "Solvency II") == pytest.approx(risk_margin, abs=0.5)
    pack = user.download("Audit pack")
    assert subprocess.run([COMMAND, "verify", pack], timeout=60).returncode == 0
    with ZipFile(pack) as packed:
        assert extract(MARCH).encode() in map(packed.read, packed.namelist())


def trace_an_amount(user):
    rows = extract(MARCH).splitlines()
    number, row = next(each for each in enumerate(rows, 1) if each[1].startswith("Motor liability,EUR,Net,2026,"))
    paid = row.split(",")[5]
    user.follow("Close", "Motor liability", f"{float(paid):,.0f}")
    user.sees(f"From 2026Q1.csv: F{number}, in column “Paid”, which holds “{paid}”")
    user.inspect()


@pytest.fixture
def server(tmp_path):
    with serving(tmp_path / "data", patience=600) as server:
        yield server


@pytest.fixture
def page(chromium, server):
    with watched_page(chromium, server.address) as page:
        yield page


def test_two_quarters_from_an_empty_installation_to_a_verified_pack(server, page):
    user = User(page)
    set_up_the_team(user, server.printed)
    user.become("actuary")
    close_the_year_end(user)

    user.become("actuary")
    user.follow("Insurer")
    user.clicks = 0
    close_march(user)
    assert user.clicks <= 10
    risk_margin = check_the_analysis_of_change(user)
    decide(user, "Approve")

    user.become("auditor")
    audit(user, risk_margin)
    trace_an_amount(user)
