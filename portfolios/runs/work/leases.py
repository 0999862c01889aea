"""A worker holds a part on a lease, which it renews while it lives. Times are the database's, so clocks may differ."""

import logging
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from threading import Event, Thread

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models import F, QuerySet
from django.db.models.expressions import CombinedExpression
from django.db.models.functions import Now

from portfolios.runs.models import Part

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPORTS = 0.2


class LeaseLost(Exception):
    """The run has ended, or the part has gone to another worker."""


class OutOfTime(Exception):
    pass


class Lease:
    """`held` finds the part for as long as it is this worker's, so every write through it is conditional."""

    def __init__(self, pk: int) -> None:
        self.pk, self.token = pk, uuid.uuid4()
        self._reported = time.monotonic()
        self._deadline = self._reported + settings.RUN_TIME_LIMIT

    @property
    def held(self) -> QuerySet[Part]:
        return Part.objects.filter(pk=self.pk, state=Part.State.RUNNING, token=self.token)

    def claim(self) -> bool:
        """Of two deliveries of one message, only the first succeeds."""
        ready = Part.objects.filter(pk=self.pk).ready()
        return bool(ready.update(state=Part.State.RUNNING, token=self.token, tries=F("tries") + 1, lapses_at=_later()))

    def report(self, share: float) -> None:
        """The engine calls this between blocks of work, and stops if it raises."""
        now = time.monotonic()
        if now > self._deadline:
            raise OutOfTime
        if now - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            if not self.held.update(progress=share):
                raise LeaseLost

    @contextmanager
    def renewed(self) -> Iterator[None]:
        """On a thread, since some work never reports. It stops at the time limit, so work that hangs loses its part."""
        done = Event()
        Thread(target=self._renew, args=(done,), name="lease", daemon=True).start()
        try:
            yield
        finally:
            done.set()

    def _renew(self, done: Event) -> None:
        while not done.wait(settings.RUN_LEASE / 4) and time.monotonic() < self._deadline:
            try:
                self.held.update(lapses_at=_later())
            except DatabaseError as error:
                logger.warning("The lease on part %s was not renewed: %s", self.pk, type(error).__name__)
            finally:
                connection.close()


def _later() -> CombinedExpression:
    return Now() + timedelta(seconds=settings.RUN_LEASE)
