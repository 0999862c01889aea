from django.db import models

from portfolios.review.models import Submission


class Kind(models.TextChoices):
    PDF = "pdf", "PDF"
    WORKBOOK = "xlsx", "Workbook"
    PACK = "zip", "Audit pack"


class Report(models.Model):
    """A report of a signed submission, made at its first download and never changed."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="reports")
    kind = models.CharField(max_length=4, choices=Kind)
    content = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["submission", "kind"], name="one_report_of_a_kind")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {self.submission}"
