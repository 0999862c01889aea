"""Saving a line's data."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from portfolios.accounts.models import User
from portfolios.accounts.versions import next_number
from portfolios.assumptions.models import AssumptionVersion
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line
from portfolios.uploads.models import Upload
from valuation.reserving.sources import PatternedReserve, TypedPayments
from valuation.reserving.triangle import Triangle
from valuation.reserving.triangle_set import TriangleSet

Data: TypeAlias = Triangle | PatternedReserve | TypedPayments

_RESTORED = "Restored from version "
_DOCUMENTS: dict[str, type[Data]] = {
    DataVersion.Kind.PATTERN: PatternedReserve,
    DataVersion.Kind.CASH_FLOWS: TypedPayments,
}


@trail.writing()
def save_data(
    author: User,
    line: Line,
    data: Data,
    *,
    based_on: int,
    net: bool = False,
    restatement: bool = False,
    money: str = "",
    note: str = "",
    pattern: AssumptionVersion | None = None,
    upload: Upload | None = None,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> DataVersion:
    """Add a version, or raise `NewerVersion` if someone has added one since `based_on`. `net` is of reinsurance."""
    Line.objects.select_for_update().get(pk=line.pk)
    kind = DataVersion.kind_of(net, data.measure) if isinstance(data, Triangle) else data.source
    earlier = line.latest(kind)
    version = line.versions.create(
        kind=kind,
        number=next_number(earlier, based_on),
        document=data.model_dump(mode="json"),
        as_at=data.as_at if isinstance(data, Triangle) and data.dated else None,
        restatement=restatement,
        money=money or line.money,
        author=author,
        note=note,
        pattern=pattern,
        upload=upload,
        notes=list(notes),
        warnings=list(warnings),
    )
    subject, before = f"{line}: {version.get_kind_display()}", _facts(earlier) if earlier else None
    trail.record(author, "data.saved", subject, portfolio=line.portfolio, before=before, after=_facts(version, data))
    return version


def restore_data(author: User, old: DataVersion, based_on: int) -> DataVersion:
    return save_again(author, old, based_on, f"{_RESTORED}{old.number}")


def save_again(author: User, old: DataVersion, based_on: int, note: str) -> DataVersion:
    """Save a version's figures under another note, with its file and the reader's remarks."""
    kept: dict[str, Any] = {name: getattr(old, name) for name in ("money", "pattern", "upload", "notes", "warnings")}
    return save_data(author, old.line, _data_of(old), based_on=based_on, net=old.is_net, note=note, **kept)


def triangle_set(line: Line, versions: Mapping[str, DataVersion]) -> TriangleSet:
    triangles = [version for version in versions.values() if version.kind in DataVersion.TRIANGLES]
    return TriangleSet(
        currency=line.money_currency,
        gross={version.quantity: version.triangle() for version in triangles if not version.is_net},
        net={version.quantity: version.triangle() for version in triangles if version.is_net},
    )


def _data_of(version: DataVersion) -> Data:
    return _DOCUMENTS.get(version.kind, Triangle).model_validate(version.document)


def _facts(version: DataVersion, data: Data | None = None) -> dict[str, Any]:
    data = data or _data_of(version)
    figures: dict[str, Any]
    if isinstance(data, Triangle):
        figures = {
            "origins": len(data.origins),
            "ages": len(data.ages),
            "as_at": data.as_at if data.dated else "",
            "latest_diagonal": math.fsum(data.latest()),
        }
    elif isinstance(data, PatternedReserve):
        figures = {"total": math.fsum(each.amount for each in data.unpaid), "pattern": str(version.pattern or "")}
    else:
        figures = {"total": math.fsum(data.amounts), "periods": len(data.amounts), "grain": data.grain}
    return version.facts(data, figures, version.upload)


def last_imported(edited: DataVersion) -> DataVersion | None:
    """The version whose file this one's figures began as, which may be itself."""
    version: DataVersion | None = edited
    while version and not version.upload_id:
        version = parent_of(version) if version.kind in DataVersion.TRIANGLES else None
    return version


def parent_of(version: DataVersion) -> DataVersion | None:
    """The version that was restored to make this one, or else the one that was edited."""
    earlier = version.line.versions.filter(kind=version.kind, number__lt=version.number).defer("document")
    number = version.note.removeprefix(_RESTORED)
    restored = earlier.filter(number=number).first() if number.isdecimal() and len(number) < 9 else None
    return restored if restored and restored.document == version.document else version.previous()
