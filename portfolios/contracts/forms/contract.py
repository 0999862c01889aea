from copy import copy
from typing import Any

from django import forms

from portfolios.accounts.models import User
from portfolios.assumptions.forms.fields import NameField, VersionField
from portfolios.assumptions.models import Assumption
from portfolios.contracts.forms.terms import TermsForm
from portfolios.contracts.services import NewerTerms, require_free_name, save_contract
from portfolios.pages.forms import DateField, errors_beside
from portfolios.runs.models import ContractValuation
from valuation.contracts.engine import rehearse
from valuation.contracts.methods import contract_class
from valuation.errors import InputError


class ContractForm(forms.Form):
    """What every contract has, with a form for its method's terms."""

    data: dict[str, Any]
    use_required_attribute = False

    name = NameField(label="Contract name")
    date = DateField(label="Valuation date")
    curve = VersionField(Assumption.Kind.CURVE, label="Yield curve", required=False, empty_label="The rates below")
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, data: Any, contract: ContractValuation) -> None:
        super().__init__(data and data.copy(), initial={name: getattr(contract, name) for name in self.base_fields})
        self.contract, self.method = contract, contract_class(contract.method)
        self.terms = TermsForm(data, self.method, contract.terms)
        if not self.method.takes_curve:
            del self.fields["curve"]

    def is_valid(self) -> bool:
        return all([super().is_valid(), self.terms.is_valid()]) and all([self._name_is_free(), self._gives_an_answer()])

    def _name_is_free(self) -> bool:
        named = copy(self.contract)
        named.name, named.date = self.cleaned_data["name"], self.cleaned_data["date"]
        with errors_beside(self, "name"):
            require_free_name(named)
        return "name" not in self.errors

    def _gives_an_answer(self) -> bool:
        curve = self.cleaned_data.get("curve")
        try:
            rehearse(self.method(**self.terms.chosen()), curve.curve() if curve else None)
        except InputError as fault:
            self.terms.mark(fault)
            return False
        return True

    def save(self, actor: User) -> ContractValuation:
        """After a colleague's newer save is reported, a second try replaces it."""
        contract, typed = self.contract, self.cleaned_data
        contract.name, contract.date, contract.curve = typed["name"], typed["date"], typed.get("curve")
        contract.terms = self.terms.chosen()
        try:
            return save_contract(actor, contract, typed["revision"])
        except NewerTerms as newer:
            self.data["revision"] = newer.revision
            raise
