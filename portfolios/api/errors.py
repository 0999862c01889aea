"""The one shape of every error."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core import exceptions as django
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response

from portfolios.accounts.versions import NewerVersion
from portfolios.contracts.services import NewerTerms
from portfolios.review.submitting import Incomplete
from portfolios.runs.valuations import NewerChoices
from valuation.documents import Document
from valuation.errors import Ambiguity, InputError

logger = logging.getLogger(__name__)

_NOT_FOUND = "There is no such thing, or it is in a portfolio of which you are not a member."


class Fault(Document):
    """`field` is a path such as `triangle.ages.0`, or null. `choices` are the values that would settle a doubt."""

    field: str | None
    code: str
    message: str
    choices: dict[str, str] | None = None


class Errors(Document):
    errors: list[Fault]


class Refusal(Exception):
    def __init__(self, *faults: Fault, status: int = 400) -> None:
        self.faults, self.status = faults, status


def refusal(field: str | None, message: str, code: str = "invalid", status: int = 400) -> Refusal:
    return Refusal(Fault(field=field, code=code, message=message), status=status)


def conflict(field: str | None, message: str) -> Refusal:
    return refusal(field, message, "conflict", 409)


@contextmanager
def blaming(field: str | None) -> Iterator[None]:
    """Name the field that caused what the library, a service or a form's field refuses."""
    try:
        yield
    except InputError as error:
        raise _of_input(error, field) from error
    except django.ValidationError as error:
        raise refusal(field, " ".join(error.messages)) from error


def respond(error: Exception, context: Any) -> Response:
    refused = _as_refusal(error)
    headers = {"WWW-Authenticate": "Bearer"} if refused.status == 401 else {}
    if wait := getattr(error, "wait", None):
        headers["Retry-After"] = str(wait)
    return Response(Errors(errors=list(refused.faults)).model_dump(), refused.status, headers=headers)


def _of_input(error: InputError, field: str | None) -> Refusal:
    if isinstance(error, Ambiguity):
        return Refusal(Fault(field=error.option, code="ambiguous", message=error.question, choices=error.choices))
    if isinstance(error, NewerVersion):
        return conflict("based_on", f"The newest version is {error.newer.number}, so nothing was saved.")
    if isinstance(error, NewerChoices):
        return conflict("revision", f"The choices are at revision {error.revision}, so nothing was saved.")
    if isinstance(error, NewerTerms):
        return conflict("revision", f"The contract is at revision {error.revision}, so nothing was saved.")
    return refusal(error.field if isinstance(error, Incomplete) else field, str(error))


def _as_refusal(error: Exception) -> Refusal:
    match error:
        case Refusal():
            return error
        case InputError():
            return _of_input(error, None)
        case Http404():
            # Django's own words name the model that was missed, which would tell an outsider what exists.
            return refusal(None, _NOT_FOUND if "given query" in str(error) else str(error), "not_found", 404)
        case django.PermissionDenied():
            return refusal(None, str(error), "permission_denied", 403)
        case django.RequestDataTooBig():
            return refusal(None, "The body is too large: the limit is 20 MB.", "too_large", 413)
        case django.SuspiciousOperation():
            return refusal(None, "The request has too many fields or files.")
        case exceptions.ValidationError(detail=dict() as by_field):
            return Refusal(*(Fault(field=name, code="invalid", message=said[0]) for name, said in by_field.items()))
        case exceptions.APIException():
            return refusal(None, str(error.detail), error.default_code, error.status_code)
    logger.error("A request to the API failed", exc_info=error)
    return refusal(None, "Fairvalue has failed, and its log says why.", "server_error", 500)
