"""Who has had a hand in a run, and so cannot approve it."""

from django.db.models import Q, QuerySet

from portfolios.accounts.models import User
from portfolios.audit.models import Entry
from portfolios.books.models import DataVersion
from portfolios.review.models import Submission
from portfolios.review.selectors import assumptions_of, references_of
from portfolios.runs.models import Run
from valuation.inputs import Inputs

_OF_PORTFOLIO = {"portfolio.changed": {"currency", "unit"}}
_OF_LINES = {
    "line.created": {"business_class", "currency"},
    "line.changed": {"business_class", "source", "currency", "left_out", "incurred_left_out"},
    "line.archived": {"archived"},
    "line.restored": {"archived"},
}


def has_a_hand_in(user: User, submission: Submission) -> bool:
    """Data and settings count only until an earlier sign-off has covered them.

    The run's editors are those who saved its valuation: selections, exchange rates, curves, bases or scenarios.
    """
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
    # A signed valuation keeps its settings, so the covered run may lack a change that was made before it.
    unseen = _differing_settings(run, covered) if covered else set()
    for entry in entries:
        changed = settings[entry.action] & set(entry.after or ())
        if covered and entry.at <= covered.requested_at:
            changed = set() if entry.action == "line.created" else changed & unseen
        if changed:
            return True
    return False


def _differing_settings(run: Run, covered: Run) -> set[str]:
    if run.contract_id:
        return set()
    now, then = _settings_by_line(run.inputs), _settings_by_line(covered.inputs)
    differing = {name for key in now.keys() & then.keys() for name in now[key] if now[key][name] != then[key][name]}
    if now.keys() != then.keys():
        differing.add("archived")
    return differing | {"currency", "unit"} if run.inputs.money() != covered.inputs.money() else differing


def _settings_by_line(inputs: Inputs) -> dict[int | None, dict[str, object]]:
    return {
        line.id: {
            "business_class": [each.name for each in line.references if not each.kind],
            "currency": inputs.currency_of(line),
            "source": line.best_estimate.source,
            "left_out": {each.label for each in line.references if each.kind == "data"},
        }
        for line in inputs.lines
    }
