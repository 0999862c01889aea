"""Each origin's ultimate: by the chain ladder, from premiums, a weighting of those, or typed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.reserving.chain_ladder import ChainLadder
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

    @cached_property
    def choices(self) -> list[OriginChoice]:
        return [self.selections.origins.get(origin, _NO_CHOICE) for origin in self.lead.triangle.origins]

    @cached_property
    def premiums(self) -> Floats:
        exposure = self.lead.triangle.exposure
        if not exposure and self.incurred and (beside := self.incurred.triangle.exposure):
            exposure = tuple(self.aligned(self.incurred, np.array(beside, dtype=float)))
        given = zip(self.choices, exposure or [None] * len(self.choices), strict=True)
        return np.array([premium if own.premium is None else own.premium for own, premium in given], dtype=float)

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
            return self.aligned(ladder, ladder.ultimates)
        loss_ratios = self.cape_cod_loss_ratio(ladder) if name == "cape_cod" else self.loss_ratios
        return self.aligned(ladder, ladder.latest) + self.premiums * loss_ratios * (1 - self._developed(ladder))

    def cape_cod_loss_ratio(self, ladder: ChainLadder) -> float:
        """Σ latest ÷ Σ premium × the share developed, over the origins that have both."""
        used_up, latest = self.premiums * self._developed(ladder), self.aligned(ladder, ladder.latest)
        counted = ~np.isnan(used_up)
        return float(latest[counted].sum() / used_up[counted].sum()) if used_up[counted].sum() > 0 else np.nan

    def _developed(self, ladder: ChainLadder) -> Floats:
        to_ultimate = np.where(ladder.latest_columns >= 0, ladder.growth[:, -1], 0.0)
        unset = np.full(len(to_ultimate), np.nan)
        return self.aligned(ladder, np.divide(1, to_ultimate, out=unset, where=to_ultimate > 0))

    @cached_property
    def weights(self) -> list[dict[OriginMethod, float]]:
        """Empty for an origin whose ultimate is typed."""
        usual = self.selections.method or self.own_method
        return [
            {} if own.ultimate else {method: w for method, w in own.weights.items() if w} or {usual: 1.0}
            for own in self.choices
        ]

    @property
    def own_method(self) -> OriginMethod:
        return "incurred_chain_ladder" if self.lead is self.incurred else "paid_chain_ladder"

    @cached_property
    def on_lead_ladder(self) -> Mask:
        plain = {self.own_method: 1.0}
        return np.array([weights == plain for weights in self.weights])

    @cached_property
    def selected(self) -> Floats:
        needed = {method: self.by_method(method) for method in {method for each in self.weights for method in each}}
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
        if np.isnan(self.premiums[row]):
            return "its premium"
        if np.isnan(self.loss_ratios[row]) and not method.endswith("cape_cod"):
            return "an expected loss ratio"
        return "a known amount, premiums above zero and a factor to ultimate above zero"

    def in_words(self, row: int) -> str:
        if typed := self.choices[row].ultimate:
            return f"Typed: {typed.reason}" if typed.reason else "Typed"
        return weights_in_words(self.weights[row])
