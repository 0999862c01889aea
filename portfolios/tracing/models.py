from django.db import models

from portfolios.books.models import DataVersion
from portfolios.workers.broker import LARGE
from portfolios.workers.work import Work, WorkQuerySet


class Lookup(Work):
    """A question about a large file, on its way to a worker, and for a while its answer. Any may be deleted."""

    given_up = "The file could not be read in time, in {tries} tries."

    version = models.ForeignKey(DataVersion, models.CASCADE, related_name="+")
    place_json = models.TextField()
    page = models.PositiveIntegerField()
    asked_at = models.DateTimeField(auto_now_add=True)
    queue = models.CharField(max_length=10, default=LARGE)
    answer_json = models.TextField(blank=True)

    objects = WorkQuerySet["Lookup"].as_manager()

    def __str__(self) -> str:
        return f"Lookup in {self.version}"
