"""Becker's option-adjusted value of distributable earnings, for a block of single-premium deferred annuities."""

from valuation.contracts.annuity.appraisal import Appraiser
from valuation.contracts.annuity.findings import outcome
from valuation.contracts.annuity.rate_paths import HullWhite, RatePaths, simulate
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.contract import Market, TermsFault
from valuation.contracts.outcome import Outcome
from valuation.discounting.curves import Curve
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
    row_heading = "Strategy"
    meanings = {
        "Option-adjusted value of distributable earnings": "OAVDE, under the first strategy.",
        "OAVDE": "The mean over the rate paths of the present value of what can be paid to shareholders.",
        "Sampling error": "How far the figure may move with another seed. More paths make it smaller.",
        "Price": "What the shareholders put in at issue, unless a price was entered.",
        "Option-adjusted spread": "The spread over each path's one-year rates at which OAVDE equals the price.",
        "Option-adjusted yield": "The level yield at which OAVDE equals the price.",
        "Duration": "The percentage by which OAVDE falls for each point that rates rise.",
        "OAVDE convexity": "How the price curve bends. Below zero, a large move either way does harm.",
        "Risk-adjusted value": "The sure amount that is as good as the net value, at the risk tolerance.",
        "Cost-of-funds spread": "The spread at which the liabilities equal the cash received at issue.",
        "Capital": "What covers the worst run of losses, on the share of paths that the comfort level sets.",
        "Reserve": "The statutory reserve: the cash value, or with a bail-out the whole account.",
        "Required surplus": "The capital that must stay in the company, as a share of the reserve.",
        "Skewness": "Below zero, the bad outcomes reach further than the good.",
        "Excess kurtosis": "Above zero, extreme outcomes are more common than in a normal distribution.",
    }
    example_name = "Block of deferred annuities"
    example = {
        "premium": 1_000_000,
        "rate": 0.07,
        "margin": 0.02,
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

    def rehearse(self, market: Market) -> None:
        self._paths(market.curve)

    def is_large(self) -> bool:
        """Each strategy is projected eight times, so that only a few paths over a few years are quick."""
        return len(self.strategies) * self.years * (self.paths + 500) > 10_000

    def _paths(self, curve: Curve | None) -> RatePaths:
        if curve is None:
            if self.rate is None:
                raise TermsFault("Give a risk-free rate, or choose a curve.", "rate")
            curve = Curve.flat(self.rate)
        paths = simulate(HullWhite(curve, self.mean_reversion, self.volatility), self.paths, self.years, self.seed)
        if (lowest := float(paths.rates.min())) < _LOWEST_RATE:
            raise TermsFault(
                f"A path reaches a one-year rate of {percent(lowest, 0)}, and the limit is {percent(_LOWEST_RATE, 0)}. "
                "Lower the volatility, raise the mean reversion, or check the curve.",
                "volatility",
                "mean_reversion",
            )
        return paths
