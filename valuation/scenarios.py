"""A scenario: the valuation again, with some of its selections or assumptions changed."""

from collections.abc import Iterator, Mapping
from typing import Any, Self

from pydantic import Field, model_validator

from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.errors import InputError
from valuation.formatting import listed, number, percent
from valuation.inputs import Inputs, LineInputs, Reference
from valuation.periods import MOST_PERIODS, months_ended
from valuation.reserving.adjustments import Adjustments, Inflation, Loading, Scenario
from valuation.reserving.projection import as_valued
from valuation.reserving.selections import (
    HIGHEST_LOSS_RATIO,
    ORIGIN_METHODS,
    Average,
    Development,
    FittedTail,
    OriginChoice,
    OriginMethod,
    TypedFactor,
)
from valuation.reserving.sources import Triangles
from valuation.reserving.tails import CURVE_NAMES

BASE = "Base"
MOST_INFLATION, MOST_CURVE_SHIFT = 0.5, 0.2
LOWEST_CHANGE, HIGHEST_CHANGE = -0.9, 10.0


class Variation(Document):
    """What a scenario changes. Whatever is left out stays as the valuation has it.

    Manual factors, manual ultimates and exclusions are kept. Curves and exchange rates change for every line.
    """

    lines: tuple[int, ...] = Field(default=(), description="The ids of the lines to change. With none, all change.")
    average: Average | None = Field(default=None, description="For every step that has no manual factor.")
    method: OriginMethod | None = None
    newest_origins: int | None = Field(default=None, ge=1, le=MOST_PERIODS, description="How many take the `method`.")
    loss_ratio: float | None = Field(default=None, ge=0, le=HIGHEST_LOSS_RATIO)
    tail: TypedFactor | FittedTail | None = None
    inflation: float = Field(default=0, ge=-MOST_INFLATION, le=MOST_INFLATION, description="Added to each year's rate.")
    loading: float = Field(default=0, ge=LOWEST_CHANGE, le=HIGHEST_CHANGE, description="A share of the unpaid claims.")
    curve_shift: float = Field(default=0, ge=-MOST_CURVE_SHIFT, le=MOST_CURVE_SHIFT, description="Added to spot rates.")
    exchange_shift: float = Field(
        default=0, ge=LOWEST_CHANGE, le=HIGHEST_CHANGE, description="The rise in the value of every other currency."
    )

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if self.newest_origins and not self.method:
            raise InputError("Choose the method that the newest origins are to take.")
        if not (self.changes_lines or self.curve_shift or self.exchange_shift):
            raise InputError("A scenario must change at least one selection or assumption.")
        if self.lines and not self.changes_lines:
            raise InputError("Curves and exchange rates change for every line, so choose no lines.")
        return self

    @property
    def changes_selections(self) -> bool:
        return any(each is not None for each in (self.average, self.method, self.loss_ratio, self.tail))

    @property
    def changes_lines(self) -> bool:
        return self.changes_selections or bool(self.inflation or self.loading)

    def in_words(self, line_names: Mapping[int, str]) -> str:
        of_lines = "; ".join(self._line_changes())
        if self.lines:
            of_lines += f" ({listed([line_names.get(line, f'line {line}') for line in self.lines])})"
        words = "; ".join(filter(None, (of_lines, *self._market_changes())))
        return words[0].upper() + words[1:]

    def _line_changes(self) -> Iterator[str]:
        if self.average:
            yield f"average: {str(self.average).lower()}"
        if self.method:
            newest = f", on the newest {self.newest_origins} of the origins" if self.newest_origins else ""
            yield ORIGIN_METHODS[self.method] + newest
        if self.loss_ratio is not None:
            yield f"expected loss ratio {percent(self.loss_ratio)}"
        if isinstance(self.tail, TypedFactor):
            yield f"tail factor {number(self.tail.factor, 4)}"
        elif self.tail:
            yield f"{CURVE_NAMES[self.tail.curve]} tail"
        if self.inflation:
            yield f"inflation {_signed(self.inflation)} a year"
        if self.loading:
            yield f"unpaid claims {_signed(self.loading)}"

    def _market_changes(self) -> Iterator[str]:
        if self.curve_shift:
            yield f"yield curves {_signed(self.curve_shift)}"
        if self.exchange_shift:
            yield f"other currencies {_signed(self.exchange_shift)}"


def vary(inputs: Inputs, variation: Variation, name: str) -> Inputs:
    """The inputs of the scenario with this name. Their references say which it is and what it changes."""
    try:
        _require_subjects(inputs, variation)
        lines = [_line(inputs, line, variation, name) if _is_varied(line, variation) else line for line in inputs.lines]
        names = {line.id: line.name for line in inputs.lines if line.id}
        said = Reference(label="Scenario", name=f"{name}. {variation.in_words(names)}")
        return inputs.changed(lines=lines, references=[*inputs.references, said], **_markets(inputs, variation))
    except InputError as error:
        raise InputError(f"The scenario “{name}” cannot be used. {error}") from error


