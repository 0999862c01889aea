"""A cap on the one-year rate, which is fixed at each anniversary and paid a year later."""

import numpy as np

from valuation.contracts.annuity.rate_paths import HullWhite, RatePaths
from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.documents import Floats


def cap_price(terms: AnnuityTerms, strategy: Strategy, model: HullWhite) -> float:
    if strategy.cap_strike is None:
        return 0.0
    caplets = sum(model.caplet(year, strategy.cap_strike) for year in range(1, strategy.cap_years))
    return terms.premium * strategy.cap_notional * caplets


def cap_pay_off(terms: AnnuityTerms, strategy: Strategy, paths: RatePaths, year: int) -> Floats:
    if strategy.cap_strike is None or not 2 <= year <= strategy.cap_years:
        return np.zeros(paths.count)
    fixing = paths.rate(year - 1)
    return terms.premium * strategy.cap_notional * np.maximum(fixing - strategy.cap_strike, 0)
