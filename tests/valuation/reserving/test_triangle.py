from datetime import date

import numpy as np
import pytest

from tests.examples import triangle, year_end
from valuation.errors import InputError


def test_zero_unknown_and_future_are_distinct():
    found = triangle([[0, None, 30], [5, 6], [7]])
    assert found.amounts[0] == (0, None, 30)
    assert found.future().tolist() == [[False, False, False], [False, False, True], [False, True, True]]


def test_the_increment_after_an_unknown_cell_is_unknown():
    increments = triangle([[10, None, 30, 34], [5, 6, 8], [7, 9], [1]]).incremental()
    np.testing.assert_array_equal(increments[0], [10, np.nan, np.nan, 4])


def test_a_total_that_needs_an_unknown_increment_is_unknown():
    found = triangle([[10, None, 3], [5, 6], [7]], basis="incremental")
    assert found.latest().tolist() == [10, 11, 7]


def test_cutting_off_drops_later_diagonals_origins_and_ages():
    earlier = triangle([[1, 2, 3], [4, 5], [6]]).cut_off(date(2023, 6, 30))
    assert (earlier.amounts, earlier.ages, earlier.as_at) == (((1, 2), (4, None)), (12, 24), year_end(2022))


@pytest.mark.parametrize(
    ("rows", "fields", "words"),
    [
        ([[None, None], [None]], {}, "empty"),
        ([[1, 2], [3, 4]], {"as_at": year_end(2022)}, "Origin 2022 has an amount at age 24, in the future"),
        ([[1, float("nan")], [3]], {}, "finite"),
        ([[1, 1e19], [3]], {}, "too large"),
        ([[1, 2], [3]], {"ages": [24, 12]}, "Ages must"),
    ],
)
def test_what_is_no_triangle_is_refused(rows, fields, words):
    with pytest.raises(InputError, match=words):
        triangle(rows, **fields)