def _signed(share: float) -> str:
    return ("+" if share > 0 else "") + percent(share, 2)


def _is_varied(line: LineInputs, variation: Variation) -> bool:
    return not variation.lines or line.id in variation.lines


def _require_subjects(inputs: Inputs, variation: Variation) -> None:
    """A change that reached nothing would show as a scenario with no effect."""
    if set(variation.lines) - {line.id for line in inputs.lines}:
        raise InputError("It names a line that is not in the valuation.")
    varied = [line for line in inputs.lines if _is_varied(line, variation)]
    if variation.changes_selections and not any(isinstance(line.best_estimate, Triangles) for line in varied):
        raise InputError("It changes selections, and none of its lines has a triangle.")
    if variation.exchange_shift and not inputs.foreign_currencies:
        raise InputError("It changes exchange rates, and no line is in another currency.")


def _markets(inputs: Inputs, variation: Variation) -> dict[str, Any]:
    def curves(curve: Curve | None, others: Mapping[str, Curve]) -> dict[str, Any]:
        shifted = {currency: _shifted(each, variation.curve_shift) for currency, each in others.items()}
        return {"curve": curve and _shifted(curve, variation.curve_shift), "curves": shifted}

    rise = dict.fromkeys(inputs.foreign_currencies, 1 + variation.exchange_shift)
    return curves(inputs.curve, inputs.curves) | {
        "bases": [basis.changed(**curves(basis.curve, basis.curves)) for basis in inputs.bases],
        "exchange_rates": {currency: rate * rise.get(currency, 1) for currency, rate in inputs.exchange_rates.items()},
    }


def _shifted(curve: Curve, shift: float) -> Curve:
    """The rates move, and not the curve's premium, which the Solvency margins leave out."""
    return curve.changed(rates=[rate + shift for rate in curve.rates]) if shift else curve


def _line(inputs: Inputs, line: LineInputs, variation: Variation, name: str) -> LineInputs:
    changes: dict[str, Any] = {"adjustments": _adjustments(inputs, line.adjustments, variation, name)}
    if isinstance(line.best_estimate, Triangles):
        changes["best_estimate"] = _selected(inputs, line.best_estimate, variation)
    if (ceding := line.reinsurance) and ceding.net and ceding.net_method == "own_selections":
        changes["reinsurance"] = ceding.changed(net=_selected(inputs, ceding.net, variation))
    return line.changed(**changes)


def _adjustments(inputs: Inputs, adjustments: Adjustments, variation: Variation, name: str) -> Adjustments:
    if variation.inflation:
        year = months_ended(inputs.valuation_date) // 12 if inputs.valuation_date else 2000
        usual = adjustments.inflation or Inflation(first_year=year, rates=(0,))
        rates = [rate + variation.inflation for rate in usual.rates]
        adjustments = adjustments.changed(inflation=usual.changed(rates=rates))
    if variation.loading:
        certain = Loading(name=name, scenarios=(Scenario(probability=1, effect=variation.loading),))
        adjustments = adjustments.changed(loadings=[*adjustments.loadings, certain])
    return adjustments


def _selected(inputs: Inputs, data: Triangles, variation: Variation) -> Triangles:
    selections = data.selections
    origins = dict(selections.origins)
    changes: dict[str, Any] = {
        "paid": _developed(selections.paid, variation),
        "incurred": _developed(selections.incurred, variation),
    }
    if variation.method and variation.newest_origins:
        for origin in as_valued(data.triangle, inputs.valuation_date).origins[-variation.newest_origins :]:
            own = origins.get(origin, OriginChoice())
            origins[origin] = own if own.ultimate else own.changed(weights={variation.method: 1.0})
    elif variation.method:
        changes["method"] = variation.method
        origins = {origin: own.changed(weights={}) for origin, own in origins.items()}
    if variation.loss_ratio is not None:
        changes["loss_ratio"] = variation.loss_ratio
        origins = {origin: own.changed(loss_ratio=None) for origin, own in origins.items()}
    return data.changed(selections=selections.changed(origins=origins, **changes))


def _developed(development: Development, variation: Variation) -> Development:
    if variation.average:
        manual = {age: step for age, step in development.by_step.items() if isinstance(step, TypedFactor)}
        development = development.changed(average=variation.average, by_step=manual)
    return development.changed(tail=variation.tail) if variation.tail else development
