"""One source of claims from the opening to the closing, origin by origin."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from valuation.documents import Floats
from valuation.periods import Timing
from valuation.reserving.chain_ladder import ChainLadder
from valuation.review.movement import steps
from valuation.review.movement.claims import ALL_CLAIMS, ByOrigin, Claims
from valuation.review.movement.rolling import later

STAGES = (steps.UNWINDING, steps.EXPERIENCE, steps.RE_ESTIMATION, steps.TIMING, steps.LINES, steps.NEW_ORIGINS)


@dataclass(frozen=True)
class Development:
    """The same claims `before` and `after` the period. Rows are matched by the day on which their origins start."""

    before: Claims
    after: Claims
    opening_date: date
    years: float
    timing: Timing

    @property
    def comparable(self) -> bool:
        """Whether both ends have triangles with the same kind of origin."""
        if self.before.projection is None or self.after.projection is None:
            return False
        then, now = self.before.projection.lead.triangle, self.after.projection.lead.triangle
        return (then.dated, then.grain) == (now.dated, now.grain) and not set(then.starts).isdisjoint(now.starts)

    @cached_property
    def pairs(self) -> list[tuple[int, int]]:
        """The opening and closing rows of each origin that both ends have."""
        now = {start: row for row, start in enumerate(_starts(self.after))}
        return [(row, now[start]) for row, start in enumerate(_starts(self.before)) if start in now]

    @cached_property
    def new_rows(self) -> list[int]:
        """The closing origins that began after the opening's newest."""
        newest = _starts(self.before)[-1]
        return [row for row, start in enumerate(_starts(self.after)) if start > newest]

    @property
    def added_or_dropped(self) -> list[str]:
        """The earlier origins that only one end has."""
        kept, continued = {then for then, _ in self.pairs}, {now for _, now in self.pairs} | set(self.new_rows)
        dropped = [origin for row, origin in enumerate(self.before.incurred.origins) if row not in kept]
        return dropped + [origin for row, origin in enumerate(self.after.incurred.origins) if row not in continued]

    @cached_property
    def opening(self) -> ByOrigin:
        """The opening payments, under the names that the rows have at the closing."""
        payments = self.before.incurred
        if not self.comparable:
            return ByOrigin.single(ALL_CLAIMS, payments.flows)
        names = {then: self.after.incurred.origins[now] for then, now in self.pairs}
        origins = [names.get(row, origin) for row, origin in enumerate(payments.origins)]
        return ByOrigin(origins, payments.times, payments.amounts)

    @cached_property
    def expected(self) -> ByOrigin:
        """What the opening expected to be left. The earned part of an origin pays no more than the whole of it."""
        left = later(self.opening, self.years, self.timing)
        if not self.comparable:
            return left
        unpaid, due = self.opening.amounts.sum(axis=1), left.amounts.sum(axis=1)
        least = np.where((self.before.earned < 1) & (self.expected_paid > 0), unpaid - self.expected_paid, due)
        return left.scaled(np.divide(least, due, out=np.ones_like(due), where=(least > due) & (due > 0))[:, None])

    @cached_property
    def expected_paid(self) -> Floats:
        """By opening origin. A part-earned one was also expected to pay on the claims that it had yet to incur."""
        before, left = self.before, later(self.opening, self.years, self.timing)
        paid = self.opening.amounts.sum(axis=1) - left.amounts.sum(axis=1)
        assert before.projection, "Only triangles have origins."
        for row in np.flatnonzero(before.earned < 1).tolist():
            paid[row] = self.expected_of(before.projection.lead, row, self.whole_ultimate(row))
        return paid

    def whole_ultimate(self, row: int) -> float | None:
        """An opening origin's ultimate once all of it is earned."""
        earned = self.before.earned[row]
        return float(self.before.ultimates[row] / earned) if earned > 0 else None

    def expected_of(self, ladder: ChainLadder, row: int, ultimate: float | None = None) -> float:
        """The period's increase on the ladder's pattern, towards the `ultimate` or else the ladder's own."""
        growth, latest = ladder.growth[row], float(ladder.latest[row])
        in_period = float(np.interp(12 * self.years, ladder.months_ahead[row], growth)) - 1
        if ultimate is None or abs(growth[-1] - 1) < 1e-9:
            return latest * in_period
        return (ultimate - latest) * in_period / float(growth[-1] - 1)

    def earlier_share(self, then: int, now: int) -> float:
        """The share of a closing origin's claims that the opening took as incurred."""
        earned = self.after.earned[now]
        return float(self.before.earned[then] / earned) if earned > 0 else 1.0

    def stages(self) -> dict[str, ByOrigin]:
        """The payments that are left after each step, timed from the closing date."""
        stages = self._by_origin() if self.comparable else self._as_a_whole()
        unearned = [later(each, self.years, self.timing) for each in self.before.unearned]
        return {
            label: ByOrigin.summed([payments, *(self.after.unearned if label == steps.NEW_ORIGINS else unearned)])
            for label, payments in zip(STAGES, stages, strict=True)
        }

    def _by_origin(self) -> list[ByOrigin]:
        """Each step changes the amounts by a figure that is read from the triangles and the ultimates."""
        before, after = self.before, self.after
        origins, times, expected, closing = _side_by_side(self.expected, after.incurred)
        rows = [origins.index(origin) for origin in after.incurred.origins]
        overpaid, developed = np.zeros((2, len(origins), 1))
        retimed, continued, new = np.zeros((3, len(origins), 1), dtype=bool)
        for then, now in self.pairs:
            row, share = rows[now], self.earlier_share(then, now)
            overpaid[row] = share * (after.paid[now] - before.paid[then] - self.expected_paid[then])
            developed[row] = share * after.ultimates[now] - before.ultimates[then]
            retimed[row], continued[row] = share == 1, True
        new[[rows[now] for now in self.new_rows]] = True
        pattern = _pattern(expected, closing)
        experienced = expected - overpaid * pattern
        re_estimated = experienced + developed * pattern
        timed = np.where(retimed, closing, re_estimated)
        in_scope = np.where(continued | new, timed, closing)
        return [
            ByOrigin(origins, times, each) for each in (expected, experienced, re_estimated, timed, in_scope, closing)
        ]

    def _as_a_whole(self) -> list[ByOrigin]:
        """What was paid is unknown, so it is taken to be what was expected."""
        now = self.after.incurred
        earlier = ByOrigin.single(ALL_CLAIMS, now.scaled(self.after.incurred_by(self.opening_date)[:, None]).flows)
        origins, times, expected, timed = _side_by_side(self.expected, earlier)
        re_estimated = expected + (timed.sum() - expected.sum()) * _pattern(expected, timed)
        stages = [ByOrigin(origins, times, each) for each in (expected, expected, re_estimated, timed, timed)]
        return [*stages, ByOrigin.single(ALL_CLAIMS, now.flows)]


def _starts(claims: Claims) -> tuple[date, ...]:
    return claims.projection.lead.triangle.starts if claims.projection else ()


def _side_by_side(one: ByOrigin, other: ByOrigin) -> tuple[list[str], Floats, Floats, Floats]:
    """Both on the same origins and times. If neither pays anything, there is one time on which to put a change."""
    origins = list(dict.fromkeys([*one.origins, *other.origins]))
    times = np.union1d(one.times, other.times) if one.times.size + other.times.size else np.array([1e-9])
    return origins, times, one.laid_out(origins, times), other.laid_out(origins, times)


def _pattern(expected: Floats, closing: Floats) -> Floats:
    """When a change in each origin's reserve is paid: as the opening expected, else as the closing does, else first."""
    sizes = np.abs(np.where(expected.any(axis=1, keepdims=True), expected, closing))
    sizes[~sizes.any(axis=1), 0] = 1.0
    return sizes / sizes.sum(axis=1, keepdims=True)
