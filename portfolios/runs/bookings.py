"""What a run books: what was submitted, or else what would be."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Literal, NamedTuple

from django.apps import apps
from django.db.models import Q

from portfolios.runs.models import Run
from valuation.exhibits.close import Position, as_calculated
from valuation.margins.methods import LEADING, all_methods
from valuation.results import Result
from valuation.review.submission import BookedBasis, Booking


@dataclass(frozen=True)
class RunBooking:
    """`submission` is the id of the run's live one. A draft leaves out any basis whose method has no value."""

    bases: Sequence[BookedBasis]
    state: Literal["draft", "waiting", "signed"] = "draft"
    submission: int | None = None


class _Live(NamedTuple):
    """A submission that waits, or that is signed and not superseded. It is without its document."""

    pk: int
    day: date
    is_signed: bool
    hashes: tuple[str, str]


def run_booking(run: Run) -> RunBooking:
    return run_bookings([run])[run]


def run_bookings(runs: Sequence[Run]) -> dict[Run, RunBooking]:
    """Of finished runs. A submission books its own run, and any other that has the same inputs and result."""
    live = _live_submissions(runs)
    own = {run: _submission_of(run, live[run.portfolio_id]) for run in runs}
    last = {run: _last_signed(run, live[run.portfolio_id]) for run in runs if not (own[run] or run.summary.bases)}
    loaded = _submissions().in_bulk({each.pk for each in (*own.values(), *last.values()) if each})

    def booking(run: Run) -> RunBooking:
        if submission := own[run]:
            state: Literal["signed", "waiting"] = "signed" if submission.is_signed else "waiting"
            return RunBooking(loaded[submission.pk].document.bases, state, submission.pk)
        signed = last.get(run)
        return RunBooking(_calculated(run, loaded[signed.pk].document.booking if signed else None))

    return {run: booking(run) for run in runs}


def position_of(run: Run, bases: Sequence[BookedBasis]) -> Position:
    return Position(run.date, run.inputs, headlines(run), bases)


def headlines(run: Run) -> Result:
    """The summaries that version 0.2.0 stored have no net figures."""
    return run.summary if run.summary.format_version > 1 else run.result


def _submissions() -> Any:
    """By name, since the app that reviews runs is built on this one."""
    return apps.get_model("review", "Submission").objects


def _live_submissions(runs: Sequence[Run]) -> dict[int, list[_Live]]:
    """By portfolio, the latest first."""
    of_reserves = (
        _submissions().with_state().filter(portfolio__in={run.portfolio_id for run in runs}, run__contract=None)
    )
    live = of_reserves.filter(Q(verdict=None) | Q(verdict="approved", superseded=False))
    found = defaultdict(list)
    columns = "portfolio", "pk", "date", "verdict", "run__input_hash", "run__result_hash"
    for portfolio, pk, day, verdict, input_hash, result_hash in live.values_list(*columns):
        found[portfolio].append(_Live(pk, day, verdict is not None, (input_hash, result_hash)))
    return found


def _submission_of(run: Run, live: Sequence[_Live]) -> _Live | None:
    return next((each for each in live if each.hashes == (run.input_hash, run.result_hash)), None)


def _last_signed(run: Run, live: Sequence[_Live]) -> _Live | None:
    return next((each for each in live if each.is_signed and each.day <= run.date), None)


def _calculated(run: Run, last: Booking | None) -> list[BookedBasis]:
    """Without reporting bases, on the method and side that were last signed, or else on the leading method."""
    if bases := run.summary.bases:
        found = (
            as_calculated(run.summary, each.method, each.label, each.net, each.name, each.regime) for each in bases
        )
        return [basis for basis in found if basis]
    result = headlines(run) if last and last.net else run.summary
    candidates = (as_calculated(result, *each) for each in _methods_to_try(run, last))
    return next(([basis] for basis in candidates if basis), [])


def _methods_to_try(run: Run, last: Booking | None) -> Iterator[tuple[str, str, bool]]:
    """Each one's key, label and side. A list has not loaded the inputs, which only a user's own method needs."""
    net, usual = bool(last and last.net), all_methods()
    if last:
        yield last.method, last.label, net
    for key in (*run.portfolio.leading, *LEADING):
        if key in run.summary.total.margins:
            yield key, usual[key].name if key in usual else run.inputs.methods[key].label, net
