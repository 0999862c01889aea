"""A curve from a column, or a row, of terms, and one of rates beside it."""

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.curves import words
from valuation.reading.curves.rates import NamedCurve, read_terms, spot_curve, term_label
from valuation.reading.files.cells import Line, Sheet
from valuation.reading.lists.choosing import chosen
from valuation.reading.lists.listing import Listing, find_listing
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.counts import counts, unit_named
from valuation.reading.values.numbers import gap, is_number
from valuation.reading.values.period_spellings import period_label
from valuation.reading.vocabulary import plain


def read_columns(sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    listing = find_listing(sheet, remarks, pairs=True)
    fields, headings = listing.fields, listing.field_headings
    if len(fields) < 2:
        raise InputError("A curve needs two columns or two rows: the terms, and their spot rates.")
    of_terms = _field_of_terms(listing)
    others = [at for at in range(len(fields)) if at != of_terms]
    others = [at for at in others if _may_be_rates(fields[at], headings[at])] or others
    names = listing.named([at for at in others if any(map(is_number, fields[at]))] or others[:1])
    name = chosen(list(names), options.curve_name, "curve_name", "curve", remarks)
    heading, cells = headings[names[name]], list(fields[names[name]])
    while len(names) > 1 and gap(cells[-1]):
        cells.pop()
    monthly = not unit_named(headings[of_terms]) and any(map(words.IN_MONTHS.found_in, listing.titles))
    terms = read_terms(fields[of_terms][: len(cells)], "months" if monthly else headings[of_terms], options, remarks)
    wording = [heading, *listing.titles, sheet.name]
    curve = spot_curve(terms, cells, sheet, wording, options, remarks)
    described = curve.changed(as_at=options.curve_date, currency=words.currency_named(heading, wording))
    return NamedCurve(described, heading if len(names) > 1 else "")


def _field_of_terms(listing: Listing) -> int:
    """By its heading, unless it holds calendar years. With none, the first, unless only the second counts up."""
    fields = listing.fields
    headed = [at for at, heading in enumerate(listing.field_headings) if _heads_terms(heading)]
    if headed:
        return next((at for at in headed if not period_label(fields[at][0])), headed[0])
    small = all((label := term_label(cell)) and not label[1] and label[0] < 1 for cell in fields[0])
    return int(len(fields) == 2 and small and _counts_rows(fields[1]))


def _may_be_rates(cells: Line, heading: str) -> bool:
    first = not heading and cells[0].column == 0
    numbering = first or _heads_terms(heading) or plain(heading) in ("id", "no", "nr", "index", "#")
    return not (numbering and _counts_rows(cells))


def _counts_rows(cells: Line) -> bool:
    numbers = counts(cells)
    return len(numbers) == len(cells) > 1 and numbers == list(range(numbers[0], numbers[0] + len(cells)))


def _heads_terms(heading: str) -> bool:
    return bool(vocabulary.TERM.found_in(heading) or unit_named(heading)) and not vocabulary.RATE.found_in(heading)
