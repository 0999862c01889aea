"""Starting and cancelling runs."""

from collections.abc import Sequence
from typing import Any

from django.db import transaction

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.books.models import Portfolio
from portfolios.runs.freezing import freeze_base, freeze_contract, varied
from portfolios.runs.models import ContractValuation, Part, Run, Scenario, Valuation
from portfolios.runs.named_data import line_choices, newest_id
from portfolios.runs.recording import record_run
from portfolios.runs.snapshots import snapshot
from portfolios.runs.tasks import queue
from portfolios.runs.valuations import keep_lines
from portfolios.runs.work.endings import end_run
from portfolios.workers.broker import LARGE, SMALL
from valuation.documents import Document, sha256
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.reserving.sources import Triangles

# In cells × simulations: about a tenth of a second's work. Valuing a cell costs about as much as 500 simulations of it.
_LARGE_WORK, _SIMULATIONS_WORTH = 25_000_000, 500


@trail.writing()
def start_run(actor: User, valuation: Valuation | ContractValuation) -> Run:
    """With a side run for each scenario, which the workers take after the run's own lines."""
    run = freeze_run(actor, valuation)
    _queue_on_commit([run, *run.side_runs.only("pk")])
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
    lines = line_choices(valuation)
    valuation.data_seen = valuation.data_seen or newest_id(valuation)
    keep_lines(actor, valuation, lines)
    base, booked = freeze_base(valuation), valuation.booked_scenario
    run = _of_lines(actor, valuation, varied(base, booked), booked, choices=snapshot(valuation))
    for scenario in (None, *valuation.scenarios.all()):
        if scenario != booked:
            _freeze_beside(actor, valuation, run, base, scenario)
    return run


@trail.writing()
def start_side_run(actor: User, run: Run, scenario: Scenario) -> Run:
    """Of a scenario that was saved after the run, on the run's own inputs."""
    Portfolio.objects.select_for_update().get(pk=run.portfolio_id)
    base = run.side_runs.get(scenario="") if run.scenario else run
    side_run = _freeze_beside(actor, scenario.valuation, run, base.inputs, scenario)
    _queue_on_commit([side_run])
    return side_run


def _freeze_beside(actor: User, valuation: Valuation, run: Run, base: Inputs, scenario: Scenario | None) -> Run:
    """A scenario that no longer fits the valuation fails alone, and says why."""
    fields = {"beside": run, "choices": {"variation": scenario.variation if scenario else None}}
    try:
        return _of_lines(actor, valuation, varied(base, scenario), scenario, **fields)
    except InputError as error:
        failed = _requested(actor, valuation, base, valuation=valuation, scenario=str(scenario), **fields)
        end_run(failed.pk, Run.State.FAILED, error=str(error))
        return Run.objects.get(pk=failed.pk)


def _of_lines(actor: User, valuation: Valuation, inputs: Inputs, scenario: Scenario | None, **fields: Any) -> Run:
    run = _requested(actor, valuation, inputs, valuation=valuation, scenario=str(scenario or ""), **fields)
    size = _queue_for(inputs)
    lines = [Part(run=run, place=place, queue=size) for place in range(len(inputs.lines))]
    Part.objects.bulk_create([*lines, Part(run=run, place=len(lines), queue=SMALL, state=Part.State.HELD)])
    return run


def _queue_on_commit(runs: Sequence[Run]) -> None:
    parts = list(Part.objects.filter(run__in=runs).ready().values_list("pk", flat=True))
    transaction.on_commit(lambda: queue(parts))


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
    """With its side runs. One that has already ended stays as it is."""
    for pk in (run.pk, *run.side_runs.values_list("pk", flat=True)):
        end_run(pk, Run.State.CANCELLED, actor=actor, error=f"Cancelled by {actor}.")


def _queue_for(inputs: Inputs) -> str:
    triangles = [line.best_estimate.triangle for line in inputs.lines if isinstance(line.best_estimate, Triangles)]
    cells = sum(len(triangle.origins) * len(triangle.ages) for triangle in triangles)
    return LARGE if cells * (inputs.simulations + _SIMULATIONS_WORTH) > _LARGE_WORK else SMALL
