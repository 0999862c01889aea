"""The OpenAPI schema, in which the library's documents describe themselves, and its browsable page."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import OpenApiResponse, extend_schema, extend_schema_field
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from rest_framework import serializers

from portfolios.api.errors import Errors
from portfolios.api.tokens.admission import Bearer
from valuation.contracts.methods import all_contracts
from valuation.margins.methods import all_methods
from valuation.version import ENGINE_VERSION

FILE = {"type": "string", "format": "binary"}

_ABOUT = (
    "Make a token under **API tokens**, and give it to **Authorize**. Rates and shares are decimals, so 4% is 0.04. "
    "A PATCH changes only the fields that it names."
)
_documents: dict[str, type[BaseModel]] = {}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = Bearer
    name = "token"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


def described(*kinds: Any) -> Any:
    """A stand-in for a document's schema, or for any of several. Whatever is not a document is left as it is.

    They are all described at once in the end, since only then can pydantic tell apart two of one name.
    """
    if len(kinds) > 1:
        return {"anyOf": [described(kind) for kind in kinds]}
    if not (isinstance(kind := kinds[0], type) and issubclass(kind, BaseModel)):
        return kind
    _documents[mark := f"document:{kind.__module__}.{kind.__name__}"] = kind
    return {"$ref": mark}


def document_field(*kinds: type[BaseModel], **options: Any) -> serializers.JSONField:
    field = extend_schema_field(described(*kinds))(type("DocumentField", (serializers.JSONField,), {}))
    return field(**options)


def operation(
    summary: str, answer: Any = None, *, body: Any = None, form: Any = None, status: int = 200, **more: Any
) -> Callable[[Any], Any]:
    bodies = {"application/json": body, "multipart/form-data": form}
    responses = {
        (status, "*/*") if answer is FILE else status: described(answer),
        "4XX": OpenApiResponse(described(Errors), "Refused"),
    }
    request = {media: described(kind) for media, kind in bodies.items() if kind} or None
    return extend_schema(summary=summary, request=request, responses=responses, **more)


@cache
def _as_json() -> str:
    whole = SchemaGenerator().get_schema(public=True)
    whole["info"] = {"title": "Fairvalue", "version": ENGINE_VERSION, "description": _ABOUT}
    any_of = {"Method": described(*all_methods().values()), "Contract": described(*all_contracts().values())}
    places, documents = models_json_schema(
        [(kind, "validation") for kind in _documents.values()], ref_template="#/components/schemas/{model}"
    )
    whole["components"]["schemas"] |= documents["$defs"] | any_of
    text = json.dumps(whole)
    for mark, kind in _documents.items():
        text = text.replace(f'"{mark}"', json.dumps(places[kind, "validation"]["$ref"]))
    return text


@login_not_required
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    return HttpResponse(_as_json(), content_type="application/json")


@login_not_required
@require_safe
def reference(request: HttpRequest) -> HttpResponse:
    return render(request, "api/reference.html")
