"""Risk-free curves: annually compounded spot rates, with the log of the discount factor linear between them."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from valuation.discounting.smith_wilson import LONGEST_TERM, SmithWilson
from valuation.documents import Document, Floats
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.periods import in_words

HIGHEST_RATE = 10.0
HIGHEST_PREMIUM = 0.1

# A period may end on a day without trading, so a curve this much older is still that date's.
DAYS_OF_GRACE = 4

# A smaller share of the payments past the last term is not worth a warning.
_NOTABLE_SHARE = 0.01

# The spot rate at time 0 is a limit, taken at this many years.
_INSTANT = 1e-6


class Curve(Document):
    """Spot `rates` at `terms` in years. Past the last term the last forward rate continues, unless `smith_wilson`.

    `premium`, such as one for illiquidity, is added to the spot rate at every time, after interpolation.
    `volatility_adjusted` says that the rates already hold a volatility adjustment.
    """

    terms: tuple[float, ...]
    rates: tuple[float, ...]
    premium: float = 0.0
    smith_wilson: SmithWilson | None = None
    volatility_adjusted: bool = False
    as_at: date | None = None
    currency: str = ""
    source: str = ""

    @model_validator(mode="after")
    def _is_a_curve(self) -> Self:
        if not self.terms or len(self.terms) != len(self.rates):
            raise InputError("A curve needs at least one term, and one rate for each term.")
        for earlier, later in pairwise((0.0, *self.terms)):
            if later <= earlier:
                raise InputError(f"Terms must be above zero and rise, each once: {later:g} follows {earlier:g}.")
        for term, rate in zip(self.terms, self.rates, strict=True):
            if not -1 < rate <= HIGHEST_RATE:
                place = f" at term {term:g}" if len(self.terms) > 1 else ""
                raise InputError(f"The rate{place} is {percent(rate, 2)}: it must be above −100% and at most 1,000%.")
        if self.smith_wilson:
            self.spot(self.whole_years())
        return self

    @classmethod
    def flat(cls, rate: float) -> Self:
        return cls.checked(terms=(1.0,), rates=(rate,))

    @property
    def is_flat(self) -> bool:
        return len(self.terms) == 1 and not self.smith_wilson

    def shifted(self, spread: float) -> Self:
        return self.model_copy(update={"premium": self.premium + spread})

    def mismatches(self, currency: str, day: date | None) -> Iterator[str]:
        """Warnings where it says that it is of another currency or date than the payments that it discounts."""
        if self.currency and currency and self.currency.casefold() != currency.casefold():
            yield f"The yield curve is for {self.currency}, but the payments that it discounts are in {currency}."
        if self.as_at and day and not 0 <= (day - self.as_at).days <= DAYS_OF_GRACE:
            yield f"The yield curve is at {in_words(self.as_at)}, but the valuation is at {in_words(day)}."

    def extrapolation_warnings(self, times: ArrayLike, amounts: ArrayLike | None = None) -> Iterator[str]:
        """Where payments at these times rest on the last forward rate. Without `amounts`, any payment counts."""
        end = self.terms[-1]
        is_late = np.asarray(times) > end
        if self.is_flat or self.smith_wilson or not is_late.any():
            return
        which = "Some"
        if amounts is not None:
            sizes = np.abs(amounts)
            if sizes[is_late].sum() <= _NOTABLE_SHARE * sizes.sum():
                return
            which = percent(sizes[is_late].sum() / sizes.sum(), 0)
        forward = float(self.discount(end) / self.discount(end + 1)) - 1
        yield (
            f"{which} of the payments fall past the yield curve's last term, {end:.4g} year{'' if end == 1 else 's'}, "
            f"where its last forward rate of {percent(forward, 2)} is taken to continue. "
            "Give longer terms, or extrapolate by Smith-Wilson."
        )

    def whole_years(self) -> list[int]:
        """The years over which the curve is shown: to its last term, or as far as EIOPA extrapolates."""
        return list(range(1, (LONGEST_TERM if self.smith_wilson else max(int(self.terms[-1]), 1)) + 1))

    def spot(self, times: ArrayLike) -> Floats:
        times = np.maximum(np.asarray(times, dtype=float), _INSTANT if self.smith_wilson else self.terms[0])
        return np.expm1(self._accumulated_force(times) / times) + self.premium

    def discount(self, times: ArrayLike) -> Floats:
        growth = 1 + self.spot(times)
        if (growth <= 0).any():
            raise InputError("The interest rate plus its spread is −100% or below, so nothing can be discounted at it.")
        return growth ** -np.asarray(times, dtype=float)

    def _accumulated_force(self, times: Floats) -> Floats:
        """−ln d(t)."""
        if self.smith_wilson:
            return self.smith_wilson.accumulated_force(self.terms, self.rates, times)
        terms = np.array((0.0, *self.terms))
        force = terms * np.log1p((0.0, *self.rates))
        last_forward = (force[-1] - force[-2]) / (terms[-1] - terms[-2])
        return np.interp(times, terms, force) + last_forward * np.maximum(times - terms[-1], 0)
