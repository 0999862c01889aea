"""Books with no randomness, built from each month's claims, whose unpaid claims and their dates are known exactly."""

from datetime import date

import numpy as np
import pytest
from pytest import approx

from fairvalue_site.demo.simulated import extract
from tests.examples import triangle, valued
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.inputs import Inputs, LineInputs
from valuation.reading.extracts.reader import read_extract
from valuation.reserving.earning import Earning
from valuation.reserving.selections import Selections
from valuation.reserving.sources import Triangles

LOSS_RATIO, YEARS, MONTHS = 0.7, 7, 96
DELAYS = 0.9 ** np.arange(36) / (0.9 ** np.arange(36)).sum()
# The share of an origin's premium that is earned in each of its months.
EARNING = {
    "even": np.full(12, 1 / 12),
    "seasonal": np.array([2, 2, 2, 1, 1, 1, 1, 1, 1, 2, 2, 2]) / 18,
    "underwriting": np.convolve(np.full(12, 1 / 12), np.array([0.5, *[1] * 11, 0.5]) / 12),
}
METHODS = ["paid_chain_ladder", "expected_loss", "paid_bornhuetter_ferguson", "paid_cape_cod"]


def by_month(shares):
    return np.pad(shares, (0, MONTHS - len(shares)))


class Book:
    """Annual origins at every quarter-end, valued `months` into the newest."""

    def __init__(self, earning, months):
        self.earning = EARNING[earning]
        self.origins = [(1000 * 1.05**row, 12 * (YEARS - 1 - row) + months) for row in range(YEARS)]

    def developing(self, shares, **fields):
        rows = [(premium * by_month(shares).cumsum()[2:age:3]).tolist() for premium, age in self.origins]
        return triangle(rows, ages=[3 * (column + 1) for column in range(len(rows[0]))], **fields)

    def paid(self, **fields):
        return self.developing(LOSS_RATIO * np.convolve(self.earning, DELAYS), **fields)

    def premium(self):
        return self.developing(self.earning, measure="premium")

    def unpaid(self, rate=0.0):
        """Of the claims that have occurred."""
        total = 0.0
        for premium, age in self.origins:
            future = LOSS_RATIO * premium * by_month(np.convolve(self.earning[:age], DELAYS))[age:]
            total += future @ (1 + rate) ** -((np.arange(len(future)) + 0.5) / 12)
        return total


def require_the_truth(book, method, earning, **data):
    selections = {"method": method, "loss_ratio": LOSS_RATIO}
    result = valued(Triangles.checked(earning=earning, selections=selections, **data), brief=True)
    assert result.undiscounted == approx(book.unpaid())
    assert result.discounted == approx(book.unpaid(0.04), rel=0.002)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("months", [3, 6, 9, 12])
@pytest.mark.parametrize("earning", EARNING)
def test_a_premium_triangle_gives_the_true_reserve(earning, months, method):
    book, origins = Book(earning, months), "underwriting" if earning == "underwriting" else "accident"
    require_the_truth(book, method, {"origins": origins}, triangle=book.paid(), premium=book.premium())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("months", [3, 6, 9])
@pytest.mark.parametrize("whole", [False, True], ids=["to date", "whole year"])
def test_one_premium_for_each_year_gives_the_true_reserve_unasked(whole, months, method):
    book = Book("even", months)
    premiums = [premium if whole else premium * min(age / 12, 1) for premium, age in book.origins]
    require_the_truth(book, method, {}, triangle=book.paid(exposure=premiums))


@pytest.mark.parametrize("months", [3, 6, 9, 12])
@pytest.mark.parametrize(("earning", "origins"), [("even", "accident"), ("underwriting", "underwriting")])
def test_time_gone_by_gives_the_true_reserve_without_premium(earning, origins, months):
    book = Book(earning, months)
    require_the_truth(book, "paid_chain_ladder", {"origins": origins}, triangle=book.paid())


def with_the_defaults(day):
    lines = [
        LineInputs.checked(
            name=line.name,
            best_estimate=line.triangles.to_project(False, Selections(), Earning()),
            reinsurance={"net": line.triangles.to_project(True, Selections(), None), "net_method": "follows_gross"},
        )
        for line in read_extract(extract(day, noisy=True)).lines
    ]
    return value(Inputs(curve=Curve.flat(0.04), lines=lines))


def test_an_ordinary_insurers_reserve_and_margin_do_not_jump_inside_the_year():
    year_end, *later = map(with_the_defaults, (date(2025, 12, 31), date(2026, 3, 31), date(2026, 6, 30)))
    for result in later:
        for now, before in ((result.total, year_end.total), (result.net_total, year_end.net_total)):
            assert now.undiscounted == approx(before.undiscounted, rel=0.12)
            assert now.margins["percentile"].margin == approx(before.margins["percentile"].margin, rel=0.4)
