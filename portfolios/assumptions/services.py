"""Every change to an assumption."""

from typing import TypeAlias

from django.core.exceptions import PermissionDenied
from django.db import transaction

from portfolios.accounts.models import User
from portfolios.accounts.versions import next_number
from portfolios.assumptions.models import Assumption, AssumptionVersion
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


@transaction.atomic
def create_assumption(
    author: User, kind: str, name: str, document: Figures, note: str = "", upload: Upload | None = None
) -> AssumptionVersion:
    assumption, created = Assumption.objects.get_or_create(kind=kind, name__iexact=name, defaults={"name": name})
    if not created:
        raise InputError(f"There is already a {assumption.get_kind_display().lower()} called “{assumption}”.")
    return revise_assumption(author, assumption, document, based_on=0, note=note, upload=upload)


@transaction.atomic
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
    return assumption.versions.create(
        number=next_number(assumption.versions.first(), based_on),
        document=document.model_dump(mode="json"),
        author=author,
        note=note,
        upload=upload,
    )
