"""What every layout yields, and all that is needed to make a triangle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from valuation.documents import Floats
from valuation.periods import Grain
from valuation.reading.files.cells import Cell
from valuation.reading.tracing.provenance import Locator
from valuation.reading.values.closing_days import Closes

Places = Mapping[tuple[int, int], Cell]


@dataclass(frozen=True)
class Observations:
    """An amount for each origin and age. Origins run from the oldest, `starts` are month counts, and ages rise.

    `amounts` are NaN where a cell is blank, is one of the `dashes`, or is `bad`: text that is no number.
    `headings` are the titles and labels that may say what the amounts are. `locate` leads back to their cells.
    `closes` are the days of the valuations, where the file gives them.
    """

    origins: Sequence[str]
    starts: Sequence[int]
    grain: Grain
    dated: bool
    ages: Sequence[int]
    amounts: Floats
    dashes: NDArray[np.bool_]
    bad: Places = field(default_factory=dict)
    headings: Sequence[str] = ()
    exposure: Sequence[float | None] | None = None
    locate: Locator | None = None
    closes: Closes = field(default_factory=dict)


def nonzero(amounts: Floats) -> NDArray[np.bool_]:
    """Where there is an amount other than zero."""
    return np.abs(amounts) > 0
