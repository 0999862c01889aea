"""A valuation's scenarios, their figures, and the choice of the one to book."""

from collections.abc import Sequence
from typing import Annotated

from pydantic import Field, StringConstraints
from rest_framework.request import Request
from rest_framework.response import Response

from portfolios.api.bodies import Id, given, partial, read
from portfolios.api.errors import blaming, refusal
from portfolios.api.schema import operation
from portfolios.api.views import Resource
from portfolios.audit import trail
from portfolios.close.scenarios import Compared, calculate_beside, compared
from portfolios.close.state import Close
from portfolios.runs.access import valuation_for
from portfolios.runs.models import Scenario, Valuation
from portfolios.runs.scenarios.access import scenario_for
from portfolios.runs.scenarios.services import book_scenario, remove_scenario, save_scenario
from valuation.documents import Document
from valuation.exhibits.scenarios import margin_on
from valuation.review.submission import BookedBasis
from valuation.scenarios import Variation


class NewScenario(Document):
    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=60)]
    variation: Variation


ScenarioChange = partial("ScenarioChange", NewScenario)


class BookedScenario(Document):
    scenario: Id | None = Field(description="Null for the base.")


class ScenarioRecord(Document):
    """The base has no `id` and no `variation`. The figures are there once its `run` has finished."""

    id: int | None
    name: str
    variation: Variation | None
    booked: bool
    run: int | None
    state: str | None = Field(description="The run's.")
    gross: float | None = Field(description="The undiscounted reserve.")
    net: float | None
    margins: list[float | None] = Field(description="As calculated, on each of the close's `bases` in turn.")


class Comparison(Document):
    """The base comes first."""

    results: list[ScenarioRecord]


def _comparison(valuation: Valuation) -> Comparison:
    close = Close(valuation)
    return Comparison(results=[_record(each, close.now.bases if close.now else ()) for each in compared(close)])


def _record(each: Compared, bases: Sequence[BookedBasis]) -> ScenarioRecord:
    case, scenario = each.case(), each.scenario
    result = case.result
    return ScenarioRecord(
        id=scenario.pk if scenario else None,
        name=case.name,
        variation=Variation.model_validate(scenario.variation) if scenario else None,
        booked=each.booked,
        run=each.run.pk if each.run else None,
        state=each.run.state if each.run else None,
        gross=result.total.undiscounted if result else None,
        net=result.total_on(net=True).undiscounted if result else None,
        margins=[margin_on(result, basis) if result else None for basis in bases],
    )


def _one(scenario: Scenario, status: int = 200) -> Response:
    record = next(each for each in _comparison(scenario.valuation).results if each.id == scenario.pk)
    return Response(record.model_dump(mode="json"), status)


class _Saving(Resource):
    def saved(self, scenario: Scenario, body: NewScenario, status: int) -> Response:
        with blaming(None):
            save_scenario(self.user, scenario, body.name, body.variation)
        calculate_beside(self.user, scenario)
        return _one(scenario_for(self.user, scenario.pk), status)


class Scenarios(_Saving):
    @operation("A valuation's base and scenarios, with their figures", Comparison)
    def get(self, request: Request, pk: int) -> Response:
        return Response(_comparison(valuation_for(self.user, pk)).model_dump(mode="json"))

    @operation("Add a scenario. It is run at once beside a current run", ScenarioRecord, body=NewScenario, status=201)
    @trail.writing()
    def post(self, request: Request, pk: int) -> Response:
        return self.saved(Scenario(valuation=valuation_for(self.user, pk, edit=True)), read(request, NewScenario), 201)


class OneScenario(_Saving):
    @operation("A scenario, with its figures", ScenarioRecord)
    def get(self, request: Request, pk: int) -> Response:
        return _one(scenario_for(self.user, pk))

    @operation("Rename a scenario, or replace its variation", ScenarioRecord, body=ScenarioChange)
    @trail.writing()
    def patch(self, request: Request, pk: int) -> Response:
        scenario = scenario_for(self.user, pk, edit=True)
        stored = NewScenario(name=scenario.name, variation=Variation.model_validate(scenario.variation))
        return self.saved(scenario, stored.changed(**given(read(request, ScenarioChange))), 200)

    @operation("Remove a scenario that is not booked", status=204)
    @trail.writing()
    def delete(self, request: Request, pk: int) -> Response:
        remove_scenario(self.user, scenario_for(self.user, pk, edit=True))
        return Response(status=204)


class Booking(Resource):
    @operation("Choose the scenario that the valuation's next run books", BookedScenario, body=BookedScenario)
    @trail.writing()
    def put(self, request: Request, pk: int) -> Response:
        valuation, body = valuation_for(self.user, pk, edit=True), read(request, BookedScenario)
        scenario = valuation.scenarios.filter(pk=body.scenario or 0).first()
        if body.scenario and scenario is None:
            raise refusal("scenario", f"This valuation has no scenario with the id {body.scenario}.")
        with blaming("scenario"):
            book_scenario(self.user, valuation, scenario)
        return Response(body.model_dump())
