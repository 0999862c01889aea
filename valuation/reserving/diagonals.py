"""A triangle with one more diagonal, or with its latest entered again."""

import re
from collections.abc import Sequence
from datetime import date

import numpy as np

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, first_day, last_day, months_before, months_ended
from valuation.reserving.grain import period_name
from valuation.reserving.triangle import Triangle, as_cells


def next_diagonal(triangle: Triangle) -> date:
    return last_day(months_ended(triangle.as_at) + triangle.step())


def with_empty_diagonal(triangle: Triangle) -> Triangle:
    """Any origin that reaches the first age is added, and an age where the oldest origin has reached the last."""
    as_at, origins, starts = next_diagonal(triangle), list(triangle.origins), list(triangle.starts)
    while (start := months_before(starts[-1]) + MONTHS_IN[triangle.grain]) + triangle.ages[0] <= months_ended(as_at):
        origins.append(_next_label(origins[-1], start, triangle))
        starts.append(first_day(start))
    at_the_edge = triangle.months_ahead()[0, -1] == 0
    ages = [*triangle.ages, *[triangle.ages[-1] + triangle.step()] * int(at_the_edge)]
    added = len(origins) - len(triangle.origins)
    amounts = np.pad(
        np.array(triangle.amounts, dtype=float), ((0, added), (0, int(at_the_edge))), constant_values=np.nan
    )
    exposure = triangle.exposure and [*triangle.exposure, *[None] * added]
    return triangle.changed(
        origins=origins, starts=starts, ages=ages, amounts=as_cells(amounts), as_at=as_at, exposure=exposure
    )


def on_diagonal(triangle: Triangle) -> list[str]:
    """The origins that have a cell on the latest diagonal."""
    return [triangle.origins[row] for row in np.nonzero(triangle.months_ahead() == 0)[0]]


def totals_before(triangle: Triangle) -> Floats:
    """For each cell of the latest diagonal, its origin's total one age earlier."""
    return np.pad(triangle.cumulative(), ((0, 0), (1, 0)))[:, :-1][triangle.months_ahead() == 0]


def with_latest_diagonal(triangle: Triangle, to_date: Sequence[float]) -> Triangle:
    """`to_date` are its cumulative amounts, oldest origin first."""
    origins = on_diagonal(triangle)
    if not origins:
        raise InputError("No origin has a cell on this diagonal, so enter it in the grid.")
    if len(to_date) != len(origins):
        raise InputError(f"Give {len(origins)} amounts, for {origins[0]} to {origins[-1]}: there are {len(to_date)}.")
    given = np.array(to_date, dtype=float) - (totals_before(triangle) if triangle.basis == "incremental" else 0.0)
    if np.isnan(given).any():
        origin = origins[np.isnan(given).argmax()]
        raise InputError(f"Origin {origin} has an unknown increment, so enter this diagonal in the grid.")
    amounts = np.array(triangle.amounts, dtype=float)
    amounts[triangle.months_ahead() == 0] = given
    return triangle.changed(amounts=as_cells(amounts))


def _next_label(label: str, start: int, triangle: Triangle) -> str:
    """Years and numbered origins go on as they were written."""
    if (triangle.grain == "year" or not triangle.dated) and re.fullmatch(r"\D*\d+(?:[/–-]\d+)?", label):
        return re.sub(r"\d+", lambda digits: _following(digits[0], triangle.dated), label)
    name = period_name(start, triangle.grain)
    return name.replace(" ", "") if re.fullmatch(r"\d{4}[QH]\d", label) else name


def _following(digits: str, dated: bool) -> str:
    return "00" if dated and digits == "99" else str(int(digits) + 1).zfill(len(digits))
