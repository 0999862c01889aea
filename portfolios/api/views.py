"""What every resource shares."""

from collections.abc import Callable
from typing import Any

from django.db.models import QuerySet
from rest_framework import exceptions, negotiation, pagination, parsers, renderers, serializers
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.accounts.models import User
from portfolios.api import errors
from portfolios.api.bodies import LARGEST_ID
from portfolios.api.schema import operation
from portfolios.api.tokens.admission import Bearer, RateLimit, WithinScope


class Pages(pagination.PageNumberPagination):
    page_size, max_page_size, page_size_query_param = 50, 200, "page_size"

    def get_paginated_response_schema(self, schema: Any) -> Any:
        """REST framework marks the links `nullable`, which OpenAPI 3.1 does not have."""
        page = super().get_paginated_response_schema(schema)
        page["properties"] |= {link: {"type": ["string", "null"], "format": "uri"} for link in ("next", "previous")}
        return page


class Filters(serializers.Serializer):
    """A list's query. The `source` of each filter is its lookup."""

    page = serializers.IntegerField(min_value=1)
    page_size = serializers.IntegerField(min_value=1, max_value=Pages.max_page_size)

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for field in fields.values():
            field.required = False
        return fields


def id_field(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=LARGEST_ID, **options)


def username_field(person: str) -> serializers.CharField:
    return serializers.CharField(source=f"{person}.username", allow_null=True)


class _WhateverIsAccepted(negotiation.DefaultContentNegotiation):
    def select_renderer(self, request: Request, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class Resource(GenericAPIView):
    authentication_classes = [Bearer]
    permission_classes = [WithinScope]
    throttle_classes = [RateLimit]
    parser_classes = [parsers.MultiPartParser]
    renderer_classes = [renderers.JSONRenderer]
    content_negotiation_class = _WhateverIsAccepted
    metadata_class = None
    pagination_class = Pages

    filters: type[serializers.Serializer] | None = None

    @property
    def user(self) -> User:
        return self.request.user

    def get_exception_handler(self) -> Any:
        return errors.respond

    def initial(self, request: Request, *args: Any, **address: Any) -> None:
        super().initial(request, *args, **address)
        self.headers["Cache-Control"] = "private, no-store"
        if any(isinstance(part, int) and part > LARGEST_ID for part in address.values()):
            raise exceptions.NotFound
        known = self.filters().fields if self.filters and request.method in ("GET", "HEAD") else {}
        for name, values in request.query_params.lists():
            if name not in known or len(values) > 1:
                raise errors.refusal(name, f"This address takes {', '.join(known) or 'no parameters'}, once each.")
        if not request.content_type.startswith("multipart/"):
            # Read now, so that a slow sender never holds the trail's lock.
            _ = request.body

    def page_of(self, rows: QuerySet, record: type[serializers.Serializer]) -> Response:
        query = (self.filters or Filters)(data=self.request.query_params.dict())
        query.is_valid(raise_exception=True)
        lookups = {name: value for name, value in query.validated_data.items() if not name.startswith("page")}
        page = self.paginate_queryset(rows.filter(**lookups))
        return self.get_paginated_response(record(page, many=True, context={"request": self.request}).data)

    def one(self, row: Any, record: type[serializers.Serializer], status: int = 200) -> Response:
        data = record(row, context={"request": self.request}).data
        # A WSGI server takes only plain text in a header, and the address is of a subclass.
        headers = {"Location": data["url"].encode().decode()} if status != 200 and "url" in data else None
        return Response(data, status, headers=headers)


def listing(summary: str, record: type[serializers.Serializer], filters: type[Filters]) -> Callable[[Any], Any]:
    return operation(summary, record(many=True), parameters=[filters])


def url_field(name: str) -> serializers.HyperlinkedIdentityField:
    return serializers.HyperlinkedIdentityField(view_name=f"api:{name}")


class Unknown(Resource):
    schema = None

    def initial(self, request: Request, *args: Any, **address: Any) -> None:
        self.perform_authentication(request)
        raise exceptions.NotFound("There is no such address. Each ends with a slash, and /api/v1/schema/ lists them.")
