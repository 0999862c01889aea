from django.db.models import QuerySet

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import Portfolio, Role
from portfolios.review.models import Rules, Submission, SubmissionQuerySet, Verdict
from portfolios.runs.models import Run
from valuation.inputs import Reference


def rules_of(portfolio: Portfolio) -> Rules:
    return Rules.objects.filter(portfolio=portfolio).first() or Rules(portfolio=portfolio)


def signed_before(run: Run) -> Submission | None:
    return Submission.objects.standing().of_the_same(run).filter(date__lt=run.date).first()


def newer_opening(submission: Submission) -> Submission | None:
    """What has been signed for an earlier date since its analysis of change was made."""
    opening = signed_before(submission.run) if submission.of_reserves else None
    return opening if opening != submission.opens_from else None


def signed_at(run: Run) -> Submission | None:
    return Submission.objects.standing().of_the_same(run).filter(date=run.date).first()


def signed_around(run: Run) -> list[Submission]:
    """The one before the run's date, and the latest after it."""
    latest = Submission.objects.standing().of_the_same(run).filter(date__gt=run.date).first()
    return [each for each in (signed_before(run), latest) if each]


def queue_of(user: User) -> SubmissionQuerySet:
    """What waits for this reviewer, oldest first."""
    mine = Submission.objects.waiting().filter(portfolio__members__user=user, portfolio__members__role=Role.REVIEWER)
    approved = Submission.objects.filter(decisions__user=user, decisions__verdict=Verdict.APPROVED)
    return mine.filter(portfolio__archived=False).exclude(pk__in=approved).order_by("pk")


def references_of(run: Run, kind: str) -> list[Reference]:
    """With the curves of its reporting bases."""
    of_bases = [] if run.contract_id else [reference for basis in run.inputs.bases for reference in basis.references]
    references = [*(reference for _, reference in run.references), *of_bases]
    return [reference for reference in references if reference.kind == kind]


def assumptions_of(run: Run) -> QuerySet[AssumptionVersion]:
    return AssumptionVersion.objects.filter(pk__in=[each.id for each in references_of(run, "assumption")])
