"""A triangle as a file that reads back the same, and the file that it came from."""

import csv
from io import BytesIO

from django.http import Http404, HttpResponse
from xlsxwriter import Workbook

from portfolios.accounts.requests import Request
from portfolios.books.access import triangle_version_for
from portfolios.books.models import DataVersion
from portfolios.pages.downloads import WORKBOOK, file_download, inert
from portfolios.pages.workbooks import write_text
from portfolios.uploads.services import attachment
from valuation.exhibits.tables import Value
from valuation.reserving.triangle import Triangle

_FIRST_AMOUNTS = (2, 1)
_TITLES = {
    "paid": "paid claims",
    "incurred": "incurred claims",
    "reported_count": "reported claim count",
    "closed_count": "closed claim count",
    "premium": "earned premium",
}


def as_csv(request: Request, pk: int) -> HttpResponse:
    version = triangle_version_for(request.user, pk)
    response = file_download(f"{_name(version)}.csv", "\ufeff", "text/csv; charset=utf-8")
    csv.writer(response).writerows([_as_text(value) for value in row] for row in _rows(version.triangle()))
    return response


def as_workbook(request: Request, pk: int) -> HttpResponse:
    version, content = triangle_version_for(request.user, pk), BytesIO()
    rows = _rows(version.triangle())
    with Workbook(content, {"in_memory": True}) as book:
        sheet, heading = book.add_worksheet("Triangle"), book.add_format({"bold": True})
        plain = book.add_format()
        sheet.add_write_handler(str, write_text)
        for place, row in enumerate(rows):
            sheet.write_row(place, 0, row, heading if place < _FIRST_AMOUNTS[0] else plain)
        sheet.set_column(0, 0, 24)
        sheet.set_column(1, len(rows[1]), 13)
        sheet.freeze_panes(*_FIRST_AMOUNTS)
    return file_download(f"{_name(version)}.xlsx", content.getvalue(), WORKBOOK)


def original(request: Request, pk: int) -> HttpResponse:
    upload = triangle_version_for(request.user, pk).upload
    if upload is None:
        raise Http404("This version was not imported from a file.")
    return attachment(upload)


def _rows(triangle: Triangle) -> list[list[Value]]:
    """The title dates the latest diagonal, which tells unknown from future. The line's name might mislead a reader."""
    as_at = f" as at {triangle.as_at.isoformat()}" if triangle.dated else ""
    rows: list[list[Value]] = [["Origin \\ age in months", *triangle.ages]]
    rows += [[origin, *amounts] for origin, amounts in zip(triangle.origins, triangle.amounts, strict=True)]
    if triangle.exposure:
        rows = [[*row, premium] for row, premium in zip(rows, ("Premium", *triangle.exposure), strict=True)]
    return [[f"{triangle.basis.capitalize()} {_TITLES[triangle.measure]}{as_at}"], *rows]


def _as_text(value: Value) -> Value:
    return repr(value).removesuffix(".0") if isinstance(value, float) else inert(value)


def _name(version: DataVersion) -> str:
    return f"{version.line} {version.kind.replace('_', ' ')} {version.number}".replace("/", " ").replace("\\", " ")
