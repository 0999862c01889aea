"""Any table on any page as a CSV file: the page's own address with `?csv=` and the table's name."""

import csv
from collections.abc import Callable

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.http import content_disposition_header

from valuation.exhibits.tables import Table, Value

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def tables_on(request: HttpRequest) -> dict[str, Table]:
    """The tables that the page has drawn so far, by name."""
    return request.__dict__.setdefault("tables", {})


def table_downloads(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. The page is drawn as usual, so a download has the page's permissions and the page's figures."""

    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        name = request.GET.get("csv")
        if name is None or request.method != "GET" or response.status_code != 200:
            return response
        if name not in tables_on(request):
            raise Http404("This page has no such table.")
        return as_csv(tables_on(request)[name])

    return respond


def as_csv(table: Table) -> HttpResponse:
    """Figures are unrounded, and rates are decimals. The mark at the start tells spreadsheets that it is UTF-8."""
    response = file_download(f"{table.name}.csv", "\ufeff", "text/csv; charset=utf-8")
    writer = csv.writer(response)
    writer.writerow(inert(f"{column.group} {column.label}".strip()) for column in table.columns)
    for row in (*table.rows, *table.totals):
        writer.writerow(inert(cell.value) for cell, _ in table.cells(row))
    return response


def file_download(name: str, content: bytes | str, content_type: str = "application/octet-stream") -> HttpResponse:
    printable = "".join(character if character.isprintable() else " " for character in name)
    disposition = content_disposition_header(True, printable) or "attachment"
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def inert(value: Value) -> Value:
    """Text that a spreadsheet would run as a formula gets the apostrophe that keeps it text."""
    return f"'{value}" if isinstance(value, str) and value.lstrip(" ").startswith(_STARTS_A_FORMULA) else value
