"""A margin in the other methods' terms, and the parameter at which a method gives it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.errors import InputError, NoValue, finite_figures
from valuation.margins.aggregation import Book
from valuation.margins.method import Method, limits_of
from valuation.solving import root

_CLOSE = 1e-11


def implied_percentiles(book: Book, margins: Sequence[float]) -> list[float]:
    """P(X ≤ DBE + M): the confidence level of IFRS 17, paragraph 119."""
    return [book.distribution.probability(book.best_estimate + margin) for margin in margins]


def implied_costs(book: Book, margins: Sequence[float]) -> list[float]:
    """M ÷ Σ K_t·d(t + 1)."""
    capital_years = sum(float(line.capital @ line.discount[1:]) for line in book.diversified)
    if capital_years <= _CLOSE * max(map(abs, margins), default=0):
        raise NoValue("no capital is held")
    return [margin / capital_years for margin in margins]


def implied_spreads(book: Book, margins: Sequence[float]) -> list[float | None]:
    """The δ at which risk-free less δ gives each margin, by Newton's method on all at once; None where none does."""
    times, amounts, growth = _payments_and_growth(book)
    if not amounts.any():
        raise NoValue("there is nothing to pay")
    targets, spreads, ceiling = book.best_estimate + np.array(margins), np.zeros(len(margins)), growth.min()
    close = _CLOSE * (np.abs(amounts).sum() + np.abs(targets))
    with np.errstate(all="ignore"):  # A margin that no spread gives runs off to infinity, and fails the last test.
        for _ in range(60):
            bases = growth - spreads[:, None]
            values = amounts * bases**-times
            gaps = values.sum(axis=1) - targets
            if not (np.abs(gaps) > close).any():
                break
            spreads = np.minimum(spreads - gaps / ((values / bases) @ times), (3 * spreads + ceiling) / 4)
        found = (np.abs(gaps) <= close) & (spreads > -1e6)
    return [spread if solved else None for spread, solved in zip(spreads.tolist(), found.tolist(), strict=True)]


def _payments_and_growth(book: Book) -> tuple[Floats, Floats, Floats]:
    """Each payment's time, amount, and 1 + the spot rate of its own curve."""
    by_curve: dict[Curve, list[CashFlows]] = {}
    for line in book.lines:
        by_curve.setdefault(line.curve, []).append(line.flows)
    merged = [(curve, CashFlows.combined(parts)) for curve, parts in by_curve.items()]
    times, amounts, growth = np.hstack(
        [(each.times, each.amounts, 1 + curve.spot(each.times)) for curve, each in merged]
    )
    return times, amounts, growth


def calibrated(method: Method, book: Book, margin: float) -> float:
    """The value of the method's lever that gives `margin`. Raises `NoValue` where none does."""
    if not method.lever:
        raise NoValue("it has no parameter")
    _, least, most = limits_of(method.parameters()[method.lever])

    def gap(setting: float) -> float:
        return book.margin(method.model_copy(update={method.lever: setting})) - margin

    gaps = dict(_sampled(gap, least, most))
    for lower, upper in pairwise(gaps):
        if (solved := root(gap, lower, upper)) is not None:
            return solved
    raise NoValue(f"it gives {'more' if min(gaps.values()) > 0 else 'less'} than that at every value of its parameter")


def _sampled(gap: Callable[[float], float], least: float, most: float) -> Iterator[tuple[float, float]]:
    """At even steps from the least setting; and where the method stops having a value, ever closer to that point."""
    step, setting = (most - least) / 20, least
    yield least, gap(least)
    while setting < most and step > 1e-9:
        try:
            with finite_figures():
                found = gap(following := min(setting + step, most))
        except (NoValue, InputError):
            step /= 2
        else:
            yield (setting := following), found
