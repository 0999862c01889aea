"""The block of a sheet that holds the triangle, parted from whatever stands around it."""

from collections.abc import Sequence
from dataclasses import dataclass

from valuation.errors import InputError
from valuation.periods import MOST_PERIODS
from valuation.reading import vocabulary
from valuation.reading.errors import not_a_number
from valuation.reading.files.cells import TOO_LARGE, UNCALCULATED, Cell, Line, filled, turned
from valuation.reading.grids.footnotes import footnotes
from valuation.reading.grids.frame import Axis, Frame, dated_axis, heading_axis
from valuation.reading.grids.surroundings import are_factors, are_totals, leave_out, opens
from valuation.reading.results import Remarks
from valuation.reading.values.counts import counts, unit_named
from valuation.reading.values.numbers import gap, is_number
from valuation.reading.values.stated_dates import title_cells

NO_AMOUNTS = "The table holds no amounts."
_AS_A_GRID = (
    "A grid needs a row for each origin and a column for each age, or the other way round. "
    "A long table needs a heading over each column."
)


@dataclass(frozen=True)
class Block:
    """`amounts` as they lie on the sheet, with a label of `side` for each row and one of `top` for each column.

    `premium_column` runs beside the rows and `premium_row` along the columns. `captions` are the words over the
    side and over the top.
    """

    amounts: list[Line]
    top: Axis | None
    side: Axis | None
    headings: list[str]
    around: list[Cell]
    premium_column: Line | None = None
    premium_row: Line | None = None
    footnotes: Line = ()
    captions: tuple[str, str] = ("", "")


def find_block(rows: Sequence[Line], frame: Frame, remarks: Remarks) -> Block:
    if frame.top is None:
        _refuse_records(rows, frame)
    columns = list(frame.top.labels) if frame.top else _unheaded_columns(rows, frame)
    places = _labelled_rows(rows, frame) if frame.side else _unlabelled_rows(rows, frame, columns)
    if max(len(places), len(columns)) > MOST_PERIODS + 1:
        raise InputError(TOO_LARGE)
    if frame.top is None and places:
        columns = _without_margin([rows[at] for at in places], columns)
    amounts: list[Line] = [[rows[at][column] for column in columns] for at in places]
    if not any(is_number(cell) for line in amounts for cell in line):
        raise InputError(NO_AMOUNTS)
    _refuse_uncalculated_labels(rows, frame, places, columns)
    premium_row = _account_for_rows(rows, frame, places, columns, remarks)
    premium_column = _account_for_columns(rows, frame, places, columns, remarks)
    side = frame.side and Axis({at: frame.side.labels[at] for at in places}, frame.side.dated)
    below = [cell for row in rows[places[-1] + 1 :] for cell in filled(row[columns[0] :])]
    headings = headings_in(_titled(rows, frame, places, columns), premium_column)
    around, notes = [*below, *(premium_column or ())], footnotes(rows, places[-1], columns[-1])
    captions = _captions(rows, frame, columns)
    return Block(amounts, frame.top, side, headings, around, premium_column, premium_row, notes, captions)


def _captions(rows: Sequence[Line], frame: Frame, columns: list[int]) -> tuple[str, str]:
    if not frame.top or not frame.side or frame.first_row < 2:
        return "", ""
    over = filled(rows[frame.first_row - 2][columns[0] : columns[-1] + 1])
    brief = len(over) == 1 and bool(unit_named(over[0].text) or " " not in over[0].text)
    return rows[frame.first_row - 1][frame.side_column].text, over[0].text if brief else ""


def _titled(rows: Sequence[Line], frame: Frame, places: list[int], columns: list[int]) -> list[Line]:
    """The lines that may describe the amounts, farthest first. A heading over other figures speaks only of those."""
    above = [row[: columns[-1] + 1] for row in rows[: places[0]]]
    if frame.top:
        figures = {at for at in range(columns[0]) if at != frame.side_column and is_number(rows[places[0]][at])}
        heading = above[frame.first_row - 1][: columns[0] + 1]
        above[frame.first_row - 1] = [cell for at, cell in enumerate(heading) if at not in figures]
    titled = [row for row in above if sum(map(is_number, row)) < 2]
    after = turned([rows[at][columns[-1] + 1 :] for at in places])
    repeated = [line[0] for line in after if len(line) > 1 and len({cell.text for cell in line}) == 1]
    return [repeated, *titled, rows[places[0]][: columns[0]]]


