"""Which part of a run a page shows: gross or net, and one line or the total."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from django.http import Http404
from django.urls import reverse

from portfolios.runs.methods import leading
from portfolios.runs.models import Run
from valuation.inputs import LineInputs
from valuation.margins.method import Method
from valuation.results import LineResult, Valued


@dataclass(frozen=True)
class Shown:
    """`line` counts from 1. A line without reinsurance is the same net as gross. A `booked` method leads."""

    run: Run
    net: bool = False
    line: int | None = None
    booked: str = ""

    @cached_property
    def lines(self) -> list[LineResult]:
        return self.run.result.side(self.net)[0]

    @property
    def total(self) -> Valued:
        return self.run.result.side(self.net)[1]

    @cached_property
    def leading(self) -> dict[str, Method]:
        methods = self.run.inputs.methods
        return ({self.booked: methods[self.booked]} if self.booked else {}) | leading(self.run.portfolio, methods)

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

    def address(self, page: str, line: int | None = None, *more: str, **query: str) -> str:
        query |= {"side": "net"} if self.net else {}
        return reverse(f"runs:{page}", args=[self.run.pk, *([line] if line else []), *more], query=query)

    def warnings(self, methods: Iterable[str] | None = None) -> list[str]:
        """With the cautions of these methods, or of the leading ones. What every line says is said once."""
        keys = list(self.leading if methods is None else methods)
        if self.line or len(self.lines) == 1:
            return self.result.warnings_for(keys)
        by_line = [(line.name, line.warnings_for(keys)) for line in self.lines]
        shared = [text for text in by_line[0][1] if all(text in said for _, said in by_line)]
        own = [f"{name}: {text}" for name, said in by_line for text in said if text not in shared]
        return list(dict.fromkeys([*self.total.warnings_for(keys), *shared, *own]))
