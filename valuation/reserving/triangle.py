"""A claims triangle, in which a cell is a number, unknown, or future."""

from datetime import date
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import model_validator

from valuation.documents import Amount, Document, Floats
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, MOST_PERIODS, Grain, in_words, last_day, months_before, months_ended

Basis = Literal["cumulative", "incremental"]
Measure = Literal["paid", "incurred"]
Quantity = Literal["paid", "incurred", "reported_count", "closed_count", "premium"]

QUANTITIES: dict[Quantity, str] = {
    "paid": "Paid",
    "incurred": "Incurred",
    "reported_count": "Reported count",
    "closed_count": "Closed count",
    "premium": "Earned premium",
}


class Triangle(Document):
    """Amounts by origin (rows, oldest first) and age (columns, months since the origin's start).

    `amounts` are kept on the `basis` on which they were given. An empty cell is future if its date, the origin's
    start plus its age, is after `as_at`, and unknown otherwise. Origins that are only numbered are not `dated`:
    their `starts` count from year 1, and serve only to space them.
    """

    origins: tuple[str, ...]
    starts: tuple[date, ...]
    grain: Grain = "year"
    dated: bool = True
    ages: tuple[int, ...]
    amounts: tuple[tuple[Amount | None, ...], ...]
    as_at: date
    basis: Basis = "cumulative"
    measure: Quantity = "paid"
    exposure: tuple[Amount | None, ...] | None = None

    @model_validator(mode="after")
    def _is_a_triangle(self) -> Self:
        self._check_shape()
        self._check_order()
        known = ~np.isnan(self._given())
        if not known.any():
            raise InputError("The triangle is empty: it holds no amounts.")
        for row, column in np.argwhere(known & self.future())[:1]:
            raise InputError(f"Origin {self.origins[row]} has an amount at age {self.ages[column]}, in the future.")
        return self

    def _check_shape(self) -> None:
        if max(len(self.origins), len(self.ages)) > MOST_PERIODS:
            raise InputError(f"A triangle can have at most {MOST_PERIODS} origins and {MOST_PERIODS} ages.")
        by_origin = (self.starts, self.amounts, self.exposure or self.origins)
        if any(len(column) != len(self.origins) for column in by_origin):
            raise InputError("Each origin needs one start, one row of amounts and at most one exposure.")
        if any(len(row) != len(self.ages) for row in self.amounts):
            raise InputError("Each row of the triangle needs one cell for each age.")

    def _check_order(self) -> None:
        if any(later <= earlier for earlier, later in pairwise((0, *self.ages))):
            raise InputError("Ages must be above zero and rise from left to right.")
        if any(later <= earlier for earlier, later in pairwise(self.starts)):
            raise InputError("Origins must run from oldest to newest, each once.")

    def _given(self) -> Floats:
        return np.array(self.amounts, dtype=float).reshape(len(self.origins), len(self.ages))

    def months_ahead(self) -> NDArray[np.int64]:
        """Each cell's date in months after the latest diagonal: zero or less in the past."""
        starts = np.array([months_before(start) for start in self.starts], dtype=np.int64)
        return starts[:, None] + np.array(self.ages, dtype=np.int64) - months_ended(self.as_at)

    def future(self) -> NDArray[np.bool_]:
        return self.months_ahead() > 0

    def cumulative(self) -> Floats:
        """Cumulative amounts, NaN where unknown or future. A total that needs an unknown increment is unknown."""
        return self._given() if self.basis == "cumulative" else self._given().cumsum(axis=1)

    def incremental(self) -> Floats:
        """Increments, NaN where unknown or future. The increment after an unknown cell is unknown."""
        return self._given() if self.basis == "incremental" else np.diff(self._given(), axis=1, prepend=0.0)

    def latest_columns(self) -> NDArray[np.int64]:
        return latest_columns_of(self.cumulative())

    def latest(self) -> Floats:
        return latest_of(self.cumulative())

    def step(self) -> int:
        """The length of a development period in months: the most usual gap between ages."""
        gaps = [later - earlier for earlier, later in pairwise(self.ages)]
        return max(sorted(set(gaps)), key=gaps.count) if gaps else MONTHS_IN[self.grain]

    def cut_off(self, day: date) -> Self:
        """The triangle as it stood at its last diagonal on or before `day`."""
        if day >= self.as_at:
            return self
        ahead = self.months_ahead()
        past = ahead <= months_ended(day) - months_ended(self.as_at)
        if not past.any():
            raise InputError(f"The triangle holds no amounts on or before {in_words(day)}.")
        rows, columns = int(past.any(axis=1).sum()), int(past.any(axis=0).sum())
        return self.changed(
            origins=self.origins[:rows],
            starts=self.starts[:rows],
            ages=self.ages[:columns],
            amounts=as_cells(np.where(past, self._given(), np.nan)[:rows, :columns]),
            as_at=last_day(months_ended(self.as_at) + int(ahead[past].max())),
            exposure=self.exposure and self.exposure[:rows],
        )


def latest_columns_of(cumulative: Floats) -> NDArray[np.int64]:
    """The column of each origin's latest known amount, or −1 where it has none."""
    return np.where(np.isnan(cumulative), -1, np.arange(cumulative.shape[1])).max(axis=1)


def latest_of(cumulative: Floats) -> Floats:
    """Each origin's latest known amount, or 0 where it has none."""
    columns = latest_columns_of(cumulative)
    return np.where(columns >= 0, cumulative[np.arange(len(columns)), columns], 0.0)


def as_cells(amounts: Floats) -> tuple[tuple[float | None, ...], ...]:
    """An array as a document holds it, with None for NaN."""
    return tuple(tuple(cell if cell == cell else None for cell in row) for row in amounts.tolist())
