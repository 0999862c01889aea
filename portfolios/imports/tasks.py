import logging

from celery import shared_task
from django.db.models import F
from django.db.models.functions import Now

from portfolios.imports.findings import Finding, Findings, find
from portfolios.imports.models import Import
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
            content = bytes(draft.upload.content)
            findings = find(content, draft.choices, lambda share: wanted.update(progress=share, heard_at=Now()))
    except DATABASE_LOST as error:
        logger.warning("Import %s lost the database, and is left to the sweep: %s", pk, type(error).__name__)
        return
    except Exception as error:
        logger.exception("Import %s failed", pk)
        findings = Findings(found=(Finding(error=own_fault(error)),))
    wanted.update(state=Import.State.READ, findings_json=findings.model_dump_json())
