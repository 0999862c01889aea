"""Each origin's ultimate, of claims incurred: by the chain ladder, from premiums, a weighting of those, or typed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.reserving.chain_ladder import ChainLadder, named_origins
from valuation.reserving.exposure import Exposure
from valuation.reserving.selections import ORIGIN_METHODS, OriginChoice, OriginMethod, Selections, weights_in_words

_NO_CHOICE = OriginChoice()


@dataclass(frozen=True)
class Ultimates:
    """The origins are those of the `lead` ladder: the paid one, or the incurred one where it stands alone.

    An array by origin holds NaN where a method lacks what it needs.
    """

    lead: ChainLadder
    incurred: ChainLadder | None
    selections: Selections
    exposure: Exposure

    @cached_property
    def choices(self) -> list[OriginChoice]:
        return [self.selections.origins.get(origin, _NO_CHOICE) for origin in self.lead.triangle.origins]

    @property
    def premiums(self) -> Floats:
        return self.exposure.premiums

    @property
    def loss_ratios(self) -> Floats:
        usual = self.selections.loss_ratio
        return np.array([usual if own.loss_ratio is None else own.loss_ratio for own in self.choices], dtype=float)

    def ladder(self, measure: str) -> ChainLadder | None:
        return self.incurred if measure == "incurred" else self.lead if self.lead is not self.incurred else None

    def aligned(self, ladder: ChainLadder, figures: Floats) -> Floats:
        """A ladder's figures by origin, in the lead's order."""
        if ladder is self.lead:
            return figures
        by_start = dict(zip(ladder.triangle.starts, figures.tolist(), strict=True))
        return np.array([by_start.get(start, np.nan) for start in self.lead.triangle.starts])

    def by_method(self, method: OriginMethod) -> Floats:
        """Bornhuetter-Ferguson is latest + premium × loss ratio × the share yet to develop."""
        if method == "expected_loss":
            return self.premiums * self.loss_ratios
        measure, _, name = method.partition("_")
        if (ladder := self.ladder(measure)) is None:
            return np.full(len(self.choices), np.nan)
        if name == "chain_ladder":
            return np.where(self._falls_short(ladder), np.nan, self.exposure.shares * self.whole(ladder))
        loss_ratios = self.cape_cod_loss_ratio(ladder) if name == "cape_cod" else self.loss_ratios
        return self.aligned(ladder, ladder.latest) + self.premiums * loss_ratios * (1 - self.developed(ladder))

    def whole(self, ladder: ChainLadder) -> Floats:
        """The chain ladder's ultimates for each whole origin, earned or not."""
        return self.aligned(ladder, ladder.ultimates)

    def cape_cod_loss_ratio(self, ladder: ChainLadder) -> float:
        """Σ latest ÷ Σ premium × the share developed, over the origins that have both."""
        used_up, latest = self.premiums * self.developed(ladder), self.aligned(ladder, ladder.latest)
        counted = ~np.isnan(used_up)
        if self.exposure.premium_in_doubt.any() or used_up[counted].sum() <= 0:
            return np.nan
        return float(latest[counted].sum() / used_up[counted].sum())

    def developed(self, ladder: ChainLadder) -> Floats:
        """q = 1 ÷ CDF. Of a part-earned origin's claims, q ÷ e, and at most 1."""
        to_ultimate = np.where(ladder.latest_columns >= 0, ladder.growth[:, -1], 0.0)
        unset = np.full(len(to_ultimate), np.nan)
        whole = self.aligned(ladder, np.divide(1, to_ultimate, out=unset, where=to_ultimate > 0))
        earned = self.exposure.shares
        of_earned = np.minimum(np.divide(whole, earned, out=np.ones_like(whole), where=earned > 0), 1)
        return np.where(self._falls_short(ladder), np.nan, np.where(earned < 1, of_earned, whole))

    def _falls_short(self, ladder: ChainLadder) -> Mask:
        """The part-earned origins, if the ladder stops before an origin has ended and so projects no whole one."""
        too_short = ladder.triangle.ages[-1] < self.exposure.months_to_earn and not ladder.tail.size
        return (self.exposure.shares < 1) & too_short

    @cached_property
    def weights(self) -> list[dict[OriginMethod, float]]:
        """Empty for an origin whose ultimate is typed."""
        usual = self.selections.method or self.own_method
        return [
            {} if own.ultimate else {method: w for method, w in own.weights.items() if w} or {usual: 1.0}
            for own in self.choices
        ]

    @property
    def methods(self) -> set[OriginMethod]:
        return {method for weights in self.weights for method in weights}

    @property
    def premium_used(self) -> Mask:
        """The origins whose premium reaches an ultimate. Cape Cod takes every origin's."""
        pooled = any(method.endswith("cape_cod") for method in self.methods)
        return np.array([pooled or any(not each.endswith("chain_ladder") for each in its) for its in self.weights])

    @property
    def own_method(self) -> OriginMethod:
        return "incurred_chain_ladder" if self.lead is self.incurred else "paid_chain_ladder"

    @cached_property
    def on_lead_ladder(self) -> Mask:
        """The origins whose ultimate is the lead chain ladder's, whole."""
        plain = {self.own_method: 1.0}
        return np.array([weights == plain for weights in self.weights]) & (self.exposure.shares == 1)

    @cached_property
    def selected(self) -> Floats:
        if (doubted := self.exposure.premium_in_doubt & self.premium_used).any():
            raise InputError(
                f"{named_origins(self.lead.triangle, doubted)} is part-earned, and the data do not show whether its "
                "premium is earned to date or for the whole period. Say which kind of premium it is."
            )
        needed = {method: self.by_method(method) for method in self.methods}
        ultimates = []
        for row, (own, weights) in enumerate(zip(self.choices, self.weights, strict=True)):
            for method in weights:
                if np.isnan(needed[method][row]):
                    origin, name = self.lead.triangle.origins[row], ORIGIN_METHODS[method]
                    raise InputError(f"Origin {origin} is on “{name}”, which needs {self._lacking(method, row)}.")
            weighted = sum(weight * needed[method][row] for method, weight in weights.items())
            ultimates.append(own.ultimate.amount if own.ultimate else weighted)
        return np.array(ultimates)

    def _lacking(self, method: OriginMethod, row: int) -> str:
        measure = method.partition("_")[0]
        if method != "expected_loss":
            ladder = self.ladder(measure)
            if ladder is None or np.isnan(self.aligned(ladder, ladder.latest)[row]):
                return f"{'an' if measure == 'incurred' else 'a'} {measure} triangle that has this origin"
            if self._falls_short(ladder)[row]:
                return (
                    f"development to {self.exposure.months_to_earn} months, when an origin is wholly earned. "
                    "Choose the expected loss ratio, or type an ultimate or a tail"
                )
        if np.isnan(self.premiums[row]):
            return "its premium"
        if np.isnan(self.loss_ratios[row]) and not method.endswith("cape_cod"):
            return "an expected loss ratio"
        return "a known amount, premiums above zero and a CDF above zero"

    def in_words(self, row: int) -> str:
        if typed := self.choices[row].ultimate:
            return f"Manual: {typed.reason}" if typed.reason else "Manual"
        return weights_in_words(self.weights[row])
