"""Every change to a portfolio, its members and its lines. Callers have checked the actor's role with `access`."""

from django.db import transaction

from portfolios.accounts.models import User
from portfolios.books.models import Line, Member, Portfolio, Role
from valuation.errors import InputError


@transaction.atomic
def create_portfolio(
    actor: User, *, name: str, currency: str, unit: int = Portfolio.Unit.ONES, decimals: int | None = None
) -> Portfolio:
    portfolio = Portfolio.objects.create(name=name, currency=currency, unit=unit, decimals=decimals)
    set_member(actor, portfolio, actor, Role.ACTUARY)
    portfolio.role = Role.ACTUARY
    return portfolio


def change_portfolio(
    actor: User, portfolio: Portfolio, *, name: str, currency: str, unit: int, decimals: int | None
) -> None:
    portfolio.name, portfolio.currency, portfolio.unit, portfolio.decimals = name, currency, unit, decimals
    portfolio.save(update_fields=["name", "currency", "unit", "decimals"])


def set_portfolio_archived(actor: User, portfolio: Portfolio, archived: bool) -> None:
    portfolio.archived = archived
    portfolio.save(update_fields=["archived"])


@transaction.atomic
def set_member(actor: User, portfolio: Portfolio, user: User, role: str) -> Member:
    _lock(portfolio)
    if role != Role.ACTUARY:
        _require_another_actuary(portfolio, user)
    member, _ = portfolio.members.update_or_create(user=user, defaults={"role": role})
    return member


@transaction.atomic
def remove_member(actor: User, portfolio: Portfolio, user: User) -> None:
    _lock(portfolio)
    _require_another_actuary(portfolio, user)
    portfolio.members.filter(user=user).delete()


@transaction.atomic
def create_line(actor: User, portfolio: Portfolio, *, name: str, business_class: str, source: str) -> Line:
    _lock(portfolio)
    _require_free_name(portfolio, name)
    return portfolio.lines.create(name=name, business_class=business_class, source=source)


@transaction.atomic
def change_line(actor: User, line: Line, *, name: str, business_class: str, source: str) -> None:
    _lock(line.portfolio)
    _require_free_name(line.portfolio, name, apart_from=line)
    line.name, line.business_class, line.source = name, business_class, source
    line.save(update_fields=["name", "business_class", "source"])


def set_line_archived(actor: User, line: Line, archived: bool) -> None:
    line.archived = archived
    line.save(update_fields=["archived"])


def _lock(portfolio: Portfolio) -> None:
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)


def _require_another_actuary(portfolio: Portfolio, leaving: User) -> None:
    if not portfolio.members.filter(role=Role.ACTUARY, user__is_active=True).exclude(user=leaving).exists():
        raise InputError("A portfolio needs at least one active actuary. Make someone else an actuary first.")


def _require_free_name(portfolio: Portfolio, name: str, apart_from: Line | None = None) -> None:
    for line in portfolio.lines.all():
        if line != apart_from and line.name.casefold() == name.casefold():
            raise InputError(f"This portfolio already has {'an archived' if line.archived else 'a'} line “{line}”.")
