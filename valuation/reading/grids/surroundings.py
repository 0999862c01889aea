"""What stands around a triangle: totals, factors, premiums and notes."""

from collections.abc import Sequence

from valuation.errors import InputError
from valuation.reading import vocabulary
from valuation.reading.files.cells import Cell, Line, filled
from valuation.reading.options import DecimalMark
from valuation.reading.results import Remarks
from valuation.reading.values.ages import names_the_ultimate
from valuation.reading.values.counts import are_consecutive, counts
from valuation.reading.values.numbers import entry, is_number, spelling

_MARKS: tuple[DecimalMark, ...] = ("point", "comma")
_LARGEST_FACTOR = 50


def are_factors(cells: Line) -> bool:
    numbers = [number for cell in cells if (number := spelling(cell.value))]
    small = all(number.percent or number.size < _LARGEST_FACTOR for number in numbers)
    near_one = sum(number.percent or 0 < number.size < 2 for number in numbers)
    return bool(numbers) and small and 2 * near_one >= len(numbers)


def are_totals(cells: Line, lines: Sequence[Line]) -> bool:
    """Whether each cell is the sum of its line, or each repeats its line's last amount."""
    for mark in _MARKS:
        pairs = [
            (total, amounts)
            for cell, line in zip(cells, lines, strict=True)
            if isinstance(total := entry(cell, mark), float)
            and (amounts := [amount for each in line if isinstance(amount := entry(each, mark), float)])
        ]
        if len(pairs) > 1 and (
            all(abs(total - sum(amounts)) <= min(len(amounts) / 2, abs(total) / 500) for total, amounts in pairs)
            or all(total == amounts[-1] for total, amounts in pairs)
        ):
            return True
    return False


def opens(cells: Line, lines: Sequence[Line]) -> bool:
    """Whether figures before the first age may be amounts of an earlier one: they alone reach the newest origin."""
    return any(is_number(cells[at]) and not any(map(is_number, lines[at])) for at in (0, -1))


def leave_out(heading: Line, cells: Line, crossing: Sequence[Line], remarks: Remarks, *, within: bool) -> None:
    """Account for a row or column with no period or age among its `heading` cells.

    `crossing` holds the triangle's amounts in line with each of its `cells`. One that lies `within` the triangle,
    or hard against it, may be a mistyped part of it, and so is refused unless it explains itself.
    """
    named = filled(heading)
    first = next(iter(named or filled(cells)), None)
    if first is None:
        return
    text = " ".join(cell.text for cell in named)
    name = f"{first.quoted} at {first.address}" if named else f"The line of figures that starts at {first.address}"
    if not any(map(is_number, cells)):
        remarks.notes.append(f"{first.quoted} at {first.address} was left out as a note.")
    elif vocabulary.PRIOR.found_in(text):
        remarks.warnings.append(f"{name} was left out, because it is not one origin. Its reserve is not included.")
    elif any(map(names_the_ultimate, named)) and not are_factors(cells):
        remarks.notes.append(f"{name} was left out as ultimate amounts. Give any tail beyond the last age as a factor.")
    elif _explains_itself(text, cells, crossing):
        remarks.notes.append(f"{name} was left out: it is not part of the triangle.")
    elif within:
        raise InputError(_unlabelled(first, named=bool(named)))
    else:
        remarks.warnings.append(f"{name} was left out. Check that it is not part of the triangle.")


def _explains_itself(text: str, cells: Line, crossing: Sequence[Line]) -> bool:
    known = (vocabulary.TOTAL, vocabulary.DERIVED, vocabulary.PREMIUM)
    numbering = len(counts(cells)) == len(cells) and are_consecutive(counts(cells))
    return (
        numbering or any(words.found_in(text) for words in known) or are_factors(cells) or are_totals(cells, crossing)
    )


def _unlabelled(cell: Cell, *, named: bool) -> str:
    if named:
        return f"Cell {cell.address} holds {cell.quoted}, which cannot be read as a period or an age."
    return f"Cell {cell.address} holds {cell.quoted}, but has no origin or no age to say where it belongs."
