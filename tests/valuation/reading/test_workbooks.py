import pytest

from tests.valuation.reading.writing import (
    AMOUNTS,
    far_off_cells,
    grid,
    ods,
    ods_cell,
    rewritten,
    text,
    with_sheet_xml,
    xls,
    xlsx,
    zipped,
)
from valuation.errors import Ambiguity, InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_all, read_triangle

each_kind = pytest.mark.parametrize("write", [xlsx, xls, ods])


@each_kind
def test_several_sheets_are_a_question_that_the_measure_can_settle(write):
    content = write({"Notes": [["For the review"]], "Motor paid": grid(), "Motor incurred": grid(2)})
    with pytest.raises(Ambiguity) as asked:
        read_triangle(content)
    assert (asked.value.option, list(asked.value.choices)) == ("sheet", ["Motor paid", "Motor incurred"])
    assert read_triangle(content, ReadingOptions(measure="incurred")).triangle.amounts[0] == (200, 300, 340)
    assert [(each.line, each.outcome.triangle.measure) for each in read_all(content)] == [
        ("Motor", "paid"),
        ("Motor", "incurred"),
    ]


@each_kind
@pytest.mark.parametrize(("row", "column", "address"), [(2, 2, "C3"), (3, 0, "A4"), (0, 3, "D1")])
def test_a_formula_with_no_stored_value_is_refused_by_its_address(write, row, column, address):
    rows = grid()
    rows[row][column] = "=B2+1"
    with pytest.raises(InputError, match=f"{address} holds a formula with no stored value"):
        read_triangle(write({"Paid": rows}))


@each_kind
def test_a_formula_outside_the_block_does_no_harm(write):
    assert read_triangle(write({"Paid": [*grid(), ["Total", "=B2+B3+B4"]]})).triangle.amounts == AMOUNTS


def test_an_error_value_is_not_a_blank():
    sheets = {"Paid": grid()}
    sheets["Paid"][2][2] = None
    error = (
        '<table:table-cell table:formula="of:=1/0" office:value-type="string" office:string-value="" '
        'xmlns:calcext="urn:calcext" calcext:value-type="error"><text:p>#DIV/0!</text:p></table:table-cell>'
    )
    for content in (
        xlsx(sheets, lambda sheet: sheet.write_formula("C3", "=1/0", None, "#DIV/0!")),
        xls(sheets, lambda sheet: sheet.row(2).set_cell_error(2, "#DIV/0!")),
        rewritten(ods({"Paid": grid()}), ods_cell(160).encode(), error.encode()),
    ):
        with pytest.raises(InputError, match="C3 holds “#DIV/0!”"):
            read_triangle(content)


def test_a_workbook_with_a_password_is_refused():
    def stream_named(name):
        return name.encode("utf-16-le").ljust(64, b"\0") + bytes([2 * len(name) + 2])

    old, interface_record, password_record = xls({"Paid": grid()}), b"\xe1\0\2\0", b"\x2f\0\2\0"
    for content in (
        old.replace(interface_record, password_record, 1),
        old.replace(stream_named("Workbook"), stream_named("EncryptedPackage")),
        rewritten(ods({"Paid": grid()}), b"<manifest/>", b"<manifest><encryption-data/></manifest>"),
        zipped({"encrypted-package": "secret"}),
    ):
        with pytest.raises(InputError, match="protected by a password"):
            read_triangle(content)


@each_kind
def test_lines_of_text_in_one_column_are_split(write):
    triangle = read_triangle(write({"Incurred": [[line] for line in text(grid(), ";").split()]})).triangle
    assert (triangle.amounts, triangle.measure) == (AMOUNTS, "incurred")


def test_a_hidden_sheet_is_passed_over_with_a_note():
    reading = read_triangle(xlsx({"Now": grid(), "Old": grid(2)}, lambda sheet: sheet.hide()))
    assert reading.triangle.amounts == AMOUNTS
    assert "Hidden sheets were passed over: “Old”." in reading.notes


@each_kind
def test_a_damaged_workbook_is_refused(write):
    with pytest.raises(InputError, match="damaged"):
        read_triangle(write({"Paid": grid()})[:600])


def test_what_is_not_a_workbook_is_refused():
    with pytest.raises(InputError, match="not a workbook"):
        read_triangle(zipped({"paid.csv": text(grid())}))
    with pytest.raises(InputError, match="XML"):
        read_triangle(b'<?xml version="1.0"?><Workbook/>')


def test_a_web_page_is_read():
    rows = "".join("<tr>" + "".join(f"<td>{cell or '&nbsp;'}</td>" for cell in row) + "</tr>" for row in grid())
    triangle = read_triangle(f"<html><h1>Incurred</h1><table>{rows}</table></html>").triangle
    assert (triangle.amounts, triangle.measure) == (AMOUNTS, "incurred")


def test_small_workbooks_that_would_fill_the_memory_are_refused():
    for content in (*far_off_cells().values(), with_sheet_xml(xlsx({"Paid": grid()}), b" " * 40_000_000)):
        with pytest.raises(InputError, match="too large"):
            read_triangle(content)
