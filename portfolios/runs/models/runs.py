"""A valuation's frozen runs, and their parts while they are under way."""

from functools import cached_property
from typing import Any, Self, cast

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from portfolios.accounts.columns import ExactJSONField
from portfolios.books.models import Portfolio
from portfolios.runs.models.contracts import ContractValuation
from portfolios.runs.models.valuations import Valuation
from portfolios.workers.work import Work, WorkQuerySet
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.contracts.outcome import Answer
from valuation.formatting import decimals_for
from valuation.inputs import Inputs, Reference
from valuation.results import Result


class RunQuerySet(models.QuerySet["Run"]):
    def light(self) -> "RunQuerySet":
        """For lists, which need a run's summary and not its documents."""
        return self.defer("input_json", "result_json", "choices").select_related("requested_by")

    def of_reserves(self) -> "RunQuerySet":
        """Without the side runs of scenarios."""
        return self.filter(contract=None, beside=None)

    def signed(self) -> "RunQuerySet":
        """Of reserves, superseded or not. The one that stands at the latest date comes first."""
        approved = {"submissions__decisions__closes": True, "submissions__decisions__verdict": "approved"}
        return self.of_reserves().filter(**approved).order_by("-date", "-submissions__number")

    def finished(self) -> "RunQuerySet":
        return self.filter(state=Run.State.FINISHED)

    def under_way(self) -> "RunQuerySet":
        return self.filter(state__in=(Run.State.WAITING, Run.State.RUNNING))


class Run(models.Model):
    """A valuation's frozen inputs, and then its result. `summary_json` is the result cut down to its headlines.

    `choices` are the valuation's as they were, from which the next period starts, and `editors` had made them.
    The run of a `contract` has no `valuation`, and its documents are `contract_inputs` and `contract_result`.
    The side run of a `scenario` stands `beside` the valuation's own.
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
    beside = models.ForeignKey("self", models.PROTECT, null=True, related_name="side_runs")
    scenario = models.CharField(max_length=60, blank=True, default="")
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
        # SQLite keeps these columns after the documents, and without an index it would read past every one of those.
        indexes = [
            models.Index(fields=["valuation", "beside", "contract", "date", "number"], name="runs_of_a_valuation"),
            models.Index(
                fields=["portfolio", "beside", "contract", "state", "date", "number"], name="runs_of_a_portfolio"
            ),
        ]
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

    @property
    def pause(self) -> int:
        """Milliseconds until a page that waits for it asks again: soon at first, and less often as it goes on."""
        return int(min(100 * (timezone.now() - self.requested_at).total_seconds(), 1000))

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


class PartQuerySet(WorkQuerySet["Part"]):
    def ready(self) -> Self:
        return self.filter(state=Part.State.WAITING)

    def in_hand(self) -> Self:
        return self.filter(state=Part.State.RUNNING)

    def take(self, **fields: Any) -> int:
        return super().take(state=Part.State.RUNNING, **fields)

    def release(self, **fields: Any) -> int:
        return super().release(state=Part.State.WAITING, **fields)


class Part(Work):
    """A task of a run that is under way: the line at `place`, or after the last line, the join, held until then."""

    class State(models.TextChoices):
        HELD = "held"
        WAITING = "waiting"
        RUNNING = "running"
        DONE = "done"

    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    place = models.PositiveIntegerField()
    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    result_json = models.TextField(blank=True)

    objects = PartQuerySet.as_manager()

    class Meta:
        ordering = ["run_id", "place"]
        constraints = [models.UniqueConstraint(fields=["run", "place"], name="one_part_in_a_place")]

    def __str__(self) -> str:
        return f"Part {self.place + 1} of run {self.run_id}"
