"""Payment patterns, which say when an amount is paid."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from valuation.documents import Amount, Document, Floats
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.periods import MONTHS_IN, MOST_PERIODS, Grain

PatternKind = Literal["run_off", "development"]

# Shares typed to two decimals of a percent rarely add up to exactly 100%.
ROUNDING = 0.0005


class Pattern(Document):
    """The share paid in each period: of today's reserve (`run_off`), or of an origin's ultimate (`development`).

    A development pattern's first period ends at `first_age` months, which is one period unless it is given.
    """

    kind: PatternKind
    shares: tuple[Amount, ...]
    grain: Grain = "year"
    first_age: int | None = None

    @model_validator(mode="after")
    def _reaches_the_whole(self) -> Self:
        if len(self.shares) > MOST_PERIODS:
            raise InputError(f"A pattern can have at most {MOST_PERIODS} periods.")
        if abs(sum(self.shares) - 1) > ROUNDING + 1e-12:
            raise InputError(f"The pattern adds up to {percent(sum(self.shares), 2)}: it must reach 100%.")
        if self.first_age is not None and self.first_age <= 0:
            raise InputError("The pattern's first age must be above zero.")
        return self

    @property
    def months(self) -> int:
        return MONTHS_IN[self.grain]

    def ages(self) -> Floats:
        """The month in which each period ends."""
        return (self.first_age or self.months) + self.months * np.arange(len(self.shares), dtype=float)

    def paid_by(self) -> Floats:
        """The cumulative shares, scaled so that the last is exactly 1."""
        cumulative = np.cumsum(self.shares)
        return cumulative / cumulative[-1]

    def remaining(self, age: int = 0) -> Floats:
        """The shares of what is unpaid at `age` months that fall in each later period.

        Between the pattern's ages payments run evenly. An origin past the pattern's end pays in the next period.
        """
        ages = np.concatenate(([0.0], self.ages()))
        periods = max(int(np.ceil((ages[-1] - age) / self.months)), 1)
        paid = np.interp(age + self.months * np.arange(periods + 1), ages, np.concatenate(([0.0], self.paid_by())))
        unpaid = 1 - paid[0]
        return np.diff(paid) / unpaid if abs(unpaid) > 1e-12 else np.ones(1)
