"""The policies on each path: what they are credited, who leaves, and what is reserved for the rest."""

import numpy as np

from valuation.contracts.annuity.strategy import Strategy
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.documents import Floats


class Block:
    """`year` counts the policy years that have ended, and `growth` is the account for each 1 of premium."""

    def __init__(self, terms: AnnuityTerms, strategy: Strategy, paths: int) -> None:
        self.terms = terms
        self.strategy = strategy
        self.year = 0
        self.premiums_in_force = np.full(paths, terms.premium)
        self.growth = np.ones(paths)
        self.credited = self.first_credited = np.zeros(paths)

    @property
    def account(self) -> Floats:
        return self.premiums_in_force * self.growth

    @property
    def reserve(self) -> Floats:
        """The cash value in the coming year; with a bail-out, the whole account."""
        return self.account if self.strategy.bail_out is not None else self.account * (1 - self._charge())

    def declare(self, book_yield: Floats, market_yield: Floats) -> None:
        """Set the coming year's credited rate."""
        terms, strategy = self.terms, self.strategy
        rate = (book_yield if terms.crediting == "portfolio" else market_yield) - terms.margin - strategy.extra_margin
        if terms.crediting == "market" and self.year:
            rate = np.minimum(rate, self.credited + terms.catch_up * (rate - self.credited))
        higher = strategy.higher_guarantee if self.year < strategy.guarantee_years else None
        self.credited = np.maximum(rate, terms.guarantee if higher is None else higher)
        if not self.year:
            self.first_credited = self.credited

    def age(self, market_yield: Floats) -> tuple[Floats, Floats]:
        """Let a year pass, and give the benefits paid at its end and the lapse rate."""
        self.growth = self.growth * (1 + self.credited)
        bailing_out = self._bailing_out()
        charge = self._charge() * (1 - bailing_out)
        lapse = self._lapse(market_yield, charge, bailing_out)
        deaths = self.terms.death_rate
        benefits = self.account * (deaths + (1 - deaths) * lapse * (1 - charge))
        self.premiums_in_force = self.premiums_in_force * (1 - deaths) * (1 - lapse)
        self.year += 1
        return benefits, lapse

    @property
    def _scale_charge(self) -> float:
        charges = self.terms.surrender_charges
        return charges[self.year] if self.year < len(charges) else 0.0

    def _charge(self) -> Floats | float:
        if self.strategy.return_of_premium:
            return np.minimum(self._scale_charge, 1 - 1 / self.growth)
        return self._scale_charge

    def _bailing_out(self) -> Floats:
        """1 on the paths where the charge is waived."""
        if self.strategy.bail_out is None or not self._scale_charge:
            return np.zeros_like(self.growth)
        # Rounding in the book yield must not set off a bail-out.
        return (self.first_credited - self.credited > self.strategy.bail_out + 1e-12).astype(float)

    def _lapse(self, market_yield: Floats, charge: Floats, bailing_out: Floats) -> Floats:
        terms = self.terms
        if self.year + 1 == terms.years:
            return np.ones_like(self.growth)
        gain = market_yield - terms.competitor_margin - self.credited - charge / terms.payback_years
        base = terms.lapse_rate if self._scale_charge else terms.later_lapse_rate
        lapse = base + terms.lapse_sensitivity * np.maximum(gain, 0) + terms.bail_out_lapse * bailing_out
        return np.minimum(lapse, terms.highest_lapse)
