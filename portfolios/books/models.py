from typing import cast

from django.conf import settings
from django.db import models
from django.urls import reverse

from portfolios.accounts.columns import ExactJSONField
from portfolios.accounts.models import User
from portfolios.accounts.versions import Version
from portfolios.assumptions.models import AssumptionVersion
from portfolios.uploads.models import Upload
from valuation.reserving.earning import ORIGIN_KINDS, Earning
from valuation.reserving.sources import PatternedReserve, TypedPayments
from valuation.reserving.triangle import Quantity, Triangle

FIRST_LINE = "All claims"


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
        return self.money_in(self.currency)

    def money_in(self, currency: str) -> str:
        return currency if self.unit == self.Unit.ONES else f"{currency} {self.get_unit_display().lower()}"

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
    """A line of business. `business_class` picks its capital ratio from a valuation's reference company.

    A blank `currency` is the portfolio's. Versions are never deleted, so a kind of triangle that is not kept up to
    date is `left_out` instead. Its `origins` are as its last extract had them.
    """

    class Source(models.TextChoices):
        TRIANGLE = "triangle", "A claims triangle"
        PATTERN = "pattern", "An amount with a payment pattern"
        CASH_FLOWS = "cash_flows", "Typed cash flows"

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="lines")
    name = models.CharField(max_length=120)
    business_class = models.CharField("Class of business", max_length=120)
    currency = models.CharField(max_length=3, blank=True, default="")
    source = models.CharField("Best estimate from", max_length=20, choices=Source, default=Source.TRIANGLE)
    archived = models.BooleanField(default=False)
    left_out = ExactJSONField(default=list)
    origins = models.CharField(max_length=20, choices=ORIGIN_KINDS.items(), default="accident")

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["portfolio", "name"], condition=models.Q(archived=False), name="one_open_line_of_a_name"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def money_currency(self) -> str:
        return self.currency or self.portfolio.currency

    @property
    def money(self) -> str:
        return self.portfolio.money_in(self.money_currency)

    @property
    def incurred_left_out(self) -> bool:
        return DataVersion.Kind.INCURRED in self.left_out

    def earning(self) -> Earning:
        return Earning.checked(origins=self.origins)

    def latest(self, kind: str) -> "DataVersion | None":
        """The version that was saved last, whose number the next save is based on."""
        return self.versions.filter(kind=kind).first()

    def current(self, kind: str) -> "DataVersion | None":
        """The version that stands: the last one saved, apart from restatements of an earlier date."""
        return self.versions.filter(kind=kind, restatement=False).first()

    def in_use(self, kind: str) -> "DataVersion | None":
        return None if kind in self.left_out else self.current(kind)

    def current_data(self) -> "DataVersion | None":
        """The version of whatever the best estimate comes from: of triangles, the paid before the incurred."""
        if self.source != self.Source.TRIANGLE:
            return self.in_use(self.source)
        return self.in_use(DataVersion.Kind.PAID) or self.in_use(DataVersion.Kind.INCURRED)

    def current_versions(self) -> dict[str, "DataVersion"]:
        """The version in use of each kind."""
        kinds = DataVersion.TRIANGLES if self.source == self.Source.TRIANGLE else (self.source,)
        saved = self.versions.filter(kind__in=kinds, restatement=False).exclude(kind__in=self.left_out)
        chosen = dict(saved.order_by("number").values_list("kind", "pk"))
        versions = self.versions.in_bulk(chosen.values())
        return {str(kind): versions[chosen[kind]] for kind in kinds if kind in chosen}


class DataVersion(Version):
    """One save of a line's data. Each kind is numbered on its own. `notes` and `warnings` are the reader's.

    `as_at` is the date of a dated triangle's latest diagonal. A `restatement` is for that date alone: it does not take
    the place of the line's later data. `money` is the line's currency and unit when it was saved.
    """

    class Kind(models.TextChoices):
        PAID = "paid", "Paid triangle"
        INCURRED = "incurred", "Incurred triangle"
        REPORTED_COUNT = "reported_count", "Reported count triangle"
        CLOSED_COUNT = "closed_count", "Closed count triangle"
        PREMIUM = "premium", "Earned premium triangle"
        NET = "net", "Net paid triangle"
        NET_INCURRED = "net_incurred", "Net incurred triangle"
        NET_REPORTED_COUNT = "net_reported_count", "Net reported count triangle"
        NET_CLOSED_COUNT = "net_closed_count", "Net closed count triangle"
        NET_PREMIUM = "net_premium", "Net earned premium triangle"
        PATTERN = "pattern", "Amount with a pattern"
        CASH_FLOWS = "cash_flows", "Cash flows"

        @property
        def is_net(self) -> bool:
            return self.value.startswith("net")

        @property
        def quantity(self) -> Quantity:
            """What a triangle of this kind measures."""
            return cast(Quantity, "paid" if self.value == "net" else self.value.removeprefix("net_"))

        @property
        def is_count(self) -> bool:
            return self.value.endswith("count")

        @property
        def words(self) -> str:
            """As in "its net paid triangle"."""
            return self.label.removesuffix(" triangle").lower()

    TRIANGLES = tuple(Kind)[:-2]

    line = models.ForeignKey(Line, models.PROTECT, related_name="versions")
    kind = models.CharField(max_length=20, choices=Kind)
    as_at = models.DateField(null=True)
    restatement = models.BooleanField(default=False)
    money = models.CharField(max_length=20, default="")
    pattern = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    upload = models.ForeignKey(Upload, models.PROTECT, null=True, related_name="+")
    notes = ExactJSONField(default=list)
    warnings = ExactJSONField(default=list)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["line", "kind", "number"], name="one_data_version")]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, version {self.number}"

    @classmethod
    def kind_of(cls, net: bool, quantity: Quantity) -> "DataVersion.Kind":
        return next(kind for kind in cls.TRIANGLES if (kind.is_net, kind.quantity) == (net, quantity))

    @property
    def is_net(self) -> bool:
        return self.Kind(self.kind).is_net

    @property
    def quantity(self) -> Quantity:
        return self.Kind(self.kind).quantity

    @property
    def words(self) -> str:
        return self.Kind(self.kind).words

    @property
    def unit(self) -> str:
        if self.Kind(self.kind).is_count:
            return "claims"
        return self.money if self.money == self.line.money else f"{self.money} (the line is now in {self.line.money})"

    def grid_address(self) -> str:
        return reverse("books:triangle", args=[self.line_id], query={"kind": self.kind})

    def previous(self) -> "DataVersion | None":
        """The version whose place this one took."""
        earlier = self.line.versions.filter(kind=self.kind, number__lt=self.number)
        return (earlier.filter(as_at=self.as_at) if self.restatement else earlier.filter(restatement=False)).first()

    def triangle(self) -> Triangle:
        return Triangle.model_validate(self.document)

    def patterned_reserve(self) -> PatternedReserve:
        return PatternedReserve.model_validate(self.document)

    def typed_payments(self) -> TypedPayments:
        return TypedPayments.model_validate(self.document)
