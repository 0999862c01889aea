"""What stops a valuation from being calculated."""

from collections.abc import Iterator, Sequence

from django.urls import reverse

from portfolios.runs.freezing import freeze, freeze_line, on_basis
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.named_data import load_data, valued_lines
from portfolios.runs.requirements import Problem, basis_link, line_link, unmet_requirements
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.selections import Selections
from valuation.reserving.sources import Triangles


def problems(valuation: Valuation) -> list[Problem]:
    """Empty exactly when Calculate will work. It projects every line."""
    lines = valued_lines(valuation)
    load_data(lines)
    found = [*unmet_requirements(valuation, lines), *(problem for stored in lines for problem in _of_line(stored))]
    return found or list(_of_the_whole(valuation, lines))


def _of_line(stored: LineChoices) -> Iterator[Problem]:
    try:
        line = freeze_line(stored)
    except InputError as error:
        yield Problem(stored.line, str(error), line_link(stored, "adjustments"))
        return
    # Any curve shows whether it projects, and its own may be missing.
    inputs = on_basis(stored.valuation, [line := line.changed(currency="")], methods={})
    if fault := _fault(inputs, line):
        yield Problem(stored.line, fault, _control(stored, inputs, line))


def _of_the_whole(valuation: Valuation, lines: Sequence[LineChoices]) -> Iterator[Problem]:
    is_varied = valuation.booked_scenario_id is not None
    link = reverse("runs:scenarios", args=[valuation.pk]) if is_varied else basis_link(valuation, "")
    try:
        inputs = freeze(valuation)
    except InputError as error:
        yield Problem(None, str(error), link)
        return
    if is_varied:
        quick = inputs.model_copy(update={"methods": {}, "bases": (), "simulations": 0})
        for stored, line in zip(lines, inputs.lines, strict=True):
            if fault := _fault(quick, line):
                yield Problem(stored.line, f"In the booked scenario, “{valuation.booked_scenario}”: {fault}", link)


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
