"""The checks of a contract."""

import math
from collections.abc import Iterator

from portfolios.review.checks.common import check, of_curves, of_versions, of_warnings
from portfolios.runs.models import Run
from valuation.contracts.outcome import Agreement
from valuation.formatting import number
from valuation.review.submission import Check

AGREEMENT = "agreement-"
_MOST_DECIMALS = 12


def contract_checks(run: Run) -> Iterator[Check]:
    inputs, outcome = run.contract_inputs, run.contract_result.outcome
    for place, each in enumerate(outcome.agreements, 1):
        yield check(f"{AGREEMENT}{place}", each.name, "passed" if each.holds else "failed", _in_words(each))
    if inputs.curve:
        yield from of_curves({"The curve": (inputs.curve, inputs.currency)}, run.date)
    yield from of_versions(run, "The terms")
    yield from of_warnings(outcome.warnings, "The method")


def _in_words(agreement: Agreement) -> str:
    """To the first digit of its tolerance, which is often far finer than the portfolio's decimals."""
    decimals = max(0, -math.floor(math.log10(max(agreement.within, 10.0**-_MOST_DECIMALS))))
    one, other, within = (number(each, decimals) for each in (agreement.one, agreement.other, agreement.within))
    return f"{one} against {other}. They may differ by {within}."
