import logging

from celery import shared_task

from portfolios.imports.findings import Finding, Findings, find
from portfolios.imports.models import Import
from portfolios.pages.faults import own_fault

logger = logging.getLogger(__name__)


@shared_task
def read_import(pk: int, reading: int) -> None:
    wanted = Import.objects.filter(pk=pk, reading=reading, state=Import.State.READING)
    if (draft := wanted.first()) is None:
        return
    try:
        findings = find(bytes(draft.upload.content), draft.choices, lambda share: wanted.update(progress=share))
    except Exception as error:
        logger.exception("Import %s failed", pk)
        findings = Findings(found=(Finding(error=own_fault(error)),))
    wanted.update(state=Import.State.READ, findings_json=findings.model_dump_json())
