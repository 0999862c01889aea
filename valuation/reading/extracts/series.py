"""The amounts of one basis and measure, for all of a table's lines."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from shlex import quote

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity, InputError
from valuation.reading import vocabulary
from valuation.reading.assembling import meaning
from valuation.reading.assembling.observations import nonzero
from valuation.reading.extracts import labels
from valuation.reading.extracts.layout import Layout, split_role, which_role
from valuation.reading.extracts.options import ADD, AMOUNT_ROLES, IGNORE, LABEL_ROLES, MEASURES, ExtractOptions
from valuation.reading.extracts.rows import Rows
from valuation.reading.records.amounts import Amounts, read_amounts
from valuation.reading.records.columns import Column, Indices, distinct, folded, gathered, grouped
from valuation.reading.records.ledger import Ledger
from valuation.reading.results import Remarks

_ROLES = AMOUNT_ROLES | {IGNORE: LABEL_ROLES[IGNORE]}


@dataclass(frozen=True)
class Series:
    """`name` is what the file calls it: a heading, or a value in the column of measures.

    The user may have `chosen` it over others of its kind, or asked for it to be `added` to them.
    """

    name: str
    side: str
    measure: str
    amounts: Amounts
    records: Indices
    chosen: bool
    added: bool

    @property
    def numbers(self) -> Floats:
        return self.amounts.numbers[self.records]

    @property
    def headings(self) -> list[str]:
        return [self.name, self.amounts.column.heading]


def find_series(ledger: Ledger, layout: Layout, rows: Rows, options: ExtractOptions, remarks: Remarks) -> list[Series]:
    """Gross paid comes first, or what stands nearest to it."""
    rivals = defaultdict(list)
    for column in layout.amounts:
        for series in _in_column(column, ledger, layout, rows, options, remarks):
            rivals[series.side, series.measure].append(series)
    found = [series for each in rivals.values() for series in _preferred(each, ledger, rows, remarks)]
    if ledger.lists_claims:
        found = [series for series in found if _can_be_summed(series, options)]
    used = {series.amounts.column for series in found}
    for column in layout.amounts:
        if column in used:
            role = layout.roles[column]
            text = f"Column “{column.name}” was taken to hold {AMOUNT_ROLES[role].lower()}."
            remarks.infer(text, f"column:{column.name}", role, _ROLES)
    for column in ledger.roles.figures:
        if column not in used and column not in (*rows.lines, *rows.parts):
            remarks.infer(f"Column “{column.name}” was left out.", f"column:{column.name}", IGNORE, _ROLES)
    if not found:
        raise InputError("The table holds no amounts.")
    return sorted(found, key=lambda each: (list(MEASURES).index(each.measure), each.side != "gross"))


def _in_column(
    column: Column, ledger: Ledger, layout: Layout, rows: Rows, options: ExtractOptions, remarks: Remarks
) -> Iterator[Series]:
    amounts = read_amounts(ledger.table, column, layout.amounts, options, remarks)
    records = rows.records[~np.isnan(amounts.numbers[rows.records]) | amounts.bad[rows.records]]
    if not len(records):
        return
    own_side, own_measure = split_role(layout.roles[column])
    named = None if own_measure else layout.one("measure")
    kinds = [np.unique(rows.sides[records], return_inverse=True)[1], *([named.names[1][records]] if named else [])]
    for group in gathered(grouped(kinds, len(records)), records):
        side = own_side or str(rows.sides[group[0]]) or _titled_side(ledger, remarks)
        measure = own_measure or str(rows.measures[group[0]]) or _titled_measure(ledger, column, options, remarks)
        if own_side and rows.sides[group[0]] not in ("", own_side) and own_side in rows.sides[records]:
            if np.isin(amounts.numbers[group], amounts.numbers[records[rows.sides[records] == own_side]]).all():
                continue  # A column of gross premium that is repeated beside the net claims.
            side = str(rows.sides[group[0]])
        name = named.cell(group[0]).text if named else column.name
        added = folded(name) in map(folded, options.meanings) if named else column in layout.added
        chosen = column in layout.answered and not named
        yield Series(name, side, measure, amounts, _checked(ledger, rows, group, amounts), chosen, added)


def _can_be_summed(series: Series, options: ExtractOptions) -> bool:
    """In a list of claims, a policy's premium and a claim's case reserve are repeated from row to row."""
    if series.measure == "outstanding":
        return (
            options.basis == "cumulative"
            or bool(meaning.suggests_increments(series.headings))
            or bool((series.numbers < 0).any())
        )
    return series.measure != "premium"


def _checked(ledger: Ledger, rows: Rows, records: Indices, amounts: Amounts) -> Indices:
    """The ledger's refusal of a row that cannot be read, with the row's line."""
    faulty = records[(ledger.faulty[records] & nonzero(amounts.numbers[records])) | amounts.bad[records]]
    if len(faulty):
        line = rows.line_of(faulty[0])
        fault = ledger.fault_in(faulty[0], amounts)
        raise InputError(f"{line}: {fault}" if line else fault)
    return records[~ledger.faulty[records]]


def _titled_side(ledger: Ledger, remarks: Remarks) -> str:
    """The sheet's name is the last of the titles, and is heard first."""
    if not any(labels.side_named(column.heading) for column in ledger.roles.figures):
        for title in reversed(ledger.table.titles):
            if side := labels.side_in_title(title):
                remarks.notes.append(f"The amounts under “{title[:60]}” were taken as {side}.")
                return side
    return "gross"


