from django.shortcuts import get_object_or_404
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.accounts.models import User
from portfolios.api.bodies import read
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import operation
from portfolios.api.views import Filters, Resource, listing, username_field
from portfolios.books import services
from portfolios.books.access import portfolio_for, require_actuary
from portfolios.books.forms.portfolios import NewMemberForm
from portfolios.books.models import Member, Portfolio, Role
from valuation.documents import Document


class RoleChange(Document):
    role: Role


class NewMember(RoleChange):
    username: str


class MemberRecord(serializers.ModelSerializer):
    username = username_field("user")
    name = serializers.CharField(source="user.get_full_name", allow_blank=True)
    active = serializers.BooleanField(source="user.is_active")

    class Meta:
        model = Member
        fields = ["user", "username", "name", "role", "active"]


class MemberFilters(Filters):
    role = serializers.ChoiceField(Role.values)


class Members(Resource):
    filters = MemberFilters

    @listing("A portfolio's members", MemberRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        members = portfolio_for(self.user, pk).members.select_related("user")
        return self.page_of(members.order_by("user__username"), MemberRecord)

    @operation("Add a member", MemberRecord, body=NewMember, status=201)
    def post(self, request: Request, pk: int) -> Response:
        require_actuary(portfolio := portfolio_for(self.user, pk))
        body = read(request, NewMember)
        if (user := NewMemberForm(None, portfolio).candidates.filter(username=body.username).first()) is None:
            raise refusal("username", "No active user has this name, or they are a member already.")
        with blaming("role"):
            return self.one(services.set_member(self.user, portfolio, user, body.role.value), MemberRecord, 201)


class OneMember(Resource):
    @operation("Change a member's role", MemberRecord, body=RoleChange)
    def patch(self, request: Request, pk: int, user_pk: int) -> Response:
        portfolio, user = self._found(pk, user_pk)
        with blaming("role"):
            member = services.set_member(self.user, portfolio, user, read(request, RoleChange).role.value)
        return self.one(member, MemberRecord)

    @operation("Remove a member", status=204)
    def delete(self, request: Request, pk: int, user_pk: int) -> Response:
        services.remove_member(self.user, *self._found(pk, user_pk))
        return Response(status=204)

    def _found(self, pk: int, user_pk: int) -> tuple[Portfolio, User]:
        require_actuary(portfolio := portfolio_for(self.user, pk))
        return portfolio, get_object_or_404(portfolio.members, user=user_pk).user
