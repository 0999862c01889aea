"""What stops a valuation from being calculated."""

from collections.abc import Iterator

from django.urls import reverse

from portfolios.runs.freezing import freeze_base, freeze_line, on_basis, varied
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import load_data, valued_lines
from portfolios.runs.requirements import Problem, basis_link, line_link, scenarios_link, unmet_requirements
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.selections import Selections
from valuation.reserving.sources import Triangles


def problems(valuation: Valuation) -> list[Problem]:
    """Empty when Calculate will work. It values every line, without the bootstrap."""
    lines = valued_lines(valuation)
    try:
        base = freeze_base(valuation)
    except InputError as error:
        load_data(lines)
        found = [*unmet_requirements(valuation, lines), *(each for stored in lines for each in _of_line(stored))]
        return found or [Problem(None, str(error), basis_link(valuation, ""))]
    try:
        inputs = varied(base, valuation.booked_scenario).model_copy(update={"simulations": 0})
    except InputError as error:
        return [Problem(None, str(error), scenarios_link(valuation))]
    return [each for pair in zip(lines, inputs.lines, strict=True) for each in _of_valuing(inputs, *pair)]


def _of_valuing(inputs: Inputs, stored: LineChoices, line: LineInputs) -> Iterator[Problem]:
    """Adding the lines up is slow, and refuses only a capital that cannot be converted, so that alone is tried."""
    if fault := _fault(inputs, line):
        yield next(_of_line(stored), _of_margins(stored, fault))
    elif inputs.is_foreign(line):
        try:
            line.capital.scaled(rate := inputs.rate_of(line))
        except InputError as error:
            worth = f"1 {line.currency} = {rate:,g} {inputs.currency}"
            text = f"The capital of “{line.name}” cannot be converted at {worth}. {error} Check the rate."
            yield Problem(stored.line, text, basis_link(stored.valuation, "rates"))


def _of_line(stored: LineChoices) -> Iterator[Problem]:
    """What stops its best estimate."""
    try:
        line = freeze_line(stored)
    except InputError as error:
        yield Problem(stored.line, str(error), line_link(stored, "adjustments"))
        return
    # Any curve shows whether it projects, and its own may be missing.
    inputs = on_basis(stored.valuation, [line := line.changed(currency="")], methods={})
    if fault := _fault(inputs, line):
        yield Problem(stored.line, fault, _control(stored, inputs, line))


def _of_margins(stored: LineChoices, fault: str) -> Problem:
    if booked := stored.valuation.booked_scenario:
        return Problem(stored.line, f"In the booked scenario, “{booked}”: {fault}", scenarios_link(stored.valuation))
    return Problem(stored.line, fault, basis_link(stored.valuation, "capital"))


def _fault(inputs: Inputs, line: LineInputs) -> str:
    try:
        value_line(inputs, line, brief=True)
    except InputError as error:
        return f"{line.name}: {error}"
    return ""


def _control(stored: LineChoices, inputs: Inputs, line: LineInputs) -> str:
    """The page of the first thing without which the line would project."""
    plain = line.changed(reinsurance=None, adjustments=Adjustments())
    if not isinstance(data := line.best_estimate, Triangles) or not _fault(inputs, plain):
        return line_link(stored, "adjustments")
    if not _fault(inputs, plain.changed(best_estimate=data.changed(selections=Selections()))):
        return line_link(stored, "selections")
    return reverse("books:line", args=[stored.line_id])
