"""The capital K_t that is held during year t + 1."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, Self

import numpy as np
from pydantic import Field, field_validator

from valuation.documents import Amount, Document, Floats
from valuation.errors import InputError, NoValue
from valuation.formatting import as_given, number, percent
from valuation.margins.company import HIGHEST_CAPITAL_RATIO
from valuation.margins.standard_formula import SEGMENTS
from valuation.periods import MOST_PERIODS


class Basis(Document):
    name: ClassVar[str]

    @abstractmethod
    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        """For each year, from DBE_t and the triangle's standard errors. Raises `NoValue` where it lacks them."""

    @abstractmethod
    def in_words(self, decimals: int) -> str: ...

    def scaled(self, by: float) -> Self:
        """For a reserve that many times the size, such as the net one."""
        return self

    def cautions(self, run_off: Floats) -> Iterator[str]:
        yield from ()


class Ratio(Basis):
    """K_t = k(1 + g)^t·DBE_t. A reference company's ratio is already `diversified`."""

    name = "A ratio"

    basis: Literal["ratio"] = "ratio"
    ratio: float
    growth: float = Field(default=0.0, gt=-1, le=1)
    diversified: bool = False

    @field_validator("ratio")
    @classmethod
    def _is_a_ratio(cls, ratio: float) -> float:
        if not 0 <= ratio <= HIGHEST_CAPITAL_RATIO:
            raise InputError(f"The capital ratio is {percent(ratio)}: it cannot be negative, or above 10,000%.")
        return ratio

    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        return self.ratio * run_off * ((1 + self.growth) ** np.arange(len(run_off)) if self.growth else 1.0)

    def in_words(self, decimals: int) -> str:
        rising = f", the ratio growing by {as_given(self.growth, 'percent')} a year" if self.growth else ""
        return f"{as_given(self.ratio, 'percent')} of the discounted reserve{rising}"


class OpeningAmount(Basis):
    """K_t = K_0·DBE_t/DBE_0."""

    name = "An opening amount"

    basis: Literal["opening_amount"] = "opening_amount"
    amount: Amount

    @field_validator("amount")
    @classmethod
    def _is_capital(cls, amount: float) -> float:
        if amount < 0:
            raise InputError(f"The opening capital is {amount:g}: it cannot be negative.")
        return amount

    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        return run_off * (self.amount / run_off[0] if run_off[0] > 0 else 0.0)

    def scaled(self, by: float) -> Self:
        return self.changed(amount=self.amount * by)

    def in_words(self, decimals: int) -> str:
        return f"{number(self.amount, decimals)} at the start, running off with the discounted reserve"


class StandardFormula(Basis):
    """K = B + min(0.3·B, 0.03·V), where B = 3σV and V is the discounted reserve."""

    name = "The standard formula"

    basis: Literal["standard_formula"] = "standard_formula"
    segment: str
    unearned_premium: Amount = Field(default=0.0, ge=0)

    @field_validator("segment")
    @classmethod
    def _is_a_segment(cls, segment: str) -> str:
        if segment not in SEGMENTS:
            raise InputError(f"There is no segment “{segment}”: they are 1 to 12 and H1 to H4.")
        return segment

    def underwriting(self, run_off: Floats) -> Floats:
        """B. Unearned premium adds its risk in the first year alone."""
        segment = SEGMENTS[self.segment]
        deviations = segment.reserve_sigma * np.maximum(run_off, 0.0) * (run_off[0] > 0)
        reserve, premium = deviations[0], segment.premium_sigma * self.unearned_premium
        deviations[0] = math.sqrt(reserve**2 + reserve * premium + premium**2)
        return 3 * deviations

    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        underwriting = self.underwriting(run_off)
        return underwriting + operational(underwriting, np.maximum(run_off, 0.0))

    def scaled(self, by: float) -> Self:
        return self.changed(unearned_premium=self.unearned_premium * by)

    def in_words(self, decimals: int) -> str:
        segment = SEGMENTS[self.segment].name.lower()
        return f"The standard formula for {segment}"

    def cautions(self, run_off: Floats) -> Iterator[str]:
        yield "The standard formula's capital covers reserve, premium and operational risk only."


def operational(underwriting: Floats, reserves: Floats) -> Floats:
    return np.minimum(0.3 * underwriting, 0.03 * reserves)


class OwnRisk(Basis):
    """A multiple of the standard error of each year's claims development result."""

    name = "The triangle's own risk"

    basis: Literal["own_risk"] = "own_risk"
    multiple: float = Field(default=3.0, ge=0, le=100)

    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        if yearly_errors is None:
            raise NoValue("the capital is to come from the triangle's one-year risk, and there is none")
        return self.multiple * np.array(yearly_errors)

    def scaled(self, by: float) -> Self:
        return self.model_copy(update={"multiple": self.multiple * by})

    def in_words(self, decimals: int) -> str:
        return f"{self.multiple:.3g} × the standard error of each year's claims development result"


class Entered(Basis):
    name = "Entered by year"

    basis: Literal["entered"] = "entered"
    amounts: tuple[Annotated[Amount, Field(ge=0)], ...] = Field(min_length=1, max_length=MOST_PERIODS)

    def held(self, run_off: Floats, yearly_errors: tuple[float, ...] | None) -> Floats:
        return np.array(self.amounts)

    def scaled(self, by: float) -> Self:
        return self.changed(amounts=[amount * by for amount in self.amounts])

    def in_words(self, decimals: int) -> str:
        return f"Entered by year: {'; '.join(number(amount, decimals) for amount in self.amounts)}"

    def cautions(self, run_off: Floats) -> Iterator[str]:
        if len(self.amounts) != (years := len(np.trim_zeros(run_off, "b"))):
            yield f"Capital is entered for {len(self.amounts)} years, and the payments last {years}."


CapitalBasis = Annotated[Ratio | OpeningAmount | StandardFormula | OwnRisk | Entered, Field(discriminator="basis")]
