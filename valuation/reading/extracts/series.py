"""The amounts of one basis and measure, for all of a table's lines, and whether they are totals or increments."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from shlex import quote

import numpy as np

from valuation.documents import Floats
from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading import vocabulary
from valuation.reading.assembling import meaning
from valuation.reading.assembling.observations import nonzero
from valuation.reading.extracts import labels
from valuation.reading.extracts.layout import Layout, split_role, which_role
from valuation.reading.extracts.options import AMOUNT_ROLES, IGNORE, LABEL_ROLES, MEASURES, ExtractOptions
from valuation.reading.extracts.rows import Rows
from valuation.reading.records.amounts import Amounts, read_amounts
from valuation.reading.records.columns import Column, Indices, folded, gathered, grouped
from valuation.reading.records.ledger import Ledger
from valuation.reading.records.premiums import premium_basis
from valuation.reading.results import Remarks
from valuation.reserving.triangle import Basis

_ROLES = AMOUNT_ROLES | {IGNORE: LABEL_ROLES[IGNORE]}


@dataclass(frozen=True)
class Series:
    """`name` is what the file calls it: a heading, or a value in the column of measures."""

    name: str
    side: str
    measure: str
    amounts: Amounts
    records: Indices
    answered: bool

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
    found = [series for each in rivals.values() for series in _preferred(each, layout, remarks)]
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
            continue  # A column of gross premium that is repeated beside the net claims.
        name = named.cell(group[0]).text if named else column.name
        answered = folded(name) in map(folded, options.meanings) if named else column in layout.answered
        yield Series(name, side, measure, amounts, _checked(ledger, rows, group, amounts), answered)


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
        return "unnamed"
    return meaning.settle_measure([column.heading, *ledger.table.titles], options.measure, remarks)


def _preferred(rivals: list[Series], layout: Layout, remarks: Remarks) -> list[Series]:
    """Of several that claim one basis and measure. Those that the user named are all kept, and added."""
    if rivals[0].measure == "unnamed":
        return []
    if answered := [each for each in rivals if each.answered]:
        return answered
    for is_second_best in (labels.WRITTEN.found_in, vocabulary.INCREMENTAL.found_in, _is_bare_reported):
        rivals = [each for each in rivals if not is_second_best(each.name)] or rivals
    first, *others = rivals
    if first.measure == "premium" and labels.WRITTEN.found_in(first.name):
        remarks.warnings.append(f"“{first.name}” was taken as the earned premium, since the file has no other.")
    together = np.concatenate([each.records for each in rivals])
    if not others:
        return rivals
    names = listed([f"“{each.name}”" for each in rivals])
    why = f"{names} each seem to hold {first.side} {MEASURES[first.measure].lower()}."
    if others[0].amounts is not first.amounts:
        column = others[0].amounts.column
        role = layout.roles[column]
        raise which_role(why, column, {role: f"{AMOUNT_ROLES[role]}, in place of the other", IGNORE: "Leave it out"})
    # Two spellings in the column of measures. If both fill one cell, that is refused as a repeated row.
    return [replace(first, records=np.sort(together))]


def _is_bare_reported(name: str) -> bool:
    """Beside “Incurred”, a column “Reported” counts claims."""
    return vocabulary.plain(name) in ("reported", "reported claims", "claims reported")


def settle_accumulation(
    found: Sequence[Series], spread: Sequence[Floats], titles: Sequence[str], options: ExtractOptions, remarks: Remarks
) -> list[Basis]:
    """`spread` has each series by line and origin (rows) and age. The first series speaks for the table."""
    given = {folded(name): basis for name, basis in options.accumulation.items()}
    own = [given.get(folded(each.name)) or meaning.stated_basis(each.headings) for each in found]
    if found[0].measure not in meaning.MEASURES:
        return [
            stated or _beside(each, amounts, options.basis or "cumulative")
            for each, amounts, stated in zip(found, spread, own, strict=True)
        ]
    headings = found[0].headings if own[0] else [*found[0].headings, *titles]
    told = given.get(folded(found[0].name)) or options.basis
    table = meaning.settle_basis(spread[0], headings, told, remarks)
    settled = [table]
    for series, amounts, stated in zip(found[1:], spread[1:], own[1:], strict=True):
        basis = stated or _beside(series, amounts, table)
        if basis != table:
            text = f"The amounts in “{series.name}” were taken as {basis}."
            remarks.infer(text, f"amounts:{series.name}", basis, meaning.BASES)
        settled.append(basis)
    return settled


def _beside(series: Series, amounts: Floats, table: Basis) -> Basis:
    """Beside paid increments, a warehouse may well give case reserves, incurred claims or premium as they stand."""
    if not nonzero(amounts).any():
        return table
    if series.measure == "premium":
        if basis := premium_basis(amounts, table):
            return basis
        raise totals_or_increments(series.name, "stop after each origin's first periods")
    hinted = bool(meaning.suggests_increments(series.headings))
    if series.measure == "outstanding":
        signs = np.sign(amounts[nonzero(amounts)])
        releases = min((signs < 0).mean(), (signs > 0).mean()) > meaning.MOST_FALLS
        return "incremental" if hinted or releases else "cumulative"
    steps, falls = meaning.steps_and_falls(amounts * np.sign(np.nansum(amounts)))
    if steps < 6:
        return table
    dying = falls >= meaning.MOST_FALLS * steps and meaning.die_away(amounts)
    if table == "cumulative":
        if dying and not hinted:
            raise totals_or_increments(series.name, "fall away with age, though the others are cumulative")
        return "incremental" if dying else "cumulative"
    if dying or hinted:
        return "incremental"
    if falls < meaning.MOST_FALLS * steps:
        return "cumulative"
    raise totals_or_increments(series.name, "keep their level, though the others are incremental")


def totals_or_increments(name: str, why: str) -> Ambiguity:
    return Ambiguity(
        f"The amounts in “{name}” {why}. Are they cumulative or incremental?",
        f"amounts:{name}",
        meaning.BASES,
        f"Give --amounts {quote(name + '=cumulative')}, or =incremental.",
    )
