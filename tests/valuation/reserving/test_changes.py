from valuation.reading.triangles import read_triangle
from valuation.reserving.changes import changed_cells

OLD = "Cumulative,12,24,36\n2021,,15,17\n2022,11,16\n2023,12"


def changes(new, old=OLD):
    found = changed_cells(read_triangle(old).triangle, read_triangle(new).triangle)
    return [(cell.origin, cell.age, cell.before, cell.after) for cell in found]


def test_a_new_diagonal_changes_nothing():
    assert changes("Cumulative,12,24,36,48\n2021,,15,17,18\n2022,11,16,19\n2023,12,18\n2024,13") == []


def test_cells_that_are_changed_filled_in_or_dropped_are_listed():
    assert changes("Cumulative,12,24,36\n2021,0,15,17\n2022,,16.5\n2023,12") == [
        ("2021", 12, None, 0),
        ("2022", 12, 11, None),
        ("2022", 24, 16, 16.5),
    ]


def test_origins_are_matched_by_date_not_by_row():
    assert changes("Cumulative,12,24\n2022,11,16\n2023,12") == [("2021", 24, 15, None), ("2021", 36, 17, None)]
    assert changes(OLD, old="Cumulative,12,24\n2022,11,16\n2023,12") == [("2021", 24, None, 15), ("2021", 36, None, 17)]


def test_the_same_totals_given_as_increments_are_no_change():
    assert changes("Incremental,12,24\n2022,0.1,0.2\n2023,5", old="Cumulative,12,24\n2022,0.1,0.3\n2023,5") == []
