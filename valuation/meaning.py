"""What an input document means, apart from how its format writes it."""

from datetime import date
from typing import TYPE_CHECKING, Any

from valuation.periods import MONTHS_IN, months_before, months_ended
from valuation.reserving.earning import Earning
from valuation.reserving.projection import as_valued
from valuation.reserving.sources import Triangles

if TYPE_CHECKING:
    from valuation.inputs import Inputs, LineInputs, Reference


def meaning(inputs: "Inputs", with_wording: bool) -> dict[str, Any]:
    """Without the wording, which a release may change, a reference is only what it points to."""
    foreign = inputs.foreign_currencies
    fields = dict(inputs) | {
        "format_version": None,
        "exchange_rates": {currency: inputs.exchange_rates[currency] for currency in foreign},
        "curves": {currency: inputs.curves[currency] for currency in foreign},
        "lines": [line_meaning(inputs, line, with_wording) for line in inputs.lines],
    }
    return fields if with_wording else fields | {"references": _targets(inputs.references)}


def line_meaning(inputs: "Inputs", line: "LineInputs", with_wording: bool) -> dict[str, Any]:
    fields = dict(line) | {"currency": inputs.currency_of(line)}
    if isinstance(data := line.best_estimate, Triangles) and not has_open_origin(data, inputs.valuation_date):
        fields["best_estimate"] = data.model_copy(update={"earning": None}) if data.earning == Earning() else data
    if (reinsurance := line.reinsurance) and reinsurance.net is None:
        fields["reinsurance"] = dict(reinsurance) | {"net_method": None}
    return fields if with_wording else fields | {"references": _targets(line.references), "warnings": None}


def has_open_origin(data: Triangles, day: date | None) -> bool:
    """Of accident periods. Where every one has ended, working out the earned shares changes nothing."""
    triangle = as_valued(data.triangle, day)
    return months_before(triangle.starts[-1]) + MONTHS_IN[triangle.grain] > months_ended(triangle.as_at)


def _targets(references: "tuple[Reference, ...]") -> set[tuple[str, int | None]]:
    return {(reference.kind, reference.id) for reference in references if reference.kind}