def headings_in(lines: Sequence[Line], premiums: Line | None) -> list[str]:
    """The words above a block, nearest first, without those over its premiums."""
    skipped = premiums[0].column if premiums else None
    cells = (cell for line in reversed(lines) for cell in reversed(title_cells(line)))
    return [cell.text for cell in cells if cell.column != skipped and not is_number(cell)]


def _refuse_uncalculated_labels(rows: Sequence[Line], frame: Frame, places: list[int], columns: list[int]) -> None:
    top = rows[frame.first_row - 1][columns[0] : columns[-1] + 2] if frame.top else []
    side = [row[frame.side_column] for row in rows[places[0] : places[-1] + 2]] if frame.side else []
    for cell in (*top, *side):
        if cell.value == UNCALCULATED:
            raise InputError(not_a_number(cell))


def _refuse_records(rows: Sequence[Line], frame: Frame) -> None:
    """A table with no ages along its top must not be a list of records."""
    body = [row for row in rows[frame.first_row :] if filled(row)]
    for line in turned(body):
        periods = dated_axis(line)
        if periods and len(periods.labels) >= max(len(body) - 1, 3):
            repeats = len(periods.labels) - len({cell.text for cell in periods.cells})
            if repeats > 1 or not (frame.side or is_number(periods.cells[0])):
                raise InputError(
                    f"The periods from cell {periods.cells[0].address} down look like those of a long table or a list "
                    f"of transactions. {_AS_A_GRID}"
                )
    above = next((row for row in reversed(rows[: frame.first_row]) if filled(row)), None)
    if body and above and len(filled(above)) >= max(len(filled(body[0])) - 1, 2):
        cell = filled(above)[1]
        raise InputError(
            f"Cell {cell.address} holds the heading {cell.quoted}, which is neither an age nor a period, as in a long "
            f"table. {_AS_A_GRID}"
        )


def _unheaded_columns(rows: Sequence[Line], frame: Frame) -> list[int]:
    lines = turned(rows[frame.first_row :])
    used = [at for at, line in enumerate(lines) if at > frame.side_column and any(map(is_number, line))]
    if not used:
        raise InputError(NO_AMOUNTS)
    if len(used) > 2 and used == list(range(used[0], used[-1] + 1, 2)):
        return used
    first = frame.side_column + 1 if frame.side else used[0]
    while used[-1] + 1 < len(lines) and not lines[used[-1] + 1][0].blank:
        used.append(used[-1] + 1)
    return list(range(first, used[-1] + 1))


def _without_margin(rows: Sequence[Line], columns: list[int]) -> list[int]:
    """Drop a last column that is full although the one before it is not, as totals and premiums are."""
    while len(columns) > 2 and len(rows) > 2:
        last, before, first = ([row[columns[at]] for row in rows] for at in (-1, -2, 0))
        if filled(last) and not (all(map(is_number, last)) and is_number(first[-1]) and gap(before[-1])):
            break
        columns = columns[:-1]
    return columns


def _labelled_rows(rows: Sequence[Line], frame: Frame) -> list[int]:
    """The rows with a label, down to where another table starts."""
    labels = frame.side.labels if frame.side else {}
    places: list[int] = []
    seen = set()
    for at, cell in labels.items():
        between = rows[places[-1] + 1 : at] if places else []
        alone = len(filled(rows[at])) == 1 and not is_number(cell)
        if between and (cell.text in seen or alone or any(map(heading_axis, between))):
            break
        places.append(at)
        seen.add(cell.text)
    return places


def _unlabelled_rows(rows: Sequence[Line], frame: Frame, columns: list[int]) -> list[int]:
    places: list[int] = []
    widths: list[int] = []
    for at in range(frame.first_row, len(rows)):
        cells = [rows[at][column] for column in columns]
        opening = next(iter(filled(rows[at])), None)
        if opening is None:
            continue
        width = sum(map(is_number, cells))
        worded = not is_number(opening) and not gap(opening) and not any(map(str.isdigit, opening.text))
        if worded and places and (len(opening.text) > 3 and opening.text.casefold() != "infinity"):
            break
        if len(places) > 1 and width > widths[-1] and widths[-1] < widths[0]:
            lines = turned([[rows[place][column] for column in columns] for place in places])
            if at > places[-1] + 1 or are_factors(cells) or are_totals(cells, lines):
                break
        places.append(at)
        widths.append(width)
    return places


