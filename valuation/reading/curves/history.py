"""Tables with a row for each date and a column for each term, as central banks and treasuries issue them."""

from dataclasses import dataclass
from datetime import date

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.periods import in_words
from valuation.reading.curves.rates import term_label
from valuation.reading.files.cells import Cell, Line, Sheet, filled
from valuation.reading.lists.choosing import HEAD_ROWS
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import gap, is_number
from valuation.reading.values.period_labels import read_dates
from valuation.reading.values.period_spellings import Label, period_label
from valuation.reading.values.serial_dates import serial_date

_NEAREST = 6


@dataclass(frozen=True)
class History:
    """`label` stands beside the `terms` and over the dates, which are in column `side` of `rows`."""

    sheet: Sheet
    titles: list[str]
    label: str
    terms: Line
    side: int
    rows: list[Line]


def find_history(sheet: Sheet) -> History | None:
    head = [cells for row in sheet.rows[:HEAD_ROWS] if (cells := filled(row))]
    for cells in head:
        terms = [cell for cell in cells if term_label(cell)]
        if len(terms) < 2 or _date_label(cells[0]) or any(_date_label(cell) for cell in cells if cell not in terms):
            continue
        below = [row for row in head if row[0].row > cells[0].row]
        rates = {term.column for term in terms}
        first = next((cell for row in below for cell in row if cell.column not in rates and _date_label(cell)), None)
        if first:
            titles = [cell.text for row in head if row[0].row < cells[0].row for cell in row]
            label = sheet.rows[cells[0].row][first.column].text
            body = (row for row in sheet.rows[cells[0].row + 1 :] if not _repeats_terms(row[first.column], label))
            rows = [row for row in body if any(is_number(row[term.column]) for term in terms)]
            return History(sheet, [*titles, sheet.name], label, terms, first.column, rows)
    return None


def _repeats_terms(cell: Cell, label: str) -> bool:
    """The Bank of England gives its short end's terms in months and again in years."""
    return cell.text == label != "" or cell.text.casefold() == "years:"


def day_of(history: History, options: ReadingOptions, remarks: Remarks) -> tuple[date, Line, Line]:
    """The date asked for or the newest with figures, with the terms that are quoted on it and their rates."""
    if not history.rows:
        raise InputError("No date has any figures.")
    days = _dates([row[history.side] for row in history.rows], options, remarks)
    day = options.curve_date or max(days)
    rows = [row for row, each in zip(history.rows, days, strict=True) if each == day]
    if not rows:
        raise _no_such_day(day, days)
    if len({tuple(cell.value for cell in row) for row in rows}) > 1:
        raise InputError(f"Rows {rows[0][0].row + 1} and {rows[-1][0].row + 1} are both dated {in_words(day)}.")
    choices = {str(each): in_words(each) for each in sorted(days, reverse=True)}
    newest = ", the newest date with figures" if day == max(days) else ""
    remarks.infer(f"The rates are those of {in_words(day)}{newest}.", "curve_date", str(day), choices)
    if lacking := [term.text for term in history.terms if gap(rows[0][term.column])]:
        remarks.notes.append(f"Terms with no rate on that date were left out: {listed(lacking)}.")
    quoted = [term for term in history.terms if not gap(rows[0][term.column])]
    return day, quoted, [rows[0][term.column] for term in quoted]


def _no_such_day(day: date, days: list[date]) -> Ambiguity:
    nearest = sorted(sorted(set(days), key=lambda each: abs(each - day))[:_NEAREST])
    return Ambiguity(
        f"There are no figures for {in_words(day)}: they run from {in_words(min(days))} to {in_words(max(days))}. "
        "Which date should be read?",
        "curve_date",
        {str(each): in_words(each) for each in nearest},
        f"The nearest are {listed([str(each) for each in nearest])}.",
    )


def _date_label(cell: Cell) -> Label | None:
    label = period_label(cell)
    if label and label.kind in ("date", "either_date"):
        return label
    day = serial_date(cell.value, whole=True)
    return Label("date", day.year, day.month, day.day) if day else None


def _dates(cells: Line, options: ReadingOptions, remarks: Remarks) -> list[date]:
    labels = []
    for cell in cells:
        if (label := _date_label(cell)) is None:
            raise InputError(f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a date.")
        labels.append(label)
    proven = any(label.kind == "either_date" and max(label.part, label.day) > 12 for label in labels)
    return read_dates(cells, labels, None if proven else options.date_order, remarks)
