"""The inputs in which two runs differ."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import combinations, groupby
from typing import Any

from portfolios.runs.dashboard.basis import Fact, basis_facts, line_facts, method_facts, reporting_facts
from portfolios.runs.models import Run
from valuation.exhibits.tables import Cell, Column, Table
from valuation.formatting import NO_VALUE
from valuation.inputs import Inputs, LineInputs
from valuation.meaning import has_open_origin, line_meaning, meaning
from valuation.periods import in_words
from valuation.reserving.sources import Triangles

Difference = tuple[str, Cell, Cell]

_MOVE_NO_FIGURE = {"id", "name", "references", "warnings", "other_capital"}
_COMPARED_APART = {"references", "lines", "correlation"}


def changed_inputs(first: Run, second: Run, headings: tuple[str, str] = ("A", "B")) -> Table:
    rows = input_differences(first.inputs, second.inputs, first.portfolio_id == second.portfolio_id, second.decimals)
    return _table("Inputs that differ", rows, headings)


def differing(title: str, before: dict[str, Cell], after: dict[str, Cell], headings: tuple[str, str]) -> Table:
    return _table(title, _rows(before, after), headings)


def line_identity(line: LineInputs, by_id: bool) -> object:
    """Within a portfolio, a line that was renamed is still the same line."""
    return line.id if by_id else line.name.casefold()


def input_differences(first: Inputs, second: Inputs, by_id: bool, decimals: int) -> list[Difference]:
    """What differs beyond the words for it still gets a row."""
    by_pairs = bool(first.correlation and second.correlation)
    before, after = ({line_identity(line, by_id): line for line in each.lines} for each in (first, second))
    rows = _rows(*(_by_label(_valuation_facts(each, by_pairs), "") for each in (first, second)))
    rows = rows or _unworded("", meaning(first, False), meaning(second, False), _COMPARED_APART)
    for identity, line in (before | after).items():
        if identity in before and identity in after:
            rows += _line_rows((first, before[identity]), (second, line), decimals)
        else:
            then, now = (Cell("Valued" if identity in each else NO_VALUE) for each in (before, after))
            rows.append((line.name, then, now))
    shared = [identity for identity in after if identity in before]
    if shared != [identity for identity in before if identity in after]:
        then, now = (Cell("; ".join(line.name for line in each.lines)) for each in (first, second))
        rows.append(("Order of the lines", then, now))
    if by_pairs:
        names = {identity: after[identity].name for identity in shared}
        rows += _rows(_correlations(first, list(before), names), _correlations(second, list(after), names))
    return rows


def _correlations(inputs: Inputs, identities: list[object], names: dict[object, str]) -> dict[str, Cell]:
    matrix, places = inputs.correlation or (), {identity: place for place, identity in enumerate(identities)}
    return {
        f"Correlation of {names[one]} with {names[other]}": Cell(f"{matrix[places[one]][places[other]]:.10g}")
        for one, other in combinations(names, 2)
    }


def _valuation_facts(inputs: Inputs, by_pairs: bool) -> Iterator[Fact]:
    yield Fact("Valuation date", in_words(inputs.valuation_date) if inputs.valuation_date else NO_VALUE)
    yield Fact("Amounts in", inputs.money())
    yield from basis_facts(inputs)
    yield from reporting_facts(inputs)
    yield from (fact for fact in method_facts(inputs) if not (by_pairs and fact.label == "Correlation"))


def _line_rows(first: tuple[Inputs, LineInputs], second: tuple[Inputs, LineInputs], decimals: int) -> list[Difference]:
    """A stored version that both runs take is no difference, whatever each calls it."""
    prefix, facts = f"{second[1].name}: ", [list(_line_facts(*each, decimals)) for each in (first, second)]
    in_both = {fact.link for fact in facts[0] if fact.link} & {fact.link for fact in facts[1]}
    rows = _rows(*(_by_label((fact for fact in each if fact.link not in in_both), prefix) for each in facts))
    rows = _versions_together(rows, f"{prefix}Data")
    rows = rows or _unworded(prefix, line_meaning(*first, False), line_meaning(*second, False), _MOVE_NO_FIGURE)
    return [*_rows({f"{prefix}Name": Cell(first[1].name)}, {f"{prefix}Name": Cell(second[1].name)}), *rows]


def _versions_together(rows: list[Difference], label: str) -> list[Difference]:
    """An import moves a line's whole set of triangles from one version to the next, which is said once."""
    together: list[Difference] = []
    for _, run_of_rows in groupby(rows, lambda row: (row[1].value, row[2].value) if row[1].link else row[0]):
        alike = list(run_of_rows)
        together += [(f"{label} ({len(alike)} triangles)", *alike[0][1:])] if len(alike) > 2 else alike
    return together


def _line_facts(inputs: Inputs, line: LineInputs, decimals: int) -> Iterator[Fact]:
    yield from line_facts(line, decimals)
    if isinstance(data := line.best_estimate, Triangles) and has_open_origin(data, inputs.valuation_date):
        yield Fact("Open origin", "Claims incurred, by its earned share" if data.earning else "Projected whole")


def _by_label(facts: Iterable[Fact], prefix: str) -> dict[str, Cell]:
    cells, seen = {}, Counter[str]()
    for fact in facts:
        seen[fact.label] += 1
        repeat = f" ({seen[fact.label]})" if seen[fact.label] > 1 else ""
        cells[f"{prefix}{fact.label}{repeat}"] = Cell(fact.text, link=fact.link)
    return cells


def _unworded(prefix: str, before: Mapping[str, Any], after: Mapping[str, Any], skipped: set[str]) -> list[Difference]:
    return [
        (prefix + field.replace("_", " ").capitalize(), Cell("As in its input document"), Cell("Changed"))
        for field in before
        if field not in skipped and before[field] != after[field]
    ]


def _rows(before: dict[str, Cell], after: dict[str, Cell]) -> list[Difference]:
    return [
        (name, before.get(name, Cell(NO_VALUE)), after.get(name, Cell(NO_VALUE)))
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _table(title: str, rows: list[Difference], headings: tuple[str, str]) -> Table:
    return Table(title, [Column(label, "text") for label in ("Input", *headings)], rows)
