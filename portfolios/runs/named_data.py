"""Which lines and which versions of their data a valuation takes.

It names them when it is made. Until its date is signed, a correction for that date reaches it. What has no date (a
typed amount, a line's settings, the portfolio's unit) reaches it only while it is also the portfolio's latest work.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import Max, QuerySet

from portfolios.books.models import DataVersion, Line
from portfolios.runs.models import LineChoices, Valuation


class Saved(NamedTuple):
    """A version of data, without its document."""

    pk: int
    line_id: int
    kind: str
    number: int
    as_at: date | None
    restatement: bool


def line_choices(valuation: Valuation) -> list[LineChoices]:
    """For every line of the portfolio, valued or not, in a few queries. A draft has the choices carried to it."""
    return _found(valuation, list(valuation.portfolio.lines.all()))


def choices_of(valuation: Valuation, line: Line) -> LineChoices:
    return _found(valuation, [line])[0]


def valued_lines(valuation: Valuation) -> list[LineChoices]:
    return [stored for stored in line_choices(valuation) if stored.is_valued]


def lines_of(valuation: Valuation) -> list[Line]:
    return [stored.line for stored in valued_lines(valuation)]


def load_data(lines: Sequence[LineChoices]) -> None:
    """Read in one query what each line's `data` would read."""
    ids = {
        stored.versions[kind] for stored in lines for kind in stored.kinds if stored.versions[kind] not in stored.loaded
    }
    versions = DataVersion.objects.in_bulk(ids)
    for stored in lines:
        stored.loaded.update({pk: versions[pk] for pk in stored.versions.values() if pk in versions})


def name_data(valuation: Valuation, lines: Sequence[LineChoices]) -> None:
    """Give the valuation and these lines, unsaved, what a new valuation at its date would take."""
    valuation.name_money()
    versions = for_date(valuation.date, lines)
    for stored in lines:
        stored.versions = {kind: saved.pk for kind, saved in versions[stored.line_id].items()}
        stored.name_settings()


def for_date(day: date, lines: Sequence[LineChoices]) -> dict[int, dict[str, Saved]]:
    """By line and kind: the newest version of that date, else of the nearest later date, else the one that stands."""
    by_kind = defaultdict(list)
    for saved in _saved(_of(lines)):
        by_kind[saved.line_id, saved.kind].append(saved)
    chosen: dict[int, dict[str, Saved]] = defaultdict(dict)
    for (line, kind), versions in by_kind.items():
        standing = next((saved for saved in reversed(versions) if not saved.restatement), versions[-1])
        days = [saved.as_at for saved in versions if saved.as_at and saved.as_at >= day]
        if day in days or (days and standing.as_at):
            standing = next(saved for saved in reversed(versions) if saved.as_at == min(days))
        chosen[line][kind] = standing
    return chosen


def held_corrections(valuation: Valuation, lines: Sequence[LineChoices]) -> dict[int, list[str]]:
    """By line, in words, the kinds of data that have been saved again for a date that is signed."""
    if not valuation.pk or not valuation.is_signed():
        return {}
    since = _saved(_of(lines).filter(pk__gt=valuation.data_seen))
    newest = {(saved.line_id, saved.kind): saved.pk for saved in since if saved.as_at == valuation.date}
    return {
        stored.line_id: [
            DataVersion.Kind(kind).words
            for kind in stored.kinds
            if newest.get((stored.line_id, kind), 0) > stored.versions[kind]
        ]
        for stored in lines
    }


def newest_id(valuation: Valuation) -> int:
    return DataVersion.objects.filter(line__portfolio=valuation.portfolio_id).aggregate(pk=Max("pk"))["pk"] or 0


def _found(valuation: Valuation, lines: list[Line]) -> list[LineChoices]:
    if valuation.pk:
        rows = LineChoices.objects.filter(valuation=valuation, line__in=lines).select_related("pattern__assumption")
        by_line = {row.line_id: row for row in rows}
    else:
        carried, wanted = valuation.carried.lines if valuation.carried else [], {line.pk for line in lines}
        by_line = {row.line_id: row.carried_to(valuation) for row in carried if row.line_id in wanted}
    found = [by_line.get(line.pk) or LineChoices() for line in lines]
    for stored, line in zip(found, lines, strict=True):
        stored.valuation, stored.line = valuation, line
    # One that was made before there were any data names them when it is first calculated.
    if valuation.pk and valuation.data_seen:
        _take_corrections(valuation, found)
    else:
        name_data(valuation, found)
    if valuation.carried and not valuation.pk:
        for stored in by_line.values():
            stored.move_from(valuation.carried.date)
    return found


def _take_corrections(valuation: Valuation, lines: Sequence[LineChoices]) -> None:
    is_signed = valuation.is_signed()
    is_latest = not is_signed and is_latest_work(valuation)
    if is_latest:
        valuation.name_money()
    for stored in lines:
        if is_latest or not stored.line_settings:
            stored.name_settings()
    if is_signed or not (since := _saved(_of(lines).filter(pk__gt=valuation.data_seen))):
        return
    by_line = {stored.line_id: stored for stored in lines}
    named = _of(lines).filter(pk__in=[pk for stored in lines for pk in stored.versions.values()])
    dates = dict(named.values_list("pk", "as_at")) | {saved.pk: saved.as_at for saved in since}
    for saved in since:
        stored = by_line[saved.line_id]
        named_id = stored.versions.get(saved.kind, 0)
        if saved.pk > named_id and _reaches(saved.as_at, valuation.date, dates.get(named_id), is_latest):
            stored.versions = stored.versions | {saved.kind: saved.pk}


def _reaches(as_at: date | None, day: date, named_at: date | None, is_latest: bool) -> bool:
    """Whether data at `as_at` take the place of those at `named_at`, in an unsigned valuation at `day`."""
    if as_at is None:
        return is_latest
    if as_at in (day, named_at):
        return True
    return as_at < day and (named_at < as_at if named_at else is_latest)


def is_latest_work(valuation: Valuation) -> bool:
    """Until there is a later valuation, or data for one arrive."""
    portfolio, day = valuation.portfolio_id, valuation.date
    later_data = DataVersion.objects.filter(line__portfolio=portfolio, pk__gt=valuation.data_seen, as_at__gt=day)
    return not Valuation.objects.filter(portfolio=portfolio, date__gt=day).exists() and not later_data.exists()


def _of(lines: Iterable[LineChoices]) -> QuerySet[DataVersion]:
    return DataVersion.objects.filter(line__in=[stored.line_id for stored in lines])


def _saved(versions: QuerySet[DataVersion]) -> list[Saved]:
    """Oldest first, less what was replaced: data that came to stand at an earlier date did away with any later ones."""
    kept, stands_at = [], dict[tuple[int, str], date]()
    for saved in (Saved(*row) for row in versions.order_by("-pk").values_list(*Saved._fields)):
        triangle = saved.line_id, saved.kind
        if saved.as_at and saved.as_at > stands_at.get(triangle, date.max):
            continue
        kept.append(saved)
        if saved.as_at and not saved.restatement:
            stands_at[triangle] = saved.as_at
    return kept[::-1]
