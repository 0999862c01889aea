"""Rolling a portfolio forward: the next valuation's date, what it starts from, and its curves."""

from collections.abc import Mapping, Sequence
from datetime import date

from django.db.models import QuerySet

from portfolios.accounts.models import User
from portfolios.assumptions.selectors import curves_at
from portfolios.books.models import DataVersion, Portfolio
from portfolios.books.versions import save_data
from portfolios.runs.latest import latest_valuation
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import load_data, valued_lines
from portfolios.runs.requirements import foreign_lines
from portfolios.runs.snapshots import copy_of, copy_of_signed
from portfolios.runs.valuations import draft
from valuation.errors import InputError
from valuation.periods import in_words, last_day, months_ended
from valuation.reserving.diagonals import next_diagonal
from valuation.reserving.triangle import Triangle


def next_valuation(portfolio: Portfolio, day: date | None = None) -> Valuation:
    """Unsaved: the portfolio's first valuation, or else the one after its latest."""
    latest = latest_valuation(portfolio)
    if latest is None:
        return with_curves_of_its_date(draft(portfolio, day))
    return valuation_after(latest, day)


def valuation_after(last: Valuation, day: date | None = None) -> Valuation:
    """Unsaved. If the last one is signed, this has the signed choices, whatever has been done to their draft since."""
    signed, day = last.runs.all().signed().filter(date=last.date).first(), day or next_date(last)
    return with_curves_of_its_date(copy_of_signed(signed, day) if signed else copy_of(last, day))


def next_date(last: Valuation) -> date:
    """That of the data that have come in since, else the next diagonal, else as long after as the last period was."""
    if following := last.portfolio.valuations.filter(date__gt=last.date).last():
        return following.date
    later = _later_triangles(last)
    if arrived := _dates(later.filter(pk__gt=last.data_seen, restatement=False)):
        return max(arrived)
    load_data(lines := [stored for stored in valued_lines(last) if stored.has_triangles])
    leading = [data.triangle() for stored in lines for data in list(stored.data().values())[:1] if data.as_at]
    if days := [*_dates(later), *(_diagonal_after(triangle, last.date) for triangle in leading)]:
        return min(days)
    before = last.portfolio.valuations.filter(date__lt=last.date).first()
    months = months_ended(last.date) - months_ended(before.date) if before else 12
    return last_day(months_ended(last.date) + max(months, 1))


def _later_triangles(last: Valuation) -> QuerySet[DataVersion]:
    of_open_lines = DataVersion.objects.filter(line__portfolio=last.portfolio_id, line__archived=False)
    return of_open_lines.filter(kind__in=("paid", "incurred"), as_at__gt=last.date)


def _dates(versions: QuerySet[DataVersion]) -> list[date]:
    """Of each triangle's newest version, so that a date that was imported by mistake and put right does not count."""
    newest = {(line, kind): day for line, kind, day in versions.order_by("pk").values_list("line", "kind", "as_at")}
    return [day for day in newest.values() if day]


def _diagonal_after(triangle: Triangle, day: date) -> date:
    months = months_ended(day)
    return last_day(months + (months_ended(next_diagonal(triangle)) - months - 1) % triangle.step() + 1)


def with_curves_of_its_date(valuation: Valuation) -> Valuation:
    """Each curve gives way to its successor at the valuation's date, where the library has one."""
    at_date, carried = curves_at(valuation.date), valuation.curve_versions()
    bases = valuation.reporting_bases()
    of_bases = {carried[pk].assumption_id for basis in bases for pk in basis.curves.values()}

    def revised(assumption: int) -> int | None:
        return next((each.pk for each, _ in at_date if each.assumption_id == assumption), None)

    def only_one_in(currency: str) -> int | None:
        found = [each.pk for each, its in at_date if its == currency and each.assumption_id not in of_bases]
        return found[0] if len(found) == 1 else None

    home = (valuation.curve and revised(valuation.curve.assumption_id)) or only_one_in(valuation.currency)
    valuation.curve_id = home or valuation.curve_id
    curves = dict(valuation.curves)
    for currency in foreign_lines(valuation, valued_lines(valuation)):
        if pk := (currency in curves and revised(carried[curves[currency]].assumption_id)) or only_one_in(currency):
            curves[currency] = pk
    valuation.curves = curves
    valuation.bases = [
        basis.changed(
            curves={currency: revised(carried[pk].assumption_id) or pk for currency, pk in basis.curves.items()}
        ).model_dump(mode="json")
        for basis in bases
    ]
    return valuation


def require_later(valuation: Valuation, day: date) -> None:
    if valuation.carried and day <= valuation.carried.date:
        raise InputError(f"The next period must end after {in_words(valuation.carried.date)}.")


def typed_diagonals(valuation: Valuation, lines: Sequence[LineChoices]) -> list[DataVersion]:
    """The triangles that were brought up to this valuation by hand, and so can take their diagonal again."""
    previous = valuation.portfolio.valuations.filter(date__lt=valuation.date).first()
    if previous is None or (valuation.pk and valuation.is_signed()):
        return []
    earlier = dict(previous.line_choices.values_list("line", "versions"))

    def reaches(version: DataVersion) -> bool:
        if version.as_at:
            return version.as_at == valuation.date
        then = DataVersion.objects.filter(pk=earlier.get(version.line_id, {}).get(version.kind, 0)).first()
        return then is not None and then.triangle().as_at < version.triangle().as_at

    named = [pk for stored in lines if stored.is_valued and stored.has_triangles for pk in stored.versions.values()]
    typed = DataVersion.objects.filter(pk__in=named, kind__in=DataVersion.TRIANGLES, upload=None)
    return list(filter(reaches, typed.defer("document")))


def save_diagonals(actor: User, diagonals: Mapping[DataVersion, Triangle]) -> None:
    """Each triangle has one more diagonal than its version, or other amounts on the same one."""
    for version, triangle in diagonals.items():
        done = "added" if triangle.as_at > version.triangle().as_at else "entered again"
        note = f"The diagonal{f' at {in_words(triangle.as_at)}' if triangle.dated else ''} was {done}"
        newest = version.line.latest(version.kind) or version
        based_on = newest.number if newest.restatement else version.number
        save_data(actor, version.line, triangle, based_on=based_on, net=version.is_net, note=note)
