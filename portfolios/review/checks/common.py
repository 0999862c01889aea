"""The checks of any run."""

from collections.abc import Iterator, Sequence
from datetime import date

from portfolios.assumptions.selectors import newer_than
from portfolios.review.selectors import assumptions_of
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from valuation.discounting.curves import Curve
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review.submission import Check, Outcome

# The last trading day of a period can come before a long weekend.
_DAYS_OF_GRACE = 4


def check(key: str, name: str, outcome: Outcome, figures: str) -> Check:
    return Check(key=key, name=name, outcome=outcome, figures=figures)


def of_curve(curve: Curve, currency: str, day: date) -> Iterator[Check]:
    outcome: Outcome = "warned"
    figures = f"The curve has no date. The valuation is at {in_words(day)}."
    if curve.as_at:
        outcome = "passed" if 0 <= (day - curve.as_at).days <= _DAYS_OF_GRACE else "failed"
        figures = f"The curve is at {in_words(curve.as_at)}, and the valuation at {in_words(day)}."
    yield check("curve-date", "The curve's date", outcome, figures)
    outcome = "warned" if not curve.currency else "passed" if curve.currency == currency else "failed"
    of_curve = f"is in {curve.currency}" if curve.currency else "has no currency"
    yield check(
        "curve-currency", "The curve's currency", outcome, f"The curve {of_curve}. The portfolio is in {currency}."
    )


def of_versions(run: Run, inputs: str) -> Iterator[Check]:
    """`inputs` names what may have changed."""
    stale = [f"{used} (now {newer.number})" for used in assumptions_of(run) if (newer := newer_than(used))]
    figures = f"There are newer versions of {listed(stale)}." if stale else "Each is the newest version."
    yield check("assumptions", "The assumptions' versions", "warned" if stale else "passed", figures)
    changed = is_out_of_date(run)
    figures = f"{inputs} {'have' if changed else 'have not'} changed since the run was calculated."
    yield check("current", "The run is current", "warned" if changed else "passed", figures)


def of_warnings(warnings: Sequence[str], whose: str) -> Iterator[Check]:
    for place, warning in enumerate(warnings, 1):
        yield check(f"warning-{place}", f"Warning {place}", "warned", warning)
    if not warnings:
        yield check("warnings", "Warnings", "passed", f"{whose} gave none.")
