"""The result document. Pages and reports only format it. A figure that does not exist is None."""

from collections.abc import Iterable
from typing import Literal, Self

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Document, canonical
from valuation.inputs import Regime
from valuation.margins.capital import CapitalBasis
from valuation.margins.cost_of_capital import NOT_NET
from valuation.margins.distributions import Distribution
from valuation.margins.origins import OriginShare
from valuation.margins.report import Margin
from valuation.margins.sensitivities import Variant
from valuation.reserving.report import Reserve
from valuation.reserving.uncertainty.summaries import Bootstrapped
from valuation.workings import Workings


class Payment(Document):
    time: float
    amount: float


class BridgeStep(Document):
    label: str
    undiscounted: float
    discounted: float


class Valued(Document):
    """`payments` are by year; `run_off` and `capital` are at the start of each year.

    The `bridge` adds up to the best estimate. `outcomes` is the distribution behind the percentiles.
    """

    name: str
    undiscounted: float | None = None
    discounted: float | None = None
    bridge: tuple[BridgeStep, ...] = ()
    cash_flows: tuple[Payment, ...] = ()
    payments: tuple[float, ...] = ()
    run_off: tuple[float, ...] = ()
    capital: tuple[float, ...] = ()
    capital_ratio: float | None = None
    outcomes: Distribution | None = None
    margins: dict[str, Margin]
    sensitivities: tuple[Variant, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def flows(self) -> CashFlows:
        payments = self.cash_flows
        return CashFlows(np.array([each.time for each in payments]), np.array([each.amount for each in payments]))

    def warnings_for(self, methods: Iterable[str]) -> list[str]:
        """The warnings, and the cautions of these methods."""
        return list(dict.fromkeys([*self.warnings, *(each for key in methods for each in self.margins[key].cautions)]))


class LineResult(Valued):
    """Gross of reinsurance, and standing alone. Where the line has any, `net` is valued in full beside it.

    Amounts are in the line's own currency. If that is not the reporting one, `currency` names it, and `exchange_rate`
    converts it. `on_bases` has the line again for each reporting basis that gives it another curve.
    """

    currency: str = ""
    exchange_rate: float = 1.0
    reserve: Reserve | None = None
    distribution: Bootstrapped | None = None
    capital_basis: CapitalBasis | None = None
    on_other_capital: tuple[Variant, ...] = ()
    origin_shares: tuple[OriginShare, ...] = ()
    discounting: Workings | None = None
    net: "LineResult | None" = None
    on_bases: "dict[str, LineResult]" = {}

    def on_basis(self, name: str) -> "LineResult":
        return self.on_bases.get(name) or self.model_copy(update={"on_bases": {}})

    def as_net(self) -> Self:
        """Of a line without reinsurance, whose gross figures are its net ones and need no caution to the contrary."""
        margins = {
            key: margin.model_copy(update={"cautions": tuple(each for each in margin.cautions if each != NOT_NET)})
            for key, margin in self.margins.items()
        }
        return self.model_copy(update={"margins": margins})


class Totals(Document):
    total: Valued
    net_total: Valued | None = None


class BasisFigures(Document):
    """The total on a reporting basis, as calculated: on its curves, by its method, and gross or `net` as it says.

    `total` is the discounted best estimate plus the margin, and `by_line` has the lines' shares of the margin.
    """

    name: str
    regime: Regime
    method: str
    label: str
    net: bool
    undiscounted: float | None
    discounted: float | None
    margin: float | None
    total: float | None
    implied_percentile: float | None
    by_line: tuple[float, ...]


class Result(Document):
    """The totals are in the reporting currency, and diversified by the inputs' correlation.

    `on_bases` has them again for each reporting basis that gives some line another curve, and `bases` has what
    every reporting basis reports. Format 1 has no reporting bases and no currencies.
    """

    format_version: Literal[1, 2] = 1
    engine_version: str
    lines: tuple[LineResult, ...]
    total: Valued
    net_total: Valued | None = None
    on_bases: dict[str, Totals] = {}
    bases: tuple[BasisFigures, ...] = ()

    def canonical_json(self) -> str:
        """A line at a time, since sixty lines as dictionaries would take 80 MB."""
        rest = canonical(self.model_dump(mode="json", exclude={"lines"}) | {"lines": []})
        before, _, after = rest.partition('"lines":[]')
        lines = [text for line in self.lines for text in (",", line.canonical_json())]
        return "".join([before, '"lines":[', *lines[1:], "]", after])

    def on_basis(self, name: str) -> Self:
        totals = dict(self.on_bases.get(name, ()))
        lines = tuple(line.on_basis(name) for line in self.lines)
        return self.model_copy(update=totals | {"lines": lines, "on_bases": {}, "bases": ()})

    def total_on(self, net: bool, basis: str = "") -> Valued:
        """On that reporting basis's curves. Without reinsurance, the net is the gross."""
        totals = self.on_bases.get(basis, self)
        return totals.net_total if net and totals.net_total else totals.total

    def side(self, net: bool) -> tuple[list[LineResult], Valued]:
        """The lines and their total. What has no reinsurance is the same net as gross."""
        lines = [line.net or line.as_net() for line in self.lines] if net else list(self.lines)
        return lines, self.total_on(net)
