"""Short lists of figures, in a row or a column, with or without headings and labels."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.errors import not_a_number
from valuation.reading.files.cells import Cell, Line, Sheet, filled, turned
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.counts import count_label
from valuation.reading.values.numbers import Gap, decimal_mark, entry, gap, is_number
from valuation.reading.values.period_spellings import period_label

# Over a lone column, only a year tells a title from a mistyped figure such as “about 500”.
_TITLE = re.compile(r"\D{4,} .*\b(?:19|20)\d\d\b.*")
_NO_FIGURES = ("nan", "inf", "infinity", "nil", "zero", "tbc", "tbd", "?")


@dataclass(frozen=True)
class Listing:
    """The entries of a list as `fields`: its labels if it has any, then its figures. `totals` stand beneath them."""

    fields: list[Line]
    headings: list[str]
    field_headings: list[str]
    totals: Line = ()

    @property
    def titles(self) -> list[str]:
        """The wording that heads no one field."""
        return [heading for heading in self.headings if heading not in self.field_headings]

    def narrowed_to(self, labels: int, figures: int) -> "Listing":
        kept = (labels, figures)
        return Listing(
            [self.fields[at] for at in kept],
            [*self.titles, self.field_headings[figures]],
            [self.field_headings[at] for at in kept],
            self.totals and [self.totals[at] for at in kept],
        )

    def named(self, places: Iterable[int]) -> dict[str, int]:
        """These fields by their headings, or by their first cells where the headings do not tell them apart."""
        names = {}
        for at in places:
            heading, start = self.field_headings[at], f"from {self.fields[at][0].address}"
            alone = heading and self.field_headings.count(heading) == 1
            names[heading if alone else f"{heading or 'Figures'} {start}"] = at
        return names


def find_listing(sheet: Sheet, remarks: Remarks, *, pairs: bool = False) -> Listing:
    """With `pairs`, two rows of two cells are two entries, and one row of two cells is one."""
    rows = [row for row in sheet.rows if filled(row)]
    headings = []
    while rows and (_is_heading(rows[0], rows[1]) if len(rows) > 1 else all(map(_is_wording, filled(rows[0])))):
        headings.append(rows.pop(0))
    footnotes = []
    while len(rows) > 1 and len(filled(rows[-1])) == 1 and _is_footnote(filled(rows[-1])[0]):
        footnotes.append(rows.pop())
        remarks.notes.append(f"{filled(footnotes[-1])[0].quoted} was left out as a note.")
    if not rows:
        raise InputError("There are no figures to read.")
    used = [at for at, line in enumerate(turned(rows)) if filled(line)]
    rows = [[row[at] for at in used] for row in rows]
    names = [headings[-1][at].text if headings else "" for at in used]
    if sheet.comma_separated and len(names) > 2 and all(names[:2]) and not names[-1]:
        _refuse_split_figures(rows)
    if not (len(names) > 1 and all(names)) and _runs_across(rows, pairs=pairs):
        rows, names = turned(rows), [""] * len(rows)
        if all(map(_is_wording, filled(rows[0]))):
            headings.append(rows.pop(0))
            names = [cell.text for cell in headings[-1]]
    elif len(rows[0]) == 1:
        rows = [[row[used[0]]] for row in sheet.rows[rows[0][0].row : rows[-1][0].row + 1]]
    totals: Line = ()
    if len(rows) > 1 and len(rows[-1]) > 1 and vocabulary.TOTAL.found_in(rows[-1][0].text):
        totals = rows.pop()
        remarks.notes.append(f"The total at {totals[-1].address} was left out.")
    return Listing(turned(rows), [cell.text for row in headings + footnotes for cell in filled(row)], names, totals)


def _refuse_split_figures(rows: list[Line]) -> None:
    """Digits past the last heading are the rest of a figure that has a comma in it."""
    for row in rows:
        if row[-1].text.isdigit() and row[-2].text.lstrip("-").isdigit():
            raise InputError(
                f"Row {row[0].row + 1} has more cells than there are headings. "
                "A figure that holds a comma needs quotation marks around it."
            )


def _is_wording(cell: Cell) -> bool:
    faulty = cell.text.casefold().lstrip("+-") in _NO_FIGURES or cell.text.startswith("#")
    return not (is_number(cell) or gap(cell) or faulty or re.match(r"[-+(]?\d|\w\d", cell.text) or count_label(cell))


def _is_heading(row: Line, next_row: Line) -> bool:
    """Words, or a title or headings that hold digits, such as “Payments at 31 December 2025” or “Term, Spot 2025”."""
    first, *others = filled(row)
    if not others and _are_alike(first, next_row[first.column]):
        return False
    if all(map(_is_wording, (first, *others))):
        return True
    if not others:
        return not is_number(first) and (len(filled(next_row)) > 1 or bool(_TITLE.fullmatch(first.text)))
    if _is_wording(first) and len(filled(next_row)) > 1 and all(map(_is_wording, filled(next_row))):
        return True
    below = next_row[first.column]
    named = all(not is_number(cell) or period_label(cell) for cell in others)
    return named and _is_wording(first) and not below.blank and not _is_wording(below)


def _are_alike(one: Cell, other: Cell) -> bool:
    """A label with no figure beside it is the list's first entry, and no title, if the next is of its kind."""
    periods, numbers = [period_label(cell) for cell in (one, other)], [count_label(cell) for cell in (one, other)]
    if periods[0] and periods[1]:
        return periods[0].kind == periods[1].kind and periods[0] != periods[1]
    return bool(numbers[0] and numbers[1] and numbers[0].wording == numbers[1].wording)


def _is_footnote(cell: Cell) -> bool:
    return bool(re.match(r"\D+[: ]\D+", cell.text)) and not is_number(cell)


def _runs_across(rows: list[Line], *, pairs: bool) -> bool:
    width = len(rows[0])
    if len(rows) == 1:
        return width > 2 if pairs else width > 1
    if width > 1 and all(_is_wording(row[0]) for row in rows[1:]):
        return True
    if len(rows) == 2 and width == 2 and not pairs:
        return _are_first_labels(rows[0]) and not _are_first_labels([row[0] for row in rows])
    return len(rows) == 2 and width > 2


def _are_first_labels(cells: Line) -> bool:
    numbers = [count.number for cell in cells if (count := count_label(cell))]
    return all(map(period_label, cells)) or numbers in ([0, 1], [1, 2], [12, 24])


def small_number_mark(cells: Line, options: ReadingOptions) -> ReadingOptions:
    """No rate or share runs to thousands, so a lone mark can only be the decimal one."""
    return options.changed(decimal=options.decimal or ("comma" if any("," in cell.text for cell in cells) else "point"))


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
