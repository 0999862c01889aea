"""The reporting bases that a report leads with."""

from valuation.bases import ReportingBasis, on_basis
from valuation.formatting import listed
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.booking import booking_of
from valuation.review.submission import BookedBasis, Submission


def reported_bases(inputs: Inputs, result: Result, submission: Submission | None) -> list[BookedBasis]:
    """As they were submitted, or as they would be. Without reinsurance each is gross, whatever was chosen."""
    if submission is None:
        return [_as_calculated(inputs, result, basis) for basis in inputs.bases if _has_a_margin(result, basis)]
    if result.net_total:
        return list(submission.bases)
    return [basis.changed(booking=basis.booking.changed(net=False)) for basis in submission.bases]


def _has_a_margin(result: Result, basis: ReportingBasis) -> bool:
    return result.on_basis(basis.name).side(basis.net)[1].margins[basis.method].margin is not None


def _as_calculated(inputs: Inputs, result: Result, basis: ReportingBasis) -> BookedBasis:
    net = basis.net and result.net_total is not None
    booking = booking_of(*on_basis(inputs, result, basis.name), basis.method, net)
    return BookedBasis(name=basis.name, regime=basis.regime, booking=booking)


def unreinsured(result: Result, submission: Submission | None) -> str:
    """A sentence for wherever a reader could take gross figures for net ones."""
    if result.net_total is None:
        if submission and any(basis.booking.net for basis in submission.bases):
            return "This was submitted as net, but no line has reinsurance, so every figure is gross."
        return ""
    names = [line.name for line in result.lines if line.net is None]
    if not names:
        return ""
    return f"No reinsurance is set for {listed(names, len(names))}, so the net figures hold the gross amounts there."
