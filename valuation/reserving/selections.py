"""What the actuary selects. Origins are named by their labels, and steps by the age at which they start."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Literal, Self

from pydantic import Field, StringConstraints, model_validator

from valuation.documents import Amount, Document
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.periods import MOST_PERIODS
from valuation.reserving.triangle import Measure, Quantity

Reason = Annotated[str, StringConstraints(strip_whitespace=True, max_length=500)]
SigmaRule = Literal["mack", "log-linear"]
OriginMethod = Literal[
    "paid_chain_ladder",
    "incurred_chain_ladder",
    "expected_loss",
    "paid_bornhuetter_ferguson",
    "incurred_bornhuetter_ferguson",
    "paid_cape_cod",
    "incurred_cape_cod",
]

ORIGIN_METHODS: dict[OriginMethod, str] = {
    "paid_chain_ladder": "Chain ladder, paid",
    "incurred_chain_ladder": "Chain ladder, incurred",
    "expected_loss": "Expected loss ratio",
    "paid_bornhuetter_ferguson": "Bornhuetter-Ferguson, paid",
    "incurred_bornhuetter_ferguson": "Bornhuetter-Ferguson, incurred",
    "paid_cape_cod": "Cape Cod, paid",
    "incurred_cape_cod": "Cape Cod, incurred",
}
SIGMA_RULES: dict[SigmaRule, str] = {"mack": "Mack's rule", "log-linear": "A log-linear fit"}
HIGHEST_FACTOR = 10_000.0
HIGHEST_LOSS_RATIO = 100.0


class Average(Document):
    weighting: Literal["volume", "simple"] = "volume"
    latest: int | None = Field(default=None, ge=1, le=MOST_PERIODS)
    drop_high_low: bool = False

    def __str__(self) -> str:
        parts = ["Volume-weighted" if self.weighting == "volume" else "Simple"]
        parts += [f"latest {self.latest}"] if self.latest else []
        return ", ".join(parts + ["without high and low"] * self.drop_high_low)


class TypedFactor(Document):
    factor: float = Field(gt=0, le=HIGHEST_FACTOR)
    reason: Reason = ""


class TypedUltimate(Document):
    amount: Amount
    reason: Reason = ""


class TailRisk(Document):
    """Mack's σ and S for the tail."""

    sigma: Amount = Field(ge=0)
    weight: Amount = Field(gt=0)


class FittedTail(Document):
    """Fitted to the steps that start from `first_age` to `last_age`, and run on for `years` past the last age."""

    curve: Literal["exponential", "inverse_power"]
    first_age: int | None = None
    last_age: int | None = None
    years: int = Field(default=20, ge=1, le=100)


class Development(Document):
    """How one triangle develops. A calendar period is named by its last day."""

    average: Average = Average()
    by_step: dict[int, Average | TypedFactor] = {}
    ratios_left_out: tuple[tuple[str, int], ...] = ()
    origins_left_out: tuple[str, ...] = ()
    periods_left_out: tuple[date, ...] = ()
    tail: TypedFactor | FittedTail | None = None
    tail_risk: TailRisk | None = None


class OriginChoice(Document):
    """A typed `ultimate`, or else `weights` on the methods. `premium` and `loss_ratio` replace the line's."""

    weights: dict[OriginMethod, Annotated[float, Field(ge=0, le=1)]] = {}
    ultimate: TypedUltimate | None = None
    premium: Amount | None = None
    loss_ratio: float | None = Field(default=None, ge=0, le=HIGHEST_LOSS_RATIO)

    @model_validator(mode="after")
    def _weights_make_a_whole(self) -> Self:
        if self.weights and abs(sum(self.weights.values()) - 1) > 1e-9:
            raise InputError(f"The weights add up to {percent(sum(self.weights.values()), 4)}: they must make 100%.")
        return self


def weights_in_words(weights: Mapping[OriginMethod, float]) -> str:
    if len(weights) == 1:
        return ORIGIN_METHODS[next(iter(weights))]
    return " + ".join(f"{percent(weights[key])} {name}" for key, name in ORIGIN_METHODS.items() if weights.get(key))


class Selections(Document):
    """`method` is for the origins that have no choice of their own; without it, the first triangle's chain ladder."""

    paid: Development = Development()
    incurred: Development = Development()
    method: OriginMethod | None = None
    origins: dict[str, OriginChoice] = {}
    loss_ratio: float | None = Field(default=None, ge=0, le=HIGHEST_LOSS_RATIO)
    sigma_rule: SigmaRule = "mack"
    mack_on: Measure = "paid"

    def of(self, measure: Quantity) -> Development:
        return {"paid": self.paid, "incurred": self.incurred}[measure]
