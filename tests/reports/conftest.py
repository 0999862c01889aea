"""Two signed quarters of the simulated insurer, each from its own file."""

import pytest

from fairvalue_site.demo.simulated import extract
from portfolios.imports.services import import_file
from portfolios.runs.bases import usual_bases
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import draft, save_valuation
from portfolios.runs.work.computing import compute
from tests.insurer import MARCH, YEAR_END


@pytest.fixture
def valued(people, portfolio):
    """Import a quarter's file, and save its valuation on Solvency II and IFRS 17."""
    portfolio.name, portfolio.currency = "Insurer", "EUR"
    portfolio.save()

    def valuation_at(day, rate, text=None):
        import_file(people["actuary"], portfolio, f"{day}.csv", (text or extract(day)).encode())
        valuation = draft(portfolio, day)
        valuation.exchange_rates, valuation.curve, valuation.flat_rate = {"GBP": rate}, None, 0.04
        valuation.bases = [basis.model_dump(mode="json") for basis in usual_bases(day).values()]
        return save_valuation(people["actuary"], valuation, reviewed=["interest", "exchange_rates"])

    return valuation_at


@pytest.fixture
def closed(people, submit_run, approve):
    def signed(valuation, **proposed):
        run = freeze_run(people["actuary"], valuation)
        for each in (run, *run.side_runs.all()):
            compute(each.pk)
        run.refresh_from_db()
        return approve(submit_run(run, method="", **proposed))

    return signed


@pytest.fixture
def second_quarter(valued, closed):
    closed(valued(YEAR_END, 1.2))
    return closed(valued(MARCH, 1.15))
