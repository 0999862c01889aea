"""Each origin's earned share and earned premium at the valuation date."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.formatting import listed, percent
from valuation.periods import MONTHS_IN, months_before, months_ended
from valuation.reserving.earning import Earning, PremiumKind, ShareSource
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle import Triangle

POLICY_MONTHS = 12

# A reading of an open origin's premium is believed while it implies no more than this change since the last whole one.
_PLAUSIBLE_CHANGE = 1.5
# Late in the period both readings pass that. Steady premium then tells them apart, if one is on its trend and one off.
_ON_TREND, _OFF_TREND = 1.1, 1.2


@dataclass(frozen=True)
class Exposure:
    """Arrays are by the `triangle`'s origins. Without `earning`, every origin is taken whole.

    `premium` is the premium triangle. Each origin's premium is `read` from the data or `typed`, and is otherwise NaN.
    On the net side, `gross` is the exposure that this one follows.
    """

    triangle: Triangle
    earning: Earning | None
    premium: Triangle | None
    read: Floats
    typed: Floats
    gross: "Exposure | None" = None

    @cached_property
    def given(self) -> Floats:
        return np.where(np.isnan(self.typed), self.read, self.typed)

    @property
    def underwriting(self) -> bool:
        return self.earning is not None and self.earning.origins == "underwriting"

    @property
    def months_to_earn(self) -> int:
        return months_to_earn(self.triangle, self.earning)

    @cached_property
    def ages(self) -> NDArray[np.int64]:
        return ages_of(self.triangle)

    @property
    def is_open(self) -> Mask:
        return self.ages < self.months_to_earn

    def share_by_time(self, ages: ArrayLike) -> Floats:
        """Exposure is even over an accident period. An underwriting period writes annual policies evenly."""
        ages, length = np.asarray(ages, dtype=float), MONTHS_IN[self.triangle.grain]
        if not self.underwriting:
            return np.clip(ages / length, 0, 1)
        return np.clip((_months_earned(ages) - _months_earned(ages - length)) / length, 0, 1)

    def share_by_premium(self, age: int) -> float | None:
        """Σ premium at this age ÷ Σ premium once earned, over the origins that have both."""
        if self.premium is None or age not in self.premium.ages or self.premium.ages[-1] < self.months_to_earn:
            return None
        columns = [self.premium.ages.index(age), int(np.searchsorted(self.premium.ages, self.months_to_earn))]
        pairs = self.premium.cumulative()[:, columns]
        so_far, whole = pairs[~np.isnan(pairs).any(axis=1)].sum(axis=0)
        return min(float(so_far / whole), 1.0) if so_far > 0 and whole > 0 else None

    @cached_property
    def premium_earns(self) -> bool:
        """Whether the premium triangle grows as exposure is earned.

        Some extracts repeat today's premium at every date, and written premium is nearly whole long before it is
        earned. Halfway through, either is nearer to 100% than to the time gone by.
        """
        ages = [age for age in self.premium.ages if age < self.months_to_earn] if self.premium else []
        if not ages:
            return False
        halfway = min(ages, key=lambda age: abs(float(self.share_by_time(age)) - 0.5))
        share = self.share_by_premium(halfway)
        return share is not None and share < (1 + float(self.share_by_time(halfway))) / 2

    def worked_out(self, row: int) -> tuple[float, ShareSource | None]:
        """The origin's share if none is typed, and where it comes from."""
        if self.gross:
            return float(self.gross.shares[row]), "gross" if self.gross.sources[row] else None
        if self.earning is None or not self.is_open[row]:
            return 1.0, None
        if self.premium_earns and (share := self.share_by_premium(int(self.ages[row]))):
            return share, "premium"
        return float(self.share_by_time(self.ages[row])), "time"

    @cached_property
    def _chosen(self) -> list[tuple[float, ShareSource | None]]:
        typed = self.earning.shares if self.earning else {}
        return [
            (typed[origin], "typed") if origin in typed else self.worked_out(row)
            for row, origin in enumerate(self.triangle.origins)
        ]

    @cached_property
    def shares(self) -> Floats:
        return np.array([share for share, _ in self._chosen])

    @cached_property
    def sources(self) -> list[ShareSource | None]:
        """None for an origin that is wholly earned."""
        return [source for _, source in self._chosen]

    @property
    def years_sooner(self) -> Floats:
        """How much earlier the earned claims occurred, on average, than the whole origin's will."""
        months = POLICY_MONTHS if self.underwriting else MONTHS_IN[self.triangle.grain]
        return (1 - self.shares) / 2 * months / 12

    @cached_property
    def premium_kinds(self) -> list[PremiumKind | None]:
        """None where the origin is wholly earned or has no premium, or where the data do not show which it is."""
        return [
            self.stated_kind(row) or self._kind_by_size(row) if matters else None
            for row, matters in enumerate(self._kind_matters)
        ]

    @property
    def _kind_matters(self) -> Mask:
        return (self.shares < 1) & ~np.isnan(self.given) & (self.given != 0)

    def stated_kind(self, row: int) -> PremiumKind | None:
        if self.earning and self.earning.premium:
            return self.earning.premium
        if self.premium_earns and np.isnan(self.typed[row]):
            return "earned_to_date"
        return self.gross.premium_kinds[row] if self.gross else None

    def _kind_by_size(self, row: int) -> PremiumKind | None:
        """The one reading that is in line with the earlier whole origins' premiums, if there is just one."""
        whole = self.given[:row][(self.shares[:row] == 1) & (self.given[:row] > 0)]
        if whole.size == 0:
            return None
        kinds = self._kinds_near(row, whole[-1], _PLAUSIBLE_CHANGE)
        if len(kinds) > 1 and whole.size > 1 and _is_near(whole[-1], whole[-2], _ON_TREND):
            trend = whole[-1] ** 2 / whole[-2]
            if len(self._kinds_near(row, trend, _OFF_TREND)) == 1:
                kinds = self._kinds_near(row, trend, _ON_TREND)
        return kinds[0] if len(kinds) == 1 else None

    def _kinds_near(self, row: int, whole: float, factor: float) -> list[PremiumKind]:
        expected: dict[PremiumKind, float] = {"earned_to_date": whole * self.shares[row], "whole_period": whole}
        return [kind for kind, amount in expected.items() if _is_near(self.given[row], amount, factor)]

    @cached_property
    def premium_in_doubt(self) -> Mask:
        return self._kind_matters & np.array([kind is None for kind in self.premium_kinds])

    @cached_property
    def premiums(self) -> Floats:
        """Earned to date. NaN where there is none, or its kind is in doubt."""
        whole = np.array([kind == "whole_period" for kind in self.premium_kinds])
        return np.where(self.premium_in_doubt, np.nan, np.where(whole, self.given * self.shares, self.given))

    def warnings(self, premium_used: Mask) -> Iterator[str]:
        if self.earning is None:
            return
        origins = self.triangle.origins
        if strays := [origin for origin in self.earning.shares if origin not in origins]:
            yield f"The triangle has no origin {listed(strays)}, so the earned share typed for it does nothing."
        for row in np.flatnonzero(self.shares < 1).tolist():
            if not self.is_open[row] and self.sources[row] == "typed":
                yield f"Origin {origins[row]} has ended, yet only {percent(self.shares[row])} of it is taken as earned."
            if premium_used[row] and (kind := self.premium_kinds[row]) and not self.stated_kind(row):
                reading = "earned to date" if kind == "earned_to_date" else "the whole period's"
                yield (
                    f"Origin {origins[row]}'s premium is taken as {reading}, going by its size beside the earlier "
                    "origins'. Say which kind of premium it is to confirm that."
                )


