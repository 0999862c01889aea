"""What the user may tell the reader. Whatever is left out, the reader works out or asks."""

from datetime import date
from typing import Literal, Self

from valuation.documents import Document
from valuation.periods import Grain
from valuation.reserving.triangle import Basis, Measure, Quantity

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]

WHERE = "where:"


class ReadingOptions(Document):
    """`cell_range` holds the amounts, without their labels. `where` keeps the rows with these values in columns.

    `other_columns` are read from a long table's same rows as the amounts.
    """

    sheet: str | None = None
    cell_range: str | None = None
    origin_column: str | None = None
    development_column: str | None = None
    value_column: str | None = None
    other_columns: dict[Quantity, str] = {}
    where: dict[str, str] = {}
    basis: Basis | None = None
    measure: Measure | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    grain: Grain | None = None
    valuation_date: date | None = None
    rate_unit: Literal["percent", "decimal", "factor"] | None = None
    term_unit: Literal["year", "month"] | None = None
    curve_name: str | None = None
    curve_date: date | None = None
    curve_issuer: Literal["us_treasury", "bank_of_england", "other"] | None = None

    def answered(self, option: str, value: str) -> Self:
        """With the answer to an `Ambiguity`, whose option is a field's name or `where:COLUMN`."""
        if option.startswith(WHERE):
            return self.changed(where=self.where | {option.removeprefix(WHERE): value})
        return self.changed(**{option: value})


NO_OPTIONS = ReadingOptions()
