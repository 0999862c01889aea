"""What has changed in a portfolio since a valuation named its lines and data, and taking it."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line
from portfolios.runs.models import LineChoices, LineSettings, Valuation
from portfolios.runs.named_data import Saved, for_date, line_choices, newest_id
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
    """All that is on offer, or `only` the offers of these lines."""
    before, lines = Valuation.objects.get(pk=valuation.pk), line_choices(valuation)
    versions = for_date(valuation.date, lines)
    for stored in lines:
        if only is None or stored.line in only:
            newer = _newer(stored, versions[stored.line_id])
            stored.versions = stored.versions | {kind: saved.pk for kind, saved in newer.items()}
            stored.line_settings = LineSettings.of(stored.line).model_dump(mode="json")
    if only is None or None in only:
        valuation.currency, valuation.unit = valuation.portfolio.currency, valuation.portfolio.unit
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
    lines = line_choices(valuation)
    stored = next(each for each in lines if each.line == line)
    stored.versions = stored.versions | dict(versions)
    valuation.data_seen = newest_id(valuation)
    valuation.save(update_fields=["data_seen"])
    keep_lines(actor, valuation, lines)
    valuation.editors.add(actor)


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
        kinds = listed([DataVersion.Kind(saved.kind).words for saved in newer], 4)
        day = max((saved.as_at for saved in newer if saved.as_at), default=None)
        yield f"has newer data ({kinds})" + (f" at {in_words(day)}" if day else "")
    if now.business_class != then.business_class:
        yield f"is now of the class {now.business_class}"
    if now.currency != then.currency:
        yield f"is now in {stored.line.money_currency}"
    if (now.source, now.left_out) != (then.source, then.left_out):
        yield "now takes other kinds of data"
