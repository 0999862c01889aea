import logging

from celery import shared_task
from django.db.models import F, QuerySet
from django.db.models.functions import Now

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
from portfolios.workers.database import DATABASE_LOST
from portfolios.workers.faults import own_fault

logger = logging.getLogger(__name__)

_MOST_TRIES = 3


@shared_task
def read_import(pk: int, reading: int) -> None:
    wanted = Import.objects.filter(pk=pk, reading=reading, state=Import.State.READING)
    if not wanted.update(tries=F("tries") + 1, heard_at=Now()) or (draft := wanted.first()) is None:
        return
    try:
        if draft.tries > _MOST_TRIES:
            findings = Findings(
                found=(Finding(error="The file could not be read in time. Split it, or save it as CSV."),)
            )
        else:
            findings = find(draft, wanted)
    except DATABASE_LOST as error:
        logger.warning("Import %s lost the database, and is left to the sweep: %s", pk, type(error).__name__)
        return
    except Exception as error:
        logger.exception("Import %s failed", pk)
        findings = Findings(found=(Finding(error=own_fault(error)),))
    wanted.update(state=Import.State.READ, findings_json=findings.model_dump_json())


def find(draft: Import, wanted: QuerySet[Import]) -> Findings:
    """The first reading starts from the answers that were given for the last such file."""
    content, choices = bytes(draft.upload.content), draft.choices
    draft.headings = draft.headings or headings_of(content)
    if draft.reading == 1 and (earlier := like_this_one(draft)):
        kept = worth_remembering(earlier.choices)
        choices = Choices(for_all=kept.for_all | choices.for_all, by_key=kept.by_key)
        wanted.update(remembered_from=earlier, choices_json=choices.model_dump())
    as_extract = reads_as_extract(content, choices.for_all)
    wanted.update(headings=draft.headings, as_extract=as_extract, heard_at=Now())
    if as_extract:
        return find_extract(content, "" if draft.upload.name == PASTED else draft.upload.name, choices)
    return find_triangles(content, choices, lambda share: wanted.update(progress=share, heard_at=Now()))
