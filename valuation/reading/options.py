"""What the user may tell the reader. Whatever is left out, the reader works out or asks."""

from datetime import date
from typing import Literal

from valuation.documents import Document
from valuation.periods import Grain
from valuation.reserving.triangle import Basis, Measure

DecimalMark = Literal["point", "comma"]
DateOrder = Literal["day_first", "month_first"]


class ReadingOptions(Document):
    basis: Basis | None = None
    measure: Measure | None = None
    decimal: DecimalMark | None = None
    date_order: DateOrder | None = None
    grain: Grain | None = None
    valuation_date: date | None = None
    rate_unit: Literal["percent", "decimal"] | None = None


NO_OPTIONS = ReadingOptions()
