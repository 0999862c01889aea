"""A movement's steps are the differences along a chain of positions."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypeAlias

import numpy as np

from valuation.discounting.curves import Curve
from valuation.documents import Floats
from valuation.review.booking import LineFigures
from valuation.review.movement import steps
from valuation.review.movement.claims import ByOrigin
from valuation.review.movement.period import Key
from valuation.review.movement.report import LineMovement, Movement, OriginMovement, Roll, Step

# A line that a position lacks stands at zero.
Position: TypeAlias = Mapping[Key, LineFigures]

_NOTHING = LineFigures(0.0, 0.0, 0.0)
# A step smaller than this share of the amounts that it lies between is the noise of floating-point arithmetic.
_NOISE = 1e-13


class Chain:
    def __init__(self, opening: Position) -> None:
        self.opening = self.position = opening
        self._reached: list[tuple[str, Position]] = []

    def reach(self, label: str, position: Position) -> None:
        """A step may come more than once."""
        self._reached.append((label, position))
        self.position = position

    @property
    def margins(self) -> dict[Key, float]:
        return {key: line.margin for key, line in self.position.items()}

    def movement(
        self,
        day: date,
        since: str,
        names: Mapping[Key, str],
        origins: Mapping[Key, Sequence[OriginMovement]],
        notes: Sequence[str],
    ) -> Movement:
        tables = {key: self._table(key) for key in names}
        total = np.sum(list(tables.values()), axis=0)
        opening, *moves, closing = (
            Step(label=label, undiscounted=row[0], best_estimate=row[1], margin=row[2])
            for label, row in zip(("Opening", *steps.LABELS, "Closing"), total.tolist(), strict=True)
        )
        lines = [
            LineMovement(
                name=names[key],
                currency=key[1],
                undiscounted=_roll(table[:, 0]),
                margin=_roll(table[:, 2]),
                origins=origins.get(key, ()),
                **dict(_roll(table[:, 1])),
            )
            for key, table in tables.items()
        ]
        return Movement(
            opening_date=day, since=since, opening=opening, steps=moves, closing=closing, notes=notes, lines=lines
        )

    def _table(self, key: Key) -> Floats:
        reached = [(label, np.array(position.get(key, _NOTHING))) for label, position in self._reached]
        return differences(np.array(self.opening.get(key, _NOTHING)), reached)


def differences(opening: Floats, reached: Sequence[tuple[str, Floats]]) -> Floats:
    """A row for the opening, one for each stored step, and one for the closing."""
    moves, before = np.zeros((len(steps.LABELS), *opening.shape)), opening
    for label, after in reached:
        moves[steps.LABELS.index(label)] += np.where(abs(after - before) > _NOISE * abs(before), after - before, 0.0)
        before = after
    return np.concatenate(([opening], moves, [before]))


def origin_movements(
    opening: ByOrigin, stages: Mapping[str, ByOrigin], opening_curve: Curve, forward: Curve, closing_curve: Curve
) -> list[OriginMovement]:
    origins = list(dict.fromkeys(origin for each in (*stages.values(), opening) for origin in each.origins))

    def valued(payments: ByOrigin, curve: Curve) -> Floats:
        amounts = payments.laid_out(origins, payments.times)
        return np.column_stack((amounts.sum(axis=1), amounts @ curve.discount(payments.times)))

    start, reached = valued(opening, opening_curve), [(label, valued(each, forward)) for label, each in stages.items()]
    expected_paid = start[:, :1] - reached[0][1][:, :1]
    closing = valued(stages[steps.ADJUSTMENTS], closing_curve)
    table = differences(start, [(steps.EXPECTED, start - expected_paid), *reached, (steps.CURVE, closing)])
    return [
        OriginMovement(origin=origin, undiscounted=_roll(table[:, row, 0]), best_estimate=_roll(table[:, row, 1]))
        for row, origin in enumerate(origins)
    ]


def _roll(column: Floats) -> Roll:
    opening, *moves, closing = column.tolist()
    return Roll(opening=opening, steps=moves, closing=closing)
