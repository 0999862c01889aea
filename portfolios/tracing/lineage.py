"""An amount followed back through a triangle's versions, for as long as it is unchanged."""

from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from portfolios.books.models import DataVersion
from portfolios.books.versions import parent_of
from valuation.reserving.places import Place
from valuation.reserving.triangle import Triangle

# The grid keeps 15 digits when it turns increments into totals or back, which is no change.
_ROUNDING = 1e-13


@dataclass(frozen=True)
class Held:
    """What a version holds at a place."""

    version: DataVersion
    triangle: Triangle
    place: Place

    @cached_property
    def amount(self) -> float | None:
        return self.place.amount_in(self.triangle)

    @property
    def address(self) -> str:
        return reverse("tracing:source", args=[self.version.pk], query=self.place.model_dump())

    @cached_property
    def before(self) -> "Held | None":
        """In the version from which this one was edited, if that has an amount there."""
        parent = None if self.version.upload_id else parent_of(self.version)
        place = parent and self.place.moved(self.triangle, triangle := parent.triangle())
        held = Held(parent, triangle, place) if parent and place else None
        return held if held and held.amount is not None else None

    def first(self) -> "Held":
        """The version in which the amount was imported or entered."""
        held = self
        while (before := held.before) and held._same_as(before):
            held = before
        return held

    def _same_as(self, other: "Held") -> bool:
        if self.amount is None or other.amount is None:
            return False
        return abs(self.amount - other.amount) <= _ROUNDING * self.place.size_in(self.triangle)
