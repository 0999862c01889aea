"""A table's premiums, by origin and age, as what each origin had at each date."""

import numpy as np

from valuation.documents import Floats
from valuation.reading.assembling.observations import nonzero
from valuation.reserving.triangle import Basis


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
