"""A valuation's scenarios, each with the run that gives its figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from portfolios.accounts.models import User
from portfolios.close.state import Close
from portfolios.runs.bookings import headlines
from portfolios.runs.models import Run, Scenario, Valuation
from portfolios.runs.selectors import scenario_runs
from portfolios.runs.services import start_side_run
from valuation.exhibits.scale import Scale
from valuation.exhibits.scenarios import Case, scenario_table
from valuation.exhibits.tables import Table
from valuation.review.submission import BookedBasis
from valuation.scenarios import BASE, Variation


@dataclass(frozen=True)
class Compared:
    """Without a `scenario`, it is the base."""

    scenario: Scenario | None
    changes: str
    run: Run | None
    booked: bool

    @property
    def is_under_way(self) -> bool:
        return self.run is not None and self.run.under_way

    def case(self) -> Case:
        name, run = str(self.scenario or BASE), self.run
        if run and run.state == Run.State.FINISHED:
            return Case(name, self.changes, headlines(run), self.booked, run.get_absolute_url())
        why = "Not yet calculated." if run is None else run.error or "Calculating."
        return Case(name, f"{self.changes}. {why}", None, self.booked)


def compared(close: Close) -> list[Compared]:
    """The base comes first. The runs are those beside the one that is under way, or else beside the newest."""
    valuation, main = close.valuation, close.under_way or close.newest
    runs = scenario_runs(main) if main else dict.fromkeys((None, *valuation.scenarios.all()))
    names = {stored.line_id: stored.line.name for stored in close.lines}
    booked = valuation.booked_scenario
    return [
        Compared(scenario, _in_words(scenario.variation if scenario else None, names), run, scenario == booked)
        for scenario, run in runs.items()
    ]


def calculate_beside(actor: User, scenario: Scenario) -> bool:
    """Whether the valuation's run still stands, perhaps submitted. If so, only the scenario is calculated."""
    close = Close(Valuation.objects.get(pk=scenario.valuation_id))
    if close.newest is None or close.under_way or close.is_out_of_date:
        return False
    run = scenario_runs(close.newest)[scenario]
    if run is None or run.state in (Run.State.FAILED, Run.State.CANCELLED):
        start_side_run(actor, close.newest, scenario)
    return True


def runs_beside(run: Run, until: datetime | None = None) -> list[Run]:
    """For a report: the newest side run of each name that had finished by then, whatever has changed since."""
    finished = Run.objects.finished().filter(beside=run).order_by("number")
    if until:
        finished = finished.filter(ended_at__lte=until)
    return list({each.scenario: each for each in finished}.values())


def report_table(run: Run, beside: Sequence[Run], bases: Sequence[BookedBasis], decimals: int) -> Table | None:
    """From the runs alone. None where there is nothing to compare with the base."""
    names = {line.id: line.name for line in run.inputs.lines if line.id}
    own = run.choices.get("scenarios", {}).get(run.scenario)
    cases = {each.scenario: _case_of(each, each.choices["variation"], names) for each in beside}
    cases = {run.scenario: replace(_case_of(run, own, names), booked=True)} | cases
    if not beside or "" not in cases:
        return None
    base = cases.pop("")
    return scenario_table(base, list(cases.values()), bases, Scale(run.money, decimals))


def _case_of(run: Run, variation: dict[str, Any] | None, names: Mapping[int, str]) -> Case:
    return Case(run.scenario or BASE, _in_words(variation, names), headlines(run))


def _in_words(variation: dict[str, Any] | None, names: Mapping[int, str]) -> str:
    return Variation.model_validate(variation).in_words(names) if variation else "The valuation's own selections"
