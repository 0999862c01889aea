"""A plan for running the block: what it buys, what it promises, and how it is hedged."""

from typing import Literal, Self

from pydantic import model_validator

from valuation.contracts.contract import term
from valuation.documents import Document
from valuation.errors import InputError

LONGEST_BOND = 30


class Strategy(Document):
    name: str = term("Name", "text", min_length=1, max_length=60)
    invest: Literal["ladder", "long", "portfolio_duration", "purchase_duration"] = term(
        "Investment",
        "text",
        "ladder",
        "Equal amounts at each term, the longest bond alone, or a target duration for the portfolio or for purchases.",
    )
    shortest: int = term("Shortest rung", "count", 3, "Of a ladder, in years.", "Bonds", ge=1, le=LONGEST_BOND)
    longest: int | None = term(
        "Longest bond", "count", None, "In years. If empty, 15 in a ladder or else 25.", "Bonds", ge=1, le=LONGEST_BOND
    )
    duration: float = term(
        "Target duration", "years", 5.0, "The payments' mean term, in years.", "Bonds", ge=1, le=LONGEST_BOND
    )
    return_of_premium: bool = term(
        "Return of premium", "text", False, "A surrender never pays less than the premium.", "Design"
    )
    bail_out: float | None = term(
        "Bail-out drop",
        "rate",
        None,
        "The surrender charge is waived while the credited rate is more than this below the first year's.",
        "Design",
        ge=0,
        le=0.2,
    )
    higher_guarantee: float | None = term(
        "Higher guarantee", "rate", None, "A minimum credited rate for the first years.", "Design", ge=0, le=0.3
    )
    guarantee_years: int = term("Years of the higher guarantee", "count", 5, "From issue.", "Design", ge=1)
    extra_margin: float = term(
        "Extra margin", "rate", 0.0, "Added to the interest margin, to pay for an option.", "Design", ge=-0.1, le=0.1
    )
    cap_strike: float | None = term(
        "Cap strike", "rate", None, "Buys a cap on the one-year rate, for the shareholders.", "Hedge", ge=-0.05, le=1
    )
    cap_years: int = term("Years of the cap", "count", 10, "From issue. Its last payment is then.", "Hedge", ge=2)
    cap_notional: float = term("Cap notional", "percent", 1.0, "As a share of the premium.", "Hedge", gt=0, le=10)

    @model_validator(mode="after")
    def _has_rungs(self) -> Self:
        if self.invest == "ladder" and self.shortest > self.longest_bond:
            raise InputError(
                f"In “{self.name}”, the shortest rung ({self.shortest} years) is longer than the longest bond "
                f"({self.longest_bond})."
            )
        return self

    @property
    def longest_bond(self) -> int:
        return self.longest or (15 if self.invest == "ladder" else 25)

    @property
    def targets_duration(self) -> bool:
        return self.invest in ("portfolio_duration", "purchase_duration")
