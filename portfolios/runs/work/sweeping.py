"""Queue again what a worker or the broker has lost."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.db.models.functions import Now

from portfolios.runs.models import Part
from portfolios.runs.tasks import queue
from portfolios.runs.work.endings import give_up
from portfolios.workers.broker import empty_queues

logger = logging.getLogger(__name__)

# A queue that is never seen empty could hide a lost message for ever.
_LEASES_TO_WAIT = 20


def sweep() -> None:
    """A waiting part is sent again if it was never sent, or if its queue is empty and no worker has taken it."""
    _take_back(Q(lapses_at__lt=Now()))
    lease = timedelta(seconds=settings.RUN_LEASE)
    sent_a_while_ago = Q(queued_at__lt=Now() - lease / 4, queue__in=empty_queues())
    lost = Q(queued_at=None) | sent_a_while_ago | Q(queued_at__lt=Now() - _LEASES_TO_WAIT * lease)
    queue(Part.objects.ready().filter(lost).values_list("pk", flat=True))


def resume_unfinished() -> None:
    """For the embedded server, at its start: its worker and its queue died with the last one."""
    _take_back(Q())
    queue(Part.objects.ready().values_list("pk", flat=True))


def _take_back(lapsed: Q) -> None:
    running = Part.objects.filter(lapsed, state=Part.State.RUNNING)
    for pk, run in list(running.values_list("pk", "run")):
        logger.warning("The lease on a part of run %s has lapsed", run, extra={"run": run})
        give_up(running.filter(pk=pk), "its worker stopped or hung")
