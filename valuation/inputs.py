"""The input document: everything from which a result follows."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import Field, SerializeAsAny, StringConstraints, ValidationInfo, field_validator, model_validator

from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis, Ratio
from valuation.margins.correlation import Matrix, require_valid
from valuation.margins.distributions import HIGHEST_VARIATION
from valuation.margins.method import Method
from valuation.margins.methods import default_methods, in_order
from valuation.meaning import meaning
from valuation.periods import Timing
from valuation.reserving.adjustments import Adjustments, Reinsurance
from valuation.reserving.best_estimate import with_typed_share
from valuation.reserving.sources import BestEstimate
from valuation.reserving.uncertainty.bootstrap import FEWEST_SIMULATIONS, MOST_SIMULATIONS

Regime = Literal["solvency2", "ifrs17", "management"]

LOWEST_EXCHANGE_RATE, HIGHEST_EXCHANGE_RATE = 1e-9, 1e9

_UNITS = {1: "", 1_000: "thousands", 1_000_000: "millions"}


class Reference(Document):
    """Says where an input came from. `kind` and `id` find the stored version; no figure depends on them."""

    label: str
    name: str
    kind: str = ""
    id: int | None = None


def curve_label(currency: str = "") -> str:
    """The label of a curve's reference. The reporting currency's curve names no currency."""
    return f"Yield curve, {currency}" if currency else "Yield curve"


class ReportingBasis(Document):
    """A margin to report: `method` is a key of the inputs' methods, and so brings its parameters.

    `curve` and `curves` replace the valuation's, currency by currency. `references` say where they came from.
    """

    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=60)]
    regime: Regime = "management"
    method: str
    net: bool = False
    curve: Curve | None = None
    curves: dict[str, Curve] = {}
    references: tuple[Reference, ...] = ()


class LineInputs(Document):
    """Every amount is in the line's `currency`, or if that is empty, in the reporting currency.

    `other_capital` is only for comparison. `variation` is an entered coefficient of variation, and
    `fixed_factor` the fair value factor of the line's class. `warnings` are the reader's, which the result repeats.
    """

    name: str
    currency: str = ""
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
    the lines' margins add. `currency` is the reporting currency and `curve` its curve. For each other currency,
    `curves` has a curve and `exchange_rates` the value of one unit in the reporting currency.

    Formats 1 and 2 take an earned share out after the projection. Format 1 has its own sensitivity to payment speed.
    """

    format_version: Literal[1, 2, 3] = 3
    valuation_date: date | None = None
    currency: str = ""
    unit: int = 1
    curve: Curve
    curves: dict[str, Curve] = {}
    exchange_rates: dict[str, float] = {}
    bases: tuple[ReportingBasis, ...] = ()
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

    @model_validator(mode="after")
    def _converts_every_line(self) -> Self:
        for currency, rate in self.exchange_rates.items():
            if not LOWEST_EXCHANGE_RATE <= rate <= HIGHEST_EXCHANGE_RATE:
                raise InputError(f"The exchange rate of {currency} is {rate:g}: it must be from 1e-9 to 1e9.")
            if currency == self.currency and rate != 1:
                raise InputError(f"{currency} is the reporting currency, so its exchange rate cannot be {rate:g}.")
        for line in filter(self.is_foreign, self.lines):
            in_currency = f"The line “{line.name}” is in {line.currency}"
            if line.currency not in self.exchange_rates:
                target = self.currency or "the reporting currency"
                raise InputError(f"{in_currency}, and there is no exchange rate from {line.currency} to {target}.")
            if line.currency not in self.curves:
                raise InputError(f"{in_currency}, and there is no yield curve for {line.currency}.")
        return self

    @model_validator(mode="after")
    def _bases_can_be_reported(self) -> Self:
        names = [basis.name.casefold() for basis in self.bases]
        for basis in self.bases:
            if names.count(basis.name.casefold()) > 1:
                raise InputError(f"Two reporting bases are called “{basis.name}”.")
            if basis.method not in self.methods:
                raise InputError(
                    f"The reporting basis “{basis.name}” takes the method “{basis.method}”, which the valuation lacks."
                )
        return self

    def is_foreign(self, line: LineInputs) -> bool:
        return line.currency not in ("", self.currency)

    @property
    def foreign_currencies(self) -> list[str]:
        return list(dict.fromkeys(line.currency for line in self.lines if self.is_foreign(line)))

    def currency_of(self, line: LineInputs) -> str:
        return line.currency or self.currency

    def money(self, currency: str = "") -> str:
        """Such as “GBP thousands”. Every currency is in the same unit."""
        return f"{currency or self.currency} {_UNITS.get(self.unit, f'× {self.unit:,}')}".strip()

    def curve_of(self, line: LineInputs) -> Curve:
        return self.curves[line.currency] if self.is_foreign(line) else self.curve

    def rate_of(self, line: LineInputs) -> float:
        """One unit of the line's currency, in the reporting currency."""
        return self.exchange_rates[line.currency] if self.is_foreign(line) else 1.0

    def data_of(self, line: LineInputs) -> BestEstimate:
        """What to project. From format 3 on, an earned share among the adjustments acts inside the projection."""
        if self.format_version < 3:
            return line.best_estimate
        return with_typed_share(line.best_estimate, line.adjustments, self.valuation_date)

    def basis(self, name: str) -> ReportingBasis:
        for basis in self.bases:
            if basis.name == name:
                return basis
        raise InputError(f"There is no reporting basis called “{name}”.")

    def on_basis(self, name: str) -> Self:
        """With that reporting basis's curves as the valuation's own, and no bases."""
        basis = self.basis(name)
        replaced = {curve_label(currency) for currency in basis.curves} | ({curve_label()} if basis.curve else set())
        kept = [reference for reference in self.references if reference.label not in replaced]
        curves = {"curve": basis.curve or self.curve, "curves": self.curves | basis.curves}
        return self.model_copy(update=curves | {"bases": (), "references": (*basis.references, *kept)})

    def same_as(self, other: "Inputs") -> bool:
        """Whether both mean the same, even if one is in an older format."""
        with_wording = self.format_version == other.format_version
        return meaning(self, with_wording) == meaning(other, with_wording)
