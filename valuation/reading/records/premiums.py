"""A table's premiums, by origin and age, as what each origin had at each date."""

import numpy as np

from valuation.documents import Floats
from valuation.errors import InputError
from valuation.periods import first_day, months_before, months_ended
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.assembling.observations import nonzero
from valuation.reading.records.amounts import Amounts
from valuation.reading.records.columns import Indices
from valuation.reading.records.timeline import Timeline
from valuation.reserving.grain import regrained
from valuation.reserving.triangle import Basis, Triangle, as_cells


def premium_triangle(premiums: Amounts, records: Indices, timeline: Timeline, claims: Triangle) -> Triangle:
    """From the rows that gave the `claims`. Rows of one origin and age must agree on it."""
    column, latest = premiums.column, months_ended(claims.as_at)
    records = records[nonzero(premiums.numbers[records]) & ((timeline.starts + timeline.ages)[records] <= latest)]
    if not len(records):
        raise InputError(f"Column “{column.name}” holds no premiums.")
    starts, rows = np.unique(timeline.starts[records], return_inverse=True)
    on_claims = (months_before(claims.starts[0]) + age - starts[0] for age in claims.ages)
    ages = np.union1d(timeline.ages[records], [age for age in on_claims if age > 0])
    amounts, columns = np.full((len(starts), len(ages)), np.nan), ages.searchsorted(timeline.ages[records])
    amounts[rows, columns] = premiums.numbers[records]
    if len(unlike := records[amounts[rows, columns] != premiums.numbers[records]]):
        raise InputError(f"{column.holding(unlike[0])}, and another row of that origin and age has another premium.")
    basis = stated_basis([column.heading]) or premium_basis(amounts, claims.basis)
    if basis is None:
        raise InputError(
            f"The premiums in column “{column.name}” stop after each origin's first periods, so they may be "
            "cumulative or incremental. Say which in the column's heading."
        )
    triangle = Triangle.checked(
        origins=tuple(timeline.names[start] for start in starts.tolist()),
        starts=tuple(map(first_day, starts.tolist())),
        grain=timeline.periods.grain,
        dated=claims.dated,
        ages=tuple(ages.tolist()),
        amounts=as_cells(np.where(starts[:, None] + ages <= latest, premium_to_date(amounts, basis), np.nan)),
        as_at=claims.as_at,
        measure="premium",
    )
    return regrained(triangle, timeline.options.grain) if timeline.options.grain else triangle


def premium_basis(amounts: Floats, of_claims: Basis) -> Basis | None:
    """Premium that is given for some periods and then stops is what was earned in each. None if it may be either."""
    stated = nonzero(amounts)
    earning = (stated.sum(axis=1) > 1).any() and stated[:, stated.shape[1] // 2 :].sum() * 10 < stated[:, :2].sum()
    if not earning:
        return "cumulative"
    if of_claims == "incremental":
        return of_claims
    rows = [row[known] for row, known in zip(np.abs(amounts), stated, strict=True) if known.sum() > 1]
    return "cumulative" if np.median([row[-1] / row[0] for row in rows]) > 1.5 else None


def premium_to_date(amounts: Floats, basis: Basis) -> Floats:
    """Premium that is given on some of an origin's rows holds until the next. If it never moves, it holds before."""
    if basis == "incremental":
        return np.where(np.isnan(amounts).all(axis=-1, keepdims=True), np.nan, np.nancumsum(amounts, axis=-1))
    amounts = np.where(amounts == 0, np.nan, amounts) if nonzero(amounts).any() else amounts
    highest, lowest = np.fmax.reduce(amounts, axis=-1), np.fmin.reduce(amounts, axis=-1)
    if not (highest > lowest).any():
        return np.broadcast_to(highest[..., None], amounts.shape)
    known = np.where(np.isnan(amounts), 0, np.arange(amounts.shape[-1]))
    return np.take_along_axis(amounts, np.maximum.accumulate(known, axis=-1), axis=-1)
