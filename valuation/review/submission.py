"""The submission document, which is what a reviewer signs, and the decisions on it."""

import json
from collections import Counter
from datetime import date, datetime
from typing import Literal, TypeAlias

from valuation.documents import Amount, Document
from valuation.formatting import difference

Outcome = Literal["passed", "warned", "failed"]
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


class Step(Document):
    label: str
    best_estimate: float
    margin: float


class LineMovement(Document):
    """Of one line's discounted best estimate. Its `steps` are in the order of the movement's."""

    name: str
    opening: float
    steps: tuple[float, ...]
    closing: float


class Movement(Document):
    """From the `opening` position through the `steps` to the `closing` one, of the discounted best estimate and the
    booked margin. `since` is the hash of the submission that it opens from, or empty if the opening was typed."""

    opening_date: date
    since: str = ""
    opening: Step
    steps: tuple[Step, ...]
    closing: Step
    notes: tuple[str, ...] = ()
    lines: tuple[LineMovement, ...] = ()


class Supersession(Document):
    submission_hash: str
    reason: str


class _Submitted(Document):
    """`decimals` is how the portfolio showed amounts. People are named as `Full Name (username)`, or by username."""

    format_version: Literal[1] = 1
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


class Submission(_Submitted):
    """Of a portfolio's reserves. `ledger` holds the totals that were typed for the checks, by line's id."""

    booking: Booking
    ledger: dict[int, float] = {}
    movement: Movement | None = None

    @property
    def subject(self) -> str:
        return "the margin"

    @property
    def booked(self) -> str:
        return f"{self.booking.label}, {'net' if self.booking.net else 'gross'}"

    @property
    def summary(self) -> dict[str, str | float]:
        return {"method": self.booking.label, "margin": self.booking.amount}


class ContractSubmission(_Submitted):
    """Of the one contract with the name `contract`."""

    contract: str
    booking: ContractBooking
    movement: None = None

    @property
    def subject(self) -> str:
        return f"the contract “{self.contract}”"

    @property
    def booked(self) -> str:
        return f"{self.contract}: {self.booking.label}"

    @property
    def summary(self) -> dict[str, str | float]:
        return {"contract": self.contract, "answer": self.booking.label, "amount": self.booking.amount}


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
