"""Change of grain: months to quarters, halves or years, for the origins and the ages together."""

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, Grain, first_day, in_words, months_before, months_ended
from valuation.reserving.triangle import Triangle, as_cells

Counts = NDArray[np.int64]


def period_name(start: int, grain: Grain) -> str:
    """The period that starts at this month count. One that is off the calendar's cycle goes by its first month."""
    year, month = divmod(start, 12)
    if grain == "year":
        return f"{year}/{(year + 1) % 100:02}" if month else str(year)
    part, off_cycle = divmod(month, MONTHS_IN[grain])
    return f"{year}-{month + 1:02}" if grain == "month" or off_cycle else f"{year} {grain[0].upper()}{part + 1}"


def regrained(triangle: Triangle, grain: Grain) -> Triangle:
    """Ages are counted back from the latest diagonal, so one inside a period gives off-cycle ages and loses nothing."""
    months = MONTHS_IN[grain]
    if months < MONTHS_IN[triangle.grain]:
        raise InputError(f"The origins are by {triangle.grain}, and cannot be split by {grain}.")
    if grain == triangle.grain and triangle.step() >= months:
        return triangle
    starts, grouped = _starts(triangle, grain)
    new_starts, firsts = np.unique(grouped, return_index=True)
    as_at = months_ended(triangle.as_at)
    reach = min(int((starts - grouped).max()) + triangle.ages[-1] + months - 1, as_at - int(new_starts[0]))
    ages = np.arange((as_at - new_starts[0] - 1) % months + 1, reach + 1, months)
    dates = grouped[:, None] + ages
    amounts = np.add.reduceat(np.where(dates > as_at, np.nan, _at_ages(triangle, dates - starts[:, None])), firsts)
    if np.isnan(amounts).all():
        raise InputError(f"The triangle cannot be regrouped by {grain}: its origins have no amounts at common dates.")
    exposure = triangle.exposure and np.add.reduceat(np.array(triangle.exposure, dtype=float), firsts)
    return triangle.changed(
        origins=tuple(_names(triangle, grain, new_starts.tolist())),
        starts=tuple(map(first_day, new_starts.tolist())),
        grain=grain,
        ages=tuple(ages.tolist()),
        amounts=as_cells(amounts),
        exposure=as_cells(np.array([exposure]))[0] if triangle.exposure else None,
    )


def partial_periods(triangle: Triangle, grain: Grain) -> list[str]:
    """A warning for each period of the coarser grain that the triangle's origins do not fill, up to the newest."""
    starts, grouped = _starts(triangle, grain)
    new_starts = np.unique(grouped).tolist()
    warnings = []
    for start, name in zip(new_starts, _names(triangle, grain, new_starts), strict=True):
        end = min(start + MONTHS_IN[grain], months_ended(triangle.as_at))
        held, whole = int((grouped == start).sum()), len(range(start, end, MONTHS_IN[triangle.grain]))
        if held < whole:
            late = triangle.dated and start == new_starts[0] < starts[0]
            since = f", from {in_words(triangle.starts[0])}" if late else ""
            warnings.append(
                f"Origin {name} is a partial {grain}: it holds {held} of {whole} {triangle.grain} periods{since}. "
                "It may develop differently from the others."
            )
    return warnings


def _starts(triangle: Triangle, grain: Grain) -> tuple[Counts, Counts]:
    """Each origin's start, and that of the period that it joins. Fiscal periods are grouped from the first."""
    starts = np.array([months_before(start) for start in triangle.starts], dtype=np.int64)
    boundary = starts[0] if starts[0] % MONTHS_IN[triangle.grain] else 0
    return starts, starts - (starts - boundary) % MONTHS_IN[grain]


def _names(triangle: Triangle, grain: Grain, starts: list[int]) -> list[str]:
    if grain == triangle.grain:
        return list(triangle.origins)
    if triangle.dated:
        return [period_name(start, grain) for start in starts]
    return [str((start - starts[0]) // MONTHS_IN[grain] + 1) for start in starts]


def _at_ages(triangle: Triangle, ages: Counts) -> Floats:
    """Each origin's amounts at its own row of `ages`: none before it begins, and no change after the last age."""
    known_ages = np.array((0, *triangle.ages))
    wanted = ages.clip(0, known_ages[-1])
    columns = np.searchsorted(known_ages, wanted)

    def picked(totals: Floats) -> Floats:
        found = np.take_along_axis(np.pad(totals, ((0, 0), (1, 0))), columns, axis=1)
        return np.where(known_ages[columns] == wanted, found, np.nan)

    if triangle.basis == "cumulative":
        return picked(triangle.cumulative())
    increments = triangle.incremental()
    unknown = np.diff(picked(np.isnan(increments).cumsum(axis=1, dtype=float)), axis=1, prepend=0.0)
    return np.where(unknown == 0, np.diff(picked(np.nancumsum(increments, axis=1)), axis=1, prepend=0.0), np.nan)
