import logging

from celery import shared_task
from django.db.models import F
from django.db.models.functions import Now

from portfolios.tracing.answers import Answer, look_up
from portfolios.tracing.models import Lookup
from portfolios.workers.database import DATABASE_LOST
from portfolios.workers.faults import own_fault
from valuation.reserving.places import Place

logger = logging.getLogger(__name__)

_MOST_TRIES = 3


@shared_task
def answer_lookup(pk: int) -> None:
    unanswered = Lookup.objects.filter(pk=pk, answer_json="")
    if not unanswered.update(tries=F("tries") + 1, heard_at=Now()) or (lookup := unanswered.first()) is None:
        return
    place, answer = Place.model_validate_json(lookup.place_json), Answer(error="The file could not be read in time.")
    try:
        if lookup.tries <= _MOST_TRIES:
            answer = look_up(
                lookup.version, place, lookup.page, lambda share: unanswered.update(progress=share, heard_at=Now())
            )
    except DATABASE_LOST as error:
        logger.warning("Lookup %s lost the database, and will be sent again: %s", pk, type(error).__name__)
        return
    except Exception as error:
        logger.exception("Lookup %s failed", pk)
        answer = Answer(error=own_fault(error))
    unanswered.update(answer_json=answer.model_dump_json())
