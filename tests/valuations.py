"""Fixtures for a valuation of the Taylor-Ashe triangle and its runs."""

import pytest

from portfolios.books.versions import save_data
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import current_valuation
from portfolios.runs.work.computing import compute
from tests.examples import published


@pytest.fixture
def valuation(people, portfolio, line):
    save_data(people["actuary"], line, published("taylor-ashe"), based_on=0)
    return current_valuation(people["actuary"], portfolio)


@pytest.fixture
def calculated(people):
    def finished(valuation):
        run = freeze_run(people["actuary"], valuation)
        compute(run.pk)
        run.refresh_from_db()
        return run

    return finished


@pytest.fixture
def run(valuation, calculated):
    return calculated(valuation)
