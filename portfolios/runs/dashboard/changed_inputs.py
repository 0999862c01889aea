"""The inputs in which two runs differ: in words where those tell them apart, and otherwise field by field."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, groupby, zip_longest
from typing import Any

from django.utils.text import camel_case_to_spaces, capfirst

from portfolios.runs.dashboard.basis import Fact, basis_facts, line_facts, method_facts, reporting_facts
from portfolios.runs.models import Run
from valuation.comparing import by_name, differences
from valuation.documents import Document
from valuation.exhibits.tables import Cell, Column, Table
from valuation.formatting import NO_VALUE
from valuation.inputs import Inputs, LineInputs
from valuation.meaning import has_open_origin, line_meaning, meaning
from valuation.periods import in_words
from valuation.reserving.sources import Triangles

Difference = tuple[str, Cell, Cell]

_MOST_ITEMS = 5


def changed_inputs(first: Run, second: Run, headings: tuple[str, str] = ("A", "B")) -> Table:
    rows = input_differences(first.inputs, second.inputs, first.portfolio_id == second.portfolio_id, second.decimals)
    return _table("Inputs that differ", rows, headings)


def differing(title: str, before: dict[str, Cell], after: dict[str, Cell], headings: tuple[str, str]) -> Table:
    return _table(title, _rows(before, after), headings)


def line_identity(line: LineInputs, by_id: bool) -> object:
    """Within a portfolio, a line that was renamed is still the same line."""
    return line.id if by_id else line.name.casefold()


def input_differences(first: Inputs, second: Inputs, by_id: bool, decimals: int) -> list[Difference]:
    by_pairs = bool(first.correlation and second.correlation)
    before, after = ({line_identity(line, by_id): line for line in each.lines} for each in (first, second))
    facts = [list(_valuation_facts(each, by_pairs)) for each in (first, second)]
    apart = {"lines", "references", *(["correlation"] if by_pairs else [])}
    rows = _compared("", facts, [_valuation_fields(each) for each in (first, second)], apart)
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
        f"Correlation of {names[one]} with {names[other]}": Cell(_exactly(matrix[places[one]][places[other]]))
        for one, other in combinations(names, 2)
    }


def _valuation_facts(inputs: Inputs, by_pairs: bool) -> Iterator[Fact]:
    day = in_words(inputs.valuation_date) if inputs.valuation_date else NO_VALUE
    yield Fact("Valuation date", day, fields=["valuation_date"])
    yield Fact("Amounts in", inputs.money(), fields=["currency", "unit"])
    yield from basis_facts(inputs)
    yield from reporting_facts(inputs)
    yield from (fact for fact in method_facts(inputs) if not (by_pairs and fact.label == "Correlation"))


def _valuation_fields(inputs: Inputs) -> dict[str, Any]:
    """Methods go by their labels, since the key of a reporting basis's own method depends on its place."""
    methods = inputs.methods
    bases = (
        basis.model_copy(update={"method": methods[basis.method].label, "references": ()}) for basis in inputs.bases
    )
    labelled = by_name((method.label, method) for method in methods.values())
    return meaning(inputs, False) | {"methods": labelled, "bases": tuple(bases)}


def _line_rows(first: tuple[Inputs, LineInputs], second: tuple[Inputs, LineInputs], decimals: int) -> list[Difference]:
    prefix, facts = f"{second[1].name}: ", [list(_line_facts(*each, decimals)) for each in (first, second)]
    rows = _compared(prefix, facts, [line_meaning(*each, False) for each in (first, second)], {"id", "references"})
    return _versions_together(rows, f"{prefix}Data")


def _compared(
    prefix: str, facts: Sequence[list[Fact]], fields: Sequence[Mapping[str, Any]], apart: Collection[str]
) -> list[Difference]:
    """A row for each fact that reads differently, and for each field that differs and that none of those states."""
    before, after = _to_compare(*facts), _to_compare(*reversed(facts))
    rows = _rows(_cells(before), _cells(after))
    stated = {field for label, *_ in rows for each in (before, after) if label in each for field in each[label].fields}
    for path, one, other in differences(fields[0], fields[1], {*apart, *stated}):
        rows.append((capfirst(", ".join(path).replace("_", " ")), _value(one, other), _value(other, one)))
    return [(prefix + label, then, now) for label, then, now in rows]


def _to_compare(facts: Iterable[Fact], others: Iterable[Fact]) -> dict[str, Fact]:
    """By label. A stored version that both runs take is no difference, whatever each calls it."""
    links = {other.link for other in others if other.link}
    return by_name((fact.label, fact) for fact in facts if fact.link not in links)


def _cells(facts: Mapping[str, Fact]) -> dict[str, Cell]:
    return {label: Cell(fact.text, link=fact.link) for label, fact in facts.items()}


def _versions_together(rows: list[Difference], label: str) -> list[Difference]:
    """An import moves a line's whole set of triangles from one version to the next, which is said once."""
    together: list[Difference] = []
    for _, run_of_rows in groupby(rows, lambda row: (row[1].value, row[2].value) if row[1].link else row[0]):
        alike = list(run_of_rows)
        together += [(f"{label} ({len(alike)} triangles)", *alike[0][1:])] if len(alike) > 2 else alike
    return together


def _line_facts(inputs: Inputs, line: LineInputs, decimals: int) -> Iterator[Fact]:
    yield Fact("Name", line.name, fields=["name"])
    yield from line_facts(line, decimals)
    if isinstance(data := line.best_estimate, Triangles) and has_open_origin(data, inputs.valuation_date):
        text = "Claims incurred, by its earned share" if data.earning else "Projected whole"
        yield Fact("Open origin", text, fields=["best_estimate.earning.origins"])


def _value(value: Any, other: Any) -> Cell:
    """A long list is shown from where it parts from the other."""
    if not (isinstance(value, tuple) and isinstance(other, tuple)):
        return Cell(_exactly(value))
    pairs = enumerate(zip_longest(value, other))
    start = next((place for place, (one, its) in pairs if one != its), 0) if len(value) > _MOST_ITEMS else 0
    return Cell(f"From item {start + 1}: {_exactly(value[start:])}" if start else _exactly(value))


def _exactly(value: Any) -> str:
    match value:
        case None | "" | ():
            return NO_VALUE
        case bool():
            return "Yes" if value else "No"
        case float():
            return f"{value:,}".removesuffix(".0").replace("-", "−")
        case tuple():
            return "; ".join(map(_exactly, value[:_MOST_ITEMS])) + ("; …" if value[_MOST_ITEMS:] else "")
        case Document():
            return getattr(value, "name", capfirst(camel_case_to_spaces(type(value).__name__)))
    return str(value)


def _rows(before: dict[str, Cell], after: dict[str, Cell]) -> list[Difference]:
    return [
        (name, before.get(name, Cell(NO_VALUE)), after.get(name, Cell(NO_VALUE)))
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def _table(title: str, rows: list[Difference], headings: tuple[str, str]) -> Table:
    return Table(title, [Column(label, "text") for label in ("Input", *headings)], rows)
