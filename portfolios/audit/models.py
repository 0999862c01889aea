import json
from typing import Any

from django.db import models


class Entry(models.Model):
    """The fields of `valuation.review.chain.Entry`, and its hash.

    It has no foreign keys, so that writing one locks no other row. What changed is kept as text, which every
    database gives back as it was given.
    """

    number = models.PositiveBigIntegerField(primary_key=True)
    previous = models.CharField(max_length=64, blank=True)
    portfolio = models.PositiveBigIntegerField(null=True)
    place = models.PositiveBigIntegerField()
    previous_in_portfolio = models.CharField(max_length=64, blank=True)
    at = models.DateTimeField(db_index=True)
    by = models.TextField(blank=True)
    action = models.CharField(max_length=60)
    subject = models.TextField()
    before_json = models.TextField()
    after_json = models.TextField()
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint(fields=["portfolio", "place"], name="one_entry_in_a_place")]

    def __str__(self) -> str:
        return f"Entry {self.number}"

    @property
    def before(self) -> dict[str, Any] | None:
        return json.loads(self.before_json)

    @property
    def after(self) -> dict[str, Any] | None:
        return json.loads(self.after_json)

    def as_json(self) -> dict[str, Any]:
        fields = "number previous portfolio place previous_in_portfolio at by action subject before after hash"
        return {name: getattr(self, name) for name in fields.split()} | {
            "at": self.at.isoformat().replace("+00:00", "Z")
        }
