"""The parameters of a valuation's margin methods, and methods of its own."""

import json
from typing import Any

from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import cleaned, naming_faults, read, read_json
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import described, operation
from portfolios.api.views import Resource
from portfolios.audit import trail
from portfolios.runs.access import valuation_for
from portfolios.runs.forms.own_method import OwnMethodForm
from portfolios.runs.forms.parameters import parameter_field
from portfolios.runs.methods import add_method
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import save_valuation
from valuation.documents import Document
from valuation.margins.method import Method

_BY_KEY = {"type": "object", "additionalProperties": described(Method)}


class OwnMethod(Document):
    """It starts as a copy of the method with the key `like`."""

    title: str
    like: str


def _by_key(valuation: Valuation) -> dict[str, Any]:
    return {key: method.model_dump(mode="json") for key, method in valuation.every_method().items()}


class Methods(Resource):
    @operation("Each method's parameters, by its key", _BY_KEY)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_by_key(valuation_for(self.user, pk)))

    @operation("Add a method of your own. The answer holds it under its key", _BY_KEY, body=OwnMethod, status=201)
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        valuation = valuation_for(self.user, pk, edit=True)
        cleaned(form := OwnMethodForm(read(request, OwnMethod).model_dump(), valuation))
        with blaming("title"):
            add_method(self.user, valuation, form.method())
        return Response({key: each for key, each in _by_key(valuation).items() if key not in form.methods}, 201)


class OneMethod(Resource):
    @operation("Change a method's parameters", Method, body=Method)
    @trail.writing()
    def patch(self, request: Request, pk: int, key: str) -> Response:
        valuation, method = self._found(pk, key)
        with naming_faults():
            merged = json.dumps(method.model_dump(mode="json") | read_json(request))
            changed = type(method).model_validate_json(merged, strict=True)
        if changed.title != method.title:
            raise refusal("title", "A method keeps its name. Add a copy under the new one.")
        for name, about in changed.parameters().items():
            with blaming(name):
                parameter_field(about).validate(getattr(changed, name))
        valuation.methods = valuation.methods | {key: changed.model_dump(exclude_defaults=True)}
        save_valuation(self.user, valuation)
        return Response(changed.model_dump(mode="json"))

    @operation("Remove a method of your own", status=204)
    @trail.writing()
    def delete(self, request: Request, pk: int, key: str) -> Response:
        valuation, method = self._found(pk, key)
        if not method.title:
            raise refusal(None, "Only a method of your own can be removed.")
        del valuation.methods[key]
        save_valuation(self.user, valuation)
        return Response(status=204)

    def _found(self, pk: int, key: str) -> tuple[Valuation, Method]:
        valuation = valuation_for(self.user, pk, edit=True)
        if (method := valuation.every_method().get(key)) is None:
            raise NotFound("This valuation has no such method.")
        return valuation, method
