"""The reference company, to which the liabilities are notionally transferred (GIRO 2006, 9.1.2)."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from valuation.documents import Document
from valuation.errors import InputError
from valuation.formatting import percent

HIGHEST_CAPITAL_RATIO = 100.0


class RegulatoryFactor(Document):
    """A regulator's `factor` on undiscounted reserves, the `uplift` for the rating, and DBE/UBE (GIRO 9.3)."""

    factor: float = Field(ge=0)
    uplift: float = Field(ge=0)
    discounted_share: float = Field(gt=0)

    @property
    def ratio(self) -> float:
        return round(self.factor * self.uplift / self.discounted_share, 6)


class ReferenceCompany(Document):
    """`spread` is the target return over risk-free, before tax, unless an `after_tax_return` gives the target.

    By class of business: `capital_ratios`, how any of them was derived, and any fixed fair value factors.
    """

    rating: str
    spread: float
    tax_rate: float
    capital_ratios: dict[str, float]
    after_tax_return: float | None = Field(default=None, ge=0, le=1)
    derivations: dict[str, RegulatoryFactor] = {}
    fixed_factors: dict[str, Annotated[float, Field(ge=-1, le=10)]] = {}

    @property
    def target_return(self) -> float | None:
        """In total, before tax (GIRO 10.1)."""
        return None if self.after_tax_return is None else self.after_tax_return / (1 - self.tax_rate)

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        if not 0 <= self.spread <= 1:
            raise InputError("The target return over risk-free must be from 0% to 100%.")
        if not 0 <= self.tax_rate < 1:
            raise InputError("The tax rate must be at least 0% and below 100%.")
        if not self.capital_ratios:
            raise InputError("A reference company needs a capital ratio for at least one class of business.")
        for business_class, ratio in self.capital_ratios.items():
            if not 0 <= ratio <= HIGHEST_CAPITAL_RATIO:
                raise InputError(
                    f"The capital ratio of {business_class} is {percent(ratio)}: it must be 0% to 10,000%."
                )
        for business_class in self.fixed_factors.keys() - self.capital_ratios.keys():
            raise InputError(f"{business_class} has a fixed factor, and is not one of the classes.")
        return self