def _account_for_rows(
    rows: Sequence[Line], frame: Frame, places: list[int], columns: list[int], remarks: Remarks
) -> Line | None:
    """Remark on each row outside the block, and return the one that holds premiums."""
    crossing = turned([[rows[at][column] for column in columns] for at in places])
    outside = [at for at in range(len(rows)) if at not in places and not (frame.top and at == frame.first_row - 1)]
    other_table = _other_table(rows, frame, outside, columns, remarks)
    premiums = None
    for at in outside:
        heading, cells = rows[at][: columns[0]], [rows[at][column] for column in columns]
        if at in other_table or (at < places[0] and (_is_a_caption(cells) or heading_axis(rows[at]))):
            continue
        if premiums is None and names_premiums(heading, cells):
            premiums = cells
            continue
        touching = frame.first_row <= at <= places[-1] + 1 and _could_be_a_label(heading)
        within = places[0] < at < places[-1] or touching or (at == places[0] - 1 and opens(cells, crossing))
        leave_out(heading, cells, crossing, remarks, within=within)
    return premiums


def _is_a_caption(cells: Line) -> bool:
    return sum(map(is_number, cells)) < 2 or all(cell.text.lstrip("$£€ ") == "000" for cell in cells)


def _other_table(rows: Sequence[Line], frame: Frame, outside: list[int], columns: list[int], remarks: Remarks) -> range:
    """The rows of a table of factors or premiums beneath."""
    if frame.side:
        labelled = [at for at in outside if at in frame.side.labels]
    else:
        labelled = [at for at in outside if at > frame.first_row and is_number(rows[at][columns[0]])]
    wide = [at for at in labelled if sum(map(is_number, rows[at][columns[0] :])) > 1]
    amounts = [at for at in wide if not are_factors(rows[at][columns[0] :])]
    if not frame.side or not any(len(filled(rows[at])) > 1 for at in labelled):
        return range(0)
    _refuse_wrapped(frame, filled(rows[labelled[0] - 1]))
    said = remarks.warnings if amounts else remarks.notes
    said.append(f"The table from {filled(rows[labelled[0]])[0].address} down was left out.")
    return range(labelled[0] - 1, labelled[-1] + 1)


def _refuse_wrapped(frame: Frame, heading: Line) -> None:
    """A console or a printed page carries a wide triangle's later ages on beneath its first."""
    ages, more = counts(frame.top.cells) if frame.top else [], counts(heading)
    if len(ages) > 1 and more[:1] == [2 * ages[-1] - ages[-2]]:
        raise InputError(
            f"The ages seem to go on in row {heading[0].row + 1}. Put all of an origin's amounts in one row, "
            "or give the range to read."
        )


def _account_for_columns(
    rows: Sequence[Line], frame: Frame, places: list[int], columns: list[int], remarks: Remarks
) -> Line | None:
    """Remark on each column outside the block, and return the one that holds premiums."""
    crossing = [[rows[at][column] for column in columns] for at in places]
    premiums = None
    for column in sorted(set(range(len(rows[0]))) - {*columns, frame.side_column}):
        cells = [rows[at][column] for at in places]
        heading = filled([row[column] for row in rows[max(frame.first_row - 2, 0) : frame.first_row]])[-1:]
        if not filled(cells):
            continue
        if not frame.side and column < columns[0] and len({cell.text for cell in filled(cells)}) > 1:
            cell = filled(cells)[0]
            if not names_premiums(heading, cells):
                raise InputError(
                    f"Cell {cell.address} holds {cell.quoted}, which cannot be read as an origin. {_AS_A_GRID}"
                )
        if premiums is None and names_premiums(heading, cells):
            premiums = cells
            continue
        touching = frame.top and frame.side_column < column <= columns[-1] + 1 and _could_be_a_label(heading)
        within = columns[0] < column < columns[-1] or touching or (column == columns[0] - 1 and opens(cells, crossing))
        leave_out(heading, cells, crossing, remarks, within=bool(within))
    return premiums


def _could_be_a_label(heading: Line) -> bool:
    return all(
        any(map(str.isdigit, cell.text)) or gap(cell) or cell.text.casefold() in ("nan", "inf")
        for cell in filled(heading)
    )


def names_premiums(heading: Line, cells: Line) -> bool:
    named = any(
        vocabulary.PREMIUM.found_in(cell.text) and not vocabulary.RATIOS.found_in(cell.text) for cell in heading
    )
    return named and any(map(is_number, cells))
