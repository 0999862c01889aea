"""A valuation of reserves, with what it names and chooses for each line."""

import datetime
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from django.conf import settings
from django.db import models

from portfolios.accounts.columns import ExactJSONField
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.bases import BasisChoice
from portfolios.runs.choices import Ceding, Choices
from valuation.documents import Document
from valuation.errors import InputError
from valuation.giro import RISK_FREE_RATE
from valuation.margins.method import Method
from valuation.margins.methods import all_methods, in_order
from valuation.periods import in_words
from valuation.reserving.earning import Earning
from valuation.reserving.exposure import still_earning
from valuation.reserving.projection import as_valued
from valuation.reserving.triangle import Triangle


class Valuation(models.Model):
    """A portfolio at a date, with its draft choices. `currency` and `unit` are the portfolio's as it names them.

    Without a `curve`, `flat_rate` applies at every term, also to any other currency that has no curve in `curves`.
    Versions of data up to the id `data_seen` were there when it named its data. `unreviewed` lists the fields that were
    carried over from another date. Until it is saved, its lines have the choices that are `carried` to it.
    """

    class Timing(models.TextChoices):
        MID = "mid", "In the middle of each period"
        END = "end", "At the end of each period"

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="valuations")
    date = models.DateField()
    currency = models.CharField(max_length=3, default="")
    unit = models.PositiveIntegerField(default=1)
    data_seen = models.PositiveBigIntegerField(default=0)
    exchange_rates = ExactJSONField(default=dict)
    curve = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    curves = ExactJSONField(default=dict)
    flat_rate = models.FloatField(default=RISK_FREE_RATE)
    company = models.ForeignKey(AssumptionVersion, models.PROTECT, related_name="+")
    timing = models.CharField(max_length=3, choices=Timing, default=Timing.MID)
    methods = ExactJSONField(default=dict)
    bases = ExactJSONField(default=list)
    booked_scenario = models.ForeignKey("Scenario", models.SET_NULL, null=True, related_name="+")
    capital_growth = models.FloatField(default=0)
    correlations = ExactJSONField(default=dict)
    simulations = models.PositiveIntegerField(default=0)
    seed = models.PositiveIntegerField(default=1)
    unreviewed = ExactJSONField(default=list)
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    worked_on_at = models.DateTimeField(auto_now=True)

    carried: "Carried | None" = None

    class Meta:
        ordering = ["-date"]
        constraints = [models.UniqueConstraint(fields=["portfolio", "date"], name="one_valuation_at_a_date")]

    def __str__(self) -> str:
        return f"Valuation at {in_words(self.date)}"

    @property
    def money(self) -> str:
        return self.money_in(self.currency)

    def money_in(self, currency: str) -> str:
        return Portfolio(currency=currency, unit=self.unit).money

    def name_money(self) -> None:
        """As the portfolio has it now. Exchange rates into another currency no longer hold."""
        if self.currency not in ("", self.portfolio.currency):
            self.exchange_rates = {}
        self.currency, self.unit = self.portfolio.currency, self.portfolio.unit

    def every_method(self) -> dict[str, Method]:
        """With its parameters, and its own named ones."""
        return in_order({key: {} for key in all_methods()} | self.methods, self.date)

    def reporting_bases(self) -> list[BasisChoice]:
        return [BasisChoice.model_validate(basis) for basis in self.bases]

    def curve_versions(self) -> dict[int, AssumptionVersion]:
        """By id, the curves of other currencies and of the reporting bases."""
        ids = {*self.curves.values(), *(pk for basis in self.reporting_bases() for pk in basis.curves.values())}
        return AssumptionVersion.objects.select_related("assumption").in_bulk(ids)

    def is_signed(self) -> bool:
        return self.portfolio.runs.all().signed().filter(date=self.date).exists()


class Scenario(models.Model):
    """A named variation of a valuation's selections or assumptions, which is run beside it."""

    valuation = models.ForeignKey(Valuation, models.CASCADE, related_name="scenarios")
    name = models.CharField(max_length=60)
    variation = ExactJSONField(default=dict)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["valuation", "name"], name="one_scenario_of_a_name")]

    def __str__(self) -> str:
        return self.name


class LineSettings(Document):
    """What a line's settings were when a valuation named it."""

    business_class: str
    currency: str
    source: str
    archived: bool
    left_out: tuple[str, ...]
    earning: Earning = Earning()

    @classmethod
    def of(cls, line: Line) -> Self:
        named = {name: getattr(line, name) for name in cls.model_fields}
        return cls(**named | {"earning": line.earning()})


