"""Saving a line's data."""

from collections.abc import Sequence

from django.db import transaction

from portfolios.accounts.models import User
from portfolios.accounts.versions import next_number
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line
from portfolios.uploads.models import Upload
from valuation.reserving.sources import PatternedReserve, TypedPayments
from valuation.reserving.triangle import Triangle


@transaction.atomic
def save_data(
    author: User,
    line: Line,
    data: Triangle | PatternedReserve | TypedPayments,
    *,
    based_on: int,
    net: bool = False,
    note: str = "",
    pattern: AssumptionVersion | None = None,
    upload: Upload | None = None,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> DataVersion:
    """Add a version, or raise `NewerVersion` if someone has added one since `based_on`. `net` is of reinsurance."""
    Line.objects.select_for_update().get(pk=line.pk)
    kind = DataVersion.Kind.NET if net else data.measure if isinstance(data, Triangle) else data.source
    return line.versions.create(
        kind=kind,
        number=next_number(line.latest(kind), based_on),
        document=data.model_dump(mode="json"),
        author=author,
        note=note,
        pattern=pattern,
        upload=upload,
        notes=list(notes),
        warnings=list(warnings),
    )
