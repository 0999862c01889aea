"""Every change to an assumption."""

from typing import Any, TypeAlias

from django.core.exceptions import PermissionDenied

from portfolios.accounts.models import User
from portfolios.accounts.versions import next_number
from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.audit import changes, trail
from portfolios.uploads.models import Upload
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.errors import InputError
from valuation.margins.company import ReferenceCompany

Figures: TypeAlias = Pattern | Curve | ReferenceCompany


def require_may_create(user: User) -> None:
    if not user.may_create:
        raise PermissionDenied("Your account may not create portfolios or change assumptions. Ask an administrator.")


def require_not_built_in(assumption: Assumption) -> None:
    if assumption.built_in:
        raise PermissionDenied(f"{assumption} is built in. Copy it, and change the copy.")


def require_revisable(assumption: Assumption) -> None:
    require_not_built_in(assumption)
    if assumption.retired:
        raise PermissionDenied(f"{assumption} is retired. Restore it before you revise it.")


@trail.writing()
def create_assumption(
    author: User, kind: str, name: str, document: Figures, note: str = "", upload: Upload | None = None
) -> AssumptionVersion:
    assumption = Assumption(kind=kind, name=name)
    _require_free_name(assumption)
    assumption.save()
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
    """Add a version, or raise `NewerVersion` if someone has added one since `based_on`.

    Where the newest version already holds all of this, it is returned and none is added.
    """
    require_revisable(Assumption.objects.select_for_update().get(pk=assumption.pk))
    earlier = assumption.versions.first()
    number = next_number(earlier, based_on)
    if earlier and _already_holds(earlier, document, note, upload):
        return earlier
    version = assumption.versions.create(
        number=number,
        document=document.model_dump(mode="json"),
        author=author,
        note=note,
        upload=upload,
    )
    action = "assumption.revised" if earlier else "assumption.created"
    before = _facts(earlier) if earlier else None
    trail.record(author, action, _subject(assumption), before=before, after=_facts(version))
    return version


@trail.writing()
def rename_assumption(actor: User, assumption: Assumption, name: str) -> None:
    """Runs that are already calculated keep the name that it had then."""
    _require_free_name(Assumption(pk=assumption.pk, kind=assumption.kind, name=name))
    _change(actor, "assumption.renamed", assumption, name=name)


@trail.writing()
def set_assumption_retired(actor: User, assumption: Assumption, retired: bool) -> None:
    _change(actor, "assumption.retired" if retired else "assumption.restored", assumption, retired=retired)


def _change(actor: User, action: str, assumption: Assumption, **values: Any) -> None:
    require_not_built_in(assumption)
    stored = Assumption.objects.filter(pk=assumption.pk)
    before = stored.values(*values).get()
    stored.update(**values)
    assumption.refresh_from_db()
    changes.record_change(actor, action, _subject(assumption), before, values)


def _require_free_name(assumption: Assumption) -> None:
    others = Assumption.objects.filter(kind=assumption.kind).exclude(pk=assumption.pk)
    if namesake := others.filter(name__iexact=assumption.name).first():
        noun = f"{'retired ' if namesake.retired else ''}{namesake.get_kind_display().lower()}"
        raise InputError(f"There is already a {noun} called “{namesake}”.")


def _already_holds(version: AssumptionVersion, document: Figures, note: str, upload: Upload | None) -> bool:
    """A new note, or another file as evidence of the same figures, is worth a version."""
    same_file = upload is None or (version.upload is not None and version.upload.sha256 == upload.sha256)
    return same_file and note in ("", version.note) and type(document).model_validate(version.document) == document


def _subject(assumption: Assumption) -> str:
    return f"{assumption.get_kind_display()}: {assumption}"


def _facts(version: AssumptionVersion) -> dict[str, Any]:
    """A curve's rates and a pattern's shares are left to the version, which is never changed."""
    document = getattr(version, version.assumption.kind)()
    figures = document.model_dump(mode="json", exclude={"terms", "rates", "shares"}, exclude_defaults=True)
    return version.facts(document, figures, version.upload)
