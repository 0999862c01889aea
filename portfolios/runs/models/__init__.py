from portfolios.runs.models.contracts import ContractValuation
from portfolios.runs.models.runs import Part, Run, RunQuerySet
from portfolios.runs.models.valuations import Carried, LineChoices, LineSettings, Scenario, Valuation

__all__ = [
    "Carried",
    "ContractValuation",
    "LineChoices",
    "LineSettings",
    "Part",
    "Run",
    "RunQuerySet",
    "Scenario",
    "Valuation",
]
