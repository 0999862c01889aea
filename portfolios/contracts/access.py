from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.books.access import portfolio_for
from portfolios.runs.models import ContractValuation


def contract_for(user: User, pk: int, *, edit: bool = False) -> ContractValuation:
    contract = get_object_or_404(ContractValuation, pk=pk, portfolio__members__user=user)
    contract.portfolio = portfolio_for(user, contract.portfolio_id, edit=edit)
    return contract
