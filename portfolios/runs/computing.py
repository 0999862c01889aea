"""What a worker does with a run."""

import logging
from typing import Any

from django.utils import timezone

from portfolios.pages.faults import own_fault
from portfolios.runs.models import Run
from valuation import engine
from valuation.documents import sha256
from valuation.errors import InputError
from valuation.results import Result

logger = logging.getLogger(__name__)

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
        outcome = _finished(engine.value(claimed.get().inputs, lambda share: claimed.update(progress=share)))
    except InputError as error:
        outcome = _failed(str(error))
    except Exception as error:
        logger.exception("Run %s failed", pk)
        outcome = _failed(own_fault(error))
    claimed.update(ended_at=timezone.now(), **outcome)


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
