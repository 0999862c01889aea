"""A valuation of a contract."""

from django.conf import settings
from django.db import models

from portfolios.accounts.columns import ExactJSONField
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import Portfolio
from valuation.errors import InputError
from valuation.periods import in_words


class ContractValuation(models.Model):
    """A contract at a date, with its draft `terms` for a `method` of `valuation.contracts`. `revision` counts saves."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="contracts")
    name = models.CharField(max_length=120)
    date = models.DateField()
    method = models.CharField(max_length=40)
    terms = ExactJSONField(default=dict)
    curve = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    revision = models.PositiveIntegerField(default=0)
    archived = models.BooleanField(default=False)
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")

    class Meta:
        ordering = ["-date", "name", "pk"]

    def __str__(self) -> str:
        return f"{self.name} at {in_words(self.date)}"

    @property
    def money(self) -> str:
        return self.portfolio.money

    def require_active(self) -> None:
        if self.archived:
            raise InputError(f"The contract “{self.name}” is archived. Restore it first.")
