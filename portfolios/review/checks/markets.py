"""The checks of the yield curves and exchange rates on which the bookings rest."""

from collections.abc import Iterator, Sequence

from portfolios.review.checks.common import Finding, check, of_curves
from portfolios.review.models import Submission
from portfolios.runs.models import Run
from portfolios.runs.reminders import is_plausible_move
from valuation.discounting.curves import Curve
from valuation.formatting import listed, percent
from valuation.inputs import Inputs
from valuation.periods import in_words
from valuation.review.submission import BookedBasis, Check


def market_checks(run: Run, bases: Sequence[BookedBasis], earlier: Submission | None) -> Iterator[Check]:
    """`earlier` was signed at an earlier date."""
    yield from of_curves(_curves(run.inputs, bases), run.date)
    for currency in run.inputs.foreign_currencies:
        yield check(f"rate-{currency}", f"The exchange rate of {currency}", *_of_rate(run.inputs, currency, earlier))


def _curves(inputs: Inputs, bases: Sequence[BookedBasis]) -> dict[str, tuple[Curve, str]]:
    """Each curve that discounts a line, and that line's currency, by what to call the curve."""
    users: dict[tuple[Curve, str], dict[str, None]] = {}
    for basis in bases:
        on_basis = inputs.on_basis(basis.name) if basis.name else inputs
        for line in inputs.lines:
            users.setdefault((on_basis.curve_of(line), inputs.currency_of(line)), {})[basis.name] = None
    curves = {}
    for (curve, currency), names in users.items():
        kind = "The flat rate" if curve.is_flat else "The curve"
        name = f"{kind} for {currency}" if inputs.foreign_currencies else kind
        curves[name if len(names) == len(bases) else f"{name} under {listed(list(names))}"] = curve, currency
    return curves


def _of_rate(inputs: Inputs, currency: str, earlier: Submission | None) -> Finding:
    rate = inputs.exchange_rates[currency]
    now = f"One {currency} is {rate:.6g} {inputs.currency}"
    signed = earlier.run.inputs if earlier else None
    if not (earlier and signed and signed.currency == inputs.currency and currency in signed.foreign_currencies):
        return "warned", f"{now}. There is no signed rate to compare it with."
    before, day = signed.exchange_rates[currency], in_words(earlier.date)
    if rate == before:
        return "warned", f"{now}, just as at {day}."
    moved = f"{now}, against {before:.6g} at {day}: a move of {percent(rate / before - 1)}."
    return "passed" if is_plausible_move(before, rate) else "failed", moved
