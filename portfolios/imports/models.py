from functools import cached_property

from django.conf import settings
from django.db import models

from portfolios.accounts.columns import ExactJSONField
from portfolios.books.models import Line, Portfolio
from portfolios.imports.findings import Choices, Finding, Findings
from portfolios.uploads.models import Upload
from portfolios.workers.broker import SMALL
from portfolios.workers.work import Work, WorkQuerySet
from valuation.reading.extracts.documents import Extract


class Import(Work):
    """A file on its way into a portfolio. Once saved, it is how the portfolio remembers the answers.

    `reading` counts the times that it has been read, so that a worker cannot hand in a stale one, nor a page save
    what its user has not seen. A later file with much the same `headings` starts from its choices. `targets` maps each
    saved finding's key to its line; `as_net` has the keys that went to its net triangles, and `left_out` those that
    went nowhere. `typed` is what the user has changed of where they go, and `note` their note, until they save.
    """

    class State(models.TextChoices):
        READING = "reading"
        READ = "read"
        SAVED = "saved"

    given_up = "The file could not be read in time, in {tries} tries. Split it, or save it as CSV."

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="imports")
    line = models.ForeignKey(Line, models.PROTECT, null=True, related_name="+")
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    remembered_from = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    state = models.CharField(max_length=10, choices=State, default=State.READING)
    reading = models.PositiveIntegerField(default=0)
    queue = models.CharField(max_length=10, default=SMALL)
    as_extract = models.BooleanField(default=False)
    headings = ExactJSONField(default=list)
    choices_json = ExactJSONField(default=dict)
    findings_json = models.TextField(blank=True)
    targets = ExactJSONField(default=dict)
    as_net = ExactJSONField(default=list)
    left_out = ExactJSONField(default=list)
    typed = ExactJSONField(default=dict)
    note = models.TextField(blank=True, default="")
    saved_at = models.DateTimeField(null=True)

    objects = WorkQuerySet["Import"].as_manager()

    def __str__(self) -> str:
        return f"Import of {self.upload}"

    @property
    def choices(self) -> Choices:
        return Choices.model_validate(self.choices_json)

    @cached_property
    def _read(self) -> Findings:
        return Findings.model_validate_json(self.findings_json) if self.findings_json else Findings()

    @property
    def extract(self) -> Extract | None:
        return self._read.extract

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        return self._read.each()

    @property
    def whole(self) -> Finding:
        """What the reader says of an extract as a whole."""
        return (
            Finding(inferences=self.extract.inferences, warnings=self.extract.warnings) if self.extract else Finding()
        )
