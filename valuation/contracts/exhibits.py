"""Short ways to lay out a contract's year-by-year workings."""

from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from valuation.contracts.outcome import Agreement, Exhibit, Plot, Trace
from valuation.documents import Floats
from valuation.workings import Figure, Series, Workings

_ROUNDING = 1e-9


def by_year(
    title: str,
    formula: str,
    *columns: Series,
    first: int = 1,
    figures: Iterable[Figure] = (),
    note: str = "",
    plot: Plot | None = None,
) -> Exhibit:
    years = Series.of("Year", "t", range(first, first + len(columns[0].values)), "count")
    workings = Workings(formula=formula, figures=tuple(figures), table=(years, *columns), note=note)
    return Exhibit(title=title, workings=workings, plots=(plot,) if plot else ())


def over_years(
    title: str, up: str, amounts: Mapping[str, Floats], first: int = 0, shape: Literal["lines", "bars"] = "lines"
) -> Plot:
    traces = (Trace(name=name, x=tuple(range(first, first + len(y))), y=tuple(y)) for name, y in amounts.items())
    return Plot(title=title, shape=shape, across="Year", up=up, traces=tuple(traces))


def returns_on(income: Floats, equity: Floats) -> list[float | None]:
    """There is no return in a year that starts with no equity."""
    least = _ROUNDING * max(np.abs(equity).max(), np.abs(income).max())
    return [earned / held if abs(held) > least else None for earned, held in zip(income, equity, strict=True)]


def agreement(name: str, one: ArrayLike, other: ArrayLike, amounts: ArrayLike) -> Agreement:
    """To within rounding in `amounts`. Of yearly figures it shows the first, unless a later year disagrees."""
    ones, others = np.atleast_1d(one), np.atleast_1d(other)
    within = _ROUNDING * max(np.abs(amounts).sum(), np.abs(ones).max())
    year = np.argmax(np.abs(ones - others) > within)
    return Agreement(name=name, one=ones[year], other=others[year], within=within)


def warnings_that_apply(conditions: Mapping[str, object]) -> tuple[str, ...]:
    return tuple(warning for warning, applies in conditions.items() if applies)
