"""`/healthz` says that this process is alive, and `/readyz` that a run would be done. Neither says more."""

import logging
import threading
import time
from collections.abc import Callable
from functools import lru_cache

from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.http import HttpRequest, HttpResponse
from kombu.exceptions import OperationalError
from redis import RedisError

from fairvalue_site.celery import app

logger = logging.getLogger(__name__)

_SECONDS_KEPT = 2
_SECONDS_FOR_A_WORKER = 2


def probes(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """The first middleware, since a probe comes by plain HTTP to an address that is not the site's host name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in ("/healthz", "/readyz"):
            return get_response(request)
        well = request.path == "/healthz" or _is_ready(time.monotonic() // _SECONDS_KEPT)
        text, status = ("ok\n", 200) if well else ("not ready\n", 503)
        return HttpResponse(text, "text/plain", status, headers={"Cache-Control": "no-store"})

    return middleware


@lru_cache(maxsize=1)
def _is_ready(moment: float) -> bool:
    """Anyone may ask, so an answer is kept for a moment."""
    if missing := _missing_database() or _missing_broker_or_workers():
        logger.warning("Not ready: no answer from %s", missing)
    return not missing


def _missing_database() -> str | None:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return "the database"
    return None


def _missing_broker_or_workers() -> str | None:
    if not settings.PRODUCTION:
        # The embedded worker cannot answer a ping while it calculates.
        return None if any(thread.name == "worker" for thread in threading.enumerate()) else "any worker"
    with app.connection_for_write() as broker:
        try:
            broker.ensure_connection(max_retries=0)
            answers = app.control.ping(connection=broker, timeout=_SECONDS_FOR_A_WORKER, limit=1)
        except (OperationalError, RedisError):
            return "the broker"
    return None if answers else "any worker"
