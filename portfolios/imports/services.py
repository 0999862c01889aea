"""Reading a file into a draft import, reading it again with the user's answers, and saving it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.books.services import create_line
from portfolios.books.versions import save_data
from portfolios.imports.findings import Answers, Choices, Finding
from portfolios.imports.memory import CUT_OFF, in_words, last_import, worth_remembering
from portfolios.imports.models import Import
from portfolios.imports.rereading import label_notes
from portfolios.imports.tasks import read_import
from portfolios.uploads.models import Upload
from portfolios.workers.broker import send
from valuation.errors import InputError
from valuation.reserving.triangle import Triangle

LARGE = 500_000


@dataclass(frozen=True)
class Target:
    """Where a triangle goes: to a `line`, over its version `based_on`, or else to a new line of that `name`."""

    finding: Finding
    triangle: Triangle
    line: Line | None
    based_on: int = 0
    net: bool = False
    name: str = ""
    business_class: str = ""


def start_import(user: User, portfolio: Portfolio, upload: Upload, line: Line | None = None) -> Import:
    draft = portfolio.imports.create(user=user, upload=upload, line=line)
    recall(draft, last_import(portfolio, line) if line else None)
    return draft


def recall(draft: Import, earlier: Import | None) -> None:
    """Read with the choices of an earlier import, or with none."""
    Import.objects.filter(pk=draft.pk).update(remembered_from=earlier)
    _read(draft, worth_remembering(earlier.choices) if earlier else Choices())


def answer(draft: Import, answers: Answers, key: str | None) -> None:
    """Read again with these answers for the triangle of that `key`, or for all. A blank takes an answer back.

    A cut-off is always for all, since the lines are valued at one date.
    """
    choices = draft.choices
    shared = {option: value for option, value in answers.items() if key is None or option == CUT_OFF}
    by_key = choices.by_key | ({} if key is None else {key: _merged(choices.by_key.get(key, {}), answers)})
    by_key = {key: _merged(own, dict.fromkeys(shared, "")) for key, own in by_key.items()}
    _read(draft, Choices(for_all=_merged(choices.for_all, shared), by_key=by_key))


def keep_typed(draft: Import, typed: dict[str, dict[str, str]], note: str) -> None:
    Import.objects.filter(pk=draft.pk, state=Import.State.READ).update(typed=draft.typed | typed, note=note)


def _merged(earlier: Answers, answers: Answers) -> dict[str, str]:
    return {option: value for option, value in {**earlier, **answers}.items() if value}


def _read(draft: Import, choices: Choices) -> None:
    Import.objects.filter(pk=draft.pk).exclude(state=Import.State.SAVED).update(
        state=Import.State.READING,
        reading=F("reading") + 1,
        tries=0,
        heard_at=Now(),
        progress=0,
        choices_json=choices.model_dump(),
    )
    draft.refresh_from_db(fields=["reading"])
    if draft.upload.size < LARGE:
        read_import(draft.pk, draft.reading)
    else:
        transaction.on_commit(lambda: send(read_import, draft.pk, draft.reading))


def sweep_readings(patience: timedelta | None = None) -> None:
    """Send again the readings that have not been heard of for so long, or for a lease."""
    patience = timedelta(seconds=settings.RUN_LEASE) if patience is None else patience
    silent = Import.objects.filter(state=Import.State.READING, heard_at__lte=Now() - patience)
    for pk, reading in list(silent.values_list("pk", "reading")):
        if send(read_import, pk, reading):
            Import.objects.filter(pk=pk).update(heard_at=Now())


@trail.writing()
def save_import(user: User, draft: Import, targets: Sequence[Target], note: str = "") -> list[DataVersion]:
    """All of the triangles or none."""
    left_out = sorted({finding.key for finding in draft.findings} - {target.finding.key for target in targets})
    as_seen = Import.objects.filter(pk=draft.pk, reading=draft.reading, state=Import.State.READ)
    if not as_seen.update(state=Import.State.SAVED, saved_at=timezone.now(), findings_json="", left_out=left_out):
        raise InputError("This import has been saved or read again since the page was shown, so nothing was saved.")
    made: dict[str, Line] = {}
    versions = {}
    for target in targets:
        if target.line is None and target.name.casefold() not in made:
            made[target.name.casefold()] = create_line(
                user, draft.portfolio, name=target.name, business_class=target.business_class, source="triangle"
            )
        line = target.line or made[target.name.casefold()]
        versions[target.finding.key] = _save(user, draft, target, line, note)
    Import.objects.filter(pk=draft.pk).update(targets={key: version.line_id for key, version in versions.items()})
    return list(versions.values())


def _save(user: User, draft: Import, target: Target, line: Line, note: str) -> DataVersion:
    finding = target.finding
    notes = [*label_notes(finding.label), *(each.text for each in finding.inferences)]
    return save_data(
        user,
        line,
        target.triangle,
        based_on=target.based_on,
        net=target.net,
        note=note or f"Imported from {draft.upload}"[:200],
        upload=draft.upload,
        notes=[*notes, *(f"Chosen: {words}." for words in in_words(draft.choices, finding.key))],
        warnings=finding.warnings,
    )
