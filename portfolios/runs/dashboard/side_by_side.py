"""Two runs, figure by figure and input by input."""

from collections.abc import Iterator

from portfolios.runs.dashboard.basis import basis_facts, line_facts, method_facts
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import NO_VALUE, difference
from valuation.periods import in_words
from valuation.results import Valued


def figures(first: Shown, second: Shown) -> list[Table]:
    """The total with every method, then each line with the leading ones."""
    labels = {key: method.label for each in (first, second) for key, method in each.run.inputs.methods.items()}
    tables = [_compared("Total", first, second, (first.total, second.total), labels)]
    leading = {key: method.label for key, method in second.leading.items()}
    lines = [_identified(each, first.run.portfolio_id == second.run.portfolio_id) for each in (first, second)]
    if len(lines[0] | lines[1]) > 1:
        for place, (identity, line) in enumerate((lines[0] | lines[1]).items()):
            pair = lines[0].get(identity), lines[1].get(identity)
            tables.append(_compared(line.name, first, second, pair, leading, f"line-{place + 1}"))
    return tables


def _identified(shown: Shown, by_id: bool) -> dict[object, Valued]:
    """Within a portfolio, a line that was renamed is still the same line."""
    pairs = zip(shown.run.inputs.lines, shown.lines, strict=True)
    return {line.id if by_id else line.name.casefold(): result for line, result in pairs}


def _compared(
    title: str, first: Shown, second: Shown, pair: tuple[Valued | None, ...], labels: dict[str, str], key: str = ""
) -> Table:
    alike = first.run.money == second.run.money
    rows: list[Row] = []
    for (name, before), (_, after) in zip(*(_figures(valued, labels) for valued in pair), strict=True):
        change = difference(after, before) if alike else None
        rows.append([name, before, after, change, change / abs(before) if change is not None and before else None])
    columns = [Column("Figure", "text"), *(Column(label) for label in ("A", "B", "B − A")), Column("Change", "percent")]
    note = "" if alike else "The runs are in different currencies or units, so they are not subtracted."
    return Table(title, columns, rows, decimals=max(first.run.decimals, second.run.decimals), note=note, key=key)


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
    named = [(fact.label, fact) for fact in (*basis_facts(run.inputs), *method_facts(run.inputs))]
    named += [(f"{line.name}: {fact.label}", fact) for line in run.inputs.lines for fact in line_facts(line, decimals)]
    return {"Valuation date": Cell(in_words(run.date))} | {
        name: Cell(fact.text, link=fact.link) for name, fact in named
    }