def _titled_measure(ledger: Ledger, column: Column, options: ExtractOptions, remarks: Remarks) -> str:
    named = labels.measure_named(ledger.table.sheet)
    if named in MEASURES and named not in meaning.MEASURES:
        return named
    if any(labels.measure_named(other.heading) in meaning.MEASURES for other in ledger.roles.figures):
        return "incurred" if labels.SHORT_INCURRED.found_in(column.heading) else "unnamed"
    return meaning.settle_measure([column.heading, *ledger.table.titles], options.measure, remarks)


def _preferred(rivals: list[Series], ledger: Ledger, rows: Rows, remarks: Remarks) -> list[Series]:
    """Of several that claim one basis and measure. Those that are kept are added."""
    if rivals[0].measure == "unnamed":
        return []
    if chosen := [each for each in rivals if each.chosen]:
        return chosen
    added, rivals = [each for each in rivals if each.added], [each for each in rivals if not each.added]
    for second_best in (labels.WRITTEN, vocabulary.INCREMENTAL, labels.BARE_REPORTED):
        rivals = [each for each in rivals if not second_best.found_in(each.name)] or rivals
    if rivals and rivals[0].measure == "premium" and labels.WRITTEN.found_in(rivals[0].name):
        remarks.warnings.append(f"“{rivals[0].name}” was taken as the earned premium, since the file has no other.")
    if len(rivals) < 2:
        return [*rivals, *added]
    first, second = rivals[:2]
    together = np.sort(np.concatenate([each.records for each in rivals]))
    keys = (ledger.timeline.starts, ledger.timeline.ages, *(each.names[1] for each in (*rows.lines, *rows.parts)))
    in_one_column = all(each.amounts is first.amounts for each in rivals)
    if in_one_column and (ledger.lists_claims or distinct([each[together] for each in keys]) == len(together)):
        return [replace(first, records=together), *added]  # Two spellings of one measure.
    raise _which_rival(first, second, in_one_column)


def _which_rival(first: Series, second: Series, in_one_column: bool) -> Ambiguity:
    why = f"“{first.name}” and “{second.name}” both seem to hold {first.side} {MEASURES[first.measure].lower()}."
    others = {key: words for key, words in MEASURES.items() if key != first.measure} | {IGNORE: "Leave it out"}
    if not in_one_column:
        role = f"{first.side}_{first.measure}" if labels.side_named(second.name) else first.measure
        ways = {ADD: f"Amounts to add to “{first.name}”", role: f"Amounts to use in place of “{first.name}”"}
        return which_role(why, second.amounts.column, ways | others)
    choices = {first.measure: f"Amounts to add to “{first.name}”"} | others
    advice = f"Give --means {quote(second.name + '=MEANING')}, with one of {', '.join(choices)}."
    return Ambiguity(f"{why} What is “{second.name}”?", f"means:{second.name}", choices, advice)
