"""What the database keeps of work that is done on a lease: a run's part, a file's reading, a look-up in a file."""

from collections.abc import Callable
from typing import Any, Self, TypeAlias, TypeVar

from django.db import models
from django.db.models import F

MOST_TRIES = 3

Row = TypeVar("Row", bound="Work")


class WorkQuerySet(models.QuerySet[Row]):
    def ready(self) -> Self:
        return self.filter(token=None)

    def in_hand(self) -> Self:
        return self.exclude(token=None)

    def take(self, **fields: Any) -> int:
        return self.ready().update(tries=F("tries") + 1, **fields)

    def release(self, **fields: Any) -> int:
        return self.update(token=None, progress=0, queued_at=None, **fields)


class Work(models.Model):
    """In hand, it is leased to the worker that knows its `token`, until it `lapses_at`."""

    given_up = "It was tried {tries} times. The last time, {why}."

    queue = models.CharField(max_length=10)
    queued_at = models.DateTimeField(null=True)
    tries = models.PositiveSmallIntegerField(default=0)
    token = models.UUIDField(null=True)
    lapses_at = models.DateTimeField(null=True)
    progress = models.FloatField(default=0)

    class Meta:
        abstract = True


# Ends the work with a reason for its user, if the query still finds it.
Fail: TypeAlias = Callable[[WorkQuerySet[Any], str], object]


def give_up(held: WorkQuerySet[Any], why: str, fail: Fail) -> None:
    """Free the work for the sweep to send again, or after the last try, fail it."""
    if not held.filter(tries__lt=MOST_TRIES).release():
        fail(held, held.model.given_up.format(tries=MOST_TRIES, why=why))
