"""What differs between verifying a pack of reserves and one of a contract."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from valuation.contracts.engine import ContractInputs, ContractResult, value_contract
from valuation.documents import Document
from valuation.engine import value
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review import pack
from valuation.review.submission import AnySubmission, ContractSubmission, Submission
from valuation.review.verifying import booking
from valuation.review.verifying.archive import Archive, Unreadable
from valuation.review.verifying.comparing import Comparison, ContractComparison


@dataclass(frozen=True)
class Kind:
    inputs: type[Document]
    result: type[Document]
    submission: type[AnySubmission]
    value: Callable[[Any], Document]
    comparison: Callable[[Any, Any], Comparison | ContractComparison]
    booking_faults: Callable[[Any, Any, Any], Iterator[str]]


_RESERVES = Kind(Inputs, Result, Submission, value, Comparison, booking.faults)
_CONTRACT = Kind(
    ContractInputs, ContractResult, ContractSubmission, value_contract, ContractComparison, booking.contract_faults
)


def kind_of(archive: Archive) -> Kind:
    """By the first document that can be read. Whatever then reads another says what is wrong with it."""
    for name, mark in ((pack.SUBMISSION, "contract"), (pack.INPUT, "terms")):
        with suppress(Unreadable):
            return _CONTRACT if mark in archive.read(name, dict[str, Any]) else _RESERVES
    return _RESERVES


def submission_of(archive: Archive, folder: str = "") -> AnySubmission:
    return archive.read(folder + pack.SUBMISSION, kind_of(archive).submission)
