"""A valuation's scenarios: saving them, and choosing the one to book."""

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.audit.changes import record_change
from portfolios.books.models import Portfolio
from portfolios.runs.freezing import freeze_base
from portfolios.runs.models import Scenario, Valuation
from portfolios.runs.valuations import save_valuation
from valuation.errors import InputError
from valuation.scenarios import BASE, Variation, vary

MOST_SCENARIOS = 12


@trail.writing()
def save_scenario(actor: User, scenario: Scenario, name: str, variation: Variation) -> Scenario:
    """A new one is `Scenario(valuation=...)`."""
    valuation = scenario.valuation
    portfolio = Portfolio.objects.select_for_update().get(pk=valuation.portfolio_id)
    others = [each.name.casefold() for each in valuation.scenarios.exclude(pk=scenario.pk)]
    if name.casefold() == BASE.casefold():
        raise InputError(f"“{BASE}” is the valuation itself. Give the scenario another name.")
    if name.casefold() in others:
        raise InputError(f"There is already a scenario called “{name}”.")
    if len(others) >= MOST_SCENARIOS:
        raise InputError(f"A valuation can have at most {MOST_SCENARIOS} scenarios.")
    _require_fit(valuation, name, variation)
    before = _facts(Scenario.objects.get(pk=scenario.pk)) if scenario.pk else None
    scenario.name, scenario.variation = name, variation.model_dump(mode="json")
    scenario.save()
    if before is None:
        trail.record(actor, "scenario.added", f"{valuation}: {name}", portfolio=portfolio, after=_facts(scenario))
    else:
        record_change(actor, "scenario.changed", f"{valuation}: {name}", before, _facts(scenario), portfolio)
    valuation.editors.add(actor)
    return scenario


@trail.writing()
def remove_scenario(actor: User, scenario: Scenario) -> None:
    valuation = Valuation.objects.get(pk=scenario.valuation_id)
    if valuation.booked_scenario_id == scenario.pk:
        raise InputError(f"The scenario “{scenario}” is the one that is booked. Book another first.")
    subject = f"{valuation}: {scenario}"
    trail.record(actor, "scenario.removed", subject, portfolio=valuation.portfolio, before=_facts(scenario))
    scenario.delete()


def book_scenario(actor: User, valuation: Valuation, scenario: Scenario | None) -> None:
    """The valuation's next run is of this scenario, or with none, of its own selections."""
    if scenario and scenario.valuation_id != valuation.pk:
        raise InputError(f"The scenario “{scenario}” belongs to another valuation.")
    if scenario:
        _require_fit(valuation, scenario.name, Variation.model_validate(scenario.variation))
    valuation.booked_scenario = scenario
    save_valuation(actor, valuation, reviewed=["booked_scenario"])


def _require_fit(valuation: Valuation, name: str, variation: Variation) -> None:
    """A valuation that cannot yet be calculated may still be given its scenarios. Their runs then say what is amiss."""
    try:
        base = freeze_base(valuation)
    except InputError:
        return
    vary(base, variation, name)


def _facts(scenario: Scenario) -> dict[str, object]:
    changes = Variation.model_validate(scenario.variation).model_dump(mode="json", exclude_defaults=True)
    return {"name": scenario.name} | changes
