"""The sheets of values: the close's tables, which the formulas do not re-perform."""

from portfolios.reports.contents import Contents, Tables
from portfolios.reports.workbook.exhibits import exhibit_sheet
from portfolios.reports.workbook.sheets import Book
from valuation.exhibits import actual_against_expected, analysis_of_change, bookings
from valuation.exhibits.tables import Table


def value_sheets(book: Book, contents: Contents, scenarios: Table | None, restated: Contents | None) -> None:
    checks = bookings.checks_table(contents.submission) if contents.submission else None
    exhibit_sheet(book, "By line", "The close, line by line", contents.by_line())
    exhibit_sheet(book, "By origin", "Reserves by origin", _reserves(contents))
    if restated:
        exhibit_sheet(book, "Change since restated", "Analysis of change, since what now stands", _change(restated))
    exhibit_sheet(book, "Analysis of change", "Analysis of change, in total and by line", _change(contents))
    exhibit_sheet(book, "Change by origin", "Analysis of change, by origin", _change_by_origin(contents))
    exhibit_sheet(book, "Actual against expected", "Actual against expected", _experience(contents))
    exhibit_sheet(book, "Scenarios", "Scenarios", [scenarios])
    exhibit_sheet(book, "Checks", "The submission's checks", [checks])


def _reserves(contents: Contents) -> Tables:
    for place in range(len(contents.result.lines)):
        yield contents.reserve_by_origin(place, net=False)
        yield contents.reserve_by_origin(place, net=True)
        yield contents.ceded_by_origin(place)


def _change(contents: Contents) -> Tables:
    for basis in contents.bases:
        yield from contents.analysis_of_change(basis)


def _change_by_origin(contents: Contents) -> Tables:
    for basis in contents.bases:
        yield from analysis_of_change.origin_tables(basis, contents.decimals)


def _experience(contents: Contents) -> Tables:
    yield from contents.actual_against_expected()
    found = contents.submission.actual_against_expected if contents.submission else None
    for line in found.lines if found else ():
        for net in (False, True) if line.net else (False,):
            yield from actual_against_expected.line_tables(line, net, contents.decimals)
