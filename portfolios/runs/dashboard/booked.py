"""What a run books on each reporting basis, as submitted or else as calculated."""

from dataclasses import dataclass, replace

from portfolios.runs.bookings import RunBooking
from portfolios.runs.showing import Shown
from valuation.bases import RegimeWords
from valuation.margins.method import Method
from valuation.review.booking import booked_lines
from valuation.review.submission import BookedBasis


@dataclass(frozen=True)
class Booked:
    """Of the total, or of a line's share of it in the line's own currency."""

    name: str
    words: RegimeWords
    method: Method
    side: str
    best_estimate: float
    margin: float
    capital: float | None
    overridden: bool
    implied_percentile: float | None
    link: str

    @property
    def total(self) -> float:
        return self.best_estimate + self.margin


def booked_figures(shown: Shown, booking: RunBooking) -> list[Booked]:
    """A run with no reporting bases has its method chosen when it is submitted."""
    return [_figures(shown, basis) for basis in booking.bases] if booking.submission or shown.run.inputs.bases else []


def _figures(shown: Shown, basis: BookedBasis) -> Booked:
    run, booking = shown.run, basis.booking
    best_estimate, margin, percentile = booking.best_estimate, booking.amount, booking.implied_percentile
    as_booked = replace(shown, net=booking.net, basis=basis.name if basis.name in run.result.on_bases else "")
    method = run.inputs.methods[booking.method]
    capital = next(iter(as_booked.total.capital), None) if method.family == "Cost of capital" else None
    if shown.line and shown.has_total:
        share, rate = booked_lines(run.inputs, run.result, basis)[shown.place], shown.result.exchange_rate
        best_estimate, margin, percentile, capital = share.best_estimate / rate, share.margin / rate, None, None
    return Booked(
        name=basis.name or "Booked",
        words=basis.words,
        method=method,
        side=booking.side if run.result.net_total else "",
        best_estimate=best_estimate,
        margin=margin,
        capital=capital,
        overridden=booking.override is not None,
        implied_percentile=percentile,
        link=as_booked.address("allocation", method=booking.method),
    )
