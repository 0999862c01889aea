"""Reading a file into a draft import, and reading it again with the user's answers."""

from collections.abc import Mapping

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.db.models import F
from django.db.models.functions import Now

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.imports.findings import READER, Answers, Choices
from portfolios.imports.memory import CUT_OFF, worth_remembering
from portfolios.imports.models import Import
from portfolios.imports.saving import save_import
from portfolios.imports.targets import LEFT_OUT, open_lines, targets_of
from portfolios.imports.tasks import fail_reading, read_import
from portfolios.uploads.models import Upload
from portfolios.uploads.services import store
from portfolios.workers.broker import send
from portfolios.workers.sweeping import recover
from valuation.errors import Ambiguity, InputError

LARGE = 500_000


@trail.writing()
def import_file(
    user: User,
    portfolio: Portfolio,
    name: str,
    content: bytes | str,
    *,
    line: Line | None = None,
    answers: Answers | None = None,
    confirmed: Mapping[str, str] | None = None,
    note: str = "",
) -> list[DataVersion]:
    """Read and save in one step, as a user would who changed nothing on the preview. A question is an `Ambiguity`."""
    upload = store(user, SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content))
    choices = Choices(for_all=dict(answers or {})).model_dump()
    pk = portfolio.imports.create(user=user, upload=upload, line=line, reading=1, choices_json=choices).pk
    read_import(pk, 1)
    draft = portfolio.imports.get(pk=pk)
    require_read(draft)
    return save_import(user, draft, targets_of(draft, open_lines(portfolio)), note, confirmed)


def require_read(draft: Import) -> None:
    """Without a page to show it, nothing may be left out unless the user has said so."""
    for finding in draft.findings:
        if draft.typed.get(finding.key, {}).get("line") == LEFT_OUT:
            continue
        if question := finding.question:
            raise Ambiguity(question.text, question.option, question.choices, "Nothing was saved.")
        if finding.error:
            raise InputError(finding.error)


def start_import(
    user: User, portfolio: Portfolio, upload: Upload, line: Line | None = None, answers: Answers | None = None
) -> Import:
    draft = portfolio.imports.create(user=user, upload=upload, line=line)
    _read(draft, Choices(for_all=dict(answers or {})))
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
    shared = {option: value for option, value in answers.items() if key is None or option in (CUT_OFF, READER)}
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
        token=None,
        queued_at=Now(),
        progress=0,
        choices_json=choices.model_dump(),
    )
    draft.refresh_from_db(fields=["reading"])
    if draft.upload.size < LARGE:
        read_import(draft.pk, draft.reading)
    else:
        transaction.on_commit(lambda: send(read_import, draft.pk, draft.reading))


def sweep_readings(*, restarted: bool = False) -> None:
    """Send again the readings that a worker or the broker has lost."""
    lost = recover(Import.objects.filter(state=Import.State.READING), fail_reading, restarted=restarted)
    for pk, reading in list(lost.values_list("pk", "reading")):
        if send(read_import, pk, reading):
            Import.objects.filter(pk=pk).update(queued_at=Now())
