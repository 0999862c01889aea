"""The close: what each reporting basis books, and each line's reserve and share of the margin."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.exhibits.totals import conversion_note, converted, side_columns, with_ceded
from valuation.formatting import difference, listed
from valuation.inputs import Inputs, ReportingBasis
from valuation.periods import in_words
from valuation.results import Result, Valued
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
        return total_of(self.result, net).undiscounted


@dataclass(frozen=True)
class LineRow:
    """What the table is told of a line: its `state` has a cell for each of the state's columns."""

    id: int
    name: Cell
    currency: str
    state: Sequence[Cell]


def total_of(result: Result, net: bool, basis: str = "") -> Valued:
    totals = result.on_bases.get(basis, result)
    return (net and totals.net_total) or totals.total


def as_calculated(result: Result, basis: ReportingBasis, label: str, named: bool = True) -> BookedBasis | None:
    """What the basis would book if the run were submitted as it is. None if its method has no value."""
    total = total_of(result, basis.net, basis.name if named else "")
    margin = total.margins.get(basis.method)
    if margin is None or margin.margin is None or total.discounted is None or total.undiscounted is None:
        return None
    booking = Booking(
        method=basis.method,
        label=label,
        net=basis.net and result.net_total is not None,
        undiscounted=total.undiscounted,
        best_estimate=total.discounted,
        calculated=margin.margin,
        implied_percentile=margin.implied_percentile,
    )
    return BookedBasis(name=basis.name if named else "", regime=basis.regime, booking=booking)


def margin_column(basis: BookedBasis, group: str) -> Column:
    return Column(basis.name or basis.booking.label, note=f"{basis.words.margin.lower()}, {basis.booking.side}", group=group)


def close_by_line(
    lines: Sequence[LineRow], states: Sequence[str], now: Position | None, before: Position | None, decimals: int
) -> Table:
    """`states` heads the columns of the lines' state. Without a position there are no figures yet."""
    columns = [Column("Line", "text"), *(Column(label, "text", group="State") for label in states)]
    columns.append(Column("Currency", "text"))
    heads: list[list[Cell | str]] = [[line.name, *line.state, line.currency] for line in lines]
    if now is None:
        return Table("Lines", columns, heads)
    figures, totals = _figures(now, before)
    rows: list[Row] = [
        [*head, *figures.get(line.id, [None] * len(totals))] for head, line in zip(heads, lines, strict=True)
    ]
    total: Row = ["Total", *[""] * len(states), "", *totals]
    return Table("Lines", columns + _figure_columns(now, before), rows, [total], decimals, _note(now, before))


def _figure_columns(now: Position, before: Position | None) -> list[Column]:
    group = "Reserve, undiscounted"
    columns = side_columns(group) if now.result.net_total else [Column("Gross", group=group)]
    if before:
        columns.append(Column("Change", note="net" if now.net else "gross", group=group))
    return columns + [margin_column(basis, "Booked margin") for basis in now.bases]


def _figures(now: Position, before: Position | None) -> tuple[dict[int | None, Row], Row]:
    def row(gross: float | None, net: float | None, then: float | None, margins: Sequence[float]) -> Row:
        reserves = with_ceded([gross], [net]) if now.result.net_total else [gross]
        change = [difference(net if now.net else gross, then)] if before else []
        return [*reserves, *change, *margins]

    gross, net = now.reserves(False), now.reserves(True)
    opening = before.reserves(now.net) if before else {}
    shares = [booked_lines(now.inputs, now.result, basis) for basis in now.bases]
    by_line = {
        key: row(gross[key], net[key], opening.get(key, 0.0), [each[place].margin for each in shares])
        for place, key in enumerate(gross)
    }
    booked = [basis.booking.amount for basis in now.bases]
    return by_line, row(now.total(False), now.total(True), before.total(now.net) if before else None, booked)


def _note(now: Position, before: Position | None) -> str:
    notes = [conversion_note(now.inputs)]
    if before:
        notes.append(f"The change is since {in_words(before.day)}.")
        valued = {line.id for line in now.inputs.lines}
        if gone := [line.name for line in before.inputs.lines if line.id not in valued]:
            notes.append(f"The total's change includes {listed(gone)}, no longer valued.")
    if any(basis.booking.override for basis in now.bases):
        notes.append("An override is shared among the lines as the calculated margin is.")
    return " ".join(filter(None, notes))
