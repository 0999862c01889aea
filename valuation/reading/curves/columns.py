"""A curve from a column, or a row, of terms, and one of rates beside it."""

import re

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.curves.rates import NamedCurve, read_terms, spot_curve
from valuation.reading.files.cells import Sheet
from valuation.reading.grids.counts import unit_named
from valuation.reading.lists.choosing import chosen
from valuation.reading.lists.listing import find_listing
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.values.numbers import gap, is_number

_CURRENCY = re.compile(r"\b(?:EUR|GBP|USD|CHF|JPY|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|ZAR|BRL|CNY|HKD|SGD)\b")


def read_columns(sheet: Sheet, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    listing = find_listing(sheet, remarks, pairs=True)
    fields, headings = listing.fields, listing.field_headings
    if len(fields) < 2:
        raise InputError("A curve needs two columns or two rows: the terms, and their spot rates.")
    of_terms = next((at for at, heading in enumerate(headings) if _heads_terms(heading)), 0)
    others = [at for at in range(len(fields)) if at != of_terms]
    names = listing.named([at for at in others if any(map(is_number, fields[at]))] or others[:1])
    name = chosen(list(names), options.curve_name, "curve_name", "curve", remarks)
    heading, cells = headings[names[name]], list(fields[names[name]])
    while len(names) > 1 and gap(cells[-1]):
        cells.pop()
    terms = read_terms(fields[of_terms][: len(cells)], headings[of_terms], options, remarks)
    wording = [heading, *listing.titles, sheet.name]
    currencies = set(_CURRENCY.findall(heading) or _CURRENCY.findall(" ".join(wording)))
    curve = spot_curve(terms, cells, sheet, wording, options, remarks)
    described = curve.changed(as_at=options.curve_date, currency=currencies.pop() if len(currencies) == 1 else "")
    return NamedCurve(described, heading if len(names) > 1 else "")


def _heads_terms(heading: str) -> bool:
    return bool(vocabulary.TERM.found_in(heading) or unit_named(heading)) and not vocabulary.RATE.found_in(heading)
