from datetime import date

import pytest

from valuation.errors import InputError
from valuation.periods import MONTHS_IN, first_day, last_day
from valuation.reserving.grain import partial_periods, regrained
from valuation.reserving.triangle import Triangle


def ones(first, size, grain="quarter", basis="incremental"):
    """Every origin, from the month `first` of 2020, pays 1 in each period."""
    months, start = MONTHS_IN[grain], 2020 * 12 + first - 1
    return Triangle(
        origins=[str(row) for row in range(size)],
        starts=[first_day(start + row * months) for row in range(size)],
        grain=grain,
        ages=[months * (lag + 1) for lag in range(size)],
        amounts=[
            [None if row + lag >= size else 1 + lag * (basis == "cumulative") for lag in range(size)]
            for row in range(size)
        ],
        as_at=last_day(start + size * months),
        basis=basis,
        exposure=[10] * size,
    )


@pytest.mark.parametrize(("basis", "second"), [("incremental", 16), ("cumulative", 26)])
def test_quarters_make_years(basis, second):
    years = regrained(ones(1, 8, basis=basis), "year")
    assert (years.origins, years.ages, years.exposure) == (("2020", "2021"), (12, 24), (40, 40))
    assert years.amounts == ((10, second), (10, None))


def test_a_diagonal_inside_a_year_gives_off_cycle_ages_and_loses_nothing():
    years = regrained(ones(1, 6), "year")
    assert (years.ages, years.amounts) == ((6, 18), ((3, 15), (3, None)))
    assert partial_periods(ones(1, 6), "year") == []


def test_a_partial_first_period_is_named():
    assert regrained(ones(7, 6), "year").amounts == ((3, 8), (10, None))
    (warning,) = partial_periods(ones(7, 6), "year")
    assert "Origin 2020 is a partial year" in warning
    assert "1 July 2020" in warning


def test_fiscal_boundaries_are_kept():
    years = regrained(ones(4, 4, "half"), "year")
    assert (years.origins, years.starts[0], years.ages) == (("2020/21", "2021/22"), date(2020, 4, 1), (12, 24))


def test_an_unknown_increment_leaves_only_its_own_period_unknown():
    quarters = ones(1, 8)
    holed = quarters.changed(amounts=((None, *quarters.amounts[0][1:]), *quarters.amounts[1:]))
    assert regrained(holed, "year").amounts == ((None, 16), (10, None))


def test_periods_after_a_cut_off_stay_future():
    years = regrained(ones(1, 24, "month", "cumulative").cut_off(date(2021, 3, 31)), "year")
    assert (years.ages, years.amounts) == ((3, 15), ((6, 114), (6, None)))


def test_a_finer_grain_is_refused():
    with pytest.raises(InputError, match="cannot be split"):
        regrained(ones(1, 4), "month")
