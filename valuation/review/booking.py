"""What a submission books, from the run's result."""

from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.submission import Booking, ContractBooking, Override


def booking_of(inputs: Inputs, result: Result, method: str, net: bool, override: Override | None = None) -> Booking:
    total = result.side(net)[1]
    if method not in inputs.methods:
        raise InputError(f"This run has no method “{method}”.")
    margin = total.margins[method].margin
    if margin is None or total.discounted is None or total.undiscounted is None:
        raise InputError(f"{inputs.methods[method].label} has no value in this run, so it cannot be booked.")
    fair_value = total.discounted + (override.amount if override else margin)
    return Booking(
        method=method,
        label=inputs.methods[method].label,
        net=net,
        undiscounted=total.undiscounted,
        best_estimate=total.discounted,
        calculated=margin,
        override=override,
        implied_percentile=total.outcomes.probability(fair_value) if total.outcomes else None,
    )


def contract_booking_of(inputs: ContractInputs, result: ContractResult, override: Override | None) -> ContractBooking:
    answer = result.outcome.answer
    return ContractBooking(
        method=inputs.method,
        label=answer.label,
        calculated=answer.amount,
        best_estimate=answer.best_estimate,
        override=override,
    )
