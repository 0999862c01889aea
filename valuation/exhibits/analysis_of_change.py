"""The analysis of change of one reporting basis, as tables. Each is None where the submission lacks its figures.

`net` chooses the side, which is the booked one unless it is given.
"""

from collections.abc import Sequence
from datetime import date

from valuation.exhibits.tables import Column, Row, Table
from valuation.periods import in_words
from valuation.review.movement import steps
from valuation.review.movement.report import Figure, LineMovement, Movement, Roll
from valuation.review.submission import BookedBasis

_ALWAYS_SHOWN = (steps.EXPECTED, steps.RE_ESTIMATION, steps.NEW_ORIGINS)
_FIGURES: tuple[Figure, ...] = ("undiscounted", "best_estimate", "margin")
_SHARES = "A line's margin is its share of the total that is booked."


def analysis_tables(basis: BookedBasis, day: date, decimals: int, net: bool | None = None) -> list[Table]:
    """In total; gross, ceded and net; and by line. `day` is the closing date."""
    tables = [in_total(basis, day, decimals, net), gross_ceded_net(basis, day, decimals)]
    tables += [by_line(basis, figure, day, decimals, net) for figure in _FIGURES]
    return [table for table in tables if table]


def origin_tables(basis: BookedBasis, decimals: int, net: bool | None = None) -> list[Table]:
    """For each line, undiscounted and then discounted."""
    movement = _side(basis, net)
    lines = movement.lines if movement else ()
    tables = [by_origin(basis, line, figure, decimals, net) for line in lines for figure in _FIGURES[:2]]
    return [table for table in tables if table]


def line_tables(
    basis: BookedBasis, line: LineMovement, day: date, decimals: int, net: bool | None = None
) -> list[Table]:
    """Of one of the lines on that side: in the reporting currency, and then by origin."""
    if (movement := _side(basis, net)) is None:
        return []
    title = _title(basis, f"Analysis of change of {line.name}", net)
    whole = _step_table(title, movement, _figure_columns(basis, line), day, decimals, _SHARES if line.margin else "")
    return [whole, *filter(None, (by_origin(basis, line, figure, decimals, net) for figure in _FIGURES[:2]))]


def line_names(movement: Movement) -> list[str]:
    """A line that changed its currency comes twice, and is told apart by that."""
    names = [line.name for line in movement.lines]
    return [f"{line.name} ({line.currency})" if names.count(line.name) > 1 else line.name for line in movement.lines]


def in_total(basis: BookedBasis, day: date, decimals: int, net: bool | None = None) -> Table | None:
    if (movement := _side(basis, net)) is None:
        return None
    title = _title(basis, "Analysis of change", net)
    return _step_table(title, movement, _figure_columns(basis, movement), day, decimals, " ".join(movement.notes))


def gross_ceded_net(basis: BookedBasis, day: date, decimals: int) -> Table | None:
    gross, net = basis.side(net=False), basis.side(net=True)
    if gross is None or net is None:
        return None
    columns = []
    for figure in _FIGURES[:2]:
        if (whole := gross.roll(figure)) and (retained := net.roll(figure)):
            sides = {"Gross": whole, "Ceded": _combined(whole, retained, -1), "Net": retained}
            columns += [(Column(side, group=figure_name(basis, figure)), roll) for side, roll in sides.items()]
    title = f"{_prefix(basis)}Analysis of change, gross, ceded and net"
    return _step_table(title, gross, columns, day, decimals, "Gross and net are each worked on their own cash flows.")


def by_line(basis: BookedBasis, figure: Figure, day: date, decimals: int, net: bool | None = None) -> Table | None:
    movement = _side(basis, net)
    if movement is None or len(movement.lines) < 2:
        return None
    named = zip(line_names(movement), movement.lines, strict=True)
    columns = [(Column(name), roll) for name, line in named if (roll := line.roll(figure))]
    if not columns or (total := movement.roll(figure)) is None:
        return None
    title = _title(basis, f"Change in the {figure_name(basis, figure).lower()}, by line", net)
    note = _SHARES if figure == "margin" else ""
    return _step_table(title, movement, [*columns, (Column("Total"), total)], day, decimals, note)


