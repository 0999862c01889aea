"""What an input document means, apart from how its format writes it."""

from typing import TYPE_CHECKING, Any

from valuation.periods import MONTHS_IN, months_before, months_ended
from valuation.reserving.earning import Earning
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
        "lines": [_line(inputs, line, with_wording) for line in inputs.lines],
    }
    return fields if with_wording else fields | {"references": _targets(inputs.references)}


def _line(inputs: "Inputs", line: "LineInputs", with_wording: bool) -> dict[str, Any]:
    fields = dict(line) | {"currency": inputs.currency_of(line)}
    if isinstance(line.best_estimate, Triangles):
        fields["best_estimate"] = _triangles(line.best_estimate)
    if reinsurance := line.reinsurance:
        by_share = {"net_method": None}
        fields["reinsurance"] = dict(reinsurance) | (
            {"net": _triangles(reinsurance.net)} if reinsurance.net else by_share
        )
    return fields if with_wording else fields | {"references": _targets(line.references), "warnings": None}


def _triangles(data: Triangles) -> Triangles:
    """Where every origin has ended, working out the earned shares changes nothing."""
    triangle = data.triangle
    ends = months_before(triangle.starts[-1]) + MONTHS_IN[triangle.grain]
    if data.earning == Earning() and ends <= months_ended(triangle.as_at):
        return data.model_copy(update={"earning": None})
    return data


def _targets(references: "tuple[Reference, ...]") -> set[tuple[str, int | None]]:
    return {(reference.kind, reference.id) for reference in references if reference.kind}
