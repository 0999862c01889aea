"""What workers do with a run: value each line as a task of its own, and join them in a last one.

A contract is valued in one task.
"""

from functools import lru_cache, partial

from django.db import transaction

from portfolios.runs.models import Part, Run
from portfolios.runs.work.endings import documents_of, end_by, fail_run
from portfolios.workers.leases import Lease, LeaseLost
from valuation import engine
from valuation.contracts.engine import ContractInputs, value_contract
from valuation.inputs import Inputs
from valuation.results import LineResult

_READ_TOGETHER = 8


def compute(pk: int) -> None:
    """The whole run, here and now."""
    while part := Part.objects.filter(run=pk).ready().first():
        compute_part(part.pk)


def compute_part(pk: int) -> list[int]:
    """Returns the parts that are now ready."""
    wanted = Part.objects.filter(pk=pk)
    if (part := wanted.select_related("run").only("place", "run__input_hash").first()) is None:
        return []
    name = f"a part of run {part.run_id}"
    return Lease(wanted).attempt(name, partial(_do, part), fail_run, run=part.run_id, part=part.place) or []


def _do(part: Part, lease: Lease[Part]) -> list[int]:
    Run.objects.filter(pk=part.run_id, state=Run.State.WAITING).update(state=Run.State.RUNNING)
    inputs = _inputs(part.run_id, part.run.input_hash)
    if isinstance(inputs, ContractInputs):
        end_by(lease.held, Run.State.FINISHED, **documents_of(value_contract(inputs, lease.report)))
        return []
    if part.place < len(inputs.lines):
        return _hand_in(part, lease, engine.value_place(inputs, part.place, lease.report))
    end_by(lease.held, Run.State.FINISHED, **documents_of(engine.join(inputs, _lines(part.run_id, inputs))))
    return []


def _lines(run: int, inputs: Inputs) -> list[LineResult]:
    """Read a few at a time, so that the texts are never all in memory. They go if the run is cancelled meanwhile."""
    done, lines = Part.objects.filter(run=run, state=Part.State.DONE), list[LineResult]()
    for first in range(0, len(inputs.lines), _READ_TOGETHER):
        documents = done.values_list("result_json", flat=True)[first : first + _READ_TOGETHER]
        lines += map(LineResult.model_validate_json, documents)
    if len(lines) < len(inputs.lines):
        raise LeaseLost
    return lines


@lru_cache(maxsize=2)
def _inputs(pk: int, input_hash: str) -> Inputs | ContractInputs:
    """Read once for all of a run's lines."""
    return Run.objects.only("input_json", "contract").get(pk=pk).any_inputs


def _hand_in(part: Part, lease: Lease[Part], line: LineResult) -> list[int]:
    """With the run locked, so that of two lines that end together, the second sees the first."""
    document, parts = line.model_dump_json(), Part.objects.filter(run=part.run_id)
    with transaction.atomic():
        Run.objects.select_for_update().only("pk").get(pk=part.run_id)
        if not lease.held.update(state=Part.State.DONE, progress=1, result_json=document):
            raise LeaseLost
        if parts.exclude(state__in=(Part.State.DONE, Part.State.HELD)).exists():
            return []
        parts.filter(state=Part.State.HELD).update(state=Part.State.WAITING)
        return list(parts.ready().values_list("pk", flat=True))
