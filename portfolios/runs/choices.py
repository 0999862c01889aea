"""A line's draft choices in a valuation, as one document."""

from collections.abc import Collection
from typing import Literal, Self

from valuation.documents import Document
from valuation.formatting import percent
from valuation.margins.capital import CapitalBasis, Entered, OpeningAmount
from valuation.reserving.adjustments import NET_METHODS, Adjustments, NetMethod, Share
from valuation.reserving.earning import Earning
from valuation.reserving.selections import OriginChoice, Selections


class Ceding(Document):
    """Recoveries are a `share` of the claims, or come from the line's net triangles by the `net_method`."""

    form: Literal["none", "share", "net_triangle"]
    share: Share | None = None
    net_method: NetMethod = "own_selections"
    bad_debt: Share = 0.0

    def __str__(self) -> str:
        if self.form == "share":
            return f"A share of {percent(self.share or 0)}"
        return NET_METHODS[self.net_method] if self.form == "net_triangle" else "No reinsurance"


class Choices(Document):
    """Without `capital`, the reference company's ratio applies. Without `ceding`, net triangles follow the gross."""

    selections: Selections = Selections()
    net_selections: Selections = Selections()
    earning: Earning = Earning()
    adjustments: Adjustments = Adjustments()
    ceding: Ceding | None = None
    capital: CapitalBasis | None = None
    segment: str = ""
    variation: float | None = None

    @property
    def has_typed_share(self) -> bool:
        return bool(self.earning.shares) or self.adjustments.earned_share is not None

    def at_another_date(self, part_earned: Collection[str]) -> Self:
        """A typed earned share holds for one date alone. So do a `part_earned` origin's manual ultimate, which is of
        the claims incurred by then, and its typed premium, unless that is said to be the whole period's."""
        dated = ["ultimate"] if self.earning.premium == "whole_period" else ["ultimate", "premium"]
        return self.changed(
            earning=self.earning.changed(shares={}),
            adjustments=self.adjustments.changed(earned_share=None),
            selections=_without(dated, self.selections, part_earned),
            net_selections=_without(dated, self.net_selections, part_earned),
        )

    def with_typed_amounts(self) -> list[str]:
        """The parts that hold figures typed for one date, which are unlikely to suit the next."""
        dated = {
            "selections": _holds_amounts(self.selections),
            "net_selections": _holds_amounts(self.net_selections),
            "capital": isinstance(self.capital, OpeningAmount | Entered),
            "adjustments": self.adjustments.unearned,
        }
        return [part for part, typed in dated.items() if typed]

    def with_money(self) -> list[str]:
        """The parts that hold figures typed in the line's currency and unit."""
        amounts = {
            "selections": _holds_money(self.selections),
            "net_selections": _holds_money(self.net_selections),
            "capital": isinstance(self.capital, OpeningAmount | Entered),
            "adjustments": self.adjustments.unearned,
        }
        return [part for part, typed in amounts.items() if typed]


def _without(fields: Collection[str], selections: Selections, origins: Collection[str]) -> Selections:
    kept = dict(selections.origins)
    for origin, own in selections.origins.items():
        if origin in origins and own != OriginChoice():
            kept[origin] = own.changed(**dict.fromkeys(fields))
            if kept[origin] == OriginChoice():
                del kept[origin]
    return selections.changed(origins=kept)


def _holds_amounts(selections: Selections) -> bool:
    return any(own.ultimate for own in selections.origins.values())


def _holds_money(selections: Selections) -> bool:
    by_origin = any(own.ultimate or own.premium for own in selections.origins.values())
    return by_origin or bool(selections.paid.tail_risk or selections.incurred.tail_risk)
