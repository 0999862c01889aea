"""The input document: everything from which a result follows."""

from datetime import date
from typing import Any, Literal, Self

from pydantic import Field, SerializeAsAny, ValidationInfo, field_validator, model_validator

from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis, Ratio
from valuation.margins.correlation import Matrix, require_valid
from valuation.margins.distributions import HIGHEST_VARIATION
from valuation.margins.method import Method
from valuation.margins.methods import default_methods, in_order
from valuation.periods import Timing
from valuation.reserving.adjustments import Adjustments, Reinsurance
from valuation.reserving.sources import BestEstimate
from valuation.reserving.uncertainty.bootstrap import FEWEST_SIMULATIONS, MOST_SIMULATIONS


class Reference(Document):
    """Says where an input came from. `kind` and `id` find the stored version; no figure depends on them."""

    label: str
    name: str
    kind: str = ""
    id: int | None = None


class LineInputs(Document):
    """`other_capital` is only for comparison. `variation` is an entered coefficient of variation, and
    `fixed_factor` the fair value factor of the line's class. `warnings` are the reader's, which the result repeats.
    """

    name: str
    best_estimate: BestEstimate
    adjustments: Adjustments = Adjustments()
    reinsurance: Reinsurance | None = None
    capital: CapitalBasis = Ratio(ratio=0.25)
    other_capital: tuple[CapitalBasis, ...] = ()
    variation: float | None = Field(default=None, ge=0, le=HIGHEST_VARIATION)
    fixed_factor: float | None = Field(default=None, ge=-1, le=10)
    id: int | None = None
    references: tuple[Reference, ...] = ()
    warnings: tuple[str, ...] = ()


class Inputs(Document):
    """`spread` is the reference company's target return over risk-free, unless a `target_return` gives it in total.

    Without a `valuation_date`, each triangle is valued at its own latest diagonal. Without a `correlation`,
    the lines' margins add. Format 1 differs only in its sensitivity to the speed of payment.
    """

    format_version: Literal[1, 2] = 2
    valuation_date: date | None = None
    currency: str = ""
    unit: int = 1
    curve: Curve
    timing: Timing = "mid"
    spread: float = Field(default=0.08, ge=0, le=1)
    target_return: float | None = Field(default=None, ge=0, le=10)
    methods: dict[str, SerializeAsAny[Method]] = Field(default_factory=default_methods, validate_default=True)
    lines: tuple[LineInputs, ...] = Field(min_length=1)
    correlation: Matrix | None = None
    simulations: int = Field(default=0, ge=0, le=MOST_SIMULATIONS)
    seed: int = Field(default=0, ge=0)
    references: tuple[Reference, ...] = ()

    @field_validator("simulations")
    @classmethod
    def _are_enough(cls, simulations: int) -> int:
        if 0 < simulations < FEWEST_SIMULATIONS:
            raise InputError(
                f"{simulations} simulations are too few to give percentiles: the least is {FEWEST_SIMULATIONS}."
            )
        return simulations

    @field_validator("methods", mode="before")
    @classmethod
    def _as_their_own_types(cls, methods: Any, info: ValidationInfo) -> Any:
        """In the methods' own order, which canonical JSON does not keep."""
        return in_order(methods, info.data.get("valuation_date")) if isinstance(methods, dict) else methods

    @model_validator(mode="after")
    def _correlates_the_lines(self) -> Self:
        if self.correlation is not None:
            require_valid(self.correlation, [line.name for line in self.lines])
        return self
