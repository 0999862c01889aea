"""What all versioned data shares: saving adds a version, and a save over someone else's newer one is caught."""

from typing import Any

from django.conf import settings
from django.db import models

from portfolios.accounts.columns import ExactJSONField
from valuation.documents import Document, sha256
from valuation.errors import InputError


class Version(models.Model):
    number = models.PositiveIntegerField()
    document = ExactJSONField()
    note = models.CharField(max_length=200, blank=True)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        abstract = True

    def save(self, *args: Any, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError("A version is never changed: add a new one.")
        super().save(*args, **options)

    def facts(self, document: Document, figures: dict[str, Any], upload: Any) -> dict[str, Any]:
        """What the trail holds of a version: its number, a few `figures`, and the hashes of it and its original."""
        facts = {"version": self.number, **figures, "note": self.note, "hash": sha256(document.canonical_json())}
        original = {"file": upload.name, "file_hash": upload.sha256} if upload else {}
        return {name: value for name, value in facts.items() if value != ""} | original


class NewerVersion(InputError):
    def __init__(self, newer: Version) -> None:
        super().__init__(
            f"{newer.author} saved version {newer.number} at {newer.created_at:%H:%M} UTC while you were editing, "
            "so yours has not been saved."
        )
        self.newer = newer


def next_number(latest: Version | None, based_on: int) -> int:
    """`based_on` is the version that the editor opened, or 0. Call it in a transaction, with the owner's row locked."""
    if latest is not None and latest.number != based_on:
        raise NewerVersion(latest)
    return latest.number + 1 if latest else 1
