"""Making and changing valuations."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.assumptions.built_in import giro_company
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.carrying import note_circumstances
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.recording import record_basis, save_recorded
from valuation.errors import InputError
from valuation.periods import in_words, last_day, months_ended

BASIS = ("curve", "flat_rate", "company", "timing", "methods", "capital_growth", "correlations", "simulations", "seed")


def draft(portfolio: Portfolio, day: date | None = None) -> Valuation:
    """An unsaved valuation with the choices of the one last worked on, or else the defaults.

    If that one is of an old period, as after a restatement, the latest since then and before `day` takes its place.
    """
    day = day or _latest_diagonal(_triangles(portfolio)) or last_quarter_end()
    if (previous := last_worked_on(portfolio)) is None:
        return Valuation(portfolio=portfolio, date=day, company=giro_company())
    previous = portfolio.valuations.filter(date__gt=previous.date, date__lt=day).first() or previous
    valuation = Valuation(portfolio=portfolio, date=day, **{name: getattr(previous, name) for name in BASIS})
    valuation.copies = previous
    return valuation


def last_worked_on(portfolio: Portfolio) -> Valuation | None:
    return portfolio.valuations.order_by("-worked_on_at").first()


def choices_of(valuation: Valuation, line: Line) -> LineChoices:
    """The stored choices, or unsaved ones. A draft has those of the valuation that it copies."""
    source = valuation if valuation.pk else valuation.copies
    stored = source.line_choices.filter(line=line).first() if source else None
    if stored is None:
        return LineChoices(valuation=valuation, line=line)
    return stored if source is valuation else stored.carried_to(valuation)


def lines_of(valuation: Valuation) -> list[Line]:
    return list(valuation.portfolio.lines.filter(archived=False))


@trail.writing()
def save_valuation(
    actor: User, valuation: Valuation, by_line: Mapping[Line, dict[str, Any]] | None = None
) -> Valuation:
    """`by_line` holds the parts of each line's choices that are set with the basis."""
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    if portfolio.valuations.filter(date=valuation.date).exclude(pk=valuation.pk).exists():
        raise InputError(f"This portfolio already has a valuation at {in_words(valuation.date)}.")
    of_lines = [choices_of(valuation, line) for line in portfolio.lines.all()]
    copied = None if valuation.pk else valuation.copies
    before = portfolio.valuations.filter(pk=valuation.pk).first()
    valuation.save()
    record_basis(actor, valuation, before)
    valuation.editors.add(actor, *(copied.editors.all() if copied else ()))
    for stored in of_lines:
        _set_with_basis(stored, (by_line or {}).get(stored.line, {}), before)
        save_recorded(actor, stored)
    return valuation


def _set_with_basis(stored: LineChoices, parts: dict[str, Any], before: Valuation | None) -> None:
    """At a new date, an amount that is sent back as it stood has not been reviewed."""
    choices = stored.choices
    changed = {part: chosen for part, chosen in parts.items() if chosen != getattr(choices, part)}
    if before is None or before.date != stored.valuation.date:
        stored.unreviewed, parts = choices.with_typed_amounts(), changed
    if before and changed:
        stored.revision += 1
    stored.choose(**parts)
    note_circumstances(stored, parts)


@trail.writing()
def save_choices(actor: User, valuation: Valuation, line: Line, based_on: int, **parts: Any) -> None:
    """`parts` are fields of `Choices`, or the timing's `pattern`. A draft valuation is saved with them."""
    Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    if valuation.pk is None:
        save_valuation(actor, valuation)
    stored = choices_of(valuation, line)
    if stored.revision != based_on:
        raise NewerChoices(stored.revision)
    stored.pattern = parts.pop("pattern", stored.pattern)
    stored.choose(**parts)
    note_circumstances(stored, parts)
    stored.revision += 1
    save_recorded(actor, stored)
    valuation.save(update_fields=["worked_on_at"])
    valuation.editors.add(actor)


class NewerChoices(InputError):
    def __init__(self, revision: int) -> None:
        super().__init__(
            "This line's choices were saved elsewhere while you were editing, so yours have not been saved. "
            "Open this page in another tab to see those, or save again to replace them."
        )
        self.revision = revision


def upcoming_valuation(portfolio: Portfolio) -> Valuation:
    """The one last worked on, unless a triangle has been saved since: then one at the latest diagonal, or a draft."""
    previous, triangles = last_worked_on(portfolio), _triangles(portfolio)
    day = _latest_diagonal(triangles)
    if previous and (day is None or all(data.created_at < previous.worked_on_at for data in triangles)):
        return previous
    return valuation_at(portfolio, day)


def valuation_at(portfolio: Portfolio, day: date | None) -> Valuation:
    new = draft(portfolio, day)
    return portfolio.valuations.filter(date=new.date).first() or new


@trail.writing()
def current_valuation(actor: User, portfolio: Portfolio) -> Valuation:
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)
    valuation = upcoming_valuation(portfolio)
    return valuation if valuation.pk else save_valuation(actor, valuation)


def _triangles(portfolio: Portfolio) -> list[DataVersion]:
    lines = portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE)
    return [data for line in lines if (data := line.current_data())]


def _latest_diagonal(triangles: list[DataVersion]) -> date | None:
    return max((triangle.as_at for data in triangles if (triangle := data.triangle()).dated), default=None)


def last_quarter_end() -> date:
    return last_day(months_ended(timezone.localdate()) // 3 * 3)
