import pytest

from tests.examples import SMALL, published, triangle, with_diagonal
from valuation.reserving.diagonal_doubts import diagonal_doubt
from valuation.reserving.triangle import as_cells

PAST = [[1000, 1500, 1750], [1100, 1700], [1200]]
TOTALS = [1800, 1960, 1810, 1300]


@pytest.mark.parametrize("basis", ["cumulative", "incremental"])
@pytest.mark.parametrize(
    ("kind", "entered"), [("collapses", [50, 260, 610, 1300]), ("doubles", [3550, 3660, 3010, 1300])]
)
def test_a_diagonal_on_the_other_basis_is_found_and_corrected(basis, kind, entered):
    past = triangle(PAST)
    past = past.changed(basis=basis, amounts=as_cells(getattr(past, basis)()))
    doubt = diagonal_doubt(with_diagonal(past, entered))
    assert (doubt.kind, doubt.before, doubt.after) == (kind, 4650, sum(entered[:3]))
    assert doubt.corrected() == with_diagonal(past, TOTALS)


@pytest.mark.parametrize(
    "rows",
    [SMALL, [[100]], [[100, 250], [120]], [[10, 40, 90], [12, 50], [15]], [[900, 800, 760], [950, 830], [990]]],
    ids=["ordinary", "one cell", "two years", "a young book", "falling estimates"],
)
def test_a_plausible_diagonal_is_left_alone(rows):
    assert diagonal_doubt(triangle(rows)) is None


def test_a_published_triangle_raises_no_doubt():
    assert diagonal_doubt(published("taylor-ashe")) is None
