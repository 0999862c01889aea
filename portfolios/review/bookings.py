"""What a run books: each of its reporting bases or, if it has none, one method on one side."""

from collections.abc import Mapping

from portfolios.review.models import Submission
from portfolios.review.selectors import signed_at, signed_before
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.errors import InputError
from valuation.review.booking import booked_bases, booking_of
from valuation.review.submission import BookedBasis, Override

NO_NET = "No line of this run has reinsurance, so it cannot be booked net. Add that and calculate, or book it gross."


def bookable(run: Run, net: bool) -> dict[str, str]:
    """The names of the methods that have a value on that side, by key."""
    if (total := run.result.net_total if net else run.result.total) is None:
        return {}
    return {key: method.label for key, method in run.inputs.methods.items() if total.margins[key].margin is not None}


def usual_method(run: Run, like: Submission | None, net: bool = False) -> tuple[str, bool]:
    """The method and side of an earlier submission as far as the run has them, or else the leading method."""
    earlier = like.of_reserves.booking if like and like.of_reserves else None
    net = (earlier.net if earlier else net) and bool(bookable(run, net=True))
    methods = bookable(run, net)
    wanted = (earlier.method if earlier else "", *Shown(run).leading, *methods)
    if not methods:
        raise InputError("No method has a value in this run, so there is no margin to book.")
    return next(key for key in wanted if key in methods), net


def one_method(run: Run, method: str, net: bool, override: Override | None = None) -> list[BookedBasis]:
    """On the valuation's own curves."""
    if net and run.result.net_total is None:
        raise InputError(NO_NET)
    return [BookedBasis(booking=booking_of(run.inputs, run.result, method, net, override))]


def usual_bookings(run: Run, overrides: Mapping[str, Override]) -> list[BookedBasis]:
    """The run's reporting bases, or else what was signed last time. `overrides` are by the basis's name."""
    if not run.inputs.bases:
        return one_method(run, *usual_method(run, signed_at(run) or signed_before(run)), overrides.get(""))
    if run.result.net_total is None and any(basis.net for basis in run.inputs.bases):
        raise InputError(NO_NET)
    return booked_bases(run.inputs, run.result, overrides)
