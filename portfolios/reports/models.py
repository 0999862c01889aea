from django.db import models

from portfolios.review.models import Submission


class Kind(models.TextChoices):
    PDF = "pdf", "PDF"
    WORKBOOK = "xlsx", "Workbook"
    PACK = "zip", "Audit pack"


class Report(models.Model):
    """A report of a signed submission, made at its first download and never changed.

    When a later submission supersedes it or its opening, a new `edition` says so, and bears that one's number.
    """

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="reports")
    kind = models.CharField(max_length=4, choices=Kind)
    edition = models.PositiveIntegerField(default=0)
    content = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["submission", "kind", "edition"], name="one_report_of_an_edition")
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.submission}"
