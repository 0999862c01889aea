from functools import cached_property
from typing import Any, cast

from django.conf import settings
from django.db import models
from django.urls import reverse

from portfolios.accounts.columns import ExactJSONField
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Line, Portfolio
from portfolios.runs.choices import Choices
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.contracts.outcome import Answer
from valuation.errors import InputError
from valuation.formatting import decimals_for
from valuation.giro import RISK_FREE_RATE
from valuation.inputs import Inputs, Reference
from valuation.margins.method import Method
from valuation.margins.methods import all_methods, in_order
from valuation.periods import in_words
from valuation.reserving.projection import as_valued
from valuation.reserving.triangle import Triangle
from valuation.results import Result


class Valuation(models.Model):
    """A portfolio at a date, with its draft choices. Without a `curve`, `flat_rate` applies at every term.

    Until it is saved, its lines have the choices of the valuation that it `copies`.
    """

    class Timing(models.TextChoices):
        MID = "mid", "In the middle of each period"
        END = "end", "At the end of each period"

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="valuations")
    date = models.DateField()
    curve = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    flat_rate = models.FloatField(default=RISK_FREE_RATE)
    company = models.ForeignKey(AssumptionVersion, models.PROTECT, related_name="+")
    timing = models.CharField(max_length=3, choices=Timing, default=Timing.MID)
    methods = ExactJSONField(default=dict)
    capital_growth = models.FloatField(default=0)
    correlations = ExactJSONField(default=dict)
    simulations = models.PositiveIntegerField(default=0)
    seed = models.PositiveIntegerField(default=1)
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    worked_on_at = models.DateTimeField(auto_now=True)

    copies: "Valuation | None" = None

    class Meta:
        ordering = ["-date"]
        constraints = [models.UniqueConstraint(fields=["portfolio", "date"], name="one_valuation_at_a_date")]

    def __str__(self) -> str:
        return f"Valuation at {in_words(self.date)}"

    def every_method(self) -> dict[str, Method]:
        """With its parameters, and its own named ones."""
        return in_order({key: {} for key in all_methods()} | self.methods, self.date)


class LineChoices(models.Model):
    """What a valuation chooses for one line. `revision` counts the saves, so that one over a colleague's is caught.

    `unreviewed` names the parts that were carried over from another date and have not been saved since.
    `made_for` holds, by part, the unit and the triangles' shapes with which it was last saved.
    """

    valuation = models.ForeignKey(Valuation, models.CASCADE, related_name="line_choices")
    line = models.ForeignKey(Line, models.PROTECT, related_name="+")
    document = ExactJSONField(default=dict)
    pattern = models.ForeignKey(AssumptionVersion, models.PROTECT, null=True, related_name="+")
    revision = models.PositiveIntegerField(default=0)
    unreviewed = ExactJSONField(default=list)
    made_for = ExactJSONField(default=dict)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["valuation", "line"], name="one_choice_for_a_line")]

    def __str__(self) -> str:
        return f"{self.line}, {self.valuation}"

    @property
    def choices(self) -> Choices:
        return Choices.model_validate(self.document)

    def choose(self, **parts: Any) -> None:
        self.document = self.choices.changed(**parts).model_dump(mode="json")
        self.unreviewed = [part for part in self.unreviewed if part not in parts]
        self.made_for = {part: then for part, then in self.made_for.items() if part not in parts}

    def carried_to(self, valuation: Valuation) -> "LineChoices":
        """An unsaved copy for another date."""
        kept = {name: getattr(self, name) for name in ("line", "document", "pattern", "made_for")}
        return LineChoices(valuation=valuation, unreviewed=self.choices.with_typed_amounts(), **kept)

    def triangles(self, net: bool) -> list[Triangle]:
        """Those that its selections apply to, as at the valuation date."""
        line, kinds = self.line, [DataVersion.Kind.NET] if net else [DataVersion.Kind.PAID, DataVersion.Kind.INCURRED]
        versions = [version for kind in kinds if line.source == Line.Source.TRIANGLE and (version := line.in_use(kind))]
        if not versions:
            raise InputError(f"The line has no {'net ' * net}triangle yet.")
        return [as_valued(version.triangle(), self.valuation.date) for version in versions]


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

    def require_active(self) -> None:
        if self.archived:
            raise InputError(f"The contract “{self.name}” is archived. Restore it first.")


class RunQuerySet(models.QuerySet["Run"]):
    def light(self) -> "RunQuerySet":
        """For lists, which need a run's summary and not its documents."""
        return self.defer("input_json", "result_json", "choices").select_related("requested_by")

    def of_reserves(self) -> "RunQuerySet":
        return self.filter(contract=None)

    def finished(self) -> "RunQuerySet":
        return self.filter(state=Run.State.FINISHED)

    def under_way(self) -> "RunQuerySet":
        return self.filter(state__in=(Run.State.WAITING, Run.State.RUNNING))


