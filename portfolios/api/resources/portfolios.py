from django.forms import model_to_dict
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import cleaned, given, partial, read, require_within
from portfolios.api.schema import operation
from portfolios.api.views import Filters, Resource, listing, url_field
from portfolios.assumptions.services import require_may_create
from portfolios.audit import trail
from portfolios.books import services
from portfolios.books.access import portfolio_for, require_actuary, require_editable
from portfolios.books.forms.portfolios import PortfolioForm
from portfolios.books.models import Portfolio, Role
from portfolios.review.deciding import set_rules
from portfolios.review.forms.deciding import RulesForm
from portfolios.review.selectors import rules_of
from valuation.documents import Document


class NewPortfolio(Document):
    name: str
    currency: str
    unit: Portfolio.Unit = Portfolio.Unit.ONES
    decimals: int | None = None


class _Settings(NewPortfolio):
    archived: bool


class ReviewRules(Document):
    approvals: int
    share_tolerance: float
    percentile_tolerance: float
    ledger_tolerance: float


PortfolioChange, RulesChange = partial("PortfolioChange", _Settings), partial("RulesChange", ReviewRules)


class PortfolioRecord(serializers.ModelSerializer):
    url = url_field("portfolio")
    role = serializers.ChoiceField(Role.values)

    class Meta:
        model = Portfolio
        fields = ["id", "url", "name", "currency", "unit", "decimals", "archived", "role", "created_at"]


class PortfolioFilters(Filters):
    name = serializers.CharField(source="name__iexact")
    archived = serializers.BooleanField()
    role = serializers.ChoiceField(Role.values)


class Portfolios(Resource):
    filters = PortfolioFilters

    @listing("Your portfolios", PortfolioRecord, filters)
    def get(self, request: Request) -> Response:
        return self.page_of(Portfolio.objects.visible_to(self.user), PortfolioRecord)

    @operation("Make a portfolio", PortfolioRecord, body=NewPortfolio, status=201)
    @trail.writing()
    def post(self, request: Request) -> Response:
        require_may_create(self.user)
        settings = cleaned(PortfolioForm(read(request, NewPortfolio).model_dump(), self.user))
        return self.one(services.create_portfolio(self.user, **settings), PortfolioRecord, 201)


class OnePortfolio(Resource):
    @operation("A portfolio", PortfolioRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(portfolio_for(self.user, pk), PortfolioRecord)

    @operation("Change, archive or restore a portfolio", PortfolioRecord, body=PortfolioChange)
    @trail.writing()
    def patch(self, request: Request, pk: int) -> Response:
        require_actuary(portfolio := portfolio_for(self.user, pk))
        changes = given(read(request, PortfolioChange))
        archived = changes.pop("archived", portfolio.archived)
        if not archived:
            services.set_portfolio_archived(self.user, portfolio, False)
        if changes:
            require_editable(portfolio)
            form = PortfolioForm(model_to_dict(portfolio) | changes, self.user, portfolio)
            services.change_portfolio(self.user, portfolio, **cleaned(form))
        services.set_portfolio_archived(self.user, portfolio, archived)
        return self.one(portfolio, PortfolioRecord)


class Rules(Resource):
    @operation("A portfolio's rules for review", ReviewRules)
    def get(self, request: Request, pk: int) -> Response:
        return Response(model_to_dict(rules_of(portfolio_for(self.user, pk)), list(ReviewRules.model_fields)))

    @operation("Change the rules for review", ReviewRules, body=RulesChange)
    def patch(self, request: Request, pk: int) -> Response:
        portfolio = portfolio_for(self.user, pk, edit=True)
        require_within(RulesForm, changes := given(read(request, RulesChange)))
        set_rules(self.user, portfolio, **changes)
        return self.get(request, pk)
