"""A valuation's scenarios, each with the run that gives its figures."""

from dataclasses import dataclass

from portfolios.close.bookings import headlines
from portfolios.close.state import Close
from portfolios.runs.models import Run, Scenario
from portfolios.runs.scenarios.side_runs import why_not_run
from valuation.exhibits.scenarios import Case
from valuation.scenarios import Variation


@dataclass(frozen=True)
class Compared:
    """Without a `scenario`, it is the base. `fault` says why it has no figures."""

    scenario: Scenario | None
    changes: str
    run: Run | None
    booked: bool
    fault: str

    def case(self) -> Case:
        run = self.run if self.run and self.run.state == Run.State.FINISHED else None
        words = f"{self.changes}. {self.fault}" if self.fault else self.changes
        link = run.get_absolute_url() if run else ""
        return Case(str(self.scenario or "Base"), words, headlines(run) if run else None, self.booked, link)


def compared(close: Close) -> list[Compared]:
    """The base comes first. A scenario that has been changed since the run has no figures."""
    valuation, main = close.valuation, close.newest
    runs = {run.scenario: run for run in (main, *main.side_runs.all().light())} if main else {}
    as_run = main.choices.get("scenarios", {}) if main else {}
    names = {stored.line_id: stored.line.name for stored in close.lines}
    found = [_compared(close, None, "The valuation's own selections and assumptions", runs.get(""))]
    for scenario in valuation.scenarios.all():
        run = runs.get(scenario.name) if as_run.get(scenario.name) == scenario.variation else None
        found.append(_compared(close, scenario, Variation.model_validate(scenario.variation).in_words(names), run))
    return found


def _compared(close: Close, scenario: Scenario | None, changes: str, run: Run | None) -> Compared:
    if close.under_way or (run and run.under_way):
        run, fault = None, "Calculating."
    elif run is None:
        fault = (why_not_run(scenario) if scenario else "") or "Not yet calculated."
    else:
        fault = run.error
    return Compared(scenario, changes, run, close.valuation.booked_scenario_id == (scenario and scenario.pk), fault)
