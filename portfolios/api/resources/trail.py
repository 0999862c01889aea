from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.views import Filters, Resource, id_field, listing
from portfolios.audit.models import Entry
from portfolios.audit.reading.views import entries_seen_by


class EntryRecord(serializers.ModelSerializer):
    """As it was hashed, so that the chain can be checked."""

    before = serializers.DictField(allow_null=True)
    after = serializers.DictField(allow_null=True)

    class Meta:
        model = Entry
        exclude = ["before_json", "after_json"]

    def to_representation(self, entry: Entry) -> dict:
        return entry.as_json()


class TrailFilters(Filters):
    portfolio = id_field()
    action = serializers.CharField(source="action__startswith", help_text="Or its start, such as `run.`")
    after = id_field(source="number__gt", help_text="The number of the last entry that you have.")
    since = serializers.DateField(source="at__date__gte")
    until = serializers.DateField(source="at__date__lte")


class Trail(Resource):
    filters = TrailFilters

    @listing("The entries that you may see, oldest first", EntryRecord, filters)
    def get(self, request: Request) -> Response:
        return self.page_of(entries_seen_by(self.user), EntryRecord)
