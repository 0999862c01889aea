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
    foreign = inputs.foreign_currencies
    fields = dict(inputs) | {
        "format_version": None,
        "exchange_rates": {currency: inputs.exchange_rates[currency] for currency in foreign},
        "curves": {currency: inputs.curves[currency] for currency in foreign},
        "lines": [line_meaning(inputs, line, with_wording) for line in inputs.lines],
        "bases": [dict(basis) | {"references": cited(basis.references, with_wording)} for basis in inputs.bases],
    }
    return fields | {"references": cited(inputs.references, with_wording)}


def line_meaning(inputs: "Inputs", line: "LineInputs", with_wording: bool) -> dict[str, Any]:
    fields = dict(line) | {"currency": inputs.currency_of(line), "references": cited(line.references, with_wording)}
    if isinstance(data := line.best_estimate, Triangles) and not has_open_origin(data, inputs.valuation_date):
        fields["best_estimate"] = data.model_copy(update={"earning": None}) if data.earning == Earning() else data
    if (reinsurance := line.reinsurance) and reinsurance.net is None:
        fields["reinsurance"] = dict(reinsurance) | {"net_method": None}
    return fields if with_wording else fields | {"warnings": None}


def has_open_origin(data: Triangles, day: date | None) -> bool:
    """Of accident periods. Where every one has ended, working out the earned shares changes nothing."""
    triangle = as_valued(data.triangle, day)
    return months_before(triangle.starts[-1]) + MONTHS_IN[triangle.grain] > months_ended(triangle.as_at)


def cited(references: "tuple[Reference, ...]", with_wording: bool) -> set[tuple[str, int | str | None]]:
    """What is stored is known by its id, since it can be renamed. The rest is wording, which a release may change."""
    return {
        (each.kind, each.id) if each.kind else (each.label, each.name)
        for each in references
        if each.kind or with_wording
    }
