from django.shortcuts import get_object_or_404

from portfolios.accounts.models import User
from portfolios.runs.access import valuation_for
from portfolios.runs.models import Scenario


def scenario_for(user: User, pk: int, *, edit: bool = False) -> Scenario:
    scenario = get_object_or_404(Scenario, pk=pk, valuation__portfolio__members__user=user)
    scenario.valuation = valuation_for(user, scenario.valuation_id, edit=edit)
    return scenario
