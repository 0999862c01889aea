"""Each line's data, selections and reserve by origin."""

from collections.abc import Iterator
from dataclasses import replace

from portfolios.books.grid.tables import triangle_table
from portfolios.reports.contents import Tables
from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.subject import Subject
from portfolios.runs.dashboard.basis import Fact, line_facts
from valuation.exhibits.reserves import bridge
from valuation.exhibits.tables import Cell, Table
from valuation.formatting import number
from valuation.inputs import LineInputs
from valuation.periods import in_words
from valuation.reserving.projection import as_valued
from valuation.reserving.report import Reserve
from valuation.reserving.sources import PatternedReserve, Triangles
from valuation.reserving.triangle import Triangle
from valuation.results import LineResult

# About six pages. An insurer's quarterly triangles would take ten times as many.
_MOST_AMOUNTS_PRINTED = 1_000
_MOST_FACTS_KEPT = 20


def appendix(subject: Subject) -> Iterator[Block]:
    inputs, result = subject.inputs, subject.run.result
    triangles = [each for line in inputs.lines for data in _sides(line).values() for each in _claims(data)]
    printed = sum(int((~triangle.future()).sum()) for triangle in triangles) <= _MOST_AMOUNTS_PRINTED
    yield blocks.new_page()
    yield blocks.heading("Appendix: the lines")
    if not printed:
        yield blocks.paragraph("The triangles are too many to print. The workbook has each, with its selected factors.")
    for place, (line, valued) in enumerate(zip(inputs.lines, result.lines, strict=True)):
        yield blocks.heading(line.name, 2)
        facts = list(_facts(line, valued, subject.decimals))
        yield blocks.facts(facts, kept_with_next=valued.reserve is not None and len(facts) <= _MOST_FACTS_KEPT)
        yield from blocks.tables(_reserves(subject, place))
        if printed:
            yield from blocks.tables(_triangles(subject, place))


def _sides(line: LineInputs) -> dict[bool, Triangles]:
    """By whether they are net."""
    sides = {False: line.best_estimate, True: line.reinsurance.net if line.reinsurance else None}
    return {net: data for net, data in sides.items() if isinstance(data, Triangles)}


def _claims(data: Triangles) -> list[Triangle]:
    return [each for each in (data.triangle, data.incurred) if each]


def _facts(line: LineInputs, valued: LineResult, decimals: int) -> Iterator[Fact]:
    versions = [each for each in line.references if each.kind == "data"]
    others = line.model_copy(update={"references": [each for each in line.references if each not in versions]})
    yield Fact("Data", _data_in_words(line))
    for name in dict.fromkeys(each.name for each in versions):
        labels = "; ".join(each.label.removesuffix(" triangle") for each in versions if each.name == name)
        yield Fact(f"Data, {name.lower()}", labels.capitalize())
    yield from line_facts(others, decimals)
    if (reserve := valued.reserve) and reserve.mack_se is not None:
        one_year = "" if reserve.one_year_se is None else f"; over one year, {number(reserve.one_year_se, decimals)}"
        yield Fact("Mack's standard error, gross", number(reserve.mack_se, decimals) + one_year)


def _data_in_words(line: LineInputs) -> str:
    data = line.best_estimate
    if not isinstance(data, Triangles):
        return "An amount with a payment pattern" if isinstance(data, PatternedReserve) else "Typed cash flows"
    triangle = data.triangle
    as_at = f", at {in_words(triangle.as_at)}" if triangle.dated else ""
    return f"Origins {triangle.origins[0]} to {triangle.origins[-1]}{as_at}"


def _reserves(subject: Subject, place: int) -> Tables:
    """A net that follows the gross is told by its ceded amounts alone."""
    contents, gross = subject.contents, subject.run.result.lines[place]
    reinsurance = subject.inputs.lines[place].reinsurance
    yield _methods_in_note(contents.reserve_by_origin(place, net=False))
    if reinsurance and reinsurance.net_method == "own_selections":
        yield _methods_in_note(contents.reserve_by_origin(place, net=True))
    yield contents.ceded_by_origin(place)
    if len(gross.bridge) > 1 or (gross.bridge and reinsurance and reinsurance.bad_debt):
        yield contents.of_line(place, contents.on_own_curves(bridge(gross, gross.net, subject.decimals)))


def _methods_in_note(table: Table | None) -> Table | None:
    """The column of methods would not leave room for the figures."""
    if table is None:
        return None
    place = [column.label for column in table.columns].index("Method")
    origins: dict[object, list[str]] = {}
    for row in table.rows:
        origins.setdefault(row[place], []).append(str(row[0]))
    usual = max(origins, key=lambda method: len(origins[method]))
    said = [f"{', '.join(names)}: {method}." for method, names in origins.items() if method != usual]
    said.append(f"Every {'other ' if said else ''}origin: {usual}.")
    rows, totals = ([[*row[:place], "", *row[place + 1 :]] for row in part] for part in (table.rows, table.totals))
    return replace(table, rows=rows, totals=totals, note=" ".join([*said, table.note]))


def _triangles(subject: Subject, place: int) -> Tables:
    line, gross = subject.inputs.lines[place], subject.run.result.lines[place]
    for net, data in _sides(line).items():
        valued, side = gross.net if net else gross, ("net" if net else "gross") if gross.net else ""
        if valued is None or valued.reserve is None:
            continue
        for triangle in _claims(data):
            table = _with_factors(as_valued(triangle, subject.inputs.valuation_date), valued.reserve)
            yield subject.contents.of_line(place, table, side)


def _with_factors(triangle: Triangle, reserve: Reserve) -> Table:
    """Each selected factor stands under the age from which it develops."""
    given = triangle_table(triangle, f"{triangle.measure.capitalize()} triangle")
    ages, factors = reserve.incurred_ages, (*reserve.incurred_factors, reserve.incurred_tail)
    if triangle.measure == reserve.measure:
        ages, factors = reserve.ages, (*reserve.factors, reserve.tail)
    from_age = dict(zip(map(str, ages), factors, strict=False))
    selected = [Cell(from_age.get(column.label, ""), "factor") for column in given.columns[1:]]
    note = f"{given.note} Factors are as selected: to the next age, and then the tail."
    return replace(given, totals=[*given.totals, ["Factor", *selected]], note=note)
