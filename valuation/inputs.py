"""The input document: everything from which a result follows."""

from datetime import date
from typing import Any, Literal

from pydantic import Field, SerializeAsAny, field_validator

from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis, Ratio
from valuation.margins.method import Method
from valuation.margins.methods import all_methods, default_methods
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
    """`warnings` are the reader's, which the result repeats."""

    name: str
    best_estimate: BestEstimate
    adjustments: Adjustments = Adjustments()
    reinsurance: Reinsurance | None = None
    capital: CapitalBasis = Ratio(ratio=0.25)
    id: int | None = None
    references: tuple[Reference, ...] = ()
    warnings: tuple[str, ...] = ()


class Inputs(Document):
    """`spread` is the reference company's target return over risk-free.

    Without a `valuation_date`, each triangle is valued at its own latest diagonal.
    """

    format_version: Literal[1] = 1
    valuation_date: date | None = None
    currency: str = ""
    unit: int = 1
    curve: Curve
    timing: Timing = "mid"
    spread: float = Field(default=0.08, ge=0, le=1)
    methods: dict[str, SerializeAsAny[Method]] = Field(default_factory=default_methods)
    lines: tuple[LineInputs, ...] = Field(min_length=1)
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
    def _as_their_own_types(cls, methods: dict[str, Any]) -> dict[str, Method]:
        """In the methods' own order, which canonical JSON does not keep."""
        known = all_methods()
        for key in methods.keys() - known.keys():
            raise InputError(f"There is no margin method called “{key}”.")
        return {key: method.model_validate(methods[key]) for key, method in known.items() if key in methods}
