"""The parts of a report that say what it rests on: basis, data, checks, limits, and each line's workings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from portfolios.books.grid.tables import triangle_table
from portfolios.reports.pdf import blocks
from portfolios.reports.pdf.blocks import Block
from portfolios.reports.pdf.margins import A_MODELS_FIGURE
from portfolios.reports.subject import Subject
from portfolios.review.exhibits import checks_table
from portfolios.runs.dashboard import allocation, reserves
from portfolios.runs.dashboard.basis import Fact, basis_facts, line_facts, method_facts
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import number
from valuation.inputs import LineInputs
from valuation.periods import in_words
from valuation.reserving.projection import as_valued
from valuation.reserving.report import Reserve
from valuation.reserving.sources import PatternedReserve, Triangles
from valuation.reserving.triangle import Triangle

ROUNDED = "Figures are rounded one by one, so a total may differ from the sum of its parts in the last digit."
_LIMITS = (
    "The best estimate takes the data, selections and adjustments as given. A projection from a triangle assumes that "
    "claims will develop as they have, and allows for no kind of event that the data does not hold.",
    "There is no deep market in claims reserves, so a fair value is a model's estimate and not an observed price. The "
    "methods disagree, and the capital that they assume often matters more than the method.",
    A_MODELS_FIGURE,
    ROUNDED,
)


def basis(subject: Subject) -> Iterator[Block]:
    inputs = subject.run.inputs
    yield blocks.heading("Basis, data and checks" if subject.document else "Basis and data")
    said = [fact for fact in method_facts(inputs) if not (inputs.correlation and fact.label == "Correlation")]
    yield blocks.facts([*basis_facts(inputs), *said])
    if inputs.correlation:
        names = [line.name for line in inputs.lines]
        yield from blocks.table(
            allocation.correlation_table("Correlation between the lines", inputs.correlation, names)
        )
    rows: list[Row] = [
        [line.name, _data_in_words(line), found.undiscounted, found.discounted]
        for line, found in zip(inputs.lines, subject.shown.lines, strict=True)
    ]
    columns = [Column("Line", "text"), Column("Data", "text")]
    columns += [Column(label, group="Best estimate") for label in ("Undiscounted", "Discounted")]
    footing: Row = ["Total", "", subject.shown.total.undiscounted, subject.shown.total.discounted]
    note = "The appendix has each line's data, selections and adjustments."
    yield from blocks.table(Table("Data", columns, rows, [footing] * (len(rows) > 1), subject.decimals, note))
    if subject.document:
        yield from blocks.table(checks_table(subject.document))


def _data_in_words(line: LineInputs) -> str:
    data = line.best_estimate
    if not isinstance(data, Triangles):
        return "An amount with a payment pattern" if isinstance(data, PatternedReserve) else "Typed cash flows"
    triangle = data.triangle
    measures = triangle.measure.capitalize() + " and incurred" * bool(data.incurred)
    as_at = f", at {in_words(triangle.as_at)}" * triangle.dated
    return f"{measures}, origins {triangle.origins[0]} to {triangle.origins[-1]}{as_at}"


def limits(subject: Subject) -> Iterator[Block]:
    return limits_of(_LIMITS, subject.shown.warnings())


def limits_of(always: Sequence[str], warnings: Sequence[str]) -> Iterator[Block]:
    yield blocks.heading("Limits")
    yield blocks.bullets(always)
    if warnings:
        yield blocks.heading("Warnings from this run", 2)
        yield blocks.bullets(warnings)


def appendix(subject: Subject) -> Iterator[Block]:
    run, decimals = subject.run, subject.decimals
    yield blocks.heading("Appendix: the lines")
    for line, gross in zip(run.inputs.lines, run.result.lines, strict=True):
        yield blocks.heading(line.name, 2)
        yield blocks.facts([*line_facts(line, decimals), *_errors(gross.reserve, decimals)])
        if gross.bridge:
            yield from blocks.table(reserves.bridge(gross, gross.net, decimals))
        if gross.reserve and isinstance(line.best_estimate, Triangles):
            yield from _projection(subject, line.best_estimate, gross.reserve, "gross" * bool(gross.net))
        if line.reinsurance and line.reinsurance.net and gross.net and gross.net.reserve:
            yield from _projection(subject, line.reinsurance.net, gross.net.reserve, "net")


def _errors(reserve: Reserve | None, decimals: int) -> Iterator[Fact]:
    if reserve and reserve.mack_se is not None:
        yield Fact("Mack's standard error", f"{number(reserve.mack_se, decimals)}, gross")
        if reserve.one_year_se is not None:
            yield Fact("One-year standard error", f"{number(reserve.one_year_se, decimals)}, gross")


def _projection(subject: Subject, data: Triangles, reserve: Reserve, side: str) -> Iterator[Block]:
    found = [reserves.by_origin(reserve, subject.decimals)]
    for triangle, ages, factors, tail in (
        (data.triangle, reserve.ages, reserve.factors, reserve.tail),
        (data.incurred, reserve.incurred_ages, reserve.incurred_factors, reserve.incurred_tail),
    ):
        if triangle:
            found.append(_with_factors(as_valued(triangle, subject.run.inputs.valuation_date), ages, factors, tail))
    for each in found:
        yield from blocks.table(replace(each, title=f"{each.title}, {side}" if side else each.title))


def _with_factors(triangle: Triangle, ages: tuple[int, ...], factors: tuple[float, ...], tail: float | None) -> Table:
    """Each selected factor stands under the age from which it develops."""
    given = triangle_table(triangle, f"{triangle.measure.capitalize()} triangle")
    from_age = dict(zip(map(str, ages), (*factors, tail), strict=True))
    selected = [Cell(from_age.get(column.label, ""), "factor") for column in given.columns[1:]]
    note = f"{given.note} Factors are as selected: to the next age, and then the tail."
    return replace(given, totals=[*given.totals, ["Factor", *selected]], note=note)
