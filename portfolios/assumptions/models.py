from django.db import models

from portfolios.accounts.versions import Version
from portfolios.uploads.models import Upload
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.margins.company import ReferenceCompany


class Assumption(models.Model):
    """A named pattern, curve or reference company. It belongs to the installation, and its figures to its versions.

    One that is `retired` is no longer offered, and stays with whatever has chosen it.
    """

    class Kind(models.TextChoices):
        PATTERN = "pattern", "Payment pattern"
        CURVE = "curve", "Yield curve"
        COMPANY = "company", "Reference company"

    kind = models.CharField(max_length=20, choices=Kind)
    name = models.CharField(max_length=120)
    built_in = models.BooleanField(default=False)
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["kind", "name"], name="one_assumption_of_a_name")]

    def __str__(self) -> str:
        return self.name


class AssumptionVersion(Version):
    assumption = models.ForeignKey(Assumption, models.PROTECT, related_name="versions")
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["assumption", "number"], name="one_assumption_version")]

    def __str__(self) -> str:
        return f"{self.assumption.name}, version {self.number}"

    def pattern(self) -> Pattern:
        return Pattern.model_validate(self.document)

    def curve(self) -> Curve:
        return Curve.model_validate(self.document)

    def company(self) -> ReferenceCompany:
        return ReferenceCompany.model_validate(self.document)
