"""What an import holds and what it would restate, as tables and in words."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from portfolios.books.grid.tables import decimals_in
from portfolios.imports.comparison import Comparison, Update
from portfolios.imports.targets import Target
from valuation.exhibits.extracts import extract_preview
from valuation.exhibits.tables import Column, Row, Table
from valuation.formatting import decimals_for, listed
from valuation.periods import in_words
from valuation.reading.extracts.documents import Extract

_MOST_CELLS = 500
_NAMES = [Column("Line", "text"), Column("Triangle", "text")]


def preview(extract: Extract, targets: Sequence[Target], currency: str) -> Table:
    """With the class that each line has or is to have, and its own currency where the file names none."""
    classes = ["Left out" if target.left_out else (target.line or target).business_class for target in targets]
    lines = [
        found.changed(triangles=found.triangles.changed(currency=target.line.currency))
        if target.line and not found.triangles.currency
        else found
        for found, target in zip(extract.lines, targets, strict=True)
    ]
    return extract_preview(extract.changed(lines=lines), currency, classes)


def restatements(comparison: Comparison) -> Table | None:
    if not (updates := [update for update in comparison.updates if update.restated]):
        return None
    columns = [*_NAMES, Column("Origins", "text"), Column("Cells", "count"), Column("Change in the last diagonal")]
    rows: list[Row] = [
        [
            *_names(update),
            listed(list(dict.fromkeys(cell.origin for cell in update.restated)), 4),
            len(update.restated),
            change_in_last_diagonal(update),
        ]
        for update in updates
    ]
    note = "The last diagonal is the one that the line held before. Each line is in its own currency."
    decimals = decimals_for(max(abs(float(update.triangle.latest().sum())) for update in updates))
    return Table("Restated in earlier diagonals", columns, rows, decimals=decimals, note=note)


def restated_cells(comparison: Comparison) -> Table:
    updates = [update for update in comparison.updates if update.restated]
    rows = (
        (*_names(update), cell.origin, cell.age, cell.before, cell.after, cell.change)
        for update in updates
        for cell in update.restated
    )
    columns = [*_NAMES, Column("Origin", "text"), Column("Age", "count"), *map(Column, ("Before", "Now", "Change"))]
    note = "Cumulative amounts. A dash is a cell that is unknown or absent."
    if sum(len(update.restated) for update in updates) > _MOST_CELLS:
        note += f" These are the first {_MOST_CELLS}."
    decimals = max((decimals_in(update.triangle) for update in updates), default=0)
    return Table("Restated cells", columns, list(islice(rows, _MOST_CELLS)), decimals=decimals, note=note)


def _names(update: Update) -> tuple[str, str]:
    return str(update.target), update.kind.words.capitalize() if update.kind.is_net else f"Gross {update.kind.words}"


def change_in_last_diagonal(update: Update) -> float:
    if (old := update.old) is None:
        return 0.0
    last = {(origin, old.ages[column]) for origin, column in zip(old.origins, old.latest_columns(), strict=True)}
    return math.fsum(
        (cell.after or 0) - (cell.before or 0) for cell in update.restated if (cell.origin, cell.age) in last
    )


def warnings_of(comparison: Comparison) -> Iterator[str]:
    """About what the file leaves as it was, or cannot be compared with."""
    if missing := [line.name for line in comparison.missing_lines]:
        yield (
            f"Missing from this import: {listed(missing, 12)}. A line that gets nothing keeps the data that it has, "
            "unless you archive it. If the file now calls it by another name, choose it under “Goes to”."
        )
    for line, kinds in comparison.missing_kinds.items():
        days = {comparison.standing[line.pk][kind].as_at for kind in kinds}
        when = f", at {in_words(day)}" if len(days) == 1 and (day := days.pop()) else ""
        names = listed([kind.words for kind in kinds], len(kinds))
        yield f"{line}: this import has no {names}. The line keeps what it has{when}."
    for update in comparison.changes:
        if not update.is_comparable:
            yield f"{update.target}: its last {update.kind.words} triangle has other ages, so no cell can be compared."
        if update.target.line and update.kind in update.target.line.left_out:
            yield f"{update.target}: its settings leave the {update.kind.words} triangle out of calculations."