class Run(models.Model):
    """A valuation's frozen inputs, and then its result. `summary_json` is the result cut down to its headlines.

    `choices` are the valuation's as they were, from which the next period starts, and `editors` had made them.
    The run of a `contract` has no `valuation`, and its documents are `contract_inputs` and `contract_result`.
    """

    class State(models.TextChoices):
        WAITING = "waiting"
        RUNNING = "running"
        FINISHED = "finished"
        FAILED = "failed"
        CANCELLED = "cancelled"

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="runs")
    valuation = models.ForeignKey(Valuation, models.PROTECT, null=True, related_name="runs")
    contract = models.ForeignKey(ContractValuation, models.PROTECT, null=True, related_name="runs")
    number = models.PositiveIntegerField()
    date = models.DateField()
    money = models.CharField(max_length=40)  # The portfolio's currency and unit can change later.
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    editors = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    ended_at = models.DateTimeField(null=True)
    error = models.TextField(blank=True)
    engine_version = models.CharField(max_length=20, blank=True)
    input_hash = models.CharField(max_length=64)
    result_hash = models.CharField(max_length=64, blank=True)
    choices = ExactJSONField(default=dict)
    summary_json = models.TextField(blank=True)
    input_json = models.TextField()
    result_json = models.TextField(blank=True)

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        constraints = [
            models.UniqueConstraint(fields=["portfolio", "number"], name="one_run_of_a_number"),
            models.CheckConstraint(
                condition=~models.Q(state="finished", result_hash=""), name="a_finished_run_has_a_result"
            ),
            models.CheckConstraint(
                condition=models.Q(valuation__isnull=True, contract__isnull=False)
                | models.Q(valuation__isnull=False, contract__isnull=True),
                name="a_run_values_one_thing",
            ),
        ]

    def __str__(self) -> str:
        return f"Run {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("contracts:run" if self.contract_id else "runs:run", args=[self.pk])

    @property
    def source(self) -> Valuation | ContractValuation:
        return cast(Valuation | ContractValuation, self.contract or self.valuation)

    @property
    def under_way(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)

    @cached_property
    def progress(self) -> float:
        return self.parts.aggregate(done=models.Avg("progress"))["done"] or 0.0

    @cached_property
    def inputs(self) -> Inputs:
        return Inputs.model_validate_json(self.input_json)

    @cached_property
    def result(self) -> Result:
        return Result.model_validate_json(self.result_json)

    @cached_property
    def summary(self) -> Result:
        return Result.model_validate_json(self.summary_json)

    @cached_property
    def contract_inputs(self) -> ContractInputs:
        return ContractInputs.model_validate_json(self.input_json)

    @cached_property
    def contract_result(self) -> ContractResult:
        return ContractResult.model_validate_json(self.result_json)

    @property
    def any_inputs(self) -> Inputs | ContractInputs:
        return self.contract_inputs if self.contract_id else self.inputs

    @property
    def references(self) -> list[tuple[str, Reference]]:
        """What its inputs were taken from, each with its line's name, if it is a line's."""
        lines = () if self.contract_id else self.inputs.lines
        of_lines = [(line.name, reference) for line in lines for reference in line.references]
        return [("", reference) for reference in self.any_inputs.references] + of_lines

    @property
    def other_money(self) -> str:
        """Words to follow its name on a page whose amounts are in the portfolio's currency and unit."""
        return "" if self.money == self.portfolio.money else f", in {self.money}"

    @cached_property
    def answer(self) -> Answer:
        """A contract's summary."""
        return Answer.model_validate_json(self.summary_json)

    @property
    def decimals(self) -> int:
        if self.portfolio.decimals is not None:
            return self.portfolio.decimals
        if self.contract_id:
            return decimals_for(max(abs(self.answer.amount), 1))
        return decimals_for(self.summary.total.undiscounted or 0.0)


class PartQuerySet(models.QuerySet["Part"]):
    def ready(self) -> "PartQuerySet":
        return self.filter(state=Part.State.WAITING)


class Part(models.Model):
    """A task of a run that is under way: the line at `place`, or after the last line, the join, held until then.

    A running part is leased to the worker that knows its `token`, until it `lapses_at`.
    """

    class State(models.TextChoices):
        HELD = "held"
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"

    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    place = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    queue = models.CharField(max_length=10)
    queued_at = models.DateTimeField(null=True)
    tries = models.PositiveSmallIntegerField(default=0)
    token = models.UUIDField(null=True)
    lapses_at = models.DateTimeField(null=True)
    progress = models.FloatField(default=0)
    result_json = models.TextField(blank=True)

    objects = PartQuerySet.as_manager()

    class Meta:
        ordering = ["run_id", "place"]
        constraints = [models.UniqueConstraint(fields=["run", "place"], name="one_part_in_a_place")]

    def __str__(self) -> str:
        return f"Part {self.place + 1} of run {self.run_id}"
