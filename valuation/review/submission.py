"""The submission document, which is what a reviewer signs, and the decisions on it."""

import json
from collections import Counter
from datetime import date, datetime
from typing import Any, Literal, TypeAlias

from pydantic import model_validator

from valuation.bases import REGIMES, Regime, RegimeWords
from valuation.documents import Amount, Document
from valuation.formatting import difference, listed
from valuation.review.movement.report import ActualAgainstExpected, Movement

Outcome = Literal["passed", "warned", "failed"]
WORST_FIRST: tuple[Outcome, ...] = ("failed", "warned", "passed")
Verdict = Literal["approved", "returned", "withdrawn"]


class Override(Document):
    amount: Amount
    reason: str


class _Booked(Document):
    method: str
    label: str
    calculated: float
    override: Override | None = None

    @property
    def amount(self) -> float:
        return self.override.amount if self.override else self.calculated


class Booking(_Booked):
    """The total's margin by the method with the key `method`, gross or `net`, as `calculated` and as overridden.

    `implied_percentile` is that of the amount that is booked.
    """

    net: bool
    undiscounted: float
    best_estimate: float
    implied_percentile: float | None = None

    @property
    def side(self) -> str:
        return "net" if self.net else "gross"

    @property
    def fair_value(self) -> float:
        return self.best_estimate + self.amount

    @property
    def share_of_reserve(self) -> float | None:
        return self.amount / self.best_estimate if self.best_estimate > 0 else None


class ContractBooking(_Booked):
    """A contract's answer, which `label` names, as `calculated` and as overridden. An override moves the margin."""

    best_estimate: float | None = None

    @property
    def margin(self) -> float | None:
        return difference(self.amount, self.best_estimate)


class Check(Document):
    """`figures` says in words what was compared. A failed check carries the actuary's `explanation`."""

    key: str
    name: str
    outcome: Outcome
    figures: str
    explanation: str = ""


class BookedBasis(Document):
    """What is booked on one reporting basis. A run that has no bases books one, with no `name`.

    `movement` is gross or net as the booking is. Where there is reinsurance, `other_side` is the other.
    """

    name: str = ""
    regime: Regime = "management"
    booking: Booking
    movement: Movement | None = None
    other_side: Movement | None = None

    @property
    def words(self) -> RegimeWords:
        return REGIMES[self.regime]

    @property
    def title(self) -> str:
        return self.name or self.booking.label

    @property
    def in_words(self) -> str:
        method = f"{self.booking.label}, {self.booking.side}"
        return f"{self.name}: {method}" if self.name not in ("", self.booking.label) else method

    def side(self, net: bool) -> Movement | None:
        return self.movement if net == self.booking.net else self.other_side


class Supersession(Document):
    submission_hash: str
    reason: str


class _Submitted(Document):
    """`decimals` is how the portfolio showed amounts. People are named as `Full Name (username)`, or by username."""

    portfolio: str
    number: int
    run_number: int
    valuation_date: date
    decimals: int
    input_hash: str
    result_hash: str
    reasons: str
    checks: tuple[Check, ...]
    supersedes: Supersession | None = None
    approvals_needed: int
    submitted_by: str
    submitted_at: datetime

    @property
    def outcomes(self) -> Counter[str]:
        return Counter(check.outcome for check in self.checks)

    @property
    def overrides(self) -> dict[str, Override]:
        raise NotImplementedError

    @property
    def overridden(self) -> bool:
        return bool(self.overrides)

    @property
    def words_given(self) -> dict[str, str]:
        """For the audit trail."""
        words = {"rationale": self.reasons}
        for name, override in self.overrides.items():
            words[f"Rationale for the override{f' on {name}' if name else ''}"] = override.reason
        return words | ({"why_it_supersedes": self.supersedes.reason} if self.supersedes else {})


class Submission(_Submitted):
    """Of a portfolio's reserves. `ledger` holds the totals that were typed for the checks, by line's id.

    `booking` and `movement` are those of the first of the `bases`, and all that format 1 holds.
    `scenario` names the scenario that was chosen for booking, if one was.
    """

    format_version: Literal[1, 2] = 2
    booking: Booking
    ledger: dict[int, float] = {}
    movement: Movement | None = None
    bases: tuple[BookedBasis, ...] = ()
    actual_against_expected: ActualAgainstExpected | None = None
    scenario: str = ""

    @model_validator(mode="before")
    @classmethod
    def _has_a_basis(cls, fields: Any) -> Any:
        if not isinstance(fields, dict) or fields.get("bases") or "booking" not in fields:
            return fields
        return fields | {"bases": [{"booking": fields["booking"], "movement": fields.get("movement")}]}

    def basis(self, name: str) -> BookedBasis | None:
        return next((basis for basis in self.bases if basis.name == name), None)

    @property
    def overrides(self) -> dict[str, Override]:
        """By the basis's name."""
        return {basis.name: basis.booking.override for basis in self.bases if basis.booking.override}

    @property
    def subject(self) -> str:
        return "the margin"

    @property
    def booked(self) -> str:
        return listed([f"{basis.title}, {basis.booking.side}" for basis in self.bases], len(self.bases))

    @property
    def summary(self) -> dict[str, Any]:
        """For the audit trail."""
        summary: dict[str, Any] = {
            "valuation_date": self.valuation_date.isoformat(),
            "basis": [basis.in_words for basis in self.bases],
            "method": self.booking.label,
            "margin": self.booking.amount,
        }
        if self.bases[0].name:
            summary["reporting_bases"] = {basis.name: basis.booking.amount for basis in self.bases}
        return summary | ({"scenario": self.scenario} if self.scenario else {}) | self.words_given


class ContractSubmission(_Submitted):
    """Of the one contract with the name `contract`."""

    format_version: Literal[1] = 1
    contract: str
    booking: ContractBooking
    movement: None = None

    @property
    def overrides(self) -> dict[str, Override]:
        return {"": self.booking.override} if self.booking.override else {}

    @property
    def subject(self) -> str:
        return f"the contract “{self.contract}”"

    @property
    def booked(self) -> str:
        return f"{self.contract}: {self.booking.label}"

    @property
    def summary(self) -> dict[str, Any]:
        booked = {"contract": self.contract, "answer": self.booking.label, "amount": self.booking.amount}
        return {"valuation_date": self.valuation_date.isoformat(), **booked, **self.words_given}


AnySubmission: TypeAlias = Submission | ContractSubmission


def submission_in(text: str) -> AnySubmission:
    fields = json.loads(text)
    return (ContractSubmission if "contract" in fields else Submission).model_validate(fields)


class Decision(Document):
    submission_hash: str
    verdict: Verdict
    by: str
    at: datetime
    reason: str = ""
