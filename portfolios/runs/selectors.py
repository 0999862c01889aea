from typing import Any

from portfolios.runs.freezing import freeze, freeze_contract
from portfolios.runs.models import Run, Scenario, Valuation
from valuation.contracts.engine import ContractInputs
from valuation.errors import InputError
from valuation.meaning import cited


def is_out_of_date(run: Run) -> bool:
    """Whether calculating the run's valuation now would start from other inputs. A side run is as old as its run."""
    run = run.beside or run
    try:
        if isinstance(run.source, Valuation):
            return not freeze(run.source).same_as(run.inputs)
        inputs = freeze_contract(run.source)
    except InputError:
        return True
    return _contract_meaning(inputs) != _contract_meaning(run.contract_inputs)


def _contract_meaning(inputs: ContractInputs) -> dict[str, Any]:
    return inputs.model_dump(mode="json") | {"references": cited(inputs.references, with_wording=True)}


def scenario_runs(run: Run) -> dict[Scenario | None, Run | None]:
    """For the valuation's own selections (None) and each of its scenarios: this run, or its newest side run.

    A scenario that has been added or changed since has no run.
    """
    made: dict[str, Run] = {
        each.scenario: each for each in run.side_runs.defer("input_json", "result_json").order_by("number")
    }
    variations = {name: each.choices["variation"] for name, each in made.items()}
    if run.scenario not in made:
        made[run.scenario], variations[run.scenario] = run, run.choices.get("scenarios", {}).get(run.scenario)
    scenarios = Scenario.objects.filter(valuation=run.valuation_id or 0)
    return {None: made[""]} | {
        scenario: made[scenario.name] if variations.get(scenario.name) == scenario.variation else None
        for scenario in scenarios
    }
