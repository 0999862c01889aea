"""What a contract's valuation gives, in a form that the command, the pages and the reports all lay out."""

from typing import Literal

from valuation.documents import Document
from valuation.formatting import Kind, difference
from valuation.workings import Figure, Workings


class Trace(Document):
    name: str
    x: tuple[float, ...]
    y: tuple[float, ...]


class Plot(Document):
    title: str
    shape: Literal["lines", "bars", "points"] = "lines"
    across: str
    up: str
    across_kind: Kind = "count"
    up_kind: Kind = "amount"
    traces: tuple[Trace, ...]


class Exhibit(Document):
    """With `rows`, those name the rows of the workings' table; without, its first column does."""

    title: str
    workings: Workings
    rows: tuple[str, ...] = ()
    plots: tuple[Plot, ...] = ()


class Agreement(Document):
    """Two figures that are reached in different ways and must agree, `within` so much."""

    name: str
    one: float
    other: float
    within: float

    @property
    def holds(self) -> bool:
        return abs(self.one - self.other) <= self.within


class Answer(Document):
    """What a reviewer signs: an amount, and where the method has one, the best estimate and the margin within it."""

    label: str
    amount: float
    best_estimate: float | None = None

    @property
    def margin(self) -> float | None:
        return difference(self.amount, self.best_estimate)


class Outcome(Document):
    """`figures` are the command's JSON keys, and `headlines` the few that a page leads with beside the answer."""

    answer: Answer
    figures: dict[str, float | tuple[float, ...] | None]
    headlines: tuple[Figure, ...] = ()
    exhibits: tuple[Exhibit, ...] = ()
    agreements: tuple[Agreement, ...] = ()
    warnings: tuple[str, ...] = ()
