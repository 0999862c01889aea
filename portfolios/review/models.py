"""Submissions and decisions are never changed, so a submission's state is read from its decisions."""

from datetime import datetime
from functools import cached_property

from django.conf import settings
from django.db import models
from django.urls import reverse

from portfolios.books.models import Portfolio
from portfolios.runs.models import Run
from valuation.review import submission as documents


class Verdict(models.TextChoices):
    APPROVED = "approved"
    RETURNED = "returned"
    WITHDRAWN = "withdrawn"


class SubmissionQuerySet(models.QuerySet["Submission"]):
    def with_state(self) -> "SubmissionQuerySet":
        closing = Decision.objects.filter(submission=models.OuterRef("pk"), closes=True)
        later = Decision.objects.filter(
            submission__supersedes=models.OuterRef("pk"), closes=True, verdict=Verdict.APPROVED
        )
        return self.annotate(
            money=models.F("run__money"),
            verdict=models.Subquery(closing.values("verdict")),
            closed_at=models.Subquery(closing.values("made_at")),
            superseded=models.Exists(later),
            superseded_by=models.Subquery(later.values("submission")),
            superseded_at=models.Subquery(later.values("made_at")),
        )

    def of_the_same(self, run: Run) -> "SubmissionQuerySet":
        """Those of the run's subject, which is its portfolio's reserves or one contract."""
        return self.filter(portfolio=run.portfolio_id, run__contract=run.contract_id)

    def waiting(self) -> "SubmissionQuerySet":
        return self.exclude(decisions__closes=True)

    def signed(self) -> "SubmissionQuerySet":
        """Those that were superseded too."""
        return self.filter(decisions__closes=True, decisions__verdict=Verdict.APPROVED)

    def standing(self) -> "SubmissionQuerySet":
        """Signed, and not superseded: at most one for a subject and date."""
        return self.signed().exclude(pk__in=Submission.objects.signed().exclude(supersedes=None).values("supersedes"))


class Submission(models.Model):
    """Load it `with_state()` for its `money`, `verdict`, `closed_at` and whether it is `superseded`."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, related_name="submissions")
    run = models.ForeignKey(Run, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    date = models.DateField()
    opens_from = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    supersedes = models.ForeignKey("self", models.PROTECT, null=True, related_name="successors")
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    hash = models.CharField(max_length=64)
    document_json = models.TextField()

    objects = SubmissionQuerySet.as_manager()

    money: str
    verdict: str | None
    closed_at: datetime | None
    superseded: bool

    class Meta:
        ordering = ["-date", "-number"]
        constraints = [models.UniqueConstraint(fields=["portfolio", "number"], name="one_submission_of_a_number")]

    def __str__(self) -> str:
        return f"Submission {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("review:submission", args=[self.pk])

    @cached_property
    def document(self) -> documents.AnySubmission:
        return documents.submission_in(self.document_json)

    @property
    def of_reserves(self) -> documents.Submission | None:
        """The document, unless it is a contract's."""
        return self.document if isinstance(self.document, documents.Submission) else None

    @property
    def is_signed(self) -> bool:
        return self.verdict == Verdict.APPROVED

    @property
    def approvers(self) -> list[str]:
        """As they were named when they approved."""
        return [each.document.by for each in self.decisions.all() if each.verdict == Verdict.APPROVED]

    @property
    def state(self) -> str:
        """waiting, signed, superseded, returned or withdrawn."""
        if self.is_signed:
            return "superseded" if self.superseded else "signed"
        return self.verdict or "waiting"


class Decision(models.Model):
    """The one that `closes` a submission is its last approval, its return or its withdrawal."""

    submission = models.ForeignKey(Submission, models.PROTECT, related_name="decisions")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    verdict = models.CharField(max_length=10, choices=Verdict)
    closes = models.BooleanField()
    made_at = models.DateTimeField()
    document_json = models.TextField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["submission"], condition=models.Q(closes=True), name="closed_once"),
            models.UniqueConstraint(fields=["submission", "user", "verdict"], name="one_approval_by_a_person"),
        ]

    def __str__(self) -> str:
        return f"{self.get_verdict_display()} by {self.document.by}"

    @cached_property
    def document(self) -> documents.Decision:
        return documents.Decision.model_validate_json(self.document_json)


class Comment(models.Model):
    submission = models.ForeignKey(Submission, models.PROTECT, related_name="comments")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Comment by {self.user}"


class Notice(models.Model):
    """It stays until its user opens the submission."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="notices")
    submission = models.ForeignKey(Submission, models.CASCADE, related_name="+")
    text = models.TextField()
    made_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.text


class Rules(models.Model):
    """A portfolio's rules for review. The tolerances are on the change since the last signed submission."""

    portfolio = models.OneToOneField(Portfolio, models.CASCADE, related_name="+")
    approvals = models.PositiveSmallIntegerField(default=1)
    share_tolerance = models.FloatField(default=0.01)
    percentile_tolerance = models.FloatField(default=0.05)
    ledger_tolerance = models.FloatField(default=0.001)

    def __str__(self) -> str:
        return f"Rules for reviewing {self.portfolio}"
