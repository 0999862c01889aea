"""What has changed in a portfolio since a valuation named its lines and data, and taking it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.models import LineChoices, LineSettings, Valuation
from portfolios.runs.named_data import Saved, for_date, is_latest_work, line_choices, newest_id
from portfolios.runs.recording import record_basis
from portfolios.runs.valuations import keep_lines
from valuation.errors import InputError
from valuation.formatting import listed
from valuation.periods import in_words


@dataclass(frozen=True)
class Offer:
    """Without a `line`, it is of the portfolio's currency and unit."""

    line: Line | None
    text: str


def newer_data(valuation: Valuation) -> list[Offer]:
    """What one click takes. Once the portfolio has moved on, that is only what has been saved for this date."""
    if is_latest_work(valuation):
        return every_change(valuation)
    lines = line_choices(valuation)
    versions = for_date(valuation.date, lines)
    own = [(stored, _of_its_date(stored, versions[stored.line_id])) for stored in lines]
    return [Offer(stored.line, f"“{stored.line}” {_in_words(newer.values())}.") for stored, newer in own if newer]


def every_change(valuation: Valuation) -> list[Offer]:
    """Also what may belong to a later date: a new line, a class, or an amount that has no date."""
    lines, portfolio = line_choices(valuation), valuation.portfolio
    versions = for_date(valuation.date, lines)
    offers = [
        Offer(stored.line, f"“{stored.line}” {listed(changes, len(changes))}.")
        for stored in lines
        if (changes := list(_changes(stored, versions[stored.line_id])))
    ]
    if valuation.money != portfolio.money:
        offers.append(Offer(None, f"The portfolio is now in {portfolio.money}, not {valuation.money}."))
    return offers


@trail.writing()
def take_newer_data(actor: User, valuation: Valuation, only: Collection[Line | None] | None = None) -> None:
    """What `newer_data` offers, or else every change of `only` these lines."""
    Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    before, lines = Valuation.objects.get(pk=valuation.pk), line_choices(valuation)
    versions, money = for_date(valuation.date, lines), [stored.money for stored in lines]
    is_latest = is_latest_work(valuation)
    if only is None and is_latest:
        only = [None, *(stored.line for stored in lines)]
    for stored in lines:
        if only is None:
            _take(stored, _of_its_date(stored, versions[stored.line_id]))
        elif stored.line in only:
            _take(stored, _newer(stored, versions[stored.line_id]))
            stored.name_settings()
    if only and None in only:
        valuation.name_money()
    for stored, earlier in zip(lines, money, strict=True):
        if stored.money != earlier and not is_latest:
            _require_only_a_label(stored)
    keep_lines(actor, valuation, lines)
    record_basis(actor, valuation, before)
    valuation.editors.add(actor)


@trail.writing()
def name_versions(actor: User, valuation: Valuation, line: Line, versions: Mapping[str, int]) -> None:
    """Take these versions, by kind and id, even where there are newer ones."""
    kinds = dict(line.versions.filter(pk__in=versions.values()).values_list("pk", "kind"))
    for kind, pk in versions.items():
        if kinds.get(pk) != kind:
            raise InputError(f"The line “{line}” has no version of the kind “{kind}” with the id {pk}.")
    lines = line_choices(valuation)  # All are saved, since no correction reaches them once the data have been seen.
    stored = next(each for each in lines if each.line == line)
    stored.versions = stored.versions | dict(versions)
    valuation.data_seen = newest_id(valuation)
    keep_lines(actor, valuation, lines)
    valuation.editors.add(actor)


def _require_only_a_label(stored: LineChoices) -> None:
    """Once a line has data that were saved in its new currency or unit, its older amounts are not in it."""
    older = stored.amounts_in_other_money()
    later = stored.line.versions.filter(money=stored.money, as_at__gt=stored.valuation.date)
    if older and later.exists():
        raise InputError(
            f"“{stored.line}” has data in {older[0].money} at this date, and amounts are never converted. "
            f"Import them for {in_words(stored.valuation.date)} in {stored.money} first."
        )


def _take(stored: LineChoices, versions: Mapping[str, Saved]) -> None:
    stored.versions = stored.versions | {kind: saved.pk for kind, saved in versions.items()}


def _of_its_date(stored: LineChoices, versions: Mapping[str, Saved]) -> dict[str, Saved]:
    newer = {} if stored.settings.archived else _newer(stored, versions)
    return {kind: saved for kind, saved in newer.items() if saved.as_at == stored.valuation.date}


def _in_words(newer: Collection[Saved]) -> str:
    kinds = listed([DataVersion.Kind(saved.kind).words for saved in newer], 4)
    day = max((saved.as_at for saved in newer if saved.as_at), default=None)
    return f"has newer data ({kinds})" + (f" at {in_words(day)}" if day else "")


def _newer(stored: LineChoices, versions: Mapping[str, Saved]) -> dict[str, Saved]:
    return {kind: saved for kind, saved in versions.items() if saved.pk > stored.versions.get(kind, 0)}


def _changes(stored: LineChoices, versions: Mapping[str, Saved]) -> Iterator[str]:
    then, now = stored.settings, LineSettings.of(stored.line)
    if now.archived:
        if stored.can_be_valued:
            yield "has been archived"
        return
    if not stored.can_be_valued:
        if versions:
            yield "has data, and is not in this valuation"
        return
    if newer := _newer(stored, versions).values():
        yield _in_words(newer)
    if now.business_class != then.business_class:
        yield f"is now of the class {now.business_class}"
    if now.currency != then.currency:
        yield f"is now in {stored.line.money_currency}"
    if (now.source, now.left_out) != (then.source, then.left_out):
        yield "now takes other kinds of data"
    if now.earning != then.earning:
        yield "now has another kind of origin or premium"
