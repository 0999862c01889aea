"""Short lists of figures, in a row or a column, with or without headings and labels."""

import re
from dataclasses import dataclass

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.errors import not_a_number
from valuation.reading.files.cells import Cell, Line, Sheet, filled, turned
from valuation.reading.grids.counts import count_label
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import Gap, decimal_mark, entry, gap, is_number
from valuation.reading.values.period_spellings import period_label


@dataclass(frozen=True)
class Listing:
    """The entries of a list as `fields`: its labels if it has any, then its figures."""

    fields: list[Line]
    headings: list[str]
    field_headings: list[str]


def find_listing(sheet: Sheet, remarks: Remarks, *, pairs: bool = False) -> Listing:
    """With `pairs`, two rows of two cells are two entries, and one row of two cells is one."""
    rows = [row for row in sheet.rows if filled(row)]
    headings = []
    while (rows and all(map(_is_wording, filled(rows[0])))) or (len(rows) > 1 and _is_title(rows[0], rows[1])):
        headings.append(rows.pop(0))
    while len(rows) > 1 and len(filled(rows[-1])) == 1 and _is_footnote(filled(rows[-1])[0]):
        remarks.notes.append(f"{filled(rows.pop())[0].quoted} was left out as a note.")
    if not rows:
        raise InputError("There are no figures to read.")
    used = [at for at, line in enumerate(turned(rows)) if filled(line)]
    rows = [row[used[0] : used[-1] + 1] for row in rows]
    names = [cell.text for cell in headings[-1][used[0] : used[-1] + 1]] if headings else []
    if _runs_across(rows, pairs=pairs):
        rows, names = turned(rows), []
        if all(map(_is_wording, filled(rows[0]))):
            headings.append(rows.pop(0))
            names = [cell.text for cell in headings[-1]]
    elif len(rows[0]) == 1:
        rows = [[row[used[0]]] for row in sheet.rows[rows[0][0].row : rows[-1][0].row + 1]]
    if len(rows) > 1 and len(rows[-1]) > 1 and vocabulary.TOTAL.found_in(rows[-1][0].text):
        remarks.notes.append(f"The total at {rows.pop()[-1].address} was left out.")
    return Listing(turned(rows), [cell.text for row in headings for cell in filled(row)], names)


def _is_wording(cell: Cell) -> bool:
    faulty = cell.text.casefold().lstrip("+-") in ("nan", "inf", "infinity") or cell.text.startswith("#")
    return not (is_number(cell) or gap(cell) or faulty or re.match(r"[-+(]?\d|\w\d", cell.text) or count_label(cell))


def _is_title(row: Line, next_row: Line) -> bool:
    cells = filled(row)
    return len(cells) == 1 < len(filled(next_row)) and not is_number(cells[0])


def _is_footnote(cell: Cell) -> bool:
    return bool(re.match(r"\D+[: ]\D+", cell.text)) and not is_number(cell)


def _runs_across(rows: list[Line], *, pairs: bool) -> bool:
    width = len(rows[0])
    if len(rows) == 1:
        return width > 2 if pairs else width > 1
    if len(rows) == 2 and width == 2 and not pairs:
        return _are_first_labels(rows[0]) and not _are_first_labels([row[0] for row in rows])
    return len(rows) == 2 and width > 2


def _are_first_labels(cells: Line) -> bool:
    numbers = [count.number for cell in cells if (count := count_label(cell))]
    return all(map(period_label, cells)) or numbers in ([0, 1], [1, 2], [12, 24])


def figures(
    cells: Line, sheet: Sheet, options: ReadingOptions, remarks: Remarks, *, percentages: bool = False
) -> list[float]:
    """Each cell's number. A dash is zero; a blank is refused, since a list has no unknowns."""
    mark = decimal_mark(cells, remarks, given=options.decimal, comma_separated=sheet.comma_separated)
    numbers = []
    for cell in cells:
        found = entry(cell, mark, percentages=percentages)
        if found is Gap.BLANK:
            raise InputError(f"Cell {cell.address} holds no figure. Write 0 if that is what it means.")
        if isinstance(found, Cell):
            raise InputError(not_a_number(cell))
        numbers.append(found if isinstance(found, float) else 0.0)
    return numbers
