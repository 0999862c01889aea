"""Every page finds its portfolio here. Someone else's is a 404; a member who may not edit gets a 403."""

from django.core.exceptions import PermissionDenied
from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.books.models import DataVersion, Line, Portfolio, Role


def portfolio_for(user: User, pk: int, *, edit: bool = False) -> Portfolio:
    portfolio = get_object_or_404(Portfolio.objects.visible_to(user), pk=pk)
    if edit:
        require_editable(portfolio)
    return portfolio


def line_for(user: User, pk: int, *, edit: bool = False) -> Line:
    line = get_object_or_404(Line, pk=pk, portfolio__members__user=user)
    line.portfolio = portfolio_for(user, line.portfolio_id, edit=edit)
    return line


def triangle_version_for(user: User, pk: int) -> DataVersion:
    version = get_object_or_404(DataVersion, pk=pk, kind__in=DataVersion.TRIANGLES)
    version.line = line_for(user, version.line_id)
    return version


def require_actuary(portfolio: Portfolio) -> None:
    if portfolio.role != Role.ACTUARY:
        raise PermissionDenied(f"You are {portfolio.role_in_words} of this portfolio: only its actuaries change it.")


def require_editable(portfolio: Portfolio) -> None:
    require_actuary(portfolio)
    if portfolio.archived:
        raise PermissionDenied("This portfolio is archived. Restore it under Settings to change it.")
