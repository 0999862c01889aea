"""A yield curve from any file or pasted text, told apart by its content."""

from collections.abc import Sequence

from valuation.reading.curves import words
from valuation.reading.curves.columns import read_columns
from valuation.reading.curves.eiopa import USUAL_SHEET, parameter_labels, read_eiopa
from valuation.reading.curves.history import find_history
from valuation.reading.curves.issuers import has_bank_layout, read_history
from valuation.reading.curves.rates import NamedCurve
from valuation.reading.files.opening import Source, open_file
from valuation.reading.lists.choosing import HEAD_ROWS, chosen_source
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks


def read_curve(content: bytes | str, options: ReadingOptions, remarks: Remarks) -> NamedCurve:
    """`remarks` gathers the inferences, also those made before a refusal."""
    sources = open_file(content, remarks)
    usual = _usual_sheet(sources)
    if usual:
        sources = [source for source in sources if source.name == usual or _is_as_issued(source)]
    sheet = chosen_source(sources, options, remarks, usual).sheet()
    if parameter_labels(sheet):
        return read_eiopa(sheet, options, remarks)
    if history := find_history(sheet):
        return read_history(history, options, remarks)
    return read_columns(sheet, options, remarks)


def _usual_sheet(sources: Sequence[Source]) -> str | None:
    """EIOPA's basic curves, or the Bank of England's whole spot curve."""
    names = [source.name for source in sources if source.name.casefold() == USUAL_SHEET.casefold()] or [
        source.name for source in sources if _is_the_spot_sheet(source)
    ]
    return names[0] if len(names) == 1 else None


def _is_as_issued(source: Source) -> bool:
    """An issuer's other sheets, such as EIOPA's table of shocks, must not pass for terms and rates."""
    head = source.head(HEAD_ROWS)
    return bool(parameter_labels(head) or find_history(head))


def _is_the_spot_sheet(source: Source) -> bool:
    if not words.SPOT.found_in(source.name) or words.SHORT_END.found_in(source.name):
        return False
    history = find_history(source.head(HEAD_ROWS))
    return history is not None and has_bank_layout(history)
