"""Saving and removing scenarios, and choosing the one to book."""

from typing import Any

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.audit.changes import record_change
from portfolios.runs.models import Scenario, Valuation
from portfolios.runs.scenarios.side_runs import why_not_run
from portfolios.runs.valuations import save_valuation
from valuation.errors import InputError
from valuation.scenarios import Variation

MOST_SCENARIOS = 10


@trail.writing()
def save_scenario(actor: User, scenario: Scenario, name: str, variation: Variation) -> Scenario:
    valuation = scenario.valuation
    others = [each.name.casefold() for each in valuation.scenarios.all() if each.pk != scenario.pk]
    if name.casefold() in ("base", *others):
        raise InputError(f"The name “{name}” is taken. Give this scenario another.")
    if len(others) >= MOST_SCENARIOS:
        raise InputError(f"A valuation can have at most {MOST_SCENARIOS} scenarios. Remove one first.")
    changed = Scenario(pk=scenario.pk, valuation=valuation, name=name, variation=variation.model_dump(mode="json"))
    if fault := why_not_run(changed):
        raise InputError(fault)
    changed.save()
    if scenario.pk:
        before, after = _recorded(scenario), _recorded(changed)
        record_change(actor, "scenario.changed", _subject(changed), before, after, valuation.portfolio)
    else:
        trail.record(actor, "scenario.created", _subject(changed), portfolio=valuation.portfolio, after=_recorded(changed))
    valuation.editors.add(actor)
    return changed


@trail.writing()
def remove_scenario(actor: User, scenario: Scenario) -> None:
    """Its runs stay."""
    if scenario.pk == scenario.valuation.booked_scenario_id:
        raise InputError(f"“{scenario}” is chosen for booking. Choose another, or the base, first.")
    portfolio = scenario.valuation.portfolio
    trail.record(actor, "scenario.removed", _subject(scenario), portfolio=portfolio, before=_recorded(scenario))
    scenario.delete()


@trail.writing()
def book_scenario(actor: User, valuation: Valuation, scenario: Scenario | None) -> None:
    """None books the base."""
    if scenario and (fault := why_not_run(scenario)):
        raise InputError(fault)
    valuation.booked_scenario = scenario
    save_valuation(actor, valuation, reviewed=["booked_scenario"])


def _subject(scenario: Scenario) -> str:
    return f"{scenario.valuation}: {scenario}"


def _recorded(scenario: Scenario) -> dict[str, Any]:
    variation = Variation.model_validate(scenario.variation)
    return {"name": scenario.name} | variation.model_dump(mode="json", exclude_defaults=True)
