"""Which column holds the origin, which the development, and which the amounts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from valuation.errors import Ambiguity, InputError
from valuation.formatting import listed
from valuation.reading import vocabulary
from valuation.reading.assembling.meaning import stated_basis
from valuation.reading.options import ReadingOptions
from valuation.reading.records import words
from valuation.reading.records.columns import MOST_KINDS, Column, Table, distinct
from valuation.reading.records.heads import are_counts, are_periods, mostly
from valuation.reading.results import Remarks
from valuation.reading.values.counts import counts, is_regular, unit_named, usual_gap
from valuation.reading.values.numbers import gap, is_number
from valuation.reading.values.period_spellings import PART_LETTERS, period_label
from valuation.reading.values.shorthand import numerals

_HOLDS = {"origin_column": "origins", "development_column": "development", "value_column": "amounts"}
_CLAIMS = ("paid", "incurred", "amount")


@dataclass(frozen=True)
class Roles:
    """`values` are the columns of claims amounts that the options leave open. `others` may tell triangles apart."""

    origin: Column
    development: Column
    values: Sequence[Column]
    figures: Sequence[Column]
    premium: Column | None
    claim: Column | None
    others: Sequence[Column]


def find_roles(table: Table, options: ReadingOptions, remarks: Remarks) -> Roles:
    given = [options.origin_column, options.development_column, options.value_column]
    origin, development, value = (table.column(name) if name else None for name in given)
    besides = [table.column(name) for name in options.other_columns.values()]
    named = [column for column in (origin, development, value, *besides) if column]
    if len(set(named)) < len(named):
        raise InputError("The origin, the development and each kind of amounts need a column of their own.")
    times = [column for column in table.columns if column not in named and _is_time(column)]
    origin = origin or _chosen("origin_column", _origins(times, development), times, remarks)
    rest = [column for column in times if column is not origin]
    development = development or _chosen("development_column", _developments(rest, origin), rest, remarks)
    timed = [column for column in times if _is_named_time(column) or _is_dated(column)]
    free = [
        column for column in table.columns if column not in (origin, development, *timed, *besides) and column.sample
    ]
    figures = [column for column in free if is_numeric(column) and (_figure(column) != "name" or not column.heading)]
    values = [value] if value else _values(figures, [each for each in free if is_numeric(each)], options)
    claim = next((column for column in free if column not in values and _numbers_claims(column, origin)), None)
    others = [
        column
        for column in free
        if column not in (*values, claim) and (column not in figures or _figure(column) in ("unknown", "name"))
    ]
    others += [each for each in timed if each is not development and words.VALUATION.found_in(each.heading)]
    premiums = [column for column in figures if _figure(column) == "premium" and column not in values]
    return Roles(
        _with_part(origin, times, remarks),
        _with_part(development, times, remarks),
        values,
        figures,
        next(iter(premiums), None),
        claim,
        others,
    )


def which(option: str, columns: Sequence[Column]) -> Ambiguity:
    names = listed([f"“{column.name}”" for column in columns], most=12)
    question = f"Which column holds the {_HOLDS[option]}? It may be {'any of ' * (len(columns) > 1)}{names}."
    return Ambiguity(question, option, _choices(columns), f"Give --{option.replace('_', '-')}.")


def note_choice(option: str, column: Column, among: Sequence[Column], remarks: Remarks) -> None:
    text = f"Column “{column.name}” was taken to hold the {_HOLDS[option]}."
    remarks.infer(text, option, column.name, _choices(among))


def _choices(columns: Sequence[Column]) -> dict[str, str]:
    return {column.name: (column.heading and column.name) or f"Column {column.name}" for column in columns}


def _chosen(option: str, best: Sequence[Column], among: Sequence[Column], remarks: Remarks) -> Column:
    if not best:
        raise InputError(
            f"No column of periods, dates or ages was found for the {_HOLDS[option]}. "
            f"Name it with --{option.replace('_', '-')}."
        )
    finest = max(best, key=lambda column: (_is_dated(column), len(column.labels)))
    for other in best:
        rival = other is not finest and _kind(other) == _kind(finest) and not _is_part(other)
        if rival and distinct([finest.names[1], other.names[1]]) > len(finest.names[0]):
            raise which(option, best)
    note_choice(option, finest, among, remarks)
    return finest


def _numbers_claims(column: Column, origin: Column) -> bool:
    """A few words that each come with several origins name lines, whatever their heading."""
    if not words.CLAIM.found_in(column.heading):
        return False
    worded = len(column.labels) <= MOST_KINDS and not any(
        sign.isdigit() for cell in column.sample for sign in cell.text
    )
    return not worded or distinct([column.names[1], origin.names[1]]) < 2 * len(column.names[0])


def _figure(column: Column) -> words.Figure:
    return words.figure_named(column.heading)


def is_numeric(column: Column) -> bool:
    return mostly(is_number(cell) for cell in column.sample if not gap(cell))


def _is_dated(column: Column) -> bool:
    return are_periods(column.sample, column.heading)


def _kind(column: Column) -> str:
    label = period_label(column.sample[0])
    return label.kind.removeprefix("either_") if label else "count"


def _is_named_time(column: Column) -> bool:
    heading = column.heading
    ranked = words.origin_rank(heading) or words.development_rank(heading)
    timed = words.is_timed(heading) or vocabulary.DEVELOPMENT.found_in(heading)
    return timed or (bool(ranked) and _figure(column) == "unknown")


def _is_time(column: Column) -> bool:
    """“Payment year” and “Paid in year” are told apart by what stands beneath them."""
    named, only_time = _is_named_time(column), _figure(column) == "unknown" or not column.heading
    if _is_dated(column):
        return named or only_time or not is_numeric(column)
    if not (named or only_time) or not are_counts(column.sample):
        return False
    numbers = counts([column.cell(at) for at in column.firsts[:1000]])
    return (named and only_time) or (is_regular(numbers) and len(numbers) < len(column.codes))


def _best(columns: Sequence[Column], ranks: Sequence[int]) -> list[Column]:
    return [column for column, rank in zip(columns, ranks, strict=True) if rank == max(ranks) > 0]


def _origins(times: Sequence[Column], development: Column | None) -> list[Column]:
    if named := _best(times, [words.origin_rank(column.heading) for column in times]):
        contracts = [each for each in times if words.origin_rank(each.heading) == 1 and _kind(each) == "year"]
        return list(dict.fromkeys([*named, *contracts]))
    unnamed = [column for column in times if not words.development_rank(column.heading)]
    unnamed = [column for column in unnamed if not words.OTHER_DATE.found_in(column.heading)] or unnamed
    dated = [column for column in unnamed if _is_dated(column)]
    if len(dated) == 2 and not development:
        return [min(dated, key=_mean_time)]
    return dated or sorted(unnamed, key=lambda column: usual_gap(counts(column.sample)) > 1)[:1]


def _mean_time(column: Column) -> float:
    """Claims are paid after they occur, so the earlier of two columns of periods holds the origins."""
    labels = [label for cell in column.sample if (label := period_label(cell))]
    months = [
        12 * each.year + (each.part + each.day) / 2
        if each.kind == "either_date"
        else 12 * each.year + each.part + each.day / 31
        for each in labels
    ]
    return sum(months) / max(len(months), 1)


def _developments(times: Sequence[Column], origin: Column) -> list[Column]:
    """A date that stamps the whole extract, or several extracts, is not the development."""
    times = [column for column in times if len({cell.text for cell in column.sample}) > 1] or times
    ranks = [words.development_rank(column.heading) for column in times]
    stamps = [column for column in times if words.VALUATION.found_in(column.heading) and _is_dated(column)]
    ages = [column for column, rank in zip(times, ranks, strict=True) if rank == 1]
    for stamp, age in product(stamps, ages):
        valued = [origin.names[1], stamp.names[1]]
        if distinct([*valued, age.names[1]]) > 1.1 * distinct(valued):
            raise which("development_column", [age, stamp])
    unnamed = [column for column in times if not words.origin_rank(column.heading)]
    plausible = [column for column in unnamed if not words.OTHER_DATE.found_in(column.heading)]
    return _best(times, ranks) or plausible or unnamed or list(times)


def _values(figures: Sequence[Column], numeric: Sequence[Column], options: ReadingOptions) -> list[Column]:
    found = [column for column in figures if _figure(column) in _CLAIMS]
    if not found:
        found = [column for column in figures if _figure(column) in ("unknown", "name")]
        # Row numbers and company codes are whole numbers that count up or repeat; amounts do neither.
        found = [column for column in found if not _is_numbering(column)] or found
    if not found and (unsure := [column for column in numeric if column not in figures]):
        raise which("value_column", unsure)
    if not found:
        kinds = listed([f"“{column.name}”" for column in figures])
        seen = f" The figures in {kinds} are of other kinds." if figures else ""
        raise InputError(f"The table holds no amounts of claims.{seen} Name their column with --value-column.")
    if any(_figure(column) == "incurred" and not _only_reported(column) for column in found):
        found = [column for column in found if not _only_reported(column)]
    found = [column for column in found if _figure(column) == options.measure] or found
    return [column for column in found if options.basis and stated_basis([column.heading]) == options.basis] or found


def _only_reported(column: Column) -> bool:
    """Beside a column of incurred amounts, “reported” counts claims."""
    return vocabulary.plain(column.heading) == "reported"


def _is_numbering(column: Column) -> bool:
    texts = [column.cell(at).text for at in range(min(len(column.codes), 20))]
    counting = any(texts == [str(first + at) for at in range(len(texts))] for first in (0, 1))
    return counting or 5 * len(column.labels) < len(column.codes)


def _is_part(column: Column) -> bool:
    """Whether it numbers the months, quarters or halves within a year."""
    unit, numbers = unit_named(column.heading), counts(_in_figures(column).sample)
    return unit in (1, 3, 6) and bool(numbers) and min(numbers) >= 1 and max(numbers) * (unit or 1) <= 12


def _in_figures(column: Column) -> Column:
    """Quarters are often numbered I to IV."""
    spelt = numerals(map(str.strip, map(str, column.labels[:MOST_KINDS])))
    return (
        column.relabelled([spelt.get(str(each).strip(), each) for each in column.labels], column.codes)
        if spelt
        else column
    )


def _with_part(years: Column, times: Sequence[Column], remarks: Remarks) -> Column:
    """“Accident year” and “Accident quarter” as one column."""

    def stem(column: Column) -> str:
        unit = unit_named(column.heading)
        return vocabulary.UNITS[unit].removed_from(column.heading)[:4].strip() if unit else column.heading

    parts = [column for column in times if column is not years and _is_part(column) and stem(column) == stem(years)]
    if not parts or not years.sample or _kind(years) != "year" or not stem(years):
        return years
    part = _in_figures(max(parts, key=lambda column: len(column.labels)))
    sign = PART_LETTERS[unit_named(part.heading) or 1]
    (year_names, year_codes), (part_names, part_codes) = years.names, part.names
    pairs = list(zip(year_codes.tolist(), part_codes.tolist(), strict=True))
    places = {pair: at for at, pair in enumerate(dict.fromkeys(pairs))}
    labels = [
        f"{year_names[y]} {sign}{part_names[p].lstrip('QqHhMm')}" if part_names[p] else year_names[y] for y, p in places
    ]
    remarks.notes.append(f"Columns “{years.name}” and “{part.name}” were read together as one period.")
    return years.relabelled(labels, np.array([places[pair] for pair in pairs]))
