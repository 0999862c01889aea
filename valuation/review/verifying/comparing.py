"""A stored result against the same result calculated again, perhaps on another machine."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from valuation.contracts.engine import ContractInputs, ContractResult
from valuation.documents import Document
from valuation.inputs import Inputs
from valuation.results import Result
from valuation.review.movement.change import Change

EXACT, SIMULATED = 1e-9, 1e-5

# An amount near zero is a difference of large ones, so its noise is measured against this share of the reserve.
_SMALL = 1e-3
_DRAWS_ASTRAY = 2

_FROM_DRAWS = {"distribution", "outcomes", "implied_percentile", "bases"}
_COUNTS = {"counts", "non_positive", "redrawn"}
_REMARKS = {"warnings", "cautions"}
_NAMES = {"name", "origin"}
_RATIOS = {
    *("fair_value_factor", "implied_percentile", "implied_cost_of_capital", "implied_spread", "setting", "level"),
    *("capital_ratio", "ratio", "growth", "loss_ratio", "variation", "over_time", "today", "time", "times"),
    *("factors", "tail", "incurred_factors", "incurred_tail", "to_ultimate", "sigmas", "exchange_rate"),
    *("earned_share", "rate"),
}
_FIGURE = re.compile(r"([−-]?\d+(?:,\d{3})*(?:\.\d+)?)")


@dataclass(frozen=True)
class _Place:
    """The `keys` that lead to a figure, the same in `words`, and the `kind` that its workings give it."""

    keys: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    kind: str = "amount"

    def field(self, key: str, holder: dict[str, Any]) -> "_Place":
        kind = holder.get("kind", "amount") if key in ("value", "values", "total") else "amount"
        return _Place((*self.keys, key), (*self.words, key), kind)

    def item(self, count: int, item: Any) -> "_Place":
        names = (
            [item[key] for key in ("name", "origin", "label", "title") if key in item] if isinstance(item, dict) else []
        )
        return _Place(self.keys, (*self.words, names[0] if names else str(count)), self.kind)


class _Comparing:
    """`parts` are the result's fields, in the order to compare them. The largest of `sizes` says what is near zero."""

    def __init__(
        self, again: Document, parts: tuple[str, ...], sizes: Iterable[float | None], simulated: set[str]
    ) -> None:
        self._again, self._parts, self._simulated = again, parts, simulated
        self._small = _SMALL * max(1.0, *(abs(each or 0.0) for each in sizes))

    def differences(self, stored: Document) -> Iterator[str]:
        one, other = (result.model_dump(mode="json") for result in (stored, self._again))
        self._same_engine = one.get("engine_version") == other.get("engine_version")
        for key in self._parts:
            yield from self._between(one[key], other[key], _Place().field(key, other))

    def _between(self, stored: Any, again: Any, place: _Place) -> Iterator[str]:
        if stored == again or (not self._same_engine and place.keys[-1] in _REMARKS):
            return
        if isinstance(stored, dict) and isinstance(again, dict):
            for key in sorted(again | stored, key=lambda key: key not in ("margins", "margin")):
                yield from self._between(stored.get(key), again.get(key), place.field(key, again))
        elif isinstance(stored, list) and isinstance(again, list) and len(stored) == len(again):
            for count, (one, other) in enumerate(zip(stored, again, strict=True), 1):
                yield from self._between(one, other, place.item(count, other))
        elif not self._agree(stored, again, place):
            yield f"{' / '.join(place.words)} is {_in_words(stored)}, but the inputs give {_in_words(again)}."

    def _agree(self, stored: Any, again: Any, place: _Place) -> bool:
        key, simulated = place.keys[-1], not self._simulated.isdisjoint(place.keys)
        if isinstance(stored, str) and isinstance(again, str):
            # Another version may word a remark better, which is no change of figure.
            return key not in _NAMES and (not self._same_engine or _say_the_same(stored, again))
        if key in _COUNTS:
            return isinstance(stored, int) and abs(stored - again) <= _DRAWS_ASTRAY + SIMULATED * again
        if not (isinstance(stored, float) and isinstance(again, float)):
            return False
        least = 1.0 if key in _RATIOS or place.kind != "amount" else self._small * (100 if simulated else 1)
        return abs(stored - again) <= (SIMULATED if simulated else EXACT) * max(abs(again), least)


class Comparison(_Comparing):
    """The totals first, since those are what is booked."""

    def __init__(self, inputs: Inputs, again: Result) -> None:
        by_line = (each for line in again.lines for each in (line.undiscounted, line.discounted))
        percentiles = {key for key, method in inputs.methods.items() if method.family == "Percentile"}
        simulated = _FROM_DRAWS | percentiles if inputs.simulations else set()
        super().__init__(again, ("total", "net_total", "on_bases", "bases", "lines"), by_line, simulated)


class ChangeComparison(_Comparing):
    """Both runs are as stored, so nothing is simulated again."""

    def __init__(self, again: Change) -> None:
        sizes = (basis.booking.undiscounted for basis in again.bases)
        super().__init__(again, ("bases", "actual_against_expected"), sizes, set())


class ContractComparison(_Comparing):
    """Rate paths are seeded and in double precision, so they get no wider tolerance."""

    def __init__(self, inputs: ContractInputs, again: ContractResult) -> None:
        answer = again.outcome.answer
        super().__init__(again, ("outcome",), (answer.amount, answer.best_estimate), set())


def _say_the_same(one: str, other: str) -> bool:
    """The same words, with figures that may have been rounded the other way."""
    ones, others = _FIGURE.split(one), _FIGURE.split(other)
    return ones[::2] == others[::2] and all(map(_rounded_alike, ones[1::2], others[1::2]))


def _rounded_alike(one: str, other: str) -> bool:
    first, second = (float(each.replace(",", "").replace("−", "-")) for each in (one, other))
    last_digit = 10.0 ** -len(other.partition(".")[2])
    return abs(first - second) <= 1.5 * last_digit + SIMULATED * abs(second)


def _in_words(value: Any) -> str:
    if isinstance(value, list | dict):
        return f"a list of {len(value)}"
    return "nothing" if value is None else f"“{value}”" if isinstance(value, str) else f"{value:,.12g}"
