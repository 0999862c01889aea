"""What an entry's hashes stand for, read from the versions and submissions, which are never changed either."""

from typing import Any, TypeVar

from django.db.models import QuerySet

from portfolios.accounts.versions import Version
from portfolios.assumptions.models import AssumptionVersion
from portfolios.audit.models import Entry
from portfolios.books.models import DataVersion
from portfolios.review.models import Submission
from valuation.documents import canonical, sha256
from valuation.reserving.changes import share_an_age
from valuation.reserving.triangle import Triangle, as_cells

Cells = dict[str, Any]
V = TypeVar("V", bound=Version)


def submission_facts(entry: Entry) -> dict[str, Any]:
    """The date, basis and rationale, for an entry from before version 0.3.0. A comment gets only the date."""
    after = entry.after or {}
    if not entry.action.startswith("submission.") or "valuation_date" in after:
        return {}
    found = Submission.objects.filter(portfolio=entry.portfolio, number=entry.subject.rpartition(" ")[2]).first()
    if found is None or after.get("hash", found.hash) != sha256(found.document_json):
        return {}
    summary = found.document.summary
    return {"valuation_date": summary["valuation_date"]} if entry.action == "submission.commented" else summary


def cells(entry: Entry) -> tuple[Cells, Cells]:
    """Those of the version whose place was taken, and those of the one that the entry saved."""
    if entry.action == "data.saved" and entry.before:
        data = _saved(entry, DataVersion.objects.filter(line__portfolio=entry.portfolio))
        if data and (old := data.previous()):
            if data.kind in DataVersion.TRIANGLES:
                return _of_triangles(old.triangle(), data.triangle())
            return _of_series(old.document), _of_series(data.document)
    if entry.action == "assumption.revised" and (version := _saved(entry, AssumptionVersion.objects.all())):
        earlier = version.assumption.versions.get(number=version.number - 1)
        return _of_series(earlier.document), _of_series(version.document)
    return {}, {}


def _saved(entry: Entry, versions: QuerySet[V]) -> V | None:
    """An entry names no row, and a line can be renamed. Writers take turns, so it is the last one made before it."""
    after = entry.after or {}
    version = versions.filter(number=after["version"], created_at__lte=entry.at).order_by("pk").last()
    return version if version and sha256(canonical(version.document)) == after["hash"] else None


def _of_triangles(old: Triangle, new: Triangle) -> tuple[Cells, Cells]:
    if not share_an_age(old, new):
        return {}, {}
    as_increments = old.basis == new.basis == "incremental"
    return _of_triangle(old, as_increments), _of_triangle(new, as_increments)


def _of_triangle(triangle: Triangle, as_increments: bool) -> Cells:
    rows = triangle.amounts if as_increments else as_cells(triangle.cumulative())
    amounts = {
        f"{origin}, {'increment to' if as_increments else 'at'} {age} months": amount
        for origin, row in zip(triangle.origins, rows, strict=True)
        for age, amount in zip(triangle.ages, row, strict=True)
    }
    premiums = zip(triangle.origins, triangle.exposure or (), strict=False)
    return amounts | {f"{origin}, premium": amount for origin, amount in premiums}


def _of_series(document: dict[str, Any]) -> Cells:
    """Of cash flows, unpaid amounts, a pattern or a curve: each has one of these lists."""
    rates = zip(document.get("terms", ()), document.get("rates", ()), strict=True)
    unpaid = enumerate(document.get("unpaid", ()), 1)
    return {
        **{f"Period {place}": amount for place, amount in enumerate(document.get("amounts", ()), 1)},
        **{f"Share in period {place}": share for place, share in enumerate(document.get("shares", ()), 1)},
        **{f"Rate at year {term:g}": rate for term, rate in rates},
        **{f"Row {place}, {name}": value for place, row in unpaid for name, value in row.items()},
    }
