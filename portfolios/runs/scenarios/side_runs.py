"""The inputs of the runs that stand beside a valuation's own."""

from contextlib import suppress

from portfolios.runs.freezing import freeze_base
from portfolios.runs.models import Scenario, Valuation
from valuation.errors import InputError
from valuation.inputs import Inputs
from valuation.scenarios import Variation, vary


def side_inputs(valuation: Valuation) -> dict[str, Inputs]:
    """By name, each scenario but the booked one. Where one is booked, the base is among them, with no name.

    A scenario that no longer fits the valuation does not stop the others. Its row says `why_not_run`.
    """
    if not (scenarios := list(valuation.scenarios.all())):
        return {}
    base = freeze_base(valuation)
    found = {"": base} if valuation.booked_scenario_id else {}
    for scenario in scenarios:
        if scenario.pk != valuation.booked_scenario_id:
            with suppress(InputError):
                found[scenario.name] = _varied(base, scenario)
    return found


def why_not_run(scenario: Scenario) -> str:
    """Empty if it fits, and also while the valuation itself cannot be calculated, which its close explains."""
    try:
        base = freeze_base(scenario.valuation)
    except InputError:
        return ""
    try:
        _varied(base, scenario)
    except InputError as error:
        return str(error)
    return ""


def _varied(base: Inputs, scenario: Scenario) -> Inputs:
    return vary(base, Variation.model_validate(scenario.variation), scenario.name)
