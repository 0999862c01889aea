"""The checks of a contract."""

from collections.abc import Iterator

from portfolios.review.checks.common import check, of_curve, of_versions, of_warnings
from portfolios.runs.models import Run
from valuation.review.submission import Check


def contract_checks(run: Run) -> Iterator[Check]:
    inputs, outcome = run.contract_inputs, run.contract_result.outcome
    for place, each in enumerate(outcome.agreements, 1):
        # An agreement may be of rates, and is often far finer than the portfolio's decimals.
        figures = f"{each.one:z,.10g} against {each.other:z,.10g}. They may differ by {each.within:,.2g}."
        yield check(f"agreement-{place}", each.name, "passed" if each.holds else "failed", figures)
    if inputs.curve:
        yield from of_curve(inputs.curve, inputs.currency, run.date)
    yield from of_versions(run, "The terms")
    yield from of_warnings(outcome.warnings, "The method")
