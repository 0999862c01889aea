from celery import shared_task

from portfolios.imports.findings import (
    Choices,
    Finding,
    Findings,
    find_extract,
    find_triangles,
    headings_of,
    reads_as_extract,
)
from portfolios.imports.memory import like_this_one, worth_remembering
from portfolios.imports.models import Import
from portfolios.uploads.services import PASTED
from portfolios.workers.leases import Lease
from portfolios.workers.work import WorkQuerySet


@shared_task
def read_import(pk: int, reading: int) -> None:
    wanted = Import.objects.filter(pk=pk, reading=reading, state=Import.State.READING)
    Lease(wanted).attempt(f"import {pk}", lambda lease: _hand_in(lease.held, find(lease.row(), lease)), fail_reading)


def fail_reading(held: WorkQuerySet[Import], error: str) -> None:
    _hand_in(held, Findings(found=(Finding(error=error),)))


def _hand_in(held: WorkQuerySet[Import], findings: Findings) -> None:
    held.update(state=Import.State.READ, findings_json=findings.model_dump_json())


def find(draft: Import, lease: Lease[Import]) -> Findings:
    """The first reading starts from the answers that were given for the last such file."""
    content, choices = bytes(draft.upload.content), draft.choices
    draft.headings = draft.headings or headings_of(content)
    if draft.reading == 1 and (earlier := like_this_one(draft)):
        kept = worth_remembering(earlier.choices)
        choices = Choices(for_all=kept.for_all | choices.for_all, by_key=kept.by_key)
        lease.held.update(remembered_from=earlier, choices_json=choices.model_dump())
    as_extract = reads_as_extract(content, choices.for_all)
    lease.held.update(headings=draft.headings, as_extract=as_extract)
    if as_extract:
        return find_extract(content, "" if draft.upload.name == PASTED else draft.upload.name, choices)
    return find_triangles(content, choices, lease.report)
