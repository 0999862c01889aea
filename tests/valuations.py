"""Fixtures for a valuation of the Taylor-Ashe triangle and its runs, and for a contract's."""

from datetime import date

import pytest

from portfolios.books.versions import save_data
from portfolios.contracts.services import save_contract
from portfolios.runs.models import ContractValuation
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import current_valuation
from portfolios.runs.work.computing import compute
from tests.examples import published
from valuation.contracts.methods import contract_class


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


@pytest.fixture
def contract(people, portfolio):
    terms = contract_class("direct").example
    unsaved = ContractValuation(
        portfolio=portfolio, name="Guaranteed contract", date=date(2025, 12, 31), method="direct", terms=terms
    )
    return save_contract(people["actuary"], unsaved, based_on=0)


@pytest.fixture
def contract_run(contract, calculated):
    return calculated(contract)
