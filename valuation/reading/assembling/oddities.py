"""Warnings about a triangle's shape, which may show that the file is not what its owner thinks."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from valuation.formatting import listed
from valuation.periods import MONTHS_IN, months_before
from valuation.reserving.triangle import Triangle


def oddities(triangle: Triangle) -> Iterator[str]:
    yield from _missing_origins(triangle)
    yield from _uneven_ages(triangle)
    yield from _negative(triangle)
    future = triangle.future()
    yield from _unknown_cells(triangle, future)
    if min(len(triangle.origins), len(triangle.ages)) > 1 and not future.any():
        yield (
            "The table is a full square, so it is taken as fully developed, with nothing left to pay. "
            "If its later cells are projections or hindsight, cut them off with a valuation date (--valuation-date)."
        )


def _missing_origins(triangle: Triangle) -> Iterator[str]:
    starts = map(months_before, triangle.starts)
    spans = [
        f"between {name} and {next_name}"
        for (name, start), (next_name, next_start) in pairwise(zip(triangle.origins, starts, strict=True))
        if next_start - start > MONTHS_IN[triangle.grain]
    ]
    if spans:
        yield f"An origin is missing {listed(spans)}. The others keep their ages."


def _uneven_ages(triangle: Triangle) -> Iterator[str]:
    step = triangle.step()
    odd = [f"from {age} to {later}" for age, later in pairwise(triangle.ages) if later - age != step]
    if odd:
        yield f"The ages rise in uneven steps: most are {step} months, but not {listed(odd)}."


def _negative(triangle: Triangle) -> Iterator[str]:
    firsts = [amount for row in triangle.amounts if (amount := next(filter(None, row), None))]
    if len(firsts) > 1 and 2 * sum(amount < 0 for amount in firsts) > len(firsts):
        yield "Most origins open with an amount below zero. If the file shows payments as negative, change its signs."


def _unknown_cells(triangle: Triangle, future: NDArray[np.bool_]) -> Iterator[str]:
    if sum(row.count(None) for row in triangle.amounts) == future.sum():
        return
    known = ~np.isnan(np.array(triangle.amounts, dtype=float))
    unknown = ~known & ~future
    before, after = known.cumsum(axis=1) > 0, known[:, ::-1].cumsum(axis=1)[:, ::-1] > 0
    if (holes := unknown & before & after).any():
        yield f"The amount is blank, and so unknown, between known ones for {_places(triangle, holes)}."
    if (stale := unknown & ~after).any():
        names = [triangle.origins[row] for row in np.flatnonzero(stale.any(axis=1))]
        yield f"The latest amount is blank, and so unknown, for origin {listed(names)}."
    if triangle.basis == "incremental" and (early := unknown & ~before & after).any():
        yield f"The increment is unknown for {_places(triangle, early)}, and so are the totals that follow it."


def _places(triangle: Triangle, cells: NDArray[np.bool_]) -> str:
    return listed(
        [f"origin {triangle.origins[row]} at age {triangle.ages[column]}" for row, column in np.argwhere(cells)]
    )
