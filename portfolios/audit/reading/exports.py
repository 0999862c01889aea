"""The filtered entries as files, oldest first."""

import json
from collections.abc import Iterable, Mapping

from django.http import HttpResponse

from portfolios.audit.models import Entry
from portfolios.audit.reading.words import NOBODY, action_in_words, cells_changed, changes_in
from portfolios.pages.downloads import as_csv, file_download
from valuation.exhibits.tables import Column, Row, Table

_COLUMNS = ("Entry", "When (UTC)", "Who", "Portfolio", "Action", "Subject", "Before", "After", "Hash")


def json_file(entries: Iterable[Entry]) -> HttpResponse:
    lines = ",\n".join(json.dumps(entry.as_json(), ensure_ascii=False) for entry in entries)
    return file_download("trail.json", f"[\n{lines}\n]\n", "application/json")


def csv_file(entries: Iterable[Entry], portfolios: Mapping[int | None, str]) -> HttpResponse:
    rows = [_row(entry, portfolios.get(entry.portfolio, "")) for entry in entries]
    return as_csv(Table("Trail", [Column(label, "text") for label in _COLUMNS], rows))


def _row(entry: Entry, portfolio: str) -> Row:
    changes = [*changes_in(entry), *cells_changed(entry)]
    return [
        entry.number,
        f"{entry.at:%Y-%m-%d %H:%M:%S}",
        entry.by or NOBODY,
        portfolio,
        action_in_words(entry.action),
        entry.subject,
        "\n".join(f"{change.label}: {change.before.text}" for change in changes if change.before.text),
        "\n".join(f"{change.label}: {change.after.text}" for change in changes if change.after.text),
        entry.hash,
    ]
