"""What turns projected claims into the best estimate, gross and net."""

from datetime import date
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, StringConstraints, model_validator

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Amount, Document, Floats
from valuation.errors import InputError
from valuation.formatting import percent
from valuation.periods import months_ended
from valuation.reserving.selections import HIGHEST_LOSS_RATIO
from valuation.reserving.sources import Triangles

Share = Annotated[float, Field(ge=0, le=1)]
Growth = Annotated[float, Field(gt=-1, le=10)]
NetMethod = Literal["follows_gross", "net_to_gross_ratio", "own_selections"]

NET_METHODS: dict[NetMethod, str] = {
    "follows_gross": "Net triangles, following the gross selections",
    "net_to_gross_ratio": "Gross reserve × each origin's net-to-gross ratio",
    "own_selections": "Net triangles, on their own selections",
}


class Inflation(Document):
    """The excess over what the triangle already holds, by calendar year from `first_year`. The last rate goes on."""

    first_year: int = Field(ge=1900, le=2999)
    rates: tuple[Growth, ...] = Field(min_length=1, max_length=100)

    def index(self, times: Floats, as_at: date | None) -> Floats:
        """Compounded from `as_at`, or else from the start of the first year, to each time."""
        start = months_ended(as_at) / 12 - self.first_year if as_at else 0.0
        return np.exp(self._force(start + times) - self._force(np.array(start)))

    def _force(self, years: Floats) -> Floats:
        forces = np.log1p(self.rates)
        accumulated = np.interp(years, np.arange(len(forces) + 1), np.concatenate(([0.0], forces.cumsum())))
        return accumulated + forces[-1] * np.maximum(years - len(forces), 0)


class Unearned(Document):
    premium: Amount = Field(ge=0)
    loss_ratio: float = Field(ge=0, le=HIGHEST_LOSS_RATIO)


class Scenario(Document):
    probability: Share
    effect: Growth


class Loading(Document):
    """Scenarios that the projection leaves out (GIRO 2006, appendix B). The probability left over has no effect.

    An effect is a share of the reserve or, `on_inflation`, a change in yearly inflation.
    """

    name: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=120)]
    on_inflation: bool = False
    scenarios: tuple[Scenario, ...] = Field(min_length=1, max_length=50)

    @model_validator(mode="after")
    def _is_at_most_certain(self) -> Self:
        if (total := sum(scenario.probability for scenario in self.scenarios)) > 1 + 1e-9:
            raise InputError(f"The probabilities of “{self.name}” add up to {percent(total, 2)}, which is over 100%.")
        return self

    def expected_effect(self, flows: CashFlows) -> float:
        """As a share of the reserve."""
        return sum(each.probability * self._as_share(each.effect, flows) for each in self.scenarios)

    def _as_share(self, effect: float, flows: CashFlows) -> float:
        if not self.on_inflation:
            return effect
        return 0.0 if flows.cancel_out else float(flows.amounts @ (1 + effect) ** flows.times) / flows.total - 1


class Reinsurance(Document):
    """Recoveries are a `share` of the claims, or what they exceed those of the `net` triangle by."""

    share: Share | None = None
    net: Triangles | None = None
    net_method: NetMethod = "own_selections"
    bad_debt: Share = 0.0

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.share is None) == (self.net is None):
            raise InputError("Reinsurance is either a share of the claims or a net triangle.")
        if self.net and self.net_method == "own_selections" and self.net.triangle.measure != "paid":
            raise InputError("The net triangle must hold paid amounts.")
        return self


class Adjustments(Document):
    """`earned_share` is of the newest origin's ultimate. `handling_expense` is a share of the gross payments."""

    earned_share: Share | None = None
    unearned: Unearned | None = None
    inflation: Inflation | None = None
    loadings: tuple[Loading, ...] = Field(default=(), max_length=50)
    handling_expense: float = Field(default=0.0, ge=0, le=1)
