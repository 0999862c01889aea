"""The reference company, to which the liabilities are notionally transferred (GIRO 2006, 9.1.2)."""

from typing import Self

from pydantic import model_validator

from valuation.documents import Document
from valuation.errors import InputError

HIGHEST_CAPITAL_RATIO = 100.0


class ReferenceCompany(Document):
    """`spread` is the target return over risk-free, before tax. `capital_ratios` are by class of business."""

    rating: str
    spread: float
    tax_rate: float
    capital_ratios: dict[str, float]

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
                raise InputError(f"The capital ratio of {business_class} is {ratio:.1%}: it must be 0% to 10,000%.")
        return self
