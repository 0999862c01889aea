"""What workers do with a run: value each line as a task of its own, and join them in a last one."""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.pages.faults import own_fault
from portfolios.runs.models import Part, Run
from portfolios.runs.recording import record_run
from valuation import engine
from valuation.documents import sha256
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import LineResult, Result

logger = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPORTS = 0.2
_HEADLINES: dict[str, Any] = {
    "name": True,
    "undiscounted": True,
    "discounted": True,
    "capital_ratio": True,
    "margins": {"__all__": {"margin", "fair_value", "fair_value_factor", "setting"}},
}


def compute(pk: int) -> None:
    """The whole run, here and now."""
    while part := Part.objects.filter(run=pk).ready().first():
        compute_part(part.pk)


def compute_part(pk: int) -> list[int]:
    """Returns the parts that are now ready. The claim is a conditional update, so a second delivery does nothing."""
    if not Part.objects.filter(pk=pk).ready().update(state=Part.State.RUNNING):
        return []
    claimed = Part.objects.filter(pk=pk, state=Part.State.RUNNING)
    if (part := claimed.select_related("run").only("place", "run__input_hash").first()) is None:
        return []
    Run.objects.filter(pk=part.run_id, state=Run.State.WAITING).update(state=Run.State.RUNNING)
    with _failing(part.run_id):
        inputs = _inputs(part.run_id, part.run.input_hash)
        if part.place == len(inputs.lines):
            _join(part.run_id, inputs)
        else:
            return _hand_in(part, claimed, engine.value_place(inputs, part.place, _Reporter(claimed)))
    return []


@lru_cache(maxsize=2)
def _inputs(pk: int, input_hash: str) -> Inputs:
    """Read once for all of a run's lines."""
    return Run.objects.only("input_json").get(pk=pk).inputs


@transaction.atomic
def _hand_in(part: Part, claimed: QuerySet[Part], line: LineResult) -> list[int]:
    """With the run locked, so that of two lines that end together, the second sees the first."""
    Run.objects.select_for_update().only("pk").get(pk=part.run_id)
    claimed.update(state=Part.State.DONE, progress=1, result_json=line.model_dump_json())
    parts = Part.objects.filter(run=part.run_id)
    if parts.exclude(state__in=(Part.State.DONE, Part.State.HELD)).exists():
        return []
    parts.filter(state=Part.State.HELD).update(state=Part.State.WAITING)
    return list(parts.ready().values_list("pk", flat=True))


def _join(pk: int, inputs: Inputs) -> None:
    documents = Part.objects.filter(run=pk, state=Part.State.DONE).values_list("result_json", flat=True)
    if lines := [LineResult.model_validate_json(document) for document in documents]:
        end_run(pk, Run.State.FINISHED, None, **_documents(engine.join(inputs, lines)))


def _documents(result: Result) -> dict[str, str]:
    document = result.canonical_json()
    headlines: dict[str, Any] = {"engine_version": True, "lines": {"__all__": _HEADLINES}, "total": _HEADLINES}
    return {
        "engine_version": result.engine_version,
        "result_json": document,
        "result_hash": sha256(document),
        "summary_json": result.model_dump_json(include=headlines),
    }


@trail.writing()
def end_run(pk: int, state: Run.State, actor: User | None = None, **fields: str) -> None:
    """A run ends once. Its parts go, which is how workers that are still on them learn of it."""
    runs = Run.objects.filter(pk=pk)
    was = runs.values_list("state", flat=True).first()
    if runs.under_way().update(state=state, ended_at=timezone.now(), **fields):
        record_run(actor, runs.light().get(), was)
    Part.objects.filter(run=pk).delete()


@contextmanager
def _failing(pk: int) -> Iterator[None]:
    try:
        yield
    except _NoLongerWanted:
        logger.info("Run %s ended while a line was being valued", pk)
    except InputError as error:
        end_run(pk, Run.State.FAILED, error=str(error))
    except Exception as error:
        logger.exception("Run %s failed", pk)
        end_run(pk, Run.State.FAILED, error=own_fault(error))


class _NoLongerWanted(Exception):
    pass


class _Reporter:
    """Writes the progress a few times a second, and stops the work once the part is no longer this worker's."""

    def __init__(self, claimed: QuerySet[Part]) -> None:
        self.claimed, self.last = claimed, time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self.last < _SECONDS_BETWEEN_REPORTS:
            return
        self.last = time.monotonic()
        if not self.claimed.update(progress=share):
            raise _NoLongerWanted
