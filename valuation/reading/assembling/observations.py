"""What every layout yields, and all that is needed to make a triangle."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.periods import Grain
from valuation.reading.values.numbers import Entry


@dataclass(frozen=True)
class Observations:
    """An entry for each origin and age. Origins run from the oldest, `starts` are month counts, and ages rise.

    `headings` are the titles and labels that may say what the amounts are.
    """

    origins: Sequence[str]
    starts: Sequence[int]
    grain: Grain
    dated: bool
    ages: Sequence[int]
    entries: Sequence[Sequence[Entry]]
    headings: Sequence[str] = ()
    exposure: Sequence[float | None] | None = None