def months_to_earn(triangle: Triangle, earning: Earning | None) -> int:
    """The age at which an origin is wholly earned."""
    underwriting = earning is not None and earning.origins == "underwriting"
    return MONTHS_IN[triangle.grain] + (POLICY_MONTHS if underwriting else 0)


def still_earning(triangle: Triangle, earning: Earning | None, day: date) -> list[str]:
    """The origins that were not wholly earned on that day."""
    latest_whole = months_ended(day) - months_to_earn(triangle, earning)
    by_origin = zip(triangle.origins, triangle.starts, strict=True)
    return [origin for origin, start in by_origin if months_before(start) > latest_whole]


def ages_of(triangle: Triangle) -> NDArray[np.int64]:
    """Each origin's age in months on the latest diagonal."""
    return months_ended(triangle.as_at) - np.array([months_before(start) for start in triangle.starts], dtype=np.int64)


def exposure_of(data: Triangles, lead: Triangle, gross: Exposure | None = None) -> Exposure:
    """`lead` is the first of the data's triangles, as at the valuation date."""
    premium = data.premium.cut_off(lead.as_at) if data.premium and lead.dated else data.premium
    if premium and (premium.dated, premium.grain) != (lead.dated, lead.grain):
        raise InputError("The premium triangle has other origins than the claims have. Give both the same origins.")
    read = _to_date(premium, lead, data.earning) if premium else _beside_claims(data, lead)
    choices = [data.selections.origins.get(origin) for origin in lead.origins]
    typed = np.array([choice.premium if choice else None for choice in choices], dtype=float)
    return Exposure(lead, data.earning, premium, read, typed, gross)


def _beside_claims(data: Triangles, lead: Triangle) -> Floats:
    """The premium column of the paid triangle, or else of the incurred one."""
    holder = data.triangle if data.triangle.exposure or data.incurred is None else data.incurred
    by_start = dict(zip(holder.starts, holder.exposure, strict=True)) if holder.exposure else {}
    return np.array([by_start.get(start) for start in lead.starts], dtype=float)


def _to_date(premium: Triangle, claims: Triangle, earning: Earning | None) -> Floats:
    """By the origins of `claims`. A premium that was last known while it still had more to earn is unknown."""
    known_at = np.array((*premium.ages, -1))[premium.latest_columns()]
    by_start = dict(zip(premium.starts, zip(premium.latest().tolist(), known_at.tolist(), strict=True), strict=True))
    amounts, ages = np.array([by_start.get(start, (np.nan, -1)) for start in claims.starts]).T
    return np.where(ages >= np.minimum(ages_of(claims), months_to_earn(claims, earning)), amounts, np.nan)


def _is_near(amount: float, expected: float, factor: float) -> bool:
    return expected / factor <= amount <= expected * factor


def _months_earned(months: Floats) -> Floats:
    """The premium earned after `months`, of annual policies that are written at one unit a month."""
    months = np.maximum(months, 0)
    return np.where(months < POLICY_MONTHS, months**2 / (2 * POLICY_MONTHS), months - POLICY_MONTHS / 2)
