"""Production's logs: a JSON object a line, with ids and no client data.

An exception's text, an address or a library's message may quote a name, a figure or an e-mail. So nothing is
searched for and removed: only what is known to be safe is written.
"""

import json
import logging
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from datetime import UTC, datetime
from logging.config import dictConfig
from typing import Any

from django.http import HttpRequest, HttpResponse

logger = logging.getLogger(__name__)

_FIELDS = ("run", "part", "method", "route", "status", "milliseconds")
_WRITTEN_IN_FULL = ("portfolios.", "fairvalue_site.", "celery.apps.worker", "celery.worker.consumer.connection")
_SAFE_OF_A_TASK = ("name", "id", "description")
_WITHHELD = "[withheld]"

CONFIGURATION: dict[str, Any] = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "fairvalue_site.logs.JsonFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": "INFO"},
    "loggers": {
        # Below these levels, they repeat what `requests` and the tasks say.
        "axes": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "celery.app.trace": {"level": "WARNING"},
        "celery.worker.strategy": {"level": "WARNING"},
        "gunicorn.access": {"handlers": [], "propagate": False},
        "gunicorn.error": {"handlers": [], "propagate": True},
    },
}


def configure(configuration: dict[str, Any]) -> None:
    """Python's warnings too, which would otherwise be written past the formatter."""
    dictConfig(configuration)
    logging.captureWarnings(True)


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, Any] = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _message(record),
        }
        if (request := getattr(record, "request", None)) is not None:
            line |= {"status": getattr(record, "status_code", None), **_about(request)}
        line |= {name: getattr(record, name) for name in _FIELDS if hasattr(record, name)}
        if record.exc_info and record.exc_info[1]:
            line["exceptions"] = list(_causes(record.exc_info[1]))
        return json.dumps(line, default=lambda _: _WITHHELD)


def _message(record: logging.LogRecord) -> str:
    if record.name == "py.warnings":
        return ": ".join(record.getMessage().split(": ")[:2])  # Its place and its category.
    # Gunicorn's main threads tell of its processes. Its others quote requests.
    of_processes = (record.name, record.threadName) == ("gunicorn.error", "MainThread")
    trusted = of_processes or record.name.startswith(_WRITTEN_IN_FULL)
    if not record.args:
        # With no arguments, the values may be in the text already.
        return str(_shown(record.msg, True)) if trusted else f"{_WITHHELD} from {record.module}:{record.lineno}"
    if isinstance(record.args, Mapping):
        return str(record.msg) % {name: _shown(value, name in _SAFE_OF_A_TASK) for name, value in record.args.items()}
    return str(record.msg) % tuple(_shown(value, trusted) for value in record.args)


def _shown(value: object, trusted: bool) -> object:
    if isinstance(value, BaseException):
        return type(value).__name__
    return value if trusted or isinstance(value, int | float) else _WITHHELD


def _causes(error: BaseException | None) -> Iterator[dict[str, Any]]:
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        frames = traceback.walk_tb(error.__traceback__)
        places = [f"{frame.f_code.co_filename}:{number} in {frame.f_code.co_name}" for frame, number in frames]
        yield {"type": f"{type(error).__module__}.{type(error).__qualname__}", "stack": places}
        error = error.__cause__ or error.__context__


def _about(request: object) -> dict[str, Any]:
    """The route's pattern and not the address, which may hold a token or what a user searched for."""
    if (match := getattr(request, "resolver_match", None)) is None:
        return {}
    return {"route": f"/{match.route}"} | ({"run": match.kwargs["pk"]} if "runs/<int:pk>" in match.route else {})


def requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        facts = {"method": request.method, "status": response.status_code, **_about(request)}
        logger.info("Answered a request", extra=facts | {"milliseconds": round(1000 * (time.monotonic() - started))})
        return response

    return middleware
