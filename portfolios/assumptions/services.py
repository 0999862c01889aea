"""Every change to an assumption."""

from typing import Any, TypeAlias

from django.core.exceptions import PermissionDenied

from portfolios.accounts.models import User
from portfolios.accounts.versions import next_number
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.audit import trail
from portfolios.uploads.models import Upload
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.errors import InputError
from valuation.margins.company import ReferenceCompany

Figures: TypeAlias = Pattern | Curve | ReferenceCompany


def require_may_create(user: User) -> None:
    if not user.may_create:
        raise PermissionDenied("Your account may not create portfolios or change assumptions. Ask an administrator.")


def require_revisable(assumption: Assumption) -> None:
    if assumption.built_in:
        raise PermissionDenied(f"{assumption} is built in. Copy it, and revise the copy.")


@trail.writing()
def create_assumption(
    author: User, kind: str, name: str, document: Figures, note: str = "", upload: Upload | None = None
) -> AssumptionVersion:
    assumption, created = Assumption.objects.get_or_create(kind=kind, name__iexact=name, defaults={"name": name})
    if not created:
        raise InputError(f"There is already a {assumption.get_kind_display().lower()} called “{assumption}”.")
    return revise_assumption(author, assumption, document, based_on=0, note=note, upload=upload)


@trail.writing()
def revise_assumption(
    author: User,
    assumption: Assumption,
    document: Figures,
    *,
    based_on: int,
    note: str = "",
    upload: Upload | None = None,
) -> AssumptionVersion:
    """Add a version, or raise `NewerVersion` if someone has added one since `based_on`."""
    require_revisable(Assumption.objects.select_for_update().get(pk=assumption.pk))
    earlier = assumption.versions.first()
    version = assumption.versions.create(
        number=next_number(earlier, based_on),
        document=document.model_dump(mode="json"),
        author=author,
        note=note,
        upload=upload,
    )
    action, subject = "assumption.revised" if earlier else "assumption.created", assumption.get_kind_display()
    before = _facts(earlier) if earlier else None
    trail.record(author, action, f"{subject}: {assumption}", before=before, after=_facts(version))
    return version


def _facts(version: AssumptionVersion) -> dict[str, Any]:
    """A curve's rates and a pattern's shares are left to the version, which is never changed."""
    document = getattr(version, version.assumption.kind)()
    figures = document.model_dump(mode="json", exclude={"terms", "rates", "shares"}, exclude_defaults=True)
    return version.facts(document, figures, version.upload)
