"""One amount of a triangle, named as people name it, and followed from one triangle to another."""

from typing import Self

import numpy as np

from valuation.documents import Document
from valuation.reserving.triangle import Basis, Triangle


class Place(Document):
    """An origin's label and an age in months."""

    origin: str
    age: int
    basis: Basis = "cumulative"

    def find(self, triangle: Triangle) -> tuple[int, int] | None:
        """Its row and column."""
        if self.origin not in triangle.origins or self.age not in triangle.ages:
            return None
        return triangle.origins.index(self.origin), triangle.ages.index(self.age)

    def amount_in(self, triangle: Triangle) -> float | None:
        """None where it is unknown, future or absent."""
        amounts = triangle.cumulative() if self.basis == "cumulative" else triangle.incremental()
        found = self.find(triangle)
        return None if found is None or np.isnan(amounts[found]) else float(amounts[found])

    def size_in(self, triangle: Triangle) -> float:
        """The origin's largest amount as given, to which rounding errors in any of the others are in proportion."""
        return max((abs(each) for each in triangle.amounts[triangle.origins.index(self.origin)] if each), default=0.0)

    def moved(self, triangle: Triangle, other: Triangle) -> Self | None:
        """The same place in `other`, which may label its origins in another way."""
        if triangle.grain != other.grain:
            return None
        if not (triangle.dated and other.dated):
            return self
        start = triangle.starts[triangle.origins.index(self.origin)]
        return self.changed(origin=other.origins[other.starts.index(start)]) if start in other.starts else None
