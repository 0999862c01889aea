"""Starting runs. The database is the truth about a run's state; the broker only carries its id."""

from django.db import transaction
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.books.models import Portfolio
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Run, Valuation
from portfolios.runs.tasks import compute_run
from valuation.documents import sha256


@transaction.atomic
def start_run(actor: User, valuation: Valuation) -> Run:
    run = freeze_run(actor, valuation)
    transaction.on_commit(lambda: compute_run.delay(run.pk))
    return run


@transaction.atomic
def freeze_run(actor: User, valuation: Valuation) -> Run:
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    document = freeze(valuation).canonical_json()
    valuation.save(update_fields=["worked_on_at"])
    return portfolio.runs.create(
        valuation=valuation,
        number=portfolio.runs.count() + 1,
        date=valuation.date,
        requested_by=actor,
        input_json=document,
        input_hash=sha256(document),
    )


def cancel_run(actor: User, run: Run) -> None:
    """Its worker notices at its next report. A run that has already ended stays as it is."""
    under_way = Run.objects.filter(pk=run.pk, state__in=(Run.State.WAITING, Run.State.RUNNING))
    under_way.update(state=Run.State.CANCELLED, ended_at=timezone.now(), error=f"Cancelled by {actor}.")


def resume_unfinished() -> None:
    """Queue again what the last server left. Call it before anything else is queued: the queue died with it."""
    Run.objects.filter(state=Run.State.RUNNING).update(state=Run.State.WAITING, progress=0)
    for pk in Run.objects.filter(state=Run.State.WAITING).order_by("pk").values_list("pk", flat=True):
        compute_run.delay(pk)
