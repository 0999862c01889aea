"""Starting and cancelling runs."""

from typing import Any

from django.db import transaction

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import Portfolio
from portfolios.runs.freezing import freeze, freeze_contract
from portfolios.runs.models import ContractValuation, Part, Run, Valuation
from portfolios.runs.named_data import line_choices
from portfolios.runs.recording import record_run
from portfolios.runs.snapshots import snapshot
from portfolios.runs.tasks import queue
from portfolios.runs.valuations import keep_lines
from portfolios.runs.work.endings import end_run
from portfolios.workers.broker import LARGE, SMALL
from valuation.documents import Document, sha256
from valuation.inputs import Inputs
from valuation.reserving.sources import Triangles

# In cells × simulations: about a tenth of a second's work. Valuing a cell costs about as much as 500 simulations of it.
_LARGE_WORK, _SIMULATIONS_WORTH = 25_000_000, 500


@trail.writing()
def start_run(actor: User, valuation: Valuation | ContractValuation) -> Run:
    run = freeze_run(actor, valuation)
    lines = list(Part.objects.filter(run=run).ready().values_list("pk", flat=True))
    transaction.on_commit(lambda: queue(lines))
    return run


@trail.writing()
def freeze_run(actor: User, valuation: Valuation | ContractValuation) -> Run:
    Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    if isinstance(valuation, ContractValuation):
        valuation.require_active()
        frozen = freeze_contract(valuation)
        run = _requested(actor, valuation, frozen, contract=valuation)
        run.parts.create(place=0, queue=LARGE if frozen.terms.is_large() else SMALL)
        return run
    keep_lines(actor, valuation, line_choices(valuation))
    inputs = freeze(valuation)
    run = _requested(actor, valuation, inputs, valuation=valuation, choices=snapshot(valuation))
    lines = [Part(run=run, place=place, queue=_queue_for(inputs)) for place in range(len(inputs.lines))]
    Part.objects.bulk_create([*lines, Part(run=run, place=len(lines), queue=SMALL, state=Part.State.HELD)])
    return run


def _requested(actor: User, source: Valuation | ContractValuation, inputs: Document, **fields: Any) -> Run:
    document, runs = inputs.canonical_json(), source.portfolio.runs
    run = runs.create(
        number=runs.count() + 1,
        date=source.date,
        money=source.money,
        requested_by=actor,
        input_json=document,
        input_hash=sha256(document),
        **fields,
    )
    run.editors.set(source.editors.all())
    record_run(actor, run)
    return run


def cancel_run(actor: User, run: Run) -> None:
    """A run that has already ended stays as it is."""
    end_run(run.pk, Run.State.CANCELLED, actor=actor, error=f"Cancelled by {actor}.")


def _queue_for(inputs: Inputs) -> str:
    triangles = [line.best_estimate.triangle for line in inputs.lines if isinstance(line.best_estimate, Triangles)]
    cells = sum(len(triangle.origins) * len(triangle.ages) for triangle in triangles)
    return LARGE if cells * (inputs.simulations + _SIMULATIONS_WORTH) > _LARGE_WORK else SMALL
