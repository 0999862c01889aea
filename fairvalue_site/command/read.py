"""`fairvalue read`, and the reading options that `value` and `portfolio` share."""

import argparse
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from fairvalue_site.command.arguments import content_of, iso_date, naming, option, pairs
from fairvalue_site.command.output import print_json, print_remarks, print_table
from fairvalue_site.command.parallel import mapped
from valuation.errors import InputError
from valuation.formatting import NO_VALUE, decimals_for, number
from valuation.periods import MONTHS_IN
from valuation.reading import triangles
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Reading, Segment
from valuation.reserving.triangle import QUANTITIES, Quantity, Triangle, as_cells

T = TypeVar("T")
Outcomes = list[tuple[dict[str, str], T | InputError]]

_OTHER_COLUMNS: dict[Quantity, str] = {
    "incurred": "--incurred-column",
    "premium": "--premium-column",
    "reported_count": "--count-column",
    "closed_count": "--closed-column",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the triangle, or - for standard input")
    add_reading_options(parser)
    add_by_option(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading", "Each is needed only where the file does not settle it.")
    basis = group.add_mutually_exclusive_group()
    basis.add_argument("--cumulative", dest="basis", action="store_const", const="cumulative")
    basis.add_argument("--incremental", dest="basis", action="store_const", const="incremental")
    group.add_argument("--measure", choices=("paid", "incurred"))
    group.add_argument("--sheet", metavar="NAME")
    group.add_argument("--range", dest="cell_range", metavar="B4:K13", help="the amounts, without their labels")
    for role in ("origin", "development", "value"):
        group.add_argument(f"--{role}-column", metavar="COLUMN", help="in a long table: a heading or a letter")
    for measure, flag in _OTHER_COLUMNS.items():
        group.add_argument(
            flag, dest=f"{measure}_column", metavar="COLUMN", help=f"holds {QUANTITIES[measure].lower()}"
        )
    group.add_argument("--where", action="append", default=[], metavar="COLUMN=VALUE", help="keep only these rows")
    group.add_argument("--valuation-date", metavar="YYYY-MM-DD", help="later data is dropped")
    group.add_argument("--grain", choices=list(MONTHS_IN))
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", dest="date_order", action="store_const", const="day_first")
    order.add_argument("--month-first", dest="date_order", action="store_const", const="month_first")
    group.add_argument("--decimal", choices=("point", "comma"))


def add_by_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--by", action="append", default=[], metavar="COLUMN", help="a triangle for each value")


def run(arguments: argparse.Namespace) -> int:
    if arguments.by:
        _run_by_segment(arguments)
        return 0
    reading = read_file(arguments)
    if arguments.json:
        print_json(as_json(reading))
    else:
        for triangle in (reading.triangle, *reading.others.values()):
            _print_triangle(triangle)
        print_remarks("Note", reading.notes)
        print_remarks("Warning", reading.warnings)
    return 0


def _run_by_segment(arguments: argparse.Namespace) -> None:
    if arguments.json:
        print_json(segments_as_json(each_segment(arguments, as_json)))
        return
    outcomes = each_segment(arguments, lambda reading: reading)

    def figures(reading: Reading) -> list[str]:
        triangle = reading.triangle
        latest = float(triangle.latest().sum())
        return [
            triangle.measure,
            str(len(triangle.origins)),
            str(len(triangle.ages)),
            number(latest, decimals_for(latest)),
        ]

    print_segments(
        outcomes, ["Measure", "Origins", "Ages", "Latest diagonal"], figures, lambda each: (each.notes, each.warnings)
    )


def read_file(arguments: argparse.Namespace) -> Reading:
    options = reading_options(arguments)
    with naming(arguments.file):
        return triangles.read_triangle(content_of(arguments.file), options)


def each_segment(arguments: argparse.Namespace, work: Callable[[Reading], T]) -> Outcomes[T]:
    """One bad segment does not stop the rest. Where all are bad, the input cannot be used."""
    options = reading_options(arguments)

    def outcome_of(segment: Segment) -> T | InputError:
        # As plain errors, since their subclasses cannot be sent between processes.
        if isinstance(segment.outcome, InputError):
            return InputError(str(segment.outcome))
        try:
            return work(segment.outcome)
        except InputError as error:
            return InputError(str(error))

    with naming(arguments.file):
        segments = triangles.read_by(content_of(arguments.file), options, arguments.by)
        outcomes = list(zip((segment.key for segment in segments), mapped(outcome_of, segments), strict=True))
        if all(isinstance(outcome, InputError) for _, outcome in outcomes):
            raise InputError(f"No segment can be used. {_name(outcomes[0][0])}: {outcomes[0][1]}")
    return outcomes


def segments_as_json(outcomes: Outcomes[dict[str, Any]]) -> dict[str, Any]:
    return {
        "segments": [
            {"key": key} | ({"error": str(outcome)} if isinstance(outcome, InputError) else outcome)
            for key, outcome in outcomes
        ]
    }


def print_segments(
    outcomes: Outcomes[T],
    headings: Sequence[str],
    figures: Callable[[T], list[str]],
    remarks: Callable[[T], tuple[Sequence[str], Sequence[str]]],
) -> None:
    """`remarks` gives a segment's notes and warnings. One that all segments share is said once."""
    rows = [[", ".join(outcomes[0][0]), *headings]]
    for key, outcome in outcomes:
        rows.append(
            [_name(key), *([NO_VALUE] * len(headings) if isinstance(outcome, InputError) else figures(outcome))]
        )
    print_table(rows)
    said = [(key, remarks(outcome)) for key, outcome in outcomes if not isinstance(outcome, InputError)]
    for at, kind in enumerate(("Note", "Warning")):
        shared = [text for text in said[0][1][at] if all(text in own[at] for _, own in said)]
        print_remarks(kind, shared)
        print_remarks(kind, (f"{_name(key)}: {text}" for key, own in said for text in own[at] if text not in shared))
    print_remarks("Error", (f"{_name(key)}: {each}" for key, each in outcomes if isinstance(each, InputError)))


def _name(key: dict[str, str]) -> str:
    return ", ".join(value or "(blank)" for value in key.values())


def reading_options(arguments: argparse.Namespace) -> ReadingOptions:
    others = {measure: name for measure in _OTHER_COLUMNS if (name := getattr(arguments, f"{measure}_column"))}
    if "incurred" in others and arguments.measure == "incurred":
        raise InputError("With --incurred-column, the amounts are paid. To project the incurred, give --on incurred.")
    return ReadingOptions.checked(
        sheet=arguments.sheet,
        cell_range=arguments.cell_range,
        origin_column=arguments.origin_column,
        development_column=arguments.development_column,
        value_column=arguments.value_column,
        other_columns=others,
        where=pairs("--where", arguments.where, "COLUMN=VALUE", "For each of them, use --by."),
        basis=arguments.basis,
        measure="paid" if "incurred" in others else arguments.measure,
        valuation_date=option("--valuation-date", arguments.valuation_date, iso_date),
        grain=arguments.grain,
        date_order=arguments.date_order,
        decimal=arguments.decimal,
    )


def as_json(reading: Reading) -> dict[str, Any]:
    others = {measure: triangle_as_json(each) for measure, each in reading.others.items()}
    remarks = {"notes": reading.notes, "warnings": reading.warnings}
    return triangle_as_json(reading.triangle) | ({"others": others} if others else {}) | remarks


def triangle_as_json(triangle: Triangle) -> dict[str, Any]:
    return {
        "origins": triangle.origins,
        "ages": triangle.ages,
        "cumulative": as_cells(triangle.cumulative()),
        "basis": triangle.basis,
        "measure": triangle.measure,
        "as_at": triangle.as_at.isoformat() if triangle.dated else None,
        "latest": float(triangle.latest().sum()),
        "exposure": triangle.exposure,
    }


def _print_triangle(triangle: Triangle) -> None:
    latest = float(triangle.latest().sum())
    decimals = decimals_for(latest)
    rows = [[f"Cumulative {QUANTITIES[triangle.measure].lower()}", *map(str, triangle.ages)]]
    for origin, cells, future in zip(triangle.origins, as_cells(triangle.cumulative()), triangle.future(), strict=True):
        rows.append(
            [origin, *("" if ahead else number(cell, decimals) for cell, ahead in zip(cells, future, strict=True))]
        )
    print_table(rows)
    print(f"Latest diagonal: {number(latest, decimals)}")
