"""A run's main figures, all in the reporting currency, for a program that does not want the whole result."""

from typing import Self

from valuation.documents import Document
from valuation.formatting import difference
from valuation.inputs import Inputs
from valuation.results import BasisFigures, Result, Valued


class Sides(Document):
    """Without reinsurance, the net is the gross and nothing is ceded."""

    gross: float | None
    ceded: float | None
    net: float | None

    @classmethod
    def of(cls, gross: float | None, net: float | None, rate: float = 1.0) -> Self:
        gross, net = (None if amount is None else amount * rate for amount in (gross, net))
        return cls(gross=gross, ceded=difference(gross, net), net=net)


class TotalHeadlines(Document):
    """`margins` are by method's key, and diversified."""

    undiscounted: Sides
    discounted: Sides
    margins: dict[str, Sides]


class LineHeadlines(TotalHeadlines):
    """Converted from the line's own `currency` at `exchange_rate`. Its `margins` are its shares of the total's."""

    id: int | None
    name: str
    currency: str
    exchange_rate: float


class Headlines(Document):
    """`lines` and `total` are on the valuation's curves, and each of the `bases` is on its own."""

    currency: str
    unit: int
    bases: tuple[BasisFigures, ...]
    lines: tuple[LineHeadlines, ...]
    total: TotalHeadlines


def headlines(inputs: Inputs, result: Result) -> Headlines:
    gross, net = result.total, result.total_on(net=True)
    margins = {key: Sides.of(gross.margins[key].margin, net.margins[key].margin) for key in inputs.methods}
    return Headlines(
        currency=inputs.currency,
        unit=inputs.unit,
        bases=result.bases,
        lines=[_of_line(inputs, result, place) for place in range(len(inputs.lines))],
        total=TotalHeadlines(**_best_estimates(gross, net, 1.0), margins=margins),
    )


def _of_line(inputs: Inputs, result: Result, place: int) -> LineHeadlines:
    line, valued = inputs.lines[place], result.lines[place]

    def share(total: Valued, key: str) -> float | None:
        return shares[place] if (shares := total.margins[key].by_line) else None

    gross, net = result.total, result.total_on(net=True)
    return LineHeadlines(
        id=line.id,
        name=line.name,
        currency=inputs.currency_of(line),
        exchange_rate=valued.exchange_rate,
        margins={key: Sides.of(share(gross, key), share(net, key)) for key in inputs.methods},
        **_best_estimates(valued, valued.net or valued, valued.exchange_rate),
    )


def _best_estimates(gross: Valued, net: Valued, rate: float) -> dict[str, Sides]:
    return {
        "undiscounted": Sides.of(gross.undiscounted, net.undiscounted, rate),
        "discounted": Sides.of(gross.discounted, net.discounted, rate),
    }
