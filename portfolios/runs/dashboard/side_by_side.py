"""Two runs, figure by figure."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from portfolios.runs.dashboard.changed_inputs import line_identity
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.bases import REGIMES
from valuation.exhibits import ceded
from valuation.exhibits.tables import Column, Row, Table
from valuation.formatting import difference
from valuation.results import Valued

_COLUMNS = [Column("Figure", "text"), Column("A"), Column("B"), Column("B − A"), Column("Change", "percent")]
_NOT_SUBTRACTED = "The runs are in different currencies or units, so they are not subtracted."


def by_basis(first: Run, second: Run) -> Table | None:
    """What each reporting basis reports, as calculated. Gross is never set against net."""
    before, after, alike = _reported(first), _reported(second), first.money == second.money
    rows = [_row(name, before.get(name), after.get(name), alike) for name in after | before]
    decimals, note = max(first.decimals, second.decimals), "" if alike else _NOT_SUBTRACTED
    return Table("Reporting bases", _COLUMNS, rows, decimals=decimals, note=note) if rows else None


def _reported(run: Run) -> dict[str, float | None]:
    reported: dict[str, float | None] = {}
    for basis in run.summary.bases:
        words, name = REGIMES[basis.regime], f"{basis.name}, {'net' if basis.net else 'gross'}"
        amounts = {words.best_estimate: basis.discounted, words.margin: basis.margin, words.total: basis.total}
        reported |= {f"{name}: {label.lower()}": amount for label, amount in amounts.items()}
    return reported


def _row(name: str, before: float | None, after: float | None, alike: bool) -> Row:
    change = difference(after, before) if alike else None
    return [name, before, after, change, change / abs(before) if change is not None and before else None]


def figures(first: Shown, second: Shown) -> list[Table]:
    """The total with every method, then each line, in its own currency, with the leading ones."""
    labels = {key: method.label for each in (first, second) for key, method in each.run.inputs.methods.items()}
    decimals = max(first.run.decimals, second.run.decimals)
    tables = [_compared("Total", [replace(each, line=None) for each in (first, second)], labels, decimals)]
    leading = {key: method.label for key, method in second.leading.items()}
    lines = [_identified(each, first.run.portfolio_id == second.run.portfolio_id) for each in (first, second)]
    if len(lines[0] | lines[1]) > 1 or second.has_total:
        for place, (identity, line) in enumerate((lines[0] | lines[1]).items(), 1):
            table = _compared(line.result.name, [each.get(identity) for each in lines], leading, decimals)
            tables.append(replace(table, key=f"line-{place}"))
    return tables


def by_side(first: Shown, second: Shown) -> Table | None:
    """Of the totals, where they are in the same money and either has reinsurance."""
    if first.money != second.money or not (first.sides or second.sides):
        return None
    before, after = (each.sides or (each.total, each.total) for each in (first, second))
    return ceded.changes(before, after, second.leading, max(first.run.decimals, second.run.decimals))


def _identified(shown: Shown, by_id: bool) -> dict[object, Shown]:
    lines = enumerate(shown.run.inputs.lines, 1)
    return {line_identity(line, by_id): replace(shown, line=number) for number, line in lines}


def _compared(title: str, pair: Sequence[Shown | None], labels: dict[str, str], decimals: int) -> Table:
    money = {each.money for each in pair if each}
    by_run = zip(*(_figures(each.valued if each else None, labels) for each in pair), strict=True)
    rows = [_row(name, before, after, len(money) == 1) for (name, before), (_, after) in by_run]
    if len(money) > 1:
        note = _NOT_SUBTRACTED
    else:
        note = f"In {money.pop()}." if any(each.run.inputs.foreign_currencies for each in pair if each) else ""
    return Table(title, _COLUMNS, rows, decimals=decimals, note=note)


def _figures(valued: Valued | None, labels: dict[str, str]) -> Iterator[tuple[str, float | None]]:
    valued = valued or Valued(name="", margins={})
    yield "Undiscounted best estimate", valued.undiscounted
    yield "Discounted best estimate", valued.discounted
    yield "Capital", valued.capital[0] if valued.capital else None
    for key, label in labels.items():
        yield f"{label} margin", valued.margins[key].margin if key in valued.margins else None
