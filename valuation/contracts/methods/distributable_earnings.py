"""Becker's option-adjusted value of distributable earnings, for a block of single-premium deferred annuities."""

from valuation.contracts.annuity.appraisal import Appraiser
from valuation.contracts.annuity.findings import outcome
from valuation.contracts.annuity.rate_paths import HullWhite, RatePaths, simulate
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.contract import Market
from valuation.contracts.outcome import Outcome
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.progress import part_of

# Below this, the lowest spread that is searched would discount at −100%.
_LOWEST_RATE = -0.45


class DistributableEarnings(AnnuityTerms):
    key = "distributable_earnings"
    name = "Option-adjusted value of distributable earnings"
    paper = "Becker"
    summary = "Projects a block of deferred annuities on interest-rate paths, and compares strategies for running it."
    order = 90
    takes_curve = True
    example = {
        "premium": 1_000_000,
        "rate": 0.07,
        "guarantee": 0.04,
        "paths": 500,
        "strategies": [
            {"name": "Ladder"},
            {"name": "Invest long", "invest": "long"},
            {"name": "Duration 3", "invest": "portfolio_duration", "duration": 3},
            {"name": "Return of premium", "return_of_premium": True},
            {"name": "Bail-out", "bail_out": 0.01},
            {"name": "6% for five years", "higher_guarantee": 0.06},
            {"name": "Cap at 9%", "cap_strike": 0.09, "cap_notional": 0.5},
        ],
    }

    def value(self, market: Market) -> Outcome:
        paths = self._paths(market.curve)
        appraisers = [Appraiser(self, strategy, paths) for strategy in self.strategies]
        overpaid = 0.0 if self.price is None else self.price - appraisers[0].investment()
        appraisals = [
            appraiser.appraise(overpaid, part_of(market.progress, place, len(appraisers)) or (lambda share: None))
            for place, appraiser in enumerate(appraisers)
        ]
        return outcome(self, paths, appraisals)

    def is_large(self) -> bool:
        """Each strategy is projected eight times, so that only a few paths over a few years are quick."""
        return len(self.strategies) * self.years * (self.paths + 500) > 10_000

    def _paths(self, curve: Curve | None) -> RatePaths:
        if curve is None:
            if self.rate is None:
                raise InputError("Give a risk-free rate, or choose a curve.")
            curve = Curve.flat(self.rate)
        paths = simulate(HullWhite(curve, self.mean_reversion, self.volatility), self.paths, self.years, self.seed)
        if (lowest := float(paths.rates.min())) < _LOWEST_RATE:
            raise InputError(
                f"A path reaches a one-year rate of {percent(lowest, 0)}, and the limit is {percent(_LOWEST_RATE, 0)}. "
                "Lower the volatility, raise the mean reversion, or check the curve."
            )
        return paths
