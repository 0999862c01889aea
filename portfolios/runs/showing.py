"""Which part of a run a page shows: gross or net, and one line or the total."""

from dataclasses import dataclass
from functools import cached_property

from django.http import Http404
from django.urls import reverse

from portfolios.runs.models import Run
from valuation.inputs import LineInputs
from valuation.results import LineResult, Valued


@dataclass(frozen=True)
class Shown:
    """`line` counts from 1. A line without reinsurance is the same net as gross."""

    run: Run
    net: bool = False
    line: int | None = None

    @cached_property
    def lines(self) -> list[LineResult]:
        return [(each.net or each) if self.net else each for each in self.run.result.lines]

    @property
    def total(self) -> Valued:
        result = self.run.result
        return (result.net_total or result.total) if self.net else result.total

    @property
    def place(self) -> int:
        if self.line is not None and not 1 <= self.line <= len(self.lines):
            raise Http404("This run has no such line.")
        return (self.line or 1) - 1

    @property
    def result(self) -> LineResult:
        """The line's, or the first's."""
        return self.lines[self.place]

    @property
    def inputs(self) -> LineInputs:
        return self.run.inputs.lines[self.place]

    @property
    def valued(self) -> Valued:
        return self.total if self.line is None else self.result

    @property
    def query(self) -> str:
        return "?side=net" * self.net

    def address(self, page: str, line: int | None = None, *more: str) -> str:
        return reverse(f"runs:{page}", args=[self.run.pk, *([line] if line else []), *more]) + self.query

    def warnings(self) -> list[str]:
        if self.line:
            return list(self.result.warnings)
        return [*self.total.warnings, *(f"{each.name}: {warning}" for each in self.lines for warning in each.warnings)]
