"""Who has had a hand in a run, and so cannot approve it."""

from django.db.models import Q, QuerySet

from portfolios.accounts.models import User
from portfolios.audit.models import Entry
from portfolios.books.models import DataVersion
from portfolios.review.models import Submission
from portfolios.review.selectors import assumptions_of, references_of
from portfolios.runs.models import Run

_OF_PORTFOLIO = {"portfolio.changed": {"currency", "unit"}}
_OF_LINES = {
    "line.created": {"business_class", "currency"},
    "line.changed": {"business_class", "source", "currency", "left_out", "incurred_left_out"},
    "line.archived": {"archived"},
    "line.restored": {"archived"},
}


def has_a_hand_in(user: User, submission: Submission) -> bool:
    """Data and settings count only until an earlier sign-off has covered them."""
    run, covered = submission.run, submission.opens_from.run if submission.opens_from else None
    return (
        user.pk in (submission.submitted_by_id, run.requested_by_id)
        or run.editors.filter(pk=user.pk).exists()
        or assumptions_of(run).filter(author=user).exists()
        or _saved_data(user, run, covered)
        or _changed_settings(user, run, covered)
    )


def _saved_data(user: User, run: Run, covered: Run | None) -> bool:
    numbers = {(each.line_id, each.kind): each.number for each in (_data_of(covered) if covered else ())}
    for used in _data_of(run):
        first = min(numbers.get((used.line_id, used.kind), 0) + 1, used.number)
        since = DataVersion.objects.filter(line=used.line_id, kind=used.kind, number__range=(first, used.number))
        if since.filter(author=user).exists():
            return True
    return False


def _data_of(run: Run) -> QuerySet[DataVersion]:
    return DataVersion.objects.filter(pk__in=[each.id for each in references_of(run, "data")]).defer("document")


def _changed_settings(user: User, run: Run, covered: Run | None) -> bool:
    """Those that decide what is valued. They have no versions, so the trail says who changed them."""
    settings = _OF_PORTFOLIO | ({} if run.contract_id else _OF_LINES)
    entries = Entry.objects.filter(
        Q(by=user.username) | Q(by__endswith=f" ({user.username})"),
        portfolio=run.portfolio_id,
        action__in=settings,
        at__lte=run.requested_at,
    )
    since = entries.filter(at__gt=covered.requested_at) if covered else entries
    return any(settings[entry.action] & set(entry.after or ()) for entry in since)
