"""Which part of a run a page shows: gross or net, one line or the total, and on which reporting basis."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self
from urllib.parse import urlencode

from django.http import Http404
from django.urls import reverse

from portfolios.runs.methods import leading
from portfolios.runs.models import Run
from valuation.bases import on_basis
from valuation.exhibits.run_warnings import run_warnings
from valuation.inputs import Inputs, LineInputs
from valuation.margins.method import Method
from valuation.results import LineResult, Result, Valued


@dataclass(frozen=True)
class Shown:
    """`line` counts from 1. A line without reinsurance is the same net as gross. A `booked` method leads.

    `basis` names the reporting basis on whose curves the figures are. Without one they are on the valuation's.
    """

    run: Run
    net: bool = False
    line: int | None = None
    booked: str = ""
    basis: str = ""

    @classmethod
    def asked_for(cls, run: Run, query: Mapping[str, object], line: int | None = None, booked: str = "") -> Self:
        """Unless the address says otherwise, the side that the first reporting basis books."""
        basis = str(query.get("basis", ""))
        if basis and basis not in (each.name for each in run.inputs.bases):
            raise Http404("This run has no such reporting basis.")
        net = {"net": True, "gross": False}.get(str(query.get("side")), _opens_net(run))
        return cls(run, net and run.result.net_total is not None, line, booked, basis)

    @cached_property
    def _documents(self) -> tuple[Inputs, Result]:
        return on_basis(self.run.inputs, self.run.result, self.basis)

    @property
    def run_inputs(self) -> Inputs:
        return self._documents[0]

    @property
    def run_result(self) -> Result:
        return self._documents[1]

    @cached_property
    def lines(self) -> list[LineResult]:
        return self.run_result.side(self.net)[0]

    @property
    def total(self) -> Valued:
        return self.run_result.total_on(self.net)

    @property
    def has_total(self) -> bool:
        """Whether the total is other than the only line."""
        return len(self.lines) > 1 or bool(self.run.inputs.foreign_currencies)

    @property
    def sides(self) -> tuple[Valued, Valued] | None:
        """The gross and the net, if what is shown has any reinsurance."""
        result = self.run_result
        gross, net = result.total, result.net_total
        if self.line:
            gross, net = result.lines[self.place], result.lines[self.place].net
        return (gross, net) if net else None

    @cached_property
    def leading(self) -> dict[str, Method]:
        """The booked method and those of the reporting bases, then any others that the portfolio leads with."""
        inputs, portfolio = self.run.inputs, self.run.portfolio
        bases = sorted(inputs.bases, key=lambda basis: basis.name != self.basis)
        booked = {key: inputs.methods[key] for key in (self.booked, *(basis.method for basis in bases)) if key}
        return booked if bases and not portfolio.leading else booked | leading(portfolio, inputs.methods)

    @property
    def beside_leading(self) -> dict[str, Method]:
        """With the usual methods, where only the booked ones lead."""
        return self.leading | leading(self.run.portfolio, self.run.inputs.methods)

    @property
    def in_words(self) -> str:
        """The side and the curves, where the run has a choice of them."""
        side = f"{'net' if self.net else 'gross'} of reinsurance" if self.run.result.net_total else ""
        whose = f"the curves of {self.basis}" if self.basis in self.run.result.on_bases else "the valuation's curves"
        return ", ".join(filter(None, (side, f"on {whose}" if self.run.result.on_bases else "")))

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
    def money(self) -> str:
        """The currency and unit of `valued`."""
        return self.run.inputs.money(self.result.currency) if self.line and self.result.currency else self.run.money

    @property
    def choices(self) -> dict[str, str]:
        """What an address or a form must say to come back to this side and basis."""
        side = "net" if self.net else "gross" if _opens_net(self.run) else ""
        return {name: chosen for name, chosen in {"side": side, "basis": self.basis}.items() if chosen}

    @property
    def query(self) -> str:
        return f"?{urlencode(self.choices)}" if self.choices else ""

    def address(self, page: str, line: int | None = None, *more: str, **query: str) -> str:
        arguments = [self.run.pk, *([line] if line else []), *more]
        return reverse(f"runs:{page}", args=arguments, query=query | self.choices)

    def warnings(self, methods: Iterable[str] | None = None) -> list[str]:
        """With the cautions of these methods, or of the leading ones."""
        keys = list(self.leading if methods is None else methods)
        return run_warnings(self.run_result, self.net, keys, self.place if self.line else None)


def _opens_net(run: Run) -> bool:
    return bool(run.inputs.bases and run.inputs.bases[0].net and run.result.net_total)
