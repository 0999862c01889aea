"""A portfolio with each contract method's example."""

from fairvalue_site.demo.steps import add_team
from portfolios.accounts.models import User
from portfolios.books.services import create_portfolio
from portfolios.contracts.services import from_example, save_contract
from portfolios.runs.services import freeze_run
from portfolios.runs.work.computing import compute
from valuation.contracts.methods import all_contracts


def load(actuary: User, reviewer: User, auditor: User) -> None:
    portfolio = create_portfolio(actuary, name="Life and annuities", currency="USD")
    add_team(actuary, portfolio, reviewer, auditor)
    for method in all_contracts().values():
        contract = save_contract(actuary, from_example(portfolio, method), based_on=0)
        compute(freeze_run(actuary, contract).pk)
