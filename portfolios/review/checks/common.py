"""The checks of any run."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import TypeAlias

from portfolios.assumptions.selectors import newer_than
from portfolios.review.selectors import assumptions_of
from portfolios.runs.models import Run
from portfolios.runs.selectors import is_out_of_date
from valuation.discounting.curves import DAYS_OF_GRACE, Curve
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.review.submission import WORST_FIRST, Check, Outcome

# An outcome, and the figures that were compared, in words.
Finding: TypeAlias = tuple[Outcome, str]


def check(key: str, name: str, outcome: Outcome, figures: str) -> Check:
    return Check(key=key, name=name, outcome=outcome, figures=figures)


def worst(findings: Sequence[Finding]) -> Finding:
    """The worst outcome, with the figures of every finding that has it."""
    outcome = min((outcome for outcome, _ in findings), key=WORST_FIRST.index)
    return outcome, " ".join(figures for each, figures in findings if each == outcome)


def of_curves(curves: Mapping[str, tuple[Curve, str]], day: date) -> Iterator[Check]:
    """Each curve and the currency of the payments that it discounts, by what to call the curve."""
    outcome, figures = worst([_dated(name, curve, day) for name, (curve, _) in curves.items()])
    yield check("curve-date", "The curve's date", outcome, f"{figures} The valuation is at {in_words(day)}.")
    in_currency = [_in_currency(name, *used) for name, used in curves.items()]
    yield check("curve-currency", "The curve's currency", *worst(in_currency))


def _dated(name: str, curve: Curve, day: date) -> Finding:
    if curve.as_at is None:
        return "warned", f"{name} has no date."
    is_current = 0 <= (day - curve.as_at).days <= DAYS_OF_GRACE
    return "passed" if is_current else "failed", f"{name} is at {in_words(curve.as_at)}."


def _in_currency(name: str, curve: Curve, currency: str) -> Finding:
    if not curve.currency:
        return "warned", f"{name} names no currency."
    if curve.currency.casefold() == currency.casefold():
        return "passed", f"{name} is in {currency}, as the payments are."
    return "failed", f"{name} is in {curve.currency}, and the payments are in {currency}."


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
