"""Making and changing valuations."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any

from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.assumptions.built_in import default_company
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.bases import MOST_BASES
from portfolios.runs.carrying import note_circumstances
from portfolios.runs.latest import latest_valuation
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import choices_of, line_choices, name_data, newest_id
from portfolios.runs.recording import record_basis, save_lines
from portfolios.runs.snapshots import copy_of
from valuation.errors import InputError
from valuation.periods import in_words, last_day, months_ended

# What belongs to a date, by its name in `Valuation.unreviewed`.
_DATED = {"interest": ("curve_id", "curves", "flat_rate"), "exchange_rates": ("exchange_rates",)}


def draft(portfolio: Portfolio, day: date | None = None) -> Valuation:
    """An unsaved valuation with the choices of the one last worked on, or else the defaults.

    If that one is of an old period, as after a restatement, the latest since then and before `day` takes its place.
    """
    day = day or latest_diagonal(portfolio) or last_quarter_end()
    if (previous := last_worked_on(portfolio)) is None:
        money = {"currency": portfolio.currency, "unit": portfolio.unit}
        return Valuation(portfolio=portfolio, date=day, company=default_company(), **money)
    return copy_of(portfolio.valuations.filter(date__gt=previous.date, date__lt=day).first() or previous, day)


def last_worked_on(portfolio: Portfolio) -> Valuation | None:
    return portfolio.valuations.order_by("-worked_on_at").first()


@trail.writing()
def save_valuation(
    actor: User,
    valuation: Valuation,
    by_line: Mapping[Line, dict[str, Any]] | None = None,
    reviewed: Collection[str] = (),
) -> Valuation:
    """`by_line` holds the parts of each line's choices that are set with the basis, or whether it is `included`.

    `reviewed` names what the actor has chosen for this date, of what `Valuation.unreviewed` can list.
    """
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    require_free_date(valuation, valuation.date)
    before, lines = portfolio.valuations.filter(pk=valuation.pk).first(), line_choices(valuation)
    is_moved = before is None or before.date != valuation.date
    if is_moved:
        _start_at_its_date(valuation, lines, before)
    require_sound_bases(valuation)
    valuation.unreviewed = [
        part for part in valuation.unreviewed if not _is_reviewed(part, valuation, before, reviewed)
    ]
    valuation.save()
    record_basis(actor, valuation, before)
    valuation.editors.add(actor)
    if before is None and valuation.carried:
        valuation.editors.add(*valuation.carried.editors)
        for name, variation in valuation.carried.scenarios.items():
            valuation.scenarios.create(name=name, variation=variation)
    for stored in lines:
        _set_with_basis(stored, (by_line or {}).get(stored.line, {}), is_moved)
    save_lines(actor, valuation, lines)
    return valuation


def require_free_date(valuation: Valuation, day: date) -> None:
    if Valuation.objects.filter(portfolio=valuation.portfolio_id, date=day).exclude(pk=valuation.pk).exists():
        raise InputError(f"This portfolio already has a valuation at {in_words(day)}.")


def _start_at_its_date(valuation: Valuation, lines: Sequence[LineChoices], before: Valuation | None) -> None:
    valuation.data_seen = newest_id(valuation)
    valuation.bases = [basis.on(valuation.date).model_dump(mode="json") for basis in valuation.reporting_bases()]
    if before is None:
        return
    name_data(valuation, lines)
    valuation.unreviewed = ["interest", "exchange_rates"] if valuation.exchange_rates else ["interest"]
    for stored in lines:
        stored.move_from(before.date)
        if "earning" in stored.unreviewed:
            # A page that was opened at the old date must not save its typed share at this one.
            stored.revision += 1


def _is_reviewed(part: str, valuation: Valuation, before: Valuation | None, reviewed: Collection[str]) -> bool:
    changed = before and any(getattr(before, name) != getattr(valuation, name) for name in _DATED.get(part, ()))
    return part in reviewed or bool(changed)


def require_sound_bases(valuation: Valuation) -> None:
    bases, methods = valuation.reporting_bases(), valuation.every_method()
    if len(bases) > MOST_BASES:
        raise InputError(f"A valuation can have at most {MOST_BASES} reporting bases.")
    names = [basis.name.casefold() for basis in bases]
    for basis in bases:
        basis.margin_method(methods)
        if names.count(basis.name.casefold()) > 1:
            raise InputError(f"Two reporting bases are called “{basis.name}”.")


def _set_with_basis(stored: LineChoices, parts: dict[str, Any], is_moved: bool) -> None:
    """At a new date, an amount that is sent back as it stood has not been reviewed."""
    parts, choices = dict(parts), stored.choices
    stored.included = parts.pop("included", stored.included)
    if not parts:
        return
    changed = {part: chosen for part, chosen in parts.items() if chosen != getattr(choices, part)}
    if stored.pk and changed:
        stored.revision += 1
    parts = changed if is_moved else parts
    stored.choose(**parts)
    note_circumstances(stored, parts)


@trail.writing()
def save_choices(actor: User, valuation: Valuation, line: Line, based_on: int, **parts: Any) -> None:
    """`parts` are fields of `Choices`, the timing's `pattern`, or `included`. A draft is saved with them."""
    Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    if valuation.pk is None:
        save_valuation(actor, valuation)
    stored = choices_of(valuation, line)
    if stored.revision != based_on:
        raise NewerChoices(stored.revision)
    stored.pattern, stored.included = parts.pop("pattern", stored.pattern), parts.pop("included", stored.included)
    stored.choose(**parts)
    note_circumstances(stored, parts)
    stored.revision += 1
    keep_lines(actor, valuation, [stored])
    valuation.editors.add(actor)


