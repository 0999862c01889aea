"""A triangle as the grid holds it: dates are month counts, and a cell may hold text or lie in the future."""

from collections.abc import Mapping
from datetime import date
from typing import Annotated, Any, Self

from pydantic import Field, StrictFloat, StrictStr

from valuation.documents import Amount, Document
from valuation.errors import InputError
from valuation.periods import MOST_PERIODS, Grain, first_day, last_day, months_before, months_ended
from valuation.reserving.triangle import QUANTITIES, Basis, Quantity, Triangle

BLANK_SIZE = 10

MonthCount = Annotated[int, Field(ge=12, lt=12 * 9999)]
Age = Annotated[int, Field(gt=0, le=24 * MOST_PERIODS)]
Cell = StrictFloat | StrictStr | None


class Sheet(Document):
    origins: tuple[Annotated[str, Field(max_length=200)], ...] = Field(max_length=MOST_PERIODS)
    starts: tuple[MonthCount, ...]
    grain: Grain = "year"
    dated: bool = True
    ages: tuple[Age, ...] = Field(max_length=MOST_PERIODS)
    cells: tuple[tuple[Cell, ...], ...]
    as_at: Annotated[MonthCount, Field(gt=12)]
    basis: Basis = "cumulative"
    measure: Quantity = "paid"
    exposure: tuple[Amount | None, ...] | None = None

    @classmethod
    def blank(cls, today: date, measure: Quantity) -> Self:
        years = range(today.year - BLANK_SIZE, today.year)
        return cls(
            origins=tuple(map(str, years)),
            starts=tuple(12 * year for year in years),
            ages=tuple(12 * (column + 1) for column in range(BLANK_SIZE)),
            cells=((None,) * BLANK_SIZE,) * BLANK_SIZE,
            as_at=12 * today.year,
            measure=measure,
        )

    @classmethod
    def of(cls, triangle: Triangle, texts: Mapping[tuple[int, int], str] | None = None) -> Self:
        """`texts` are the cells, by row and column, that the reader could not take as numbers."""
        cells: list[list[Cell]] = [list(row) for row in triangle.amounts]
        for (row, column), text in (texts or {}).items():
            cells[row][column] = text
        return cls.checked(
            **_shared_fields(triangle),
            starts=[months_before(start) for start in triangle.starts],
            cells=cells,
            as_at=months_ended(triangle.as_at),
        )

    def emptied(self, measure: Quantity) -> Self:
        """For another triangle of the same line, which needs the same origins and ages."""
        cells = [[None] * len(self.ages)] * len(self.origins)
        return self.changed(cells=cells, measure=measure, exposure=None, basis="cumulative")

    def triangle(self, measure: Quantity) -> Triangle:
        if self.measure != measure:
            given, wanted = QUANTITIES[self.measure].lower(), QUANTITIES[measure].lower()
            raise InputError(f"These are {given} amounts, and this is the line's {wanted} triangle.")
        for origin, row in zip(self.origins, self.cells, strict=False):
            for age, cell in zip(self.ages, row, strict=False):
                if isinstance(cell, str):
                    raise InputError(f"Origin {origin} at age {age}: “{cell[:40]}” is not a number.")
        return Triangle.checked(
            **_shared_fields(self),
            starts=[first_day(start) for start in self.starts],
            amounts=self.cells,
            as_at=last_day(self.as_at),
        )


def _shared_fields(source: Sheet | Triangle) -> dict[str, Any]:
    names = ("origins", "grain", "dated", "ages", "basis", "measure", "exposure")
    return {name: getattr(source, name) for name in names}
