"""What draft choices give, worked out on request and never stored, and what the last period's gave."""

from copy import copy
from dataclasses import dataclass
from typing import Any

from portfolios.runs.freezing import freeze_line, on_basis, reinsurance_of, triangles_of
from portfolios.runs.models import LineChoices, Run
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.inputs import Inputs, LineInputs
from valuation.reserving.best_estimate import with_typed_share
from valuation.reserving.net import project_net
from valuation.reserving.projection import Projection, project
from valuation.reserving.sources import Triangles
from valuation.results import LineResult


@dataclass(frozen=True)
class Preview:
    """The `result` has no margins and no bootstrap. The `inputs` hold this line alone."""

    inputs: Inputs
    result: LineResult

    @property
    def line(self) -> LineInputs:
        return self.inputs.lines[0]


def with_parts(stored: LineChoices, parts: dict[str, Any]) -> LineChoices:
    trial, parts = copy(stored), dict(parts)
    trial.pattern = parts.pop("pattern", stored.pattern)
    trial.choose(**parts)
    return trial


def preview(stored: LineChoices) -> Preview:
    """A line whose currency has no curve yet is discounted at the flat rate, so that it can be worked on meanwhile."""
    line, valuation = freeze_line(stored), copy(stored.valuation)
    if lacks_curve(stored):
        valuation.curve = None
    inputs = on_basis(valuation, [line], methods={})
    return Preview(inputs, value_line(inputs, line, brief=True))


def lacks_curve(stored: LineChoices) -> bool:
    valuation = stored.valuation
    return bool(valuation.curve_id) and stored.currency not in (valuation.currency, *valuation.curves)


def gross_triangles(stored: LineChoices) -> Triangles:
    """As a run projects them."""
    data = with_typed_share(triangles_of(stored), stored.choices.adjustments, stored.valuation.date)
    assert isinstance(data, Triangles), "A typed share changes only the earning."
    return data


def gross_projection(stored: LineChoices) -> Projection:
    return project(gross_triangles(stored), stored.valuation.date, "end" if stored.valuation.timing == "end" else "mid")


def net_projection(stored: LineChoices) -> Projection:
    reinsurance = reinsurance_of(stored)
    if reinsurance is None or reinsurance.net is None:
        raise InputError(
            "The line's net claims do not come from net triangles. Choose its recoveries under Adjustments."
        )
    return project_net(gross_projection(stored), reinsurance.net, reinsurance.net_method)


@dataclass(frozen=True)
class LastPeriod:
    run: Run
    line: LineInputs
    result: LineResult

    @property
    def money(self) -> str:
        return self.run.inputs.money(self.line.currency) if self.line.currency else self.run.money


def last_period(stored: LineChoices) -> LastPeriod | None:
    """The line at the latest earlier date that has a finished run: in the signed one, or else the newest."""
    earlier = Run.objects.finished().of_reserves()
    earlier = earlier.filter(portfolio=stored.line.portfolio_id, date__lt=stored.valuation.date)
    if (newest := earlier.order_by("-date", "-number").first()) is None:
        return None
    run = earlier.filter(date=newest.date).signed().first() or newest
    for line, result in zip(run.inputs.lines, run.result.lines, strict=True):
        if line.id == stored.line_id:
            return LastPeriod(run, line, result)
    return None