def keep_lines(actor: User, valuation: Valuation, lines: Sequence[LineChoices]) -> None:
    """Save these lines, with the corrections that have reached them and their valuation."""
    valuation.save(update_fields=["worked_on_at", "currency", "unit", "exchange_rates", "data_seen"])
    save_lines(actor, valuation, lines)


class NewerChoices(InputError):
    def __init__(self, revision: int) -> None:
        super().__init__(
            "This line's choices were saved elsewhere while you were editing, so yours have not been saved. "
            "Open this page in another tab to see those, or save again to replace them."
        )
        self.revision = revision


def upcoming_valuation(portfolio: Portfolio) -> Valuation:
    """The latest, unless triangles have been saved since that are of a later date, or that replace its own."""
    latest, triangles = latest_valuation(portfolio), _triangles(portfolio)
    day = _latest(triangles)
    if latest is None:
        return draft(portfolio, day)
    if day is None or all(data.created_at < latest.worked_on_at for data in triangles):
        return latest
    of_its_date = DataVersion.objects.filter(line__in=[data.line_id for data in triangles], as_at=latest.date)
    return valuation_at(portfolio, day) if day > latest.date or of_its_date.exists() else latest


def valuation_at(portfolio: Portfolio, day: date | None) -> Valuation:
    new = draft(portfolio, day)
    return portfolio.valuations.filter(date=new.date).first() or new


@trail.writing()
def current_valuation(actor: User, portfolio: Portfolio) -> Valuation:
    Portfolio.objects.select_for_update().get(pk=portfolio.pk)
    valuation = upcoming_valuation(portfolio)
    return valuation if valuation.pk else save_valuation(actor, valuation)


def latest_diagonal(portfolio: Portfolio) -> date | None:
    return _latest(_triangles(portfolio))


def _triangles(portfolio: Portfolio) -> list[DataVersion]:
    """The one that leads each line: its paid triangle, or else its incurred."""
    lines = portfolio.lines.filter(archived=False, source=Line.Source.TRIANGLE).in_bulk()
    standing = DataVersion.objects.filter(line__in=lines, kind__in=("paid", "incurred"), restatement=False)
    versions = standing.only("line", "kind", "as_at", "created_at").order_by("kind", "number")
    return list({each.line_id: each for each in versions if each.kind not in lines[each.line_id].left_out}.values())


def _latest(triangles: list[DataVersion]) -> date | None:
    return max((data.as_at for data in triangles if data.as_at), default=None)


def last_quarter_end() -> date:
    return last_day(months_ended(timezone.localdate()) // 3 * 3)
