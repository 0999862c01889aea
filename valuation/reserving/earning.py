"""What the actuary says about origins that are still earning at the valuation date."""

from typing import Annotated, Literal

from pydantic import Field

from valuation.documents import Document

OriginKind = Literal["accident", "underwriting"]
PremiumKind = Literal["earned_to_date", "whole_period"]
ShareSource = Literal["premium", "time", "typed", "gross"]

ORIGIN_KINDS: dict[OriginKind, str] = {"accident": "Accident periods", "underwriting": "Underwriting periods"}
PREMIUM_KINDS: dict[PremiumKind, str] = {"earned_to_date": "Earned to date", "whole_period": "For the whole period"}
SHARE_SOURCES: dict[ShareSource, str] = {
    "premium": "Premium development",
    "time": "Time gone by",
    "typed": "Manual, for this date",
    "gross": "Follows gross",
}


class Earning(Document):
    """`shares` are typed, by origin, for one valuation date. Any other open origin's share is worked out.

    `premium` says what an open origin's premium is. Without it, the data must show that.
    """

    origins: OriginKind = "accident"
    premium: PremiumKind | None = None
    shares: dict[str, Annotated[float, Field(ge=0, le=1)]] = {}
