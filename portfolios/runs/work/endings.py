"""A run ends once: finished, failed or cancelled."""

from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.runs.models import Part, Run
from portfolios.runs.recording import record_run
from valuation.contracts.engine import ContractResult
from valuation.documents import sha256
from valuation.results import Result

_OF_MARGIN = {
    *("margin", "fair_value", "fair_value_factor", "implied_percentile"),
    *("setting", "stand_alone", "by_line", "cautions"),
}
_OF_VALUED: dict[str, Any] = {
    **dict.fromkeys(("name", "undiscounted", "discounted", "capital_ratio", "warnings"), True),
    "margins": {"__all__": _OF_MARGIN},
}
_OF_SIDE = _OF_VALUED | {"currency": True, "exchange_rate": True}
_OF_LINE = _OF_SIDE | {"net": _OF_SIDE}
_OF_TOTALS = {"total": _OF_VALUED, "net_total": _OF_VALUED}
_HEADLINES: dict[str, Any] = _OF_TOTALS | {
    "format_version": True,
    "engine_version": True,
    "bases": True,
    "lines": {"__all__": _OF_LINE | {"on_bases": {"__all__": _OF_LINE}}},
    "on_bases": {"__all__": _OF_TOTALS},
}


def documents_of(result: Result | ContractResult) -> dict[str, str]:
    document = result.canonical_json()
    return {
        "engine_version": result.engine_version,
        "result_json": document,
        "result_hash": sha256(document),
        "summary_json": _summary(result),
    }


def _summary(result: Result | ContractResult) -> str:
    if isinstance(result, ContractResult):
        return result.outcome.answer.model_dump_json()
    return result.model_dump_json(include=_HEADLINES)


@trail.writing()
def end_run(pk: int, state: Run.State, actor: User | None = None, **fields: str) -> None:
    """Its parts go, which is how workers that are still on them learn of it."""
    runs = Run.objects.filter(pk=pk)
    was = runs.values_list("state", flat=True).first()
    if runs.under_way().update(state=state, ended_at=timezone.now(), **fields):
        record_run(actor, runs.light().get(), was)
    Part.objects.filter(run=pk).delete()


@trail.writing()
def end_by(held: QuerySet[Part], state: Run.State, **fields: str) -> None:
    """End the run only if the part is still held, so that a worker that has lost its lease changes nothing."""
    if run := held.values_list("run", flat=True).first():
        end_run(run, state, None, **fields)


def fail_run(held: QuerySet[Part], error: str) -> None:
    end_by(held, Run.State.FAILED, error=error)
