"""From the import page to a reserve, for books that do not close at the end of a calendar year."""

from datetime import date

import pytest
from pytest import approx

from portfolios.runs.problems import problems
from portfolios.runs.valuations import current_valuation, save_valuation
from tests.valuation.reading.test_closing_days import YEARS, by_age, each, long

FACTORS = 495 / 330, 380 / 320, 190 / 180
RESERVE = 200 * FACTORS[2] + (175 + 130 * FACTORS[0]) * FACTORS[1] * FACTORS[2] - (200 + 175 + 130)
FISCAL = by_age([f"FY{year}" for year in YEARS], (12, 24, 36, 48), "Cumulative paid as at 30 June 2025")


@pytest.mark.parametrize(
    ("content", "day", "valued_at"),
    [(long(YEARS, each("12-26")), "2025-12-26", date(2025, 12, 31)), (FISCAL, "2025-06-30", date(2025, 6, 30))],
    ids=["closed early", "fiscal"],
)
def test_the_newest_diagonal_is_valued(into_line, people, portfolio, calculated, content, day, valued_at):
    into_line(content).answer(valuation_date=day).save()
    run = calculated(current_valuation(people["actuary"], portfolio))
    assert (run.date, run.result.lines[0].reserve.total) == (valued_at, approx(RESERVE))


def test_a_valuation_on_the_closing_day_is_told_to_take_the_months_end(into_line, people, portfolio):
    into_line(long(YEARS, each("10-15"))).save()
    valuation = current_valuation(people["actuary"], portfolio)
    assert (valuation.date, problems(valuation)) == (date(2025, 10, 31), [])
    valuation.date = date(2025, 10, 15)
    [problem] = problems(save_valuation(people["actuary"], valuation))
    assert "date the valuation 31 October 2025" in problem.text
