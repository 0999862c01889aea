"""What draft choices give, worked out on request and never stored, and what the last period's gave."""

from copy import copy
from dataclasses import dataclass
from typing import Any

from portfolios.runs.freezing import freeze_line, on_basis
from portfolios.runs.models import LineChoices, Run
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.inputs import LineInputs
from valuation.results import LineResult


@dataclass(frozen=True)
class Preview:
    """A result with no margins and no bootstrap, or the `error` in its place."""

    result: LineResult | None
    error: str = ""


def with_parts(stored: LineChoices, parts: dict[str, Any]) -> LineChoices:
    trial, parts = copy(stored), dict(parts)
    trial.pattern = parts.pop("pattern", stored.pattern)
    trial.choose(**parts)
    return trial


def preview(stored: LineChoices) -> Preview:
    try:
        line = freeze_line(stored)
        return Preview(value_line(on_basis(stored.valuation, [line], methods={}), line, brief=True))
    except InputError as error:
        return Preview(None, str(error))


@dataclass(frozen=True)
class LastPeriod:
    run: Run
    line: LineInputs
    result: LineResult


def last_period(stored: LineChoices) -> LastPeriod | None:
    """The line in the newest finished run at an earlier date."""
    earlier = Run.objects.finished().of_reserves()
    earlier = earlier.filter(portfolio=stored.line.portfolio_id, date__lt=stored.valuation.date)
    if run := earlier.order_by("-date", "-number").first():
        for line, result in zip(run.inputs.lines, run.result.lines, strict=True):
            if line.id == stored.line_id:
                return LastPeriod(run, line, result)
    return None
