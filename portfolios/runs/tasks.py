from collections.abc import Iterable

import scipy.optimize  # noqa: F401  Loaded at the start, or the first run would wait for it.
from celery import shared_task
from django.db.models.functions import Now

from portfolios.runs.models import Part
from portfolios.runs.work import computing
from portfolios.workers.broker import send
from portfolios.workers.database import yield_locks_when_silent


@shared_task
def compute_part(pk: int) -> None:
    yield_locks_when_silent()
    queue(computing.compute_part(pk))


def queue(parts: Iterable[int]) -> None:
    """If the broker is down, the rest are left unsent for the sweep."""
    for pk, name in Part.objects.filter(pk__in=list(parts)).values_list("pk", "queue"):
        if not send(compute_part, pk, queue=name):
            return
        Part.objects.filter(pk=pk).update(queued_at=Now())
