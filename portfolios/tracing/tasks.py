from celery import shared_task

from portfolios.tracing.answers import Answer, look_up
from portfolios.tracing.models import Lookup
from portfolios.workers.leases import Lease
from portfolios.workers.work import WorkQuerySet
from valuation.reserving.places import Place


@shared_task
def answer_lookup(pk: int) -> None:
    Lease(Lookup.objects.filter(pk=pk, answer_json="")).attempt(f"lookup {pk}", _answer, fail_lookup)


def fail_lookup(held: WorkQuerySet[Lookup], error: str) -> None:
    held.update(answer_json=Answer(error=error).model_dump_json())


def _answer(lease: Lease[Lookup]) -> None:
    lookup = lease.row()
    answer = look_up(lookup.version, Place.model_validate_json(lookup.place_json), lookup.page, lease.report)
    lease.held.update(answer_json=answer.model_dump_json())
