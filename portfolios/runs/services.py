"""Starting runs. The database is the truth about a run's state; the broker only carries its id."""

from django.db import transaction

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import Portfolio
from portfolios.runs.computing import end_run
from portfolios.runs.freezing import freeze
from portfolios.runs.models import Part, Run, Valuation
from portfolios.runs.recording import record_run
from portfolios.runs.tasks import queue
from portfolios.runs.snapshots import snapshot
from valuation.documents import sha256


@trail.writing()
def start_run(actor: User, valuation: Valuation) -> Run:
    run = freeze_run(actor, valuation)
    lines = list(Part.objects.filter(run=run).ready().values_list("pk", flat=True))
    transaction.on_commit(lambda: queue(lines))
    return run


@trail.writing()
def freeze_run(actor: User, valuation: Valuation) -> Run:
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    inputs = freeze(valuation)
    document = inputs.canonical_json()
    valuation.save(update_fields=["worked_on_at"])
    run = portfolio.runs.create(
        valuation=valuation,
        number=portfolio.runs.count() + 1,
        date=valuation.date,
        requested_by=actor,
        choices=snapshot(valuation),
        input_json=document,
        input_hash=sha256(document),
    )
    run.editors.set(valuation.editors.all())
    lines = [Part(run=run, place=place) for place in range(len(inputs.lines))]
    Part.objects.bulk_create([*lines, Part(run=run, place=len(lines), state=Part.State.HELD)])
    record_run(actor, run)
    return run


def cancel_run(actor: User, run: Run) -> None:
    """A run that has already ended stays as it is."""
    end_run(run.pk, Run.State.CANCELLED, actor=actor, error=f"Cancelled by {actor}.")


def resume_unfinished() -> None:
    """Queue again what the last server left. Call it before anything else is queued: the queue died with it."""
    Part.objects.filter(state=Part.State.RUNNING).update(state=Part.State.WAITING, progress=0)
    queue(list(Part.objects.ready().values_list("pk", flat=True)))
