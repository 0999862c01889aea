"""Making and changing valuations."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.assumptions.built_in import giro_company
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.models import Valuation
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis
from valuation.periods import in_words, last_day, months_ended

_BASIS = ("curve", "flat_rate", "company", "timing", "methods")


def draft(portfolio: Portfolio, day: date | None = None) -> Valuation:
    """An unsaved valuation with the choices of the one last worked on, or else the defaults."""
    day = day or _latest_diagonal(_triangles(portfolio)) or _last_quarter_end()
    previous = last_worked_on(portfolio)
    basis = {name: getattr(previous, name) for name in _BASIS} if previous else {"company": giro_company()}
    return Valuation(portfolio=portfolio, date=day, **basis)


def last_worked_on(portfolio: Portfolio) -> Valuation | None:
    return portfolio.valuations.order_by("-worked_on_at").first()


def capital_choices(valuation: Valuation) -> dict[Line, CapitalBasis | None]:
    """Each line's own capital. A draft has those of the valuation that it copies."""
    source = valuation if valuation.pk else last_worked_on(valuation.portfolio)
    chosen = {choices.line_id: choices.capital_basis() for choices in source.line_choices.all()} if source else {}
    return {line: chosen.get(line.pk) for line in valuation.portfolio.lines.filter(archived=False)}


@transaction.atomic
def save_valuation(actor: User, valuation: Valuation, capital: Mapping[Line, CapitalBasis | None]) -> Valuation:
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    if portfolio.valuations.filter(date=valuation.date).exclude(pk=valuation.pk).exists():
        raise InputError(f"This portfolio already has a valuation at {in_words(valuation.date)}.")
    valuation.save()
    for line, basis in capital.items():
        document: dict[str, Any] | None = basis.model_dump(mode="json") if basis else None
        valuation.line_choices.update_or_create(line=line, defaults={"capital": document})
    return valuation


@transaction.atomic
def current_valuation(actor: User, portfolio: Portfolio) -> Valuation:
    """The valuation last worked on, unless a triangle has been saved since: then the one at the latest diagonal."""
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)
    previous, triangles = last_worked_on(portfolio), _triangles(portfolio)
    day = _latest_diagonal(triangles)
    if previous and (day is None or all(data.created_at < previous.worked_on_at for data in triangles)):
        return previous
    new = draft(portfolio, day)
    return portfolio.valuations.filter(date=new.date).first() or save_valuation(actor, new, capital_choices(new))


def _triangles(portfolio: Portfolio) -> list[DataVersion]:
    lines = portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE)
    return [data for line in lines if (data := line.current_data())]


def _latest_diagonal(triangles: list[DataVersion]) -> date | None:
    return max((triangle.as_at for data in triangles if (triangle := data.triangle()).dated), default=None)


def _last_quarter_end() -> date:
    return last_day(months_ended(timezone.localdate()) // 3 * 3)
