"""A line's draft choices in a valuation, as one document."""

from typing import Literal

from valuation.documents import Document
from valuation.margins.capital import CapitalBasis, Entered, OpeningAmount
from valuation.reserving.adjustments import Adjustments, Share
from valuation.reserving.selections import Selections


class Ceding(Document):
    """Recoveries are a `share` of the claims, or come from the line's net triangle."""

    form: Literal["share", "net_triangle"]
    share: Share | None = None
    bad_debt: Share = 0.0


class Choices(Document):
    """Without `capital`, the reference company's ratio applies."""

    selections: Selections = Selections()
    net_selections: Selections = Selections()
    adjustments: Adjustments = Adjustments()
    ceding: Ceding | None = None
    capital: CapitalBasis | None = None
    segment: str = ""
    variation: float | None = None

    def with_typed_amounts(self) -> list[str]:
        """The parts that hold figures typed for one date, which are unlikely to suit the next."""
        dated = {
            "selections": any(own.ultimate for own in self.selections.origins.values()),
            "net_selections": any(own.ultimate for own in self.net_selections.origins.values()),
            "capital": isinstance(self.capital, OpeningAmount | Entered),
            "adjustments": self.adjustments.unearned or self.adjustments.earned_share is not None,
        }
        return [part for part, typed in dated.items() if typed]

    def with_money(self) -> list[str]:
        """The parts that hold figures typed in the portfolio's currency and unit."""
        amounts = {
            "selections": _holds_money(self.selections),
            "net_selections": _holds_money(self.net_selections),
            "capital": isinstance(self.capital, OpeningAmount | Entered),
            "adjustments": self.adjustments.unearned,
        }
        return [part for part, typed in amounts.items() if typed]


def _holds_money(selections: Selections) -> bool:
    by_origin = any(own.ultimate or own.premium for own in selections.origins.values())
    return by_origin or bool(selections.paid.tail_risk or selections.incurred.tail_risk)
