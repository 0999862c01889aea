"""The capital K_t that is held during year t + 1."""

from typing import Annotated, Literal

from pydantic import Field, field_validator

from valuation.documents import Amount, Document
from valuation.errors import InputError
from valuation.margins.company import HIGHEST_CAPITAL_RATIO


class Ratio(Document):
    """K_t = k·DBE_t."""

    basis: Literal["ratio"] = "ratio"
    ratio: float

    @field_validator("ratio")
    @classmethod
    def _is_a_ratio(cls, ratio: float) -> float:
        if not 0 <= ratio <= HIGHEST_CAPITAL_RATIO:
            raise InputError(f"The capital ratio is {ratio:.1%}: it cannot be negative, or above 10,000%.")
        return ratio

    def opening_ratio(self, best_estimate: float) -> float:
        return self.ratio


class OpeningAmount(Document):
    """K_t = K_0·DBE_t/DBE_0."""

    basis: Literal["opening_amount"] = "opening_amount"
    amount: Amount

    @field_validator("amount")
    @classmethod
    def _is_capital(cls, amount: float) -> float:
        if amount < 0:
            raise InputError(f"The opening capital is {amount:g}: it cannot be negative.")
        return amount

    def opening_ratio(self, best_estimate: float) -> float:
        return self.amount / best_estimate if best_estimate > 0 else 0.0


CapitalBasis = Annotated[Ratio | OpeningAmount, Field(discriminator="basis")]