def by_origin(
    basis: BookedBasis, line: LineMovement, figure: Figure, decimals: int, net: bool | None = None
) -> Table | None:
    movement = _side(basis, net)
    if movement is None or not line.origins:
        return None
    rolls = [getattr(origin, figure) for origin in line.origins]
    places = _places_shown(movement, rolls, decimals)
    amounts = [[roll.opening, *(roll.steps[place] for place in places), roll.closing] for roll in rolls]
    labels = ["Opening", *(steps.name_of(movement.steps[place].label) for place in places), "Closing"]
    return Table(
        _title(basis, f"{line.name}: {figure_name(basis, figure).lower()} by origin", net),
        [Column("Origin", "text"), *map(Column, labels)],
        [[origin.origin, *row] for origin, row in zip(line.origins, amounts, strict=True)],
        [["Total", *map(sum, zip(*amounts, strict=True))]],
        decimals,
        f"The currency is {line.currency}." if line.currency else "",
    )


def waterfall(
    movement: Movement, figure: Figure, decimals: int, line: LineMovement | None = None
) -> list[tuple[str, float]]:
    """The opening amount, each step that moves it, and the closing amount, with their names."""
    if (roll := (line or movement).roll(figure)) is None:
        return []
    places = [place for place in _places_shown(movement, [roll], decimals) if round(roll.steps[place], decimals)]
    moves = [(steps.name_of(movement.steps[place].label), roll.steps[place]) for place in places]
    return [("Opening", roll.opening), *moves, ("Closing", roll.closing)]


def figure_name(basis: BookedBasis, figure: Figure) -> str:
    names = {"undiscounted": "Undiscounted reserve", "best_estimate": basis.words.best_estimate}
    return (names | {"margin": basis.words.margin})[figure]


def _figure_columns(basis: BookedBasis, moved: Movement | LineMovement) -> list[tuple[Column, Roll]]:
    rolls = {figure: roll for figure in _FIGURES if (roll := moved.roll(figure))}
    columns = [(Column(figure_name(basis, figure)), roll) for figure, roll in rolls.items()]
    if "margin" in rolls:
        columns.append((Column(basis.words.total), _combined(rolls["best_estimate"], rolls["margin"], 1)))
    return columns


def _side(basis: BookedBasis, net: bool | None) -> Movement | None:
    return basis.movement if net is None else basis.side(net)


def _prefix(basis: BookedBasis) -> str:
    return f"{basis.name}: " if basis.name else ""


def _title(basis: BookedBasis, subject: str, net: bool | None) -> str:
    is_net = basis.booking.net if net is None else net
    return f"{_prefix(basis)}{subject}, {'net' if is_net else 'gross'}"


def _combined(one: Roll, other: Roll, sign: int) -> Roll:
    return Roll(
        opening=one.opening + sign * other.opening,
        steps=[first + sign * second for first, second in zip(one.steps, other.steps, strict=True)],
        closing=one.closing + sign * other.closing,
    )


def _places_shown(movement: Movement, rolls: Sequence[Roll], decimals: int) -> list[int]:
    """Where the steps are stored, in the order in which they are shown. Those that move nothing are left out."""
    places = {step.label: place for place, step in enumerate(movement.steps)}
    return [
        places[label]
        for label in steps.MEANINGS
        if label in places
        and (label in _ALWAYS_SHOWN or any(round(roll.steps[places[label]], decimals) for roll in rolls))
    ]


def _step_table(
    title: str, movement: Movement, columns: Sequence[tuple[Column, Roll]], day: date, decimals: int, note: str
) -> Table:
    rolls = [roll for _, roll in columns]
    rows: list[Row] = [[f"Opening, {in_words(movement.opening_date)}", *(roll.opening for roll in rolls)]]
    rows += [
        [steps.name_of(movement.steps[place].label), *(roll.steps[place] for roll in rolls)]
        for place in _places_shown(movement, rolls, decimals)
    ]
    closing: Row = [f"Closing, {in_words(day)}", *(roll.closing for roll in rolls)]
    headings = [Column("Step", "text"), *(column for column, _ in columns)]
    return Table(title, headings, rows, [closing], decimals, note, terms_in_rows=True)
