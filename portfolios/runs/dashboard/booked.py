"""What a run books on each reporting basis, as submitted or else as calculated."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.db.models import prefetch_related_objects

from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.bases import RegimeWords
from valuation.margins.method import Method
from valuation.review.booking import booked_lines, calculated_bases
from valuation.review.submission import BookedBasis, Submission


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


def submitted_documents(runs: Sequence[Run]) -> dict[int, Submission]:
    """By run's id, its newest submission that has been neither returned nor withdrawn."""
    prefetch_related_objects(runs, "submissions__decisions")
    return {
        run.pk: submission.of_reserves
        for run in runs
        for submission in reversed(run.submissions.all())
        if submission.of_reserves and all(each.verdict == "approved" for each in submission.decisions.all())
    }


def booked_figures(shown: Shown, submitted: Submission | None) -> list[Booked]:
    bases = submitted.bases if submitted else calculated_bases(shown.run.inputs, shown.run.result)
    return [_figures(shown, basis) for basis in bases]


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
