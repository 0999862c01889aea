"""Each expected address is where the test itself put the amount."""

import csv
import random
from datetime import date, timedelta
from io import StringIO

import pytest

from tests.valuation.reading.writing import grid, ods, text, xls, xlsx
from valuation.errors import InputError
from valuation.reading.options import ReadingOptions
from valuation.reading.tracing.trace import PAGE, trace
from valuation.reading.triangles import read_triangle
from valuation.reserving.places import Place

LONG = [
    ["Origin", "Age", "Paid"],
    *([2021, 12, 100], [2021, 24, 150], [2021, 36, 170], [2022, 12, 110], [2022, 24, 160], [2023, 12, 120]),
]


def traced(content, origin, age, view="cumulative", page=1, **options):
    content = content.encode() if isinstance(content, str) else content
    reading = read_triangle(content, ReadingOptions(**options))
    return trace(content, reading, reading.triangle, Place(origin=str(origin), age=age, basis=view), page)


def cited(*arguments, **options):
    return [(cell.address, cell.amount) for cell in traced(*arguments, **options).cells]


def moved(rows, down, along):
    return [[]] * down + [[None] * along + list(row) for row in rows]


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_a_workbook_whose_table_does_not_start_at_a1(write):
    assert cited(write({"Notes": [["Prepared in January"]], "Paid": moved(grid(), 9, 3)}), 2022, 24) == [
        ("Paid!F12", 160)
    ]
    found = traced(write({"Motor's claims": moved(LONG, 4, 2)}), 2022, 24)
    assert found.in_words == "'Motor''s claims'!E10, in column “Paid”, which holds “160”"


@pytest.mark.parametrize(
    ("content", "address"),
    [
        (text(grid()), "C3"),
        ('"Paid claims,\nin pounds"\n\n\n' + text(grid()), "C6"),
        ("\ufeff\r\n\r\n" + text(grid(), ";").replace("\n", "\r\n"), "C5"),
        (text(grid(), "\t").encode("utf-16"), "C3"),
        (text(grid()).replace("\n", "\r"), "C3"),
        (text(grid()).replace("\n", "\r\r\n"), "C5"),
        ("Paid claims\n\x0c\n" + text(grid()), "C5"),
        ("sep=;\n" + text(grid(), ";"), "C3"),
        (text(zip(*grid(), strict=True)), "C3"),
        (text([grid()[0], *grid()[:0:-1], ["Total", 330, 310, 170]]), "C3"),
        ("Origin,2021,2022,2023\n2021,100,150,170\n2022,,110,160\n2023,,,120", "D3"),
        (text(LONG), "C6"),
        ('Claims\n"As sent,\nby post"\n\n' + text(LONG[:3]) + "\n\n" + text(LONG[3:]), "C10"),
        (text(LONG).replace("\n", "\r\r\n"), "C11"),
        ("sep=;\n" + text(LONG, ";"), "C6"),
        (text(grid(), "   "), "Row 3"),
        ("\n".join(f'"{line}"' for line in text(LONG).split("\n")), "Row 6"),
        (xlsx({"Data": [[line] for line in text(LONG).split("\n")]}), "Data!A6"),
        ("<table>" + "".join("<tr><td>" + text([row], "<td>") for row in grid()) + "</table>", ""),
    ],
)
def test_a_cell_is_named_as_a_spreadsheet_shows_it(content, address):
    assert cited(content, 2022, 24) == [(address, 160)]


def test_origins_across_the_top_and_newest_first():
    content = "Age,2023,2022,2021\n12,120,110,100\n24,,160,150\n36,,,170"
    assert [cited(content, 2021, age) for age in (12, 36)] == [[("D2", 100)], [("D4", 170)]]
    assert traced(content, 2023, 12).cells[0].labels == ("2023", "12")


def test_one_of_several_triangles():
    stacked = [["Line", *grid()[0]], *(["Motor", *row] for row in grid()[1:]), *(["Home", *row] for row in grid(2)[1:])]
    assert cited(text(stacked), 2022, 24, where={"Line": "Home"}) == [("D6", 320)]
    beside = [[*one, None, *other] for one, other in zip(grid(), grid(3), strict=True)]
    assert cited(text(beside), 2022, 24, cell_range="G2:I4") == [("H3", 480)]


def test_increments_are_summed_and_a_dash_is_zero():
    found = traced('Incremental,12,24,36\n2021,"£1,000",-,(30)\n2022,900,50\n2023,800', 2021, 36)
    assert [(cell.address, cell.text, cell.amount) for cell in found.cells] == [
        ("B2", "£1,000", 1000),
        ("C2", "-", 0),
        ("D2", "(30)", -30),
    ]
    assert (found.total, found.in_words) == (970, "the sum of B2, C2 and D2")


