"""Contract valuations, and the methods that value them."""

import datetime
import json
from typing import Any

from pydantic import Field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, assumption_in, given, naming_faults, partial, read, require_within
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import described, document_field, operation
from portfolios.api.views import Filters, Resource, listing, url_field
from portfolios.assumptions.forms.fields import NameField
from portfolios.assumptions.models import Assumption
from portfolios.audit import trail
from portfolios.books.access import portfolio_for
from portfolios.contracts.access import contract_for
from portfolios.contracts.services import require_free_name, save_contract, set_contract_archived
from portfolios.runs.forms.basis import BasisForm
from portfolios.runs.models import ContractValuation
from valuation.contracts.contract import Contract
from valuation.contracts.methods import all_contracts, contract_class
from valuation.documents import Document

_TERMS = "As in the method's `terms_schema`, at `contract-methods/`."


class NewContract(Document):
    name: str
    date: datetime.date
    method: str
    terms: dict[str, Any] = Field(description=_TERMS)
    curve: Id | None = None


class _Changeable(Document):
    name: str
    date: datetime.date
    terms: dict[str, Any] = Field(description=f"{_TERMS} They are replaced whole.")
    curve: Id | None
    archived: bool
    revision: int = Field(description="The one that you read. Archiving and restoring need none.")


ContractChange = partial("ContractChange", _Changeable)


class ContractMethod(Document):
    name: str
    paper: str
    summary: str
    takes_curve: bool
    terms_schema: dict[str, Any]
    example: dict[str, Any]


class ContractRecord(serializers.ModelSerializer):
    url = url_field("contract")
    terms = document_field(Contract)

    class Meta:
        model = ContractValuation
        fields = ["id", "url", "portfolio", "method", *_Changeable.model_fields]


class ContractFilters(Filters):
    date = serializers.DateField()
    method = serializers.ChoiceField(list(all_contracts()))
    archived = serializers.BooleanField()


class Methods(Resource):
    @operation(
        "Each way of valuing a contract, by its key",
        {"type": "object", "additionalProperties": described(ContractMethod)},
    )
    def get(self, request: Request) -> Response:
        return Response({key: _about(method).model_dump(mode="json") for key, method in all_contracts().items()})


def _about(method: type[Contract]) -> ContractMethod:
    said = {name: getattr(method, name) for name in ContractMethod.model_fields if name != "terms_schema"}
    return ContractMethod(terms_schema=method.model_json_schema(), **said)


def _set(contract: ContractValuation, changes: dict[str, Any]) -> None:
    require_within(BasisForm, {"date": changes.get("date")})
    with blaming("method"):
        method = contract_class(contract.method)
    if "terms" in changes:
        with naming_faults("terms"):
            terms = method.model_validate_json(json.dumps(changes["terms"]), strict=True)
        changes["terms"] = terms.model_dump(mode="json")
    if changes.get("curve"):
        if not method.takes_curve:
            raise refusal("curve", "This method takes no stored curve.")
        changes["curve"] = assumption_in("curve", Assumption.Kind.CURVE, changes["curve"], [contract.curve_id])
    for name, value in changes.items():
        setattr(contract, name, value)
    with blaming("name"):
        contract.name = NameField().clean(contract.name)
        require_free_name(contract)


class Contracts(Resource):
    filters = ContractFilters

    @listing("A portfolio's contract valuations", ContractRecord, filters)
    def get(self, request: Request, pk: int) -> Response:
        return self.page_of(portfolio_for(self.user, pk).contracts.all(), ContractRecord)

    @operation("Make a contract valuation", ContractRecord, body=NewContract, status=201)
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        portfolio, body = portfolio_for(self.user, pk, edit=True), read(request, NewContract)
        _set(contract := ContractValuation(portfolio=portfolio, method=body.method), given(body))
        return self.one(save_contract(self.user, contract, based_on=0), ContractRecord, 201)


class OneContract(Resource):
    @operation("A contract valuation", ContractRecord)
    def get(self, request: Request, pk: int) -> Response:
        return self.one(contract_for(self.user, pk), ContractRecord)

    @operation("Change, archive or restore a contract valuation", ContractRecord, body=ContractChange)
    @trail.writing()
    def patch(self, request: Request, pk: int) -> Response:
        contract, changes = contract_for(self.user, pk, edit=True), given(read(request, ContractChange))
        archived, revision = changes.pop("archived", None), changes.pop("revision", None)
        if archived is False and contract.archived:
            set_contract_archived(self.user, contract, False)
        if changes:
            if revision is None:
                raise refusal("revision", "Give the revision that you read.")
            _set(contract, changes)
            save_contract(self.user, contract, based_on=revision)
        if archived and not contract.archived:
            set_contract_archived(self.user, contract, True)
        return self.one(contract, ContractRecord)
