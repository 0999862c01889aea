"""The payment patterns that a chain ladder implies."""

import numpy as np

from valuation.discounting.patterns import Pattern
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, Grain
from valuation.reserving.chain_ladder import ChainLadder


def development_pattern(ladder: ChainLadder) -> Pattern:
    to_ultimate = ladder.to_ultimate()
    if (to_ultimate <= 0).any():
        raise InputError("The triangle has a development factor of zero or less, so it gives no pattern.")
    if len(set(np.diff(ladder.ages))) > 1:
        raise InputError("The triangle's ages rise in uneven steps, so they give no development pattern.")
    shares = np.diff(1 / to_ultimate, prepend=0.0)
    return Pattern.checked(
        kind="development", shares=shares.tolist(), grain=_grain(ladder), first_age=ladder.triangle.ages[0]
    )


def run_off_pattern(ladder: ChainLadder) -> Pattern:
    flows = ladder.cash_flows("end")
    if flows.total <= 0:
        raise InputError("The triangle leaves nothing to pay, so it gives no run-off pattern.")
    period = np.ceil(np.round(flows.times * 12) / ladder.period).astype(int) - 1
    shares = np.bincount(period, flows.amounts) / flows.total
    return Pattern.checked(kind="run_off", shares=shares.tolist(), grain=_grain(ladder))


def _grain(ladder: ChainLadder) -> Grain:
    for grain, months in MONTHS_IN.items():
        if months == ladder.period:
            return grain
    raise InputError(f"A pattern runs by month, quarter, half or year, not by {ladder.period} months.")
