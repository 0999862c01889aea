from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.accounts.models import User
from portfolios.api.views import Filters, Resource, id_field, listing
from portfolios.audit.models import Entry
from portfolios.audit.reading.search import containing
from portfolios.audit.reading.views import entries_seen_by
from portfolios.audit.reading.words import cells_changed, changes_in


class EntryRecord(serializers.ModelSerializer):
    """As it was hashed, so that the chain can be checked."""

    before = serializers.DictField(allow_null=True)
    after = serializers.DictField(allow_null=True)

    class Meta:
        model = Entry
        exclude = ["before_json", "after_json"]

    def to_representation(self, entry: Entry) -> dict:
        return entry.as_json()


class ChangeRecord(serializers.Serializer):
    name = serializers.CharField(source="label")
    before = serializers.CharField(source="before.text", allow_blank=True)
    after = serializers.CharField(source="after.text", allow_blank=True)


class EntryInWords(serializers.ModelSerializer):
    """As the pages show it, with the cells that an edit changed."""

    details = ChangeRecord(many=True)
    cells = ChangeRecord(many=True)

    class Meta:
        model = Entry
        fields = ["number", "portfolio", "at", "by", "action", "subject", "details", "cells", "hash"]

    def to_representation(self, entry: Entry) -> dict:
        return super().to_representation(vars(entry) | {"details": changes_in(entry), "cells": cells_changed(entry)})


class TrailFilters(Filters):
    portfolio = id_field()
    action = serializers.CharField(source="action__startswith", help_text="Or its start, such as `run.`")
    after = id_field(source="number__gt", help_text="The number of the last entry that you have.")
    since = serializers.DateField(source="at__date__gte")
    until = serializers.DateField(source="at__date__lte")
    text = serializers.CharField(max_length=200, help_text="Words, or an amount as the pages show it.")

    def validate(self, asked: dict) -> dict:
        """The text is no lookup, so the view applies it."""
        return {name: value for name, value in asked.items() if name != "text"}


class Trail(Resource):
    filters = TrailFilters

    @listing("The entries that you may see, oldest first", EntryRecord, filters)
    def get(self, request: Request) -> Response:
        return self.page_of(_found(self.user, request), EntryRecord)


class TrailInWords(Resource):
    filters = TrailFilters

    @listing("The same entries as the pages show them, with the cells that each edit changed", EntryInWords, filters)
    def get(self, request: Request) -> Response:
        return self.page_of(_found(self.user, request), EntryInWords)


def _found(user: User, request: Request) -> QuerySet[Entry]:
    query = TrailFilters(data=request.query_params.dict())
    query.is_valid(raise_exception=True)
    entries, text = entries_seen_by(user), request.query_params.get("text", "").strip()
    if portfolio := query.validated_data.get("portfolio"):
        entries = entries.filter(portfolio=portfolio)
    return containing(entries, text) if text else entries
