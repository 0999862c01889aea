"""The analysis of change as a submission holds it."""

from datetime import date
from typing import Literal

from valuation.documents import Document

Figure = Literal["undiscounted", "best_estimate", "margin"]


class Step(Document):
    """`best_estimate` is discounted. Format 1 and a typed opening have no `undiscounted` amount."""

    label: str
    best_estimate: float
    margin: float
    undiscounted: float | None = None


class Roll(Document):
    """One figure from its opening to its closing amount. The `steps` are in the order of the movement's."""

    opening: float
    steps: tuple[float, ...]
    closing: float


class OriginMovement(Document):
    """In the line's own currency, with the origin's share of the line's loadings and expenses."""

    origin: str
    undiscounted: Roll
    best_estimate: Roll


class LineMovement(Roll):
    """Of a line's discounted best estimate, in the reporting currency. `margin` is its share of the total's.

    `currency` is that of its `origins`.
    """

    name: str
    undiscounted: Roll | None = None
    margin: Roll | None = None
    currency: str = ""
    origins: tuple[OriginMovement, ...] = ()

    def roll(self, figure: Figure) -> Roll | None:
        return {"undiscounted": self.undiscounted, "best_estimate": self, "margin": self.margin}[figure]


class Movement(Document):
    """From the `opening` position through the `steps` to the `closing` one, either gross or net.

    `since` is the hash of the submission that it opens from, or empty if the opening was typed.
    """

    opening_date: date
    since: str = ""
    opening: Step
    steps: tuple[Step, ...]
    closing: Step
    notes: tuple[str, ...] = ()
    lines: tuple[LineMovement, ...] = ()

    def step(self, label: str) -> Step | None:
        return next((step for step in self.steps if step.label == label), None)

    def roll(self, figure: Figure) -> Roll | None:
        """Of the total."""
        opening, *steps, closing = (getattr(step, figure) for step in (self.opening, *self.steps, self.closing))
        return None if opening is None else Roll(opening=opening, steps=steps, closing=closing)


class Emergence(Document):
    """What an origin paid, or had reported, since the opening. A new origin has nothing `expected`.

    `restated` is the change in its amount at the opening date, which `actual` leaves out.
    """

    expected: float | None
    actual: float
    restated: float = 0.0

    def scaled(self, by: float) -> "Emergence":
        return Emergence(**{name: None if amount is None else by * amount for name, amount in self})


class OriginExperience(Document):
    """The ultimate of claims incurred: `opening` + `experience` + `selections` + `new_claims` = `closing`."""

    origin: str
    paid: Emergence | None = None
    incurred: Emergence | None = None
    opening: float
    experience: float
    selections: float
    new_claims: float
    closing: float

    def scaled(self, by: float) -> "OriginExperience":
        amounts = {name: by * amount for name, amount in self if isinstance(amount, float)}
        return self.changed(**amounts, **{name: each.scaled(by) for name, each in self if isinstance(each, Emergence)})


class LineExperience(Document):
    """In the line's `currency`. Totals take it at the opening exchange `rate`, as the analysis of change does."""

    name: str
    currency: str
    rate: float
    gross: tuple[OriginExperience, ...]
    net: tuple[OriginExperience, ...] = ()

    def side(self, net: bool) -> tuple[OriginExperience, ...]:
        """A line without reinsurance is the same net as gross."""
        return (self.net or self.gross) if net else self.gross


class ActualAgainstExpected(Document):
    opening_date: date
    lines: tuple[LineExperience, ...]
    notes: tuple[str, ...] = ()

    @property
    def has_net(self) -> bool:
        return any(line.net for line in self.lines)
