from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.models import Token
from portfolios.api.schema import operation
from portfolios.api.views import Resource, username_field


class TokenRecord(serializers.ModelSerializer):
    user = username_field("user")

    class Meta:
        model = Token
        fields = ["user", "name", "read_only", "expires_at"]


class Account(Resource):
    @operation("Whose token this is", TokenRecord, tags=["account"], operation_id="account")
    def get(self, request: Request) -> Response:
        return self.one(request.auth, TokenRecord)
