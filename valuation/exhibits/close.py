"""The close: what each reporting basis books, and each line's reserve and share of the margin."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from valuation.documents import Document
from valuation.exhibits.run_warnings import run_warnings
from valuation.exhibits.scale import Scale
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.exhibits.totals import closing_rates, converted, side_columns, with_ceded
from valuation.formatting import difference, listed
from valuation.inputs import Inputs, Regime
from valuation.periods import in_words
from valuation.results import Result
from valuation.review.booking import booked_lines
from valuation.review.submission import BookedBasis, Booking


@dataclass(frozen=True)
class Position:
    """A run, of whose result the headlines are enough, and what it books."""

    day: date
    inputs: Inputs
    result: Result
    bases: Sequence[BookedBasis]

    @property
    def net(self) -> bool:
        """Whether the first basis is booked net."""
        return bool(self.bases) and self.bases[0].booking.net

    def reserves(self, net: bool) -> dict[int | None, float | None]:
        """Undiscounted and in the reporting currency, by the line's id."""
        sides = ((net and line.net) or line for line in self.result.lines)
        pairs = zip(self.inputs.lines, sides, strict=True)
        return {line.id: converted(side.undiscounted, side.exchange_rate) for line, side in pairs}

    def total(self, net: bool) -> float | None:
        return self.result.total_on(net).undiscounted


class Figures(Document):
    """Undiscounted reserves, in the reporting currency. The `change` is on the side that the first basis books.

    `margins` has what each basis books, or a line's share of it.
    """

    gross: float | None
    ceded: float | None
    net: float | None
    change: float | None
    margins: tuple[float, ...]


@dataclass(frozen=True)
class LineRow:
    """What the table is told of a line: its `state` has a cell for each of the state's columns."""

    id: int
    name: Cell
    state: Sequence[Cell]


def as_calculated(
    result: Result, method: str, label: str, net: bool, name: str = "", regime: Regime = "management"
) -> BookedBasis | None:
    """What the basis would book if the run were submitted as it is. None if its method has no value."""
    total = result.total_on(net, name)
    margin = total.margins.get(method)
    if margin is None or margin.margin is None or total.discounted is None or total.undiscounted is None:
        return None
    booking = Booking(
        method=method,
        label=label,
        net=net and result.net_total is not None,
        undiscounted=total.undiscounted,
        best_estimate=total.discounted,
        calculated=margin.margin,
        implied_percentile=margin.implied_percentile,
    )
    return BookedBasis(name=name, regime=regime, booking=booking)


def close_warnings(now: Position) -> list[str]:
    """All that bears on the reserve, gross or net, and then what bears on each booked margin."""
    warnings = run_warnings(now.result, now.result.net_total is not None, ())
    for name, method, net in _margins(now):
        warnings += margin_cautions(now.inputs, now.result, name, method, net)
    return warnings


def warning_counts(now: Position) -> dict[int | None, int]:
    """By the line's id."""
    counts = [len(run_warnings(now.result, True, (), place)) for place in range(len(now.result.lines))]
    for name, method, net in _margins(now):
        for place, line in enumerate(now.result.on_basis(name).side(net)[0]):
            counts[place] += len(line.margins[method].cautions)
    return {line.id: count for line, count in zip(now.inputs.lines, counts, strict=True)}


def _margins(now: Position) -> list[tuple[str, str, bool]]:
    """The name, method and side of each basis, also of one whose method has no value."""
    of_inputs = [(basis.name, basis.method, basis.net) for basis in now.inputs.bases]
    return of_inputs or [(basis.name, basis.booking.method, basis.booking.net) for basis in now.bases]


def margin_cautions(inputs: Inputs, result: Result, name: str, method: str, net: bool) -> Iterator[str]:
    """Of the margin on the basis with that `name`, each with the lines that it concerns."""
    lines, total = result.on_basis(name).side(net)
    whose: dict[str, list[str]] = {}
    for line in lines:
        for text in line.margins[method].cautions:
            whose.setdefault(text, []).append(line.name)
    basis = name or inputs.methods[method].label
    if result.net_total:
        basis = f"{'net' if net else 'gross'}, {basis}"
    yield from (f"Total ({basis}): {text}" for text in total.margins[method].cautions if text not in whose)
    for text, names in whose.items():
        yield f"{'Every line' if len(names) == len(lines) > 1 else listed(names, len(names))} ({basis}): {text}"


