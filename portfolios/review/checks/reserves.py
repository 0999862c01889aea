"""The checks of a portfolio's reserves, in the order in which they are stored."""

from collections.abc import Iterator, Mapping, Sequence

from portfolios.review.checks.bookings import booking_checks
from portfolios.review.checks.common import check, of_versions, of_warnings
from portfolios.review.checks.lines import LineChecks
from portfolios.review.checks.markets import market_checks
from portfolios.review.selectors import rules_of, signed_at, signed_before
from portfolios.runs.models import Run
from valuation.exhibits.run_warnings import run_warnings
from valuation.review.submission import BookedBasis, Check
from valuation.scenarios import Variation


def reserve_checks(run: Run, bases: Sequence[BookedBasis], ledger: Mapping[int, float]) -> Iterator[Check]:
    """Last time is the submission that this one would supersede, or else the latest signed before it."""
    earlier, rules = signed_before(run), rules_of(run.portfolio)
    last = signed_at(run) or earlier
    yield from LineChecks(run, last, ledger, rules.ledger_tolerance).checks()
    yield from market_checks(run, bases, earlier)
    yield from _of_scenario(run)
    yield from of_versions(run, "The data or the choices")
    yield from booking_checks(run, bases, last, rules)
    yield from of_warnings(_warnings(run, bases), "For what is booked, the reader and the engine")


def _of_scenario(run: Run) -> Iterator[Check]:
    """Selections are the actuary's to choose, but the curves and the closing rates are facts of the date."""
    if run.scenario:
        variation = Variation.model_validate(run.choices["scenarios"][run.scenario])
        changes = variation.in_words({line.id: line.name for line in run.inputs.lines if line.id})
        figures = f"“{run.scenario}” is booked. {changes}."
        if variation.curve_shift or variation.exchange_shift:
            yield check(
                "scenario", "The scenario", "failed", f"{figures} These are not the market's rates at the date."
            )
        else:
            yield check("scenario", "The scenario", "warned", figures)


def _warnings(run: Run, bases: Sequence[BookedBasis]) -> list[str]:
    """One that gross and net share is said once, as the net side says it."""
    net = any(basis.booking.net for basis in bases)
    found = run_warnings(run.result, net, [basis.booking.method for basis in bases if basis.booking.net == net])
    if gross := [basis.booking.method for basis in bases if basis.booking.net != net]:
        of_any_method = run_warnings(run.result, False, [])
        found += [text for text in run_warnings(run.result, False, gross) if text not in of_any_method]
    return list(dict.fromkeys(found))
