"""Finding the work that a worker or the broker has lost."""

import logging
from datetime import timedelta

from django.conf import settings
from django.db.models import Q
from django.db.models.functions import Now

from portfolios.workers.broker import empty_queues
from portfolios.workers.work import Fail, Row, WorkQuerySet, give_up

logger = logging.getLogger(__name__)

# A queue that is never seen empty could hide a lost message for ever.
_LEASES_TO_WAIT = 20


def recover(wanted: WorkQuerySet[Row], fail: Fail, *, restarted: bool = False) -> WorkQuerySet[Row]:
    """Take back what has lapsed, and return all that is to be sent again.

    When the embedded server has `restarted`, its worker and its queue died with the last one.
    """
    lapsed = wanted.in_hand() if restarted else wanted.in_hand().filter(lapses_at__lt=Now())
    for pk in list(lapsed.values_list("pk", flat=True)):
        logger.warning("The lease on %s %s has lapsed", wanted.model._meta.verbose_name, pk)
        give_up(lapsed.filter(pk=pk), "its worker stopped or hung", fail)
    return wanted.ready() if restarted else _lost(wanted.ready())


def _lost(ready: WorkQuerySet[Row]) -> WorkQuerySet[Row]:
    """What was never sent, or what no worker has taken though its queue is empty."""
    lease = timedelta(seconds=settings.RUN_LEASE)
    sent_a_while_ago = Q(queued_at__lt=Now() - lease / 4)
    dropped = sent_a_while_ago & Q(queue__in=empty_queues() if ready.filter(sent_a_while_ago).exists() else [])
    return ready.filter(Q(queued_at=None) | dropped | Q(queued_at__lt=Now() - _LEASES_TO_WAIT * lease))
