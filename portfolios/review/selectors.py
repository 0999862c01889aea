from django.db.models import QuerySet

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.books.models import DataVersion, Portfolio, Role
from portfolios.review.models import Rules, Submission, SubmissionQuerySet, Verdict
from portfolios.runs.models import Run
from valuation.inputs import Reference


def rules_of(portfolio: Portfolio) -> Rules:
    return Rules.objects.filter(portfolio=portfolio).first() or Rules(portfolio=portfolio)


def signed_before(run: Run) -> Submission | None:
    return Submission.objects.standing().of_the_same(run).filter(date__lt=run.date).first()


def signed_at(run: Run) -> Submission | None:
    return Submission.objects.standing().of_the_same(run).filter(date=run.date).first()


def queue_of(user: User) -> SubmissionQuerySet:
    """What waits for this reviewer, oldest first."""
    mine = Submission.objects.waiting().filter(portfolio__members__user=user, portfolio__members__role=Role.REVIEWER)
    approved = Submission.objects.filter(decisions__user=user, decisions__verdict=Verdict.APPROVED)
    return mine.filter(portfolio__archived=False).exclude(pk__in=approved).order_by("pk")


def references_of(run: Run, kind: str) -> list[Reference]:
    return [reference for _, reference in run.references if reference.kind == kind]


def assumptions_of(run: Run) -> QuerySet[AssumptionVersion]:
    return AssumptionVersion.objects.filter(pk__in=[each.id for each in references_of(run, "assumption")])


def has_a_hand_in(user: User, submission: Submission) -> bool:
    """Whether they submitted or calculated it, made its choices, wrote an assumption that it uses, or saved a
    version of its data that no earlier sign-off has covered."""
    run = submission.run
    if user.pk in (submission.submitted_by_id, run.requested_by_id) or run.editors.filter(pk=user.pk).exists():
        return True
    if assumptions_of(run).filter(author=user).exists():
        return True
    covered = references_of(submission.opens_from.run, "data") if submission.opens_from else []
    numbers = {(each.line_id, each.kind): each.number for each in _versions(covered)}
    for used in _versions(references_of(run, "data")):
        first = min(numbers.get((used.line_id, used.kind), 0) + 1, used.number)
        if DataVersion.objects.filter(
            line=used.line_id, kind=used.kind, number__range=(first, used.number), author=user
        ).exists():
            return True
    return False


def _versions(references: list[Reference]) -> QuerySet[DataVersion]:
    return DataVersion.objects.filter(pk__in=[each.id for each in references]).defer("document")
