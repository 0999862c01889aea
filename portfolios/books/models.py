from django.conf import settings
from django.db import models
from django.urls import reverse

from portfolios.accounts.columns import ExactJSONField
from portfolios.accounts.models import User
from portfolios.accounts.versions import Version
from portfolios.assumptions.models import AssumptionVersion
from portfolios.uploads.models import Upload
from valuation.reserving.sources import PatternedReserve, TypedPayments
from valuation.reserving.triangle import Triangle


class Role(models.TextChoices):
    ACTUARY = "actuary"
    REVIEWER = "reviewer"
    AUDITOR = "auditor"


class PortfolioQuerySet(models.QuerySet["Portfolio"]):
    def visible_to(self, user: User) -> "PortfolioQuerySet":
        """The user's portfolios, each with their `role` in it."""
        return self.filter(members__user=user).annotate(role=models.F("members__role"))


class Portfolio(models.Model):
    """`leading` holds the keys of the methods that its pages lead with."""

    class Unit(models.IntegerChoices):
        ONES = 1, "Whole units"
        THOUSANDS = 1_000, "Thousands"
        MILLIONS = 1_000_000, "Millions"

    name = models.CharField(max_length=120)
    currency = models.CharField(max_length=3)
    unit = models.PositiveIntegerField(choices=Unit, default=Unit.ONES)
    decimals = models.PositiveSmallIntegerField(null=True, blank=True)
    leading = ExactJSONField(default=list)
    archived = models.BooleanField(default=False)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = PortfolioQuerySet.as_manager()

    role: str

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def money(self) -> str:
        return self.currency if self.unit == self.Unit.ONES else f"{self.currency} {self.get_unit_display().lower()}"

    @property
    def editable(self) -> bool:
        return self.role == Role.ACTUARY and not self.archived

    @property
    def role_in_words(self) -> str:
        return f"{'a' if self.role == Role.REVIEWER else 'an'} {self.role}"


class Member(models.Model):
    portfolio = models.ForeignKey(Portfolio, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=20, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["portfolio", "user"], name="one_role_in_a_portfolio")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"


class Line(models.Model):
    """A line of business. `business_class` picks its capital ratio from a valuation's reference company."""

    class Source(models.TextChoices):
        TRIANGLE = "triangle", "A claims triangle"
        PATTERN = "pattern", "An amount with a payment pattern"
        CASH_FLOWS = "cash_flows", "Typed cash flows"

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="lines")
    name = models.CharField(max_length=120)
    business_class = models.CharField("Class of business", max_length=120)
    source = models.CharField("Best estimate from", max_length=20, choices=Source, default=Source.TRIANGLE)
    archived = models.BooleanField(default=False)
    incurred_left_out = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["portfolio", "name"], name="one_line_of_a_name")]

    def __str__(self) -> str:
        return self.name

    def latest(self, kind: str) -> "DataVersion | None":
        return self.versions.filter(kind=kind).first()

    def in_use(self, kind: str) -> "DataVersion | None":
        """Versions are never deleted, so an incurred triangle that is not kept up to date is left out instead."""
        return None if kind == DataVersion.Kind.INCURRED and self.incurred_left_out else self.latest(kind)

    def current_data(self) -> "DataVersion | None":
        """The newest version of whatever the best estimate comes from: of triangles, the paid before the incurred."""
        if self.source != self.Source.TRIANGLE:
            return self.latest(self.source)
        return self.latest(DataVersion.Kind.PAID) or self.in_use(DataVersion.Kind.INCURRED)


class DataVersion(Version):
    """One save of a line's data. Each kind is numbered on its own. `notes` and `warnings` are the reader's."""

    class Kind(models.TextChoices):
        PAID = "paid", "Paid triangle"
        INCURRED = "incurred", "Incurred triangle"
        NET = "net", "Net paid triangle"
        PATTERN = "pattern", "Amount with a pattern"
        CASH_FLOWS = "cash_flows", "Cash flows"

    TRIANGLES = (Kind.PAID, Kind.INCURRED, Kind.NET)

    line = models.ForeignKey(Line, models.PROTECT, related_name="versions")
    kind = models.CharField(max_length=20, choices=Kind)
    pattern = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    notes = ExactJSONField(default=list)
    warnings = ExactJSONField(default=list)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["line", "kind", "number"], name="one_data_version")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, version {self.number}"

    def grid_address(self) -> str:
        return reverse("books:triangle", args=[self.line_id], query={"kind": self.kind})

    def previous(self) -> "DataVersion | None":
        return self.line.versions.filter(kind=self.kind, number__lt=self.number).first()

    def triangle(self) -> Triangle:
        return Triangle.model_validate(self.document)

    def patterned_reserve(self) -> PatternedReserve:
        return PatternedReserve.model_validate(self.document)

    def typed_payments(self) -> TypedPayments:
        return TypedPayments.model_validate(self.document)
