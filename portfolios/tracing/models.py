from django.db import models

from portfolios.books.models import DataVersion


class Lookup(models.Model):
    """A question about a large file, on its way to a worker, and for a while its answer. Any may be deleted."""

    version = models.ForeignKey(DataVersion, models.CASCADE, related_name="+")
    place_json = models.TextField()
    page = models.PositiveIntegerField()
    asked_at = models.DateTimeField(auto_now_add=True)
    heard_at = models.DateTimeField(auto_now_add=True)
    tries = models.PositiveSmallIntegerField(default=0)
    progress = models.FloatField(default=0)
    answer_json = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Lookup in {self.version}"
