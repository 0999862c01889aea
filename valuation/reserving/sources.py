"""What a best estimate can come from."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.patterns import Pattern
from valuation.documents import Amount, Document
from valuation.errors import InputError
from valuation.periods import MONTHS_IN, MOST_PERIODS, Grain, Timing
from valuation.reserving.earning import Earning
from valuation.reserving.selections import Selections
from valuation.reserving.triangle import Triangle


class TypedPayments(Document):
    """The payments expected in each period after the valuation date."""

    source: Literal["cash_flows"] = "cash_flows"
    amounts: tuple[Amount, ...] = Field(min_length=1, max_length=MOST_PERIODS)
    grain: Grain = "year"

    def cash_flows(self, timing: Timing) -> CashFlows:
        return CashFlows.by_period(self.amounts, MONTHS_IN[self.grain], timing)


class Unpaid(Document):
    """An unpaid amount. For a development pattern it belongs to an origin that is `age` months old."""

    amount: Amount
    age: int | None = Field(default=None, ge=0, le=12 * MOST_PERIODS)


class PatternedReserve(Document):
    """One amount on a run-off pattern, or an amount for each origin on a development pattern."""

    source: Literal["pattern"] = "pattern"
    unpaid: tuple[Unpaid, ...] = Field(min_length=1, max_length=MOST_PERIODS)
    pattern: Pattern

    @model_validator(mode="after")
    def _suits_the_pattern(self) -> Self:
        needs_ages = self.pattern.kind == "development"
        if needs_ages and any(unpaid.age is None for unpaid in self.unpaid):
            raise InputError("A development pattern needs the age, in months, of each unpaid amount.")
        if not needs_ages and any(unpaid.age is not None for unpaid in self.unpaid):
            raise InputError("A run-off pattern takes the whole reserve as one amount, with no ages.")
        return self

    def cash_flows(self, timing: Timing) -> CashFlows:
        return CashFlows.combined(
            CashFlows.by_period(unpaid.amount * self.pattern.remaining(unpaid.age or 0), self.pattern.months, timing)
            for unpaid in self.unpaid
        )


class Triangles(Document):
    """`triangle` is the paid one, or an incurred one that stands alone. A `pattern` replaces the paid timing.

    Without `earning`, an origin that has not yet ended is projected whole.
    """

    source: Literal["triangle"] = "triangle"
    triangle: Triangle
    incurred: Triangle | None = None
    premium: Triangle | None = None
    selections: Selections = Selections()
    earning: Earning | None = None
    pattern: Pattern | None = None

    @model_validator(mode="after")
    def _measures_are_in_their_places(self) -> Self:
        if self.triangle.measure not in ("paid", "incurred"):
            raise InputError("A reserve is projected from a paid or an incurred triangle.")
        if self.incurred and (self.triangle.measure, self.incurred.measure) != ("paid", "incurred"):
            raise InputError("Of two triangles, the first must be paid and the second incurred.")
        return self


BestEstimate = Annotated[Triangles | PatternedReserve | TypedPayments, Field(discriminator="source")]
