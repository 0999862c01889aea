"""A worker holds work on a lease, which it renews while it lives. Times are the database's, so clocks may differ."""

import logging
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from threading import Event, Thread
from typing import Generic, TypeVar

from celery.exceptions import SoftTimeLimitExceeded
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.db.models.expressions import CombinedExpression
from django.db.models.functions import Now

from portfolios.workers.database import DATABASE_LOST
from portfolios.workers.faults import own_fault
from portfolios.workers.work import Fail, Row, WorkQuerySet, give_up
from valuation.errors import InputError

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPORTS = 0.2

Done = TypeVar("Done")


class LeaseLost(Exception):
    """The work is no longer wanted, or has gone to another worker."""


class OutOfTime(Exception):
    pass


class Lease(Generic[Row]):
    """`held` finds the `wanted` work for as long as it is this worker's, so every write through it is conditional."""

    def __init__(self, wanted: WorkQuerySet[Row]) -> None:
        self.wanted, self.token = wanted, uuid.uuid4()
        self._reported = time.monotonic()
        self._deadline = self._reported + settings.RUN_TIME_LIMIT

    @property
    def held(self) -> WorkQuerySet[Row]:
        return self.wanted.in_hand().filter(token=self.token)

    def row(self) -> Row:
        if (row := self.held.first()) is None:
            raise LeaseLost
        return row

    def claim(self) -> bool:
        """Of two deliveries of one message, only the first succeeds, and only that uses a try."""
        return bool(self.wanted.take(token=self.token, lapses_at=_later()))

    def attempt(self, name: str, do: Callable[["Lease[Row]"], Done], fail: Fail, **about: int) -> Done | None:
        """`name` and `about` are for the log. If the database goes away, the lease lapses and there is another try."""
        if not self.claim():
            return None
        logger.info("Started %s", name, extra=about)
        try:
            with self._renewed():
                return do(self)
        except LeaseLost:
            logger.info("Left %s, which is no longer this worker's", name, extra=about)
        except (OutOfTime, SoftTimeLimitExceeded):
            logger.warning("%s passed its time limit", name.capitalize(), extra=about)
            give_up(self.held, f"it passed the time limit of {settings.RUN_TIME_LIMIT:g} seconds", fail)
        except DATABASE_LOST as error:
            logger.warning("%s lost the database: %s", name.capitalize(), type(error).__name__, extra=about)
        except InputError as error:
            fail(self.held, str(error))
        except Exception as error:
            logger.exception("%s failed", name.capitalize(), extra=about)
            fail(self.held, own_fault(error))
        return None

    def report(self, share: float) -> None:
        """The engine and the reader call this between blocks of work, and stop if it raises."""
        now = time.monotonic()
        if now > self._deadline:
            raise OutOfTime
        if now - self._reported >= _SECONDS_BETWEEN_REPORTS:
            self._reported = now
            if not self.held.update(progress=share):
                raise LeaseLost

    @contextmanager
    def _renewed(self) -> Iterator[None]:
        """On a thread, since some work never reports. It stops at the time limit, so work that hangs is taken back."""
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
                logger.warning("A lease was not renewed: %s", type(error).__name__)
            finally:
                connection.close()


def _later() -> CombinedExpression:
    return Now() + timedelta(seconds=settings.RUN_LEASE)
