from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.books.access import portfolio_for
from portfolios.imports.models import Import


def import_for(user: User, pk: int) -> Import:
    """An import is its user's alone."""
    draft = get_object_or_404(Import, pk=pk, user=user)
    draft.portfolio = portfolio_for(user, draft.portfolio_id, edit=True)
    return draft
