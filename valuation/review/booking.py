"""What a submission books, from the run's result."""

from collections.abc import Mapping
from typing import NamedTuple

from valuation.bases import on_basis
from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.submission import BookedBasis, Booking, ContractBooking, Override


class LineFigures(NamedTuple):
    """In the reporting currency. `margin` is the line's share of the total's."""

    undiscounted: float
    best_estimate: float
    margin: float


def booked_bases(inputs: Inputs, result: Result, overrides: Mapping[str, Override]) -> list[BookedBasis]:
    """Each of the run's reporting bases, as yet without an analysis of change. `overrides` are by basis's name."""
    bases = []
    for basis in inputs.bases:
        try:
            booking = booking_of(
                *on_basis(inputs, result, basis.name), basis.method, basis.net, overrides.get(basis.name)
            )
        except InputError as error:
            raise InputError(f"{basis.name}: {error}") from error
        bases.append(BookedBasis(name=basis.name, regime=basis.regime, booking=booking))
    return bases


def calculated_bases(inputs: Inputs, result: Result) -> list[BookedBasis]:
    """What the run would book as it stands. A basis whose method has no value books nothing."""
    bases = []
    for basis in inputs.bases:
        net = basis.net and result.net_total is not None
        if result.total_on(net, basis.name).margins[basis.method].margin is not None:
            booking = booking_of(*on_basis(inputs, result, basis.name), basis.method, net)
            bases.append(BookedBasis(name=basis.name, regime=basis.regime, booking=booking))
    return bases


def booking_of(inputs: Inputs, result: Result, method: str, net: bool, override: Override | None = None) -> Booking:
    total = result.total_on(net)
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


def booked_lines(inputs: Inputs, result: Result, basis: BookedBasis) -> list[LineFigures]:
    """From the run's own documents. An override is shared among the lines as the calculated margin is."""
    booking = basis.booking
    lines = calculated_lines(*on_basis(inputs, result, basis.name), booking.method, booking.net)
    return with_override(lines, booking)


def calculated_lines(inputs: Inputs, result: Result, method: str, net: bool) -> list[LineFigures]:
    """The margins are zero where the method has no value."""
    lines, total = result.side(net)
    shares = total.margins[method].by_line or [0.0] * len(lines)
    rates = [inputs.rate_of(line) for line in inputs.lines]
    return [
        LineFigures(rate * (line.undiscounted or 0.0), rate * (line.discounted or 0.0), share)
        for line, rate, share in zip(lines, rates, shares, strict=True)
    ]


def with_override(lines: list[LineFigures], booking: Booking) -> list[LineFigures]:
    sizes = [abs(line.margin) for line in lines] if any(line.margin for line in lines) else [1.0] * len(lines)
    added = (booking.amount - booking.calculated) / sum(sizes)
    return [line._replace(margin=line.margin + added * size) for line, size in zip(lines, sizes, strict=True)]


def contract_booking_of(inputs: ContractInputs, result: ContractResult, override: Override | None) -> ContractBooking:
    answer = result.outcome.answer
    return ContractBooking(
        method=inputs.method,
        label=answer.label,
        calculated=answer.amount,
        best_estimate=answer.best_estimate,
        override=override,
    )
