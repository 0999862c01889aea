"""Labels that make sense only together: periods written as numbers, or split over two cells such as 2021 and Q3."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby, islice, pairwise

from valuation.periods import last_day, months_before
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line, Value, filled, turned
from valuation.reading.values.counts import are_consecutive, count_label, gaps, unit_named, usual_gap
from valuation.reading.values.numbers import is_number
from valuation.reading.values.period_spellings import PART_LETTERS, period_in_number, period_label
from valuation.reading.values.serial_dates import serial_date
from valuation.reading.values.shorthand import SHORTHAND, in_full
from valuation.reading.values.stated_dates import stated_date

_LABELS_WITHIN = 12


def relabelled(rows: Sequence[Line]) -> list[Line]:
    changes = {
        (cell.row, cell.column): cell
        for lines in (rows, turned(rows))
        for at, line in enumerate(lines)
        for cell in (
            *_shorthand(line),
            *_disguised(line),
            *_as_at_dates(line),
            *_joined(lines[at - 1] if at else (), line),
        )
    }
    touched = {row for row, _ in changes}
    return [
        [changes.get((cell.row, cell.column), cell) for cell in row] if at in touched else row
        for at, row in enumerate(rows)
    ]


def _serial_day(value: Value) -> date | None:
    """The day that a number stands for, if it is the first or last of a month."""
    day = serial_date(value, whole=True)
    return day if day and (day.day == 1 or day == last_day(months_before(day) + 1)) else None


def _opens_with_a_digit(cell: Cell) -> bool:
    return cell.value[:1].isdigit() if isinstance(cell.value, str) else True


def _shorthand(line: Line) -> list[Cell]:
    written = (cell for cell in line if cell.value != "")
    if sum(1 for cell in islice(written, _LABELS_WITHIN) if SHORTHAND.fullmatch(cell.text)) < 2:
        return []
    spelt = in_full(cell.text for cell in line)
    places = [at for at, cell in enumerate(line) if cell.text in spelt]
    if not places or not _stand_as_labels(line, places):
        return []
    return [line[at]._replace(value=spelt[line[at].text]) for at in places]


def _stand_as_labels(line: Line, places: list[int]) -> bool:
    """Names of lines come again in the next row. Amounts have other figures among them, or a label before them."""
    if any(line[at].text == line[later].text for at, later in pairwise(places)):
        return False
    if not is_number(line[places[0]]):
        return True
    before = filled(line[: places[0]])
    if any(is_number(cell) for at, cell in enumerate(line[: places[-1]]) if at not in places):
        return False
    labelled = bool(before) and bool(count_label(before[-1]) or period_label(before[-1]))
    return not labelled and (places[0] > 0 or len(places) > 4)


def _disguised(line: Line) -> Iterator[Cell]:
    for figures, group in groupby(line, _opens_with_a_digit):
        if figures and len(run := list(group)) > 1:
            yield from _serial_dates(run) or _periods_in_numbers(run)


def _serial_dates(run: Line) -> list[Cell]:
    if not _serial_day(run[0].value):
        return []
    days = [day for cell in run if (day := _serial_day(cell.value))]
    months = [months_before(day) for day in days]
    step, steps = usual_gap(months), gaps(months)
    alike = len(days) == len(run) and len({day.day == 1 for day in days}) == 1
    if alike and step in ((1, 3, 6, 12) if len(run) > 2 else (12,)) and 2 * steps.count(step) >= len(steps):
        return [cell._replace(value=day) for cell, day in zip(run, days, strict=True)]
    return []


def _periods_in_numbers(run: Line) -> list[Cell]:
    if not period_in_number(run[0].text):
        return []
    cells = [cell._replace(value=period_in_number(cell.text) or "") for cell in run]
    labels = [label for cell in cells if (label := period_label(cell))]
    places = [label.year if label.kind == "year" else 4 * label.year + label.part for label in labels]
    return cells if len(labels) == len(run) and are_consecutive(places) else []


def _as_at_dates(line: Line) -> list[Cell]:
    """One “As at 31/12/2023” is a title, and several in a line are labels."""
    worded = [cell for cell in line if isinstance(cell.value, str) and cell.value[:1].isalpha() and " " in cell.value]
    days = [cell._replace(value=day) for cell in worded if len(cell.text) < 40 and (day := stated_date([cell.text]))]
    together = len(days) > 2 and days[-1].row - days[0].row + days[-1].column - days[0].column == len(days) - 1
    return days if together else []


def _joined(years: Line, parts: Line) -> list[Cell]:
    """The year is often written once, or merged, beside all of its quarters or months."""
    changes: list[Cell] = []
    year = letter = ""
    for beside, cell in zip(years, parts, strict=False):
        if cell.value == "":
            continue
        worded = isinstance(cell.value, str) and not cell.value[-2:].lstrip(".,").isdigit()
        if not (worded or letter):
            year = ""
            continue
        if not beside.blank:
            label = period_label(beside)
            year = beside.text if label and label.kind in ("year", "pair", "fiscal") else ""
        whole = cell._replace(value=f"{year} {'' if worded else letter}{cell.text}")
        if year and (label := period_label(whole)) and label.kind in ("month", "quarter", "half"):
            changes += [beside._replace(value=""), whole]
        elif worded and not changes:
            letter = "" if vocabulary.DEVELOPMENT.found_in(cell.text) else _part_named(beside.text, cell.text)
    return changes if len(changes) > 2 else []


def _part_named(first: str, second: str) -> str:
    """The letter for the period, under headings such as Year and Quarter."""
    bare = len(second) < 25 and not any(map(str.isdigit, second))
    return PART_LETTERS.get(unit_named(second) or 0, "") if bare and unit_named(first) == 12 else ""
