import pytest

LINES = """line,year,lag,paid,incurred
Motor,2022,0,100,200
Motor,2022,1,150,210
Motor,2023,0,120,220
Home,2022,0,10,20
Home,2022,1,oops,21
Home,2023,0,12,22
"""


@pytest.fixture
def lines(tmp_path):
    file = tmp_path / "lines.csv"
    file.write_text(LINES)
    return file


def test_columns_and_rows_are_chosen_by_flags(answer, lines):
    columns = "--origin-column", "year", "--development-column", "C", "--value-column", "Incurred"
    read = answer("read", lines, *columns, "--where", "line=Home")
    assert (read["cumulative"], read["measure"]) == ([[20, 21], [22, None]], "incurred")


def test_each_segment_is_valued_or_has_its_error(answer, lines):
    motor, home = answer("value", lines, "--measure", "paid", "--by", "line")["segments"]
    assert (motor["key"], motor["reserve"]["total"]) == ({"line": "Motor"}, pytest.approx(60))
    assert home.keys() == {"key", "error"}
    assert "oops" in home["error"]


@pytest.mark.parametrize("name", ["read", "value"])
def test_segments_make_a_table_for_people(command, lines, name):
    status, out, _ = command(name, lines, "--measure", "paid", "--by", "line")
    assert status == 0
    assert "270.00" in out.splitlines()[1]
    assert "Error: Home: Row 6" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--measure", "paid"], "--by line"),
        (["--where", "line"], "COLUMN=VALUE"),
        (["--where", "line=Motor", "--where", "line=Home"], "two values"),
        (["--where", "line=Marine"], "“Motor” and “Home”"),
        (["--measure", "paid", "--by", "region"], "no column “region”"),
        (["--measure", "paid", "--by", "line", "--where", "line=Home"], "No segment can be used"),
    ],
)
def test_flags_that_cannot_be_used_are_refused(command, lines, flags, message):
    status, _, err = command("read", lines, *flags)
    assert status == 2
    assert message in err
