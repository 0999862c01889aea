"""The source of a triangle as a spreadsheet shows it, with the cells that were used marked."""

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from xlsxwriter.utility import xl_col_to_name

from valuation.reading.results import Excerpt


def excerpt_rows(excerpt: Excerpt) -> list[SafeString]:
    """The heading row, then the sheet's. Built here since a template takes seconds over so many cells."""
    columns = range(excerpt.first_column, excerpt.first_column + max(map(len, excerpt.texts), default=0))
    letters = format_html_join("", '<th scope="col">{}</th>', ((xl_col_to_name(column),) for column in columns))
    rows = [format_html("<td></td>{}", letters)]
    for number, texts, roles in zip(excerpt.numbers, excerpt.texts, excerpt.roles, strict=True):
        cells = ((role or "unused", text[:60]) for role, text in zip(roles, texts, strict=True))
        heading = format_html('<th scope="row">{}</th>', number) if number else SafeString("<td></td>")
        rows.append(heading + format_html_join("", '<td class="{}">{}</td>', cells))
    if excerpt.skipped:
        rows.insert(2, format_html('<td></td><td class="skipped" colspan="{}">⋮ Rows not shown</td>', len(columns)))
    return rows
