from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.books.access import portfolio_for
from portfolios.runs.models import Run, Valuation


def valuation_for(user: User, pk: int, *, edit: bool = False) -> Valuation:
    valuation = get_object_or_404(Valuation, pk=pk, portfolio__members__user=user)
    valuation.portfolio = portfolio_for(user, valuation.portfolio_id, edit=edit)
    return valuation


def run_for(user: User, pk: int) -> Run:
    run = get_object_or_404(
        Run.objects.select_related("valuation", "contract", "requested_by"), pk=pk, portfolio__members__user=user
    )
    run.portfolio = run.source.portfolio = portfolio_for(user, run.portfolio_id)
    return run
