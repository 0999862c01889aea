"""The way in for long tables and lists of transactions: one row for each amount."""

from collections.abc import Sequence

from valuation.errors import InputError
from valuation.reading.files.opening import Source
from valuation.reading.options import ReadingOptions
from valuation.reading.records import lines
from valuation.reading.records.heads import head_of, holds_records
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.loading import load_table
from valuation.reading.records.roles import which
from valuation.reading.results import Progress, Reading, Remarks, Segment

_LOADING = 0.7
_MOST_EXCERPTS = 200


def is_table(source: Source, options: ReadingOptions) -> bool:
    head = None if options.cell_range else head_of(source)
    return head is not None and holds_records(head, options)


def read_table(source: Source, options: ReadingOptions, remarks: Remarks) -> Reading:
    ledger = Ledger(load_table(source, lambda share: None), options, remarks)
    if len(ledger.roles.values) > 1:
        ledger.one_line({}, ledger.records, remarks)
        raise which("value_column", ledger.roles.values)
    return ledger.read(ledger.roles.values[0], {}, ledger.records, with_excerpt=True)


def table_segments(
    source: Source,
    options: ReadingOptions,
    remarks: Remarks,
    by: Sequence[str] | None,
    progress: Progress | None,
) -> list[Segment]:
    """A triangle for each combination of the columns `by`; or, without them, for every line and measure of claims."""
    report = progress or (lambda share: None)
    ledger = Ledger(load_table(source, lambda share: report(_LOADING * share)), options, remarks)
    values = ledger.roles.values
    if by is not None and len(values) > 1:
        raise which("value_column", values)
    keys = ledger.keys if by is None else list(dict.fromkeys(map(ledger.table.column, by)))
    measures = [key.name for key in keys if lines.names_measures(key)]
    groups = lines.segments(keys, ledger.records)
    if by is None:
        groups = [
            each for each in groups if all(lines.is_claims(each[0][name], options) for name in measures)
        ] or groups
    found: list[Segment] = []
    for done, (key, records) in enumerate(groups, 1):
        line = ", ".join(text for name, text in key.items() if name not in measures)
        for value in values:
            outcome: Reading | InputError
            try:
                outcome = ledger.read(value, key, records, with_excerpt=by is None and len(found) < _MOST_EXCERPTS)
            except InputError as error:
                outcome = error
            measure = {"value_column": value.name} if len(values) > 1 else {}
            alone = options.model_copy(update={"where": options.where | key, **measure})
            found.append(Segment(key | ({"Amounts": value.name} if measure else {}), alone, outcome, line))
        report(_LOADING + (1 - _LOADING) * done / len(groups))
    return found
