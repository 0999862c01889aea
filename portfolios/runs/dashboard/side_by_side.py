"""Two runs, figure by figure and input by input."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from portfolios.runs.dashboard.basis import basis_facts, line_facts, method_facts, reporting_facts
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.exhibits import ceded
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import NO_VALUE, difference
from valuation.periods import in_words
from valuation.results import Valued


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
    """Within a portfolio, a line that was renamed is still the same line."""
    lines = enumerate(shown.run.inputs.lines, 1)
    return {line.id if by_id else line.name.casefold(): replace(shown, line=number) for number, line in lines}


def _compared(title: str, pair: Sequence[Shown | None], labels: dict[str, str], decimals: int) -> Table:
    money = {each.money for each in pair if each}
    rows: list[Row] = []
    by_run = (_figures(each.valued if each else None, labels) for each in pair)
    for (name, before), (_, after) in zip(*by_run, strict=True):
        change = difference(after, before) if len(money) == 1 else None
        rows.append([name, before, after, change, change / abs(before) if change is not None and before else None])
    columns = [Column("Figure", "text"), *(Column(label) for label in ("A", "B", "B − A")), Column("Change", "percent")]
    if len(money) > 1:
        note = "The runs are in different currencies or units, so they are not subtracted."
    else:
        note = f"In {money.pop()}." if any(each.run.inputs.foreign_currencies for each in pair if each) else ""
    return Table(title, columns, rows, decimals=decimals, note=note)


def _figures(valued: Valued | None, labels: dict[str, str]) -> Iterator[tuple[str, float | None]]:
    valued = valued or Valued(name="", margins={})
    yield "Undiscounted best estimate", valued.undiscounted
    yield "Discounted best estimate", valued.discounted
    yield "Capital", valued.capital[0] if valued.capital else None
    for key, label in labels.items():
        yield f"{label} margin", valued.margins[key].margin if key in valued.margins else None


def changed_inputs(first: Run, second: Run, headings: tuple[str, str] = ("A", "B")) -> Table:
    before, after = _inputs(first, second.decimals), _inputs(second, second.decimals)
    return differing("Inputs that differ", before, after, headings)


def differing(title: str, before: dict[str, Cell], after: dict[str, Cell], headings: tuple[str, str]) -> Table:
    rows: list[Row] = [
        [name, before.get(name, Cell(NO_VALUE)), after.get(name, Cell(NO_VALUE))]
        for name in before | after
        if before.get(name) != after.get(name)
    ]
    return Table(title, [Column(label, "text") for label in ("Input", *headings)], rows)


def _inputs(run: Run, decimals: int) -> dict[str, Cell]:
    named = [
        (fact.label, fact)
        for fact in (*basis_facts(run.inputs), *reporting_facts(run.inputs), *method_facts(run.inputs))
    ]
    named += [(f"{line.name}: {fact.label}", fact) for line in run.inputs.lines for fact in line_facts(line, decimals)]
    return {"Valuation date": Cell(in_words(run.date))} | {
        name: Cell(fact.text, link=fact.link) for name, fact in named
    }
