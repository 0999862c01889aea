"""Every change to a portfolio, its members and its lines. Callers have checked the actor's role with `access`."""

from typing import Any

from portfolios.accounts.models import User
from portfolios.audit import changes, trail
from portfolios.books.models import Line, Member, Portfolio, Role
from valuation.errors import InputError


@trail.writing()
def create_portfolio(
    actor: User, *, name: str, currency: str, unit: int = Portfolio.Unit.ONES, decimals: int | None = None
) -> Portfolio:
    settings = {"name": name, "currency": currency, "unit": unit, "decimals": decimals}
    portfolio = Portfolio.objects.create(**settings)
    trail.record(actor, "portfolio.created", name, portfolio=portfolio, after=settings)
    set_member(actor, portfolio, actor, Role.ACTUARY)
    portfolio.role = Role.ACTUARY
    return portfolio


def change_portfolio(
    actor: User, portfolio: Portfolio, *, name: str, currency: str, unit: int, decimals: int | None
) -> None:
    changes.update(
        actor, "portfolio.changed", portfolio, portfolio, name=name, currency=currency, unit=unit, decimals=decimals
    )


def set_portfolio_archived(actor: User, portfolio: Portfolio, archived: bool) -> None:
    action = "portfolio.archived" if archived else "portfolio.restored"
    changes.update(actor, action, portfolio, portfolio, archived=archived)


@trail.writing()
def set_member(actor: User, portfolio: Portfolio, user: User, role: str) -> Member:
    _lock(portfolio)
    if role != Role.ACTUARY:
        _require_another_actuary(portfolio, user)
    before = portfolio.members.filter(user=user).values("role").first()
    member, _ = portfolio.members.update_or_create(user=user, defaults={"role": role})
    action = "member.changed" if before else "member.added"
    changes.record_change(actor, action, trail.person(user), before or {}, {"role": role}, portfolio)
    return member


@trail.writing()
def remove_member(actor: User, portfolio: Portfolio, user: User) -> None:
    _lock(portfolio)
    _require_another_actuary(portfolio, user)
    member = portfolio.members.filter(user=user)
    changes.record_change(
        actor, "member.removed", trail.person(user), member.values("role").first() or {}, {}, portfolio
    )
    member.delete()


def hand_over(actor: User, user: User, successor: User | None, **signal: Any) -> None:
    """As a user is deactivated. Only an actuary can add members, so no portfolio may be left without one."""
    for portfolio in user.sole_actuary_of():
        if successor is None:
            raise InputError(f"{user} is the only active actuary of “{portfolio}”. Choose whom to hand over to.")
        set_member(actor, portfolio, successor, Role.ACTUARY)


@trail.writing()
def create_line(
    actor: User, portfolio: Portfolio, *, name: str, business_class: str, source: str, currency: str = ""
) -> Line:
    _lock(portfolio)
    _require_free_name(portfolio, name)
    settings = {"name": name, "business_class": business_class, "source": source}
    if currency:
        settings["currency"] = currency
    trail.record(actor, "line.created", name, portfolio=portfolio, after=settings)
    return portfolio.lines.create(**settings)


@trail.writing()
def change_line(actor: User, line: Line, *, name: str, **settings: str | list[str]) -> None:
    _lock(line.portfolio)
    if not line.archived:
        _require_free_name(line.portfolio, name, apart_from=line)
    changes.update(actor, "line.changed", line, line.portfolio, name=name, **settings)


@trail.writing()
def set_line_archived(actor: User, line: Line, archived: bool) -> None:
    _lock(line.portfolio)
    if not archived:
        _require_free_name(line.portfolio, line.name, apart_from=line)
    changes.update(actor, "line.archived" if archived else "line.restored", line, line.portfolio, archived=archived)


def _lock(portfolio: Portfolio) -> None:
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)


def _require_another_actuary(portfolio: Portfolio, leaving: User) -> None:
    if not portfolio.members.filter(role=Role.ACTUARY, user__is_active=True).exclude(user=leaving).exists():
        raise InputError("A portfolio needs at least one active actuary. Make someone else an actuary first.")


def _require_free_name(portfolio: Portfolio, name: str, apart_from: Line | None = None) -> None:
    for line in portfolio.lines.filter(archived=False):
        if line != apart_from and line.name.casefold() == name.casefold():
            raise InputError(f"This portfolio already has a line “{line}”.")
