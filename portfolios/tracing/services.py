"""A small file is read at once. A large one goes to a worker, and is asked after until the answer is there."""

from datetime import timedelta

from django.db.models.functions import Now

from portfolios.books.models import DataVersion
from portfolios.imports.services import LARGE
from portfolios.tracing.answers import Answer, look_up
from portfolios.tracing.models import Lookup
from portfolios.tracing.tasks import answer_lookup, fail_lookup
from portfolios.workers import broker
from portfolios.workers.sweeping import recover
from valuation.reserving.places import Place

KEPT = timedelta(hours=1)


def is_large(version: DataVersion) -> bool:
    return version.upload is not None and version.upload.size >= LARGE


def ask(version: DataVersion, place: Place, page: int) -> Answer:
    if not is_large(version):
        return look_up(version, place, page)
    question = {"version": version, "place_json": place.canonical_json(), "page": page}
    lookup = Lookup.objects.filter(**question, asked_at__gt=Now() - KEPT).first()
    if lookup is None:
        Lookup.objects.filter(asked_at__lte=Now() - KEPT).delete()
        lookup = Lookup.objects.create(**question)
    if lookup.answer_json:
        return Answer.model_validate_json(lookup.answer_json)
    unsent = recover(Lookup.objects.filter(pk=lookup.pk, answer_json=""), fail_lookup)
    if unsent.update(queued_at=Now()):
        broker.send(answer_lookup, lookup.pk, queue=lookup.queue)
    return Answer(progress=lookup.progress)
