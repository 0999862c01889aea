"""How much of an origin's exposure is earned at the valuation date."""

from typing import Annotated, Literal

from pydantic import Field

from valuation.documents import Document


class Earning(Document):
    """`shares` are typed, by origin, for one valuation date. Any other open origin's share is worked out.

    `premium` says what an open origin's premium is, where the data do not.
    """

    origins: Literal["accident", "underwriting"] = "accident"
    premium: Literal["earned_to_date", "whole_period"] | None = None
    shares: dict[str, Annotated[float, Field(ge=0, le=1)]] = {}