def test_an_increment_of_cumulative_amounts_is_a_difference():
    found = traced(text(grid()), 2021, 36, "incremental")
    assert (found.total, found.in_words) == (20, "D2, less C2")


@pytest.mark.parametrize(("basis", "cells"), [("cumulative", "E2 D3"), ("incremental", "B2 C2 D2 E2 B3 C3 D3")])
def test_regrouped_and_cut_off(basis, cells):
    names = ["2021 H1", "2021 H2", "2022 H1", "2022 H2", "2023 H1", "2023 H2"]
    rows = [[name, *(100 * row + age for age in range(1, 8 - row))] for row, name in enumerate(names, 1)]
    content = text([["Origin", 6, 12, 18, 24, 30, 36], *rows])
    found = traced(content, 2021, 24, basis=basis, grain="year", valuation_date=date(2022, 12, 31))
    assert [cell.address for cell in found.cells] == cells.split()
    assert "regrouped by year" in found.notes[-1]


@pytest.fixture(scope="module")
def ledger():
    """Some rows hold a line break and some are blank, over more text than the reader takes in one piece."""
    chance, rows = random.Random(1), [["Payments"], [], ["Claim", "Loss date", "Payment date", "Remark", "Amount"]]
    for claim in range(4000):
        loss = date(2021, 1, 1) + timedelta(chance.randrange(1000))
        paid = min(loss + timedelta(chance.randrange(600)), date(2023, 12, 31))
        remark = f'Roof, "north"\nside {claim}' if claim % 7 == 0 else ""
        rows += [[f"C{claim}", loss, paid, remark, chance.randrange(-500, 90000) / 100], *[[]] * (claim % 50 == 49)]
    csv.writer(stream := StringIO()).writerows(rows)
    return rows, stream.getvalue()


def test_every_transaction_is_listed_a_page_at_a_time(ledger):
    rows, content = ledger
    wanted = [
        (f"E{number}", row[4])
        for number, row in enumerate(rows[3:], 4)
        if row and row[1].year == 2021 and row[2] <= date(2022, 12, 31)
    ]
    pages = [traced(content, 2021, 24, page=page) for page in (1, 2, 99)]
    assert 2 * PAGE < len(wanted) == pages[0].count
    assert [(cell.address, cell.amount) for page in pages for cell in page.cells] == wanted
    assert pages[0].total == pytest.approx(sum(amount for _, amount in wanted))
    assert (pages[0].column, pages[0].headings) == ("Amount", ("Claim", "Loss date", "Payment date"))


def test_transactions_after_the_valuation_date_are_not_cited(ledger):
    rows, content = ledger
    wanted = [
        f"E{number}"
        for number, row in enumerate(rows[3:], 4)
        if row and row[1].year == 2022 and date(2022, 6, 30) < row[2] <= date(2023, 6, 30)
    ]
    found = traced(content, 2022, 18, "incremental", valuation_date=date(2023, 6, 30))
    assert (found.count, [cell.address for cell in found.cells]) == (len(wanted), wanted[:PAGE])


def test_each_claims_latest_total_is_cited():
    content = """Claim,Loss date,Valuation date,Cumulative paid
A,2021-03-05,2022-12-31,150
A,2021-03-05,2021-12-31,100
B,2021-07-09,2021-12-31,40
A,2021-03-05,2023-12-31,180
C,2022-02-11,2022-12-31,70
C,2022-02-11,2023-12-31,90
D,2023-05-17,2023-12-31,20"""
    assert cited(content, 2021, 36) == [("D4", 40), ("D5", 180)]
    assert cited(content, 2021, 24, "incremental") == [("D2", 150), ("D3", -100)]


def test_a_period_with_no_row_is_zero():
    content = "Origin,Age,Incremental paid\n2021,12,100\n2021,36,20\n2022,12,110\n2022,24,50\n2023,12,120"
    assert traced(content, 2021, 24, "incremental").in_words == "no row has an amount for it, so it is zero"


def test_no_cell_is_named_unless_it_adds_up_to_what_was_kept():
    content = text(grid()).encode()
    reading = read_triangle(content)
    kept = reading.triangle.changed(amounts=((100, 150, 170), (110, 160.01, None), (120, None, None)))
    with pytest.raises(InputError, match=r"the file gives 160 where 160\.01 was saved"):
        trace(content, reading, kept, Place(origin="2022", age=24))
    assert "first for origin 2022 at age 24" in trace(content, reading, kept, Place(origin="2021", age=12)).warnings[0]
