"""What a worker does with a run."""

import logging
import time
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from portfolios.pages.faults import own_fault
from portfolios.runs.models import Run
from valuation import engine
from valuation.documents import sha256
from valuation.errors import InputError
from valuation.results import Result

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
    """Claim the run by a conditional update, so that a message delivered twice computes it once."""
    if not Run.objects.filter(pk=pk, state=Run.State.WAITING).update(state=Run.State.RUNNING):
        return
    claimed = Run.objects.filter(pk=pk, state=Run.State.RUNNING)
    try:
        outcome = _finished(engine.value(claimed.get().inputs, _Reporter(claimed)))
    except _Cancelled:
        return
    except InputError as error:
        outcome = _failed(str(error))
    except Exception as error:
        logger.exception("Run %s failed", pk)
        outcome = _failed(own_fault(error))
    claimed.update(ended_at=timezone.now(), **outcome)


class _Cancelled(Exception):
    pass


class _Reporter:
    """Writes the progress a few times a second, and stops the work once the run is no longer this worker's."""

    def __init__(self, claimed: QuerySet[Run]) -> None:
        self.claimed, self.last = claimed, time.monotonic()

    def __call__(self, share: float) -> None:
        if time.monotonic() - self.last < _SECONDS_BETWEEN_REPORTS:
            return
        self.last = time.monotonic()
        if not self.claimed.update(progress=share):
            raise _Cancelled


def _finished(result: Result) -> dict[str, Any]:
    document = result.canonical_json()
    headlines: dict[str, Any] = {"engine_version": True, "lines": {"__all__": _HEADLINES}, "total": _HEADLINES}
    return {
        "state": Run.State.FINISHED,
        "engine_version": result.engine_version,
        "result_json": document,
        "result_hash": sha256(document),
        "summary_json": result.model_dump_json(include=headlines),
    }


def _failed(why: str) -> dict[str, Any]:
    return {"state": Run.State.FAILED, "error": why}
