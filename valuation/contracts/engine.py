"""A contract's input document in, its result document out."""

from datetime import date
from typing import Any, Literal

from pydantic import SerializeAsAny, ValidationInfo, field_validator

from valuation.contracts.contract import Contract, Market
from valuation.contracts.methods import contract_class
from valuation.contracts.outcome import Outcome
from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import finite_figures
from valuation.inputs import Reference
from valuation.progress import Progress
from valuation.version import ENGINE_VERSION


class ContractInputs(Document):
    format_version: Literal[1] = 1
    name: str = ""
    valuation_date: date | None = None
    currency: str = ""
    unit: int = 1
    method: str
    terms: SerializeAsAny[Contract]
    curve: Curve | None = None
    references: tuple[Reference, ...] = ()

    @field_validator("terms", mode="before")
    @classmethod
    def _as_their_own_type(cls, terms: Any, info: ValidationInfo) -> Contract:
        kind = contract_class(info.data.get("method"))
        return kind.checked(**terms) if isinstance(terms, dict) else kind.model_validate(terms)


class ContractResult(Document):
    format_version: Literal[1] = 1
    engine_version: str
    outcome: Outcome


@finite_figures()
def value_contract(inputs: ContractInputs, progress: Progress | None = None) -> ContractResult:
    return ContractResult(engine_version=ENGINE_VERSION, outcome=inputs.terms.value(Market(inputs.curve, progress)))


@finite_figures()
def rehearse(terms: Contract, curve: Curve | None) -> None:
    """Refuse, before a run is made of them, terms that give no answer."""
    terms.rehearse(Market(curve))