def reserve_table(now: Position, before: Position | None, scale: Scale) -> Table:
    """The total, with a column for each side."""
    sides = [now.result.total_on(net) for net in (False, True)]
    gross, net = (side.undiscounted for side in sides)
    pairs = {"Undiscounted": (gross, net)}
    if before:
        pairs["Change"] = (
            difference(gross, before.total(False)),
            difference(net, before.total(True)),
        )
    pairs["Discounted"] = sides[0].discounted, sides[1].discounted
    is_ceded = now.result.net_total is not None
    rows: list[Row] = [
        [label, *(with_ceded([gross], [net]) if is_ceded else [gross])] for label, (gross, net) in pairs.items()
    ]
    columns = [Column(scale.money, "text"), *(side_columns() if is_ceded else [Column("Gross")])]
    note = "Discounted on the valuation's curves, not on a basis's own." if now.result.on_bases else ""
    return scale.applied_to(Table("Reserve", columns, rows, note=note))


def close_by_line(
    lines: Sequence[LineRow], states: Sequence[str], now: Position | None, before: Position | None, scale: Scale
) -> Table:
    """`states` heads the columns of the lines' state. Without a position there are no figures yet."""
    name = Column("Line", "text")
    if now is None:
        columns = [name, *(Column(label, "text") for label in states)]
        return Table("Lines", columns, [[line.name, *line.state] for line in lines])
    columns = [name, *_figure_columns(now, before, scale.money)]
    columns += [Column(label, "text", group="State") for label in states]

    def cells(figures: Figures) -> Row:
        reserves = (figures.gross, figures.ceded, figures.net) if now.result.net_total else (figures.gross,)
        return [*reserves, *([figures.change] if before else []), *figures.margins]

    totals = cells(total_figures(now, before))
    by_line = {key: cells(figures) for key, figures in figures_by_line(now, before).items()}
    rows: list[Row] = [[line.name, *by_line.get(line.id, [None] * len(totals)), *line.state] for line in lines]
    total: Row = ["Total", *totals, *[""] * len(states)]
    return scale.applied_to(Table("Lines", columns, rows, [total], note=_note(now, before)))


def _figure_columns(now: Position, before: Position | None, money: str) -> list[Column]:
    group = f"Undiscounted reserve, {money}"
    columns = side_columns(group) if now.result.net_total else [Column("Gross", group=group)]
    if before:
        columns.append(Column("Change", note="net" if now.net else "gross", group=group))
    group = f"Booked margin, {money}"
    return columns + [
        Column(each.name or each.booking.label, note=each.booking.side, group=group) for each in now.bases
    ]


def figures_by_line(now: Position, before: Position | None) -> dict[int | None, Figures]:
    """By the line's id. A line that is new has grown from nothing."""
    gross, net = now.reserves(False), now.reserves(True)
    closing, opening = net if now.net else gross, before.reserves(now.net) if before else None
    shares = [booked_lines(now.inputs, now.result, basis) for basis in now.bases]
    return {
        key: Figures(
            gross=gross[key],
            ceded=difference(gross[key], net[key]),
            net=net[key],
            change=None if opening is None else difference(closing[key], opening.get(key, 0.0)),
            margins=tuple(each[place].margin for each in shares),
        )
        for place, key in enumerate(gross)
    }


def total_figures(now: Position, before: Position | None) -> Figures:
    return Figures(
        gross=now.total(False),
        ceded=difference(now.total(False), now.total(True)),
        net=now.total(True),
        change=difference(now.total(now.net), before.total(now.net)) if before else None,
        margins=tuple(basis.booking.amount for basis in now.bases),
    )


def _note(now: Position, before: Position | None) -> str:
    inputs = now.inputs
    notes = [f"Converted at the closing rate of {closing_rates(inputs)}."] if inputs.foreign_currencies else []
    if inputs.correlation and now.bases:
        notes.append("A line's margin is its share of the diversified total.")
    if before:
        notes.append(f"The change is since {in_words(before.day)}.")
        valued = {line.id for line in now.inputs.lines}
        if gone := [line.name for line in before.inputs.lines if line.id not in valued]:
            notes.append(f"The total's change includes {listed(gone)}, no longer valued.")
    if any(basis.booking.override for basis in now.bases):
        notes.append("An override is shared among the lines as the calculated margin is.")
    return " ".join(notes)
