"""Whole programs against the API: the manual's, and the one that the last release's manual gave."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from fairvalue_site.demo.simulated import LINES, extract, unpaid
from portfolios.review.models import Submission
from tests.insurer import MARCH, YEAR_END

MANUALS = Path(__file__).parents[2] / "docs" / "quarter_end.py"
RELEASED = Path(__file__).with_name("released_script.py")


@pytest.fixture
def run_script(live_server, worker, api_of, tmp_path):
    tokens = {f"{role.upper()}_TOKEN": api_of(role).token for role in ("actuary", "reviewer")}

    def run(script, *arguments):
        command = [sys.executable, script, live_server.url, *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | tokens, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        signed = Submission.objects.standing().latest("date")
        assert (tmp_path / "pack.zip").read_bytes() == bytes(signed.reports.get(kind="zip").content)
        return signed.document

    return run


def test_the_manuals_script_closes_two_quarters(run_script, portfolio, tmp_path):
    portfolio.currency = "EUR"
    portfolio.save()
    for day in (YEAR_END, MARCH):
        (tmp_path / "extract.csv").write_text(extract(day))
        signed = run_script(MANUALS, portfolio.name, "extract.csv", "GBP=1.15")
        net, gross = (
            sum(unpaid(line.name, day, is_net) * (1.15 if line.currency == "GBP" else 1) for line in LINES)
            for is_net in (True, False)
        )
        booked = {basis.name: basis.booking.undiscounted for basis in signed.bases}
        assert (signed.valuation_date, booked) == (day, pytest.approx({"Solvency II": net, "IFRS 17": gross}))


def test_the_released_script_still_does_a_quarter_end(run_script, line, tmp_path):
    (tmp_path / "paid.csv").write_text(
        "Year,12,24,36,48\n2021,1000,1500,1650,1650\n2022,1100,1680,1830,\n2023,1200,1770,,\n2024,1300,,,\n"
    )
    signed = run_script(RELEASED, line.portfolio.name, line.name, "paid.csv")
    second, first = 3480 / 3180, 4950 / 3300
    assert signed.booking.undiscounted == pytest.approx(1770 * (second - 1) + 1300 * (first * second - 1))
