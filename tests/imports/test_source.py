"""The row numbers beside the source are those of the file, as a spreadsheet shows it."""

import re

import pytest

from portfolios.imports.excerpts import excerpt_rows
from portfolios.imports.findings import Choices, find_triangles
from tests.imports.conftest import PAID, text_of, workbook_of

HEADINGS = ["Company", "Accident year", "Age", "Cumulative paid"]
RECORDS = [
    [f"C{company}", year, 12 * age, paid + company]
    for company in range(30)
    for year, *amounts in PAID[1:]
    for age, paid in enumerate(amounts, 1)
]
TITLED = [["Claims"], [], HEADINGS, *RECORDS[:50], [], *RECORDS[50:]]


def numbered(content, company=None):
    """Each shown row's number, by its cells."""
    choices = Choices(for_all={"where:Company": company} if company else {})
    [finding] = find_triangles(content if isinstance(content, bytes) else content.encode(), choices).found
    return {
        ",".join(filter(None, re.findall(r"<td[^>]*>([^<]*)", row))): int(number[1])
        for row in excerpt_rows(finding.excerpt)
        if (number := re.match(r'<th scope="row">(\d+)', row))
    }


@pytest.mark.parametrize("company", ["C0", "C4", "C8", "C29"])
@pytest.mark.parametrize("written", [text_of, lambda rows: workbook_of(Claims=rows)], ids=["text", "workbook"])
def test_titles_blank_lines_and_rows_far_down_keep_their_numbers(written, company):
    shown = numbered(written(TITLED), company)
    true = {text_of([row]): number for number, row in enumerate(TITLED, 1)}
    assert shown[text_of([HEADINGS])] == 3 and len(shown) > 6
    assert all(true[cells] == number for cells, number in shown.items() if cells)


@pytest.mark.parametrize(("rows", "company", "last"), [([HEADINGS, *RECORDS], "C29", 181), (PAID, None, 4)])
def test_rows_that_the_reader_counts_otherwise_are_numbered_as_a_spreadsheet_would(rows, company, last):
    first_and_last = [text_of(rows[:1]), text_of(rows[-1:])]
    declared = numbered("sep=,\n" + text_of(rows), company)
    spaced = numbered(text_of(rows).replace("\n", "\r\r\n"), company)
    assert [declared[cells] for cells in first_and_last] == [1, last]
    assert [spaced[cells] for cells in first_and_last] == [1, 2 * last - 1]


def test_a_web_page_has_no_row_numbers():
    rows = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in PAID)
    assert numbered(f"<html><table>{rows}</table></html>") == {}