class LineChoices(models.Model):
    """What a valuation names and chooses for one line. Load it with `choices_of` or `line_choices`, which bring in
    the corrections that reach it.

    `versions` holds the id of each kind of data, and `line_settings` the line's settings as they were named.
    `revision` counts the saves, so that one over a colleague's is caught.
    `unreviewed` names the parts that were carried over from another date and have not been saved since.
    `made_for` holds, by part, the unit and the triangles' shapes with which it was last saved.
    """

    valuation = models.ForeignKey(Valuation, models.CASCADE, related_name="line_choices")
    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    included = models.BooleanField(default=True)
    versions = ExactJSONField(default=dict)
    line_settings = ExactJSONField(default=dict)
    document = ExactJSONField(default=dict)
    pattern = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    revision = models.PositiveIntegerField(default=0)
    unreviewed = ExactJSONField(default=list)
    made_for = ExactJSONField(default=dict)

    CARRIED = ("line_id", "included", "line_settings", "document", "pattern_id", "made_for")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["valuation", "line"], name="one_choice_for_a_line")]

    def __str__(self) -> str:
        return f"{self.line}, {self.valuation}"

    @property
    def choices(self) -> Choices:
        return Choices.model_validate(self.document)

    @property
    def settings(self) -> LineSettings:
        return LineSettings.model_validate(self.line_settings)

    @property
    def currency(self) -> str:
        return self.settings.currency or self.valuation.currency

    @property
    def money(self) -> str:
        return self.valuation.money_in(self.currency)

    @property
    def has_triangles(self) -> bool:
        return self.settings.source == Line.Source.TRIANGLE

    @property
    def kinds(self) -> list[str]:
        """The kinds of data that it takes."""
        settings = self.settings
        wanted = DataVersion.TRIANGLES if settings.source == Line.Source.TRIANGLE else (settings.source,)
        return [str(kind) for kind in wanted if kind in self.versions and kind not in settings.left_out]

    @property
    def can_be_valued(self) -> bool:
        return bool(self.kinds) and not self.settings.archived

    @property
    def is_valued(self) -> bool:
        return self.included and self.can_be_valued

    @property
    def ceding(self) -> Ceding | None:
        """The reinsurance that applies, if there is any."""
        if (ceding := self.choices.ceding) is not None:
            return None if ceding.form == "none" else ceding
        return Ceding(form="net_triangle", net_method="follows_gross") if self.has_net_triangle else None

    @property
    def has_net_triangle(self) -> bool:
        return DataVersion.Kind.NET in self.kinds or DataVersion.Kind.NET_INCURRED in self.kinds

    @property
    def has_own_net_selections(self) -> bool:
        ceding = self.ceding
        return ceding is not None and (ceding.form, ceding.net_method) == ("net_triangle", "own_selections")

    @cached_property
    def loaded(self) -> dict[int, DataVersion]:
        """The versions that have been read so far, by id."""
        return {}

    def data(self) -> dict[str, DataVersion]:
        ids = {kind: self.versions[kind] for kind in self.kinds}
        self.loaded.update(DataVersion.objects.in_bulk(set(ids.values()) - self.loaded.keys()))
        return {kind: self.loaded[pk] for kind, pk in ids.items()}

    def amounts_in_other_money(self) -> list[DataVersion]:
        """Those of its data that were saved in another currency or unit than this valuation takes the line in."""
        amounts = (version for version in self.data().values() if not DataVersion.Kind(version.kind).is_count)
        return [version for version in amounts if version.money != self.money]

    def name_settings(self) -> None:
        """What an import has newly found about the origins or the premium replaces what was chosen about them."""
        then, now = self.settings.earning if self.line_settings else Earning(), LineSettings.of(self.line)
        if found := {name: value for name, value in now.earning if value != getattr(then, name)}:
            choices = self.choices
            self.document = choices.changed(earning=choices.earning.changed(**found)).model_dump(mode="json")
        self.line_settings = now.model_dump(mode="json")

    def choose(self, **parts: Any) -> None:
        self.document = self.choices.changed(**parts).model_dump(mode="json")
        self.unreviewed = [part for part in self.unreviewed if part not in parts]
        self.made_for = {part: then for part, then in self.made_for.items() if part not in parts}

    def move_from(self, day: datetime.date) -> None:
        """To its valuation's date, once it has named that date's data."""
        choices = self.choices
        moved = choices.at_another_date(self._earning_at(min(day, self.valuation.date)) if choices.with_money() else ())
        self.document = moved.model_dump(mode="json")
        self.unreviewed = moved.with_typed_amounts() + ([] if moved == choices else ["earning"])

    def _earning_at(self, day: datetime.date) -> set[str]:
        """The origins that were not wholly earned by then."""
        triangles = [data.triangle() for data in self.data().values() if data.as_at]
        return {origin for each in triangles for origin in still_earning(each, self.choices.earning, day)}

    def carried_to(self, valuation: Valuation) -> "LineChoices":
        """An unsaved copy for another date, which has yet to name its data and be moved."""
        return LineChoices(valuation=valuation, **{name: getattr(self, name) for name in self.CARRIED})

    def triangles(self, net: bool) -> list[Triangle]:
        """Those that its selections apply to, paid before incurred, as at the valuation date."""
        kinds, data = [DataVersion.kind_of(net, "paid"), DataVersion.kind_of(net, "incurred")], self.data()
        if not (versions := [data[kind] for kind in kinds if kind in data]):
            raise InputError(f"The line has no {'net triangle' if net else 'triangle'} yet.")
        return [as_valued(version.triangle(), self.valuation.date) for version in versions]


@dataclass(frozen=True)
class Carried:
    """What a new valuation takes from the one at `date`, beside its basis. `source` names it for the audit trail."""

    source: str
    is_signed: bool
    date: datetime.date
    lines: list[LineChoices]
    scenarios: dict[str, Any]
    editors: list[int]
