"""`fairvalue read`, and the reading options that `value` shares."""

import argparse
from typing import Any

from fairvalue_site.command.arguments import content_of, iso_date, naming, option
from fairvalue_site.command.output import print_json, print_remarks, print_table
from valuation.formatting import decimals_for, number
from valuation.periods import MONTHS_IN
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import Reading, read_triangle
from valuation.reserving.triangle import as_cells


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the triangle, or - for standard input")
    add_reading_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading", "Each is needed only where the file does not settle it.")
    basis = group.add_mutually_exclusive_group()
    basis.add_argument("--cumulative", dest="basis", action="store_const", const="cumulative")
    basis.add_argument("--incremental", dest="basis", action="store_const", const="incremental")
    group.add_argument("--measure", choices=("paid", "incurred"))
    group.add_argument("--valuation-date", metavar="YYYY-MM-DD", help="later data is dropped")
    group.add_argument("--grain", choices=list(MONTHS_IN))
    order = group.add_mutually_exclusive_group()
    order.add_argument("--day-first", dest="date_order", action="store_const", const="day_first")
    order.add_argument("--month-first", dest="date_order", action="store_const", const="month_first")
    group.add_argument("--decimal", choices=("point", "comma"))


def run(arguments: argparse.Namespace) -> int:
    reading = read_file(arguments)
    if arguments.json:
        print_json(as_json(reading))
    else:
        _print_triangle(reading)
    return 0


def read_file(arguments: argparse.Namespace) -> Reading:
    options = ReadingOptions.checked(
        basis=arguments.basis,
        measure=arguments.measure,
        valuation_date=option("--valuation-date", arguments.valuation_date, iso_date),
        grain=arguments.grain,
        date_order=arguments.date_order,
        decimal=arguments.decimal,
    )
    with naming(arguments.file):
        return read_triangle(content_of(arguments.file), options)


def as_json(reading: Reading) -> dict[str, Any]:
    triangle = reading.triangle
    return {
        "origins": triangle.origins,
        "ages": triangle.ages,
        "cumulative": as_cells(triangle.cumulative()),
        "basis": triangle.basis,
        "measure": triangle.measure,
        "as_at": triangle.as_at.isoformat() if triangle.dated else None,
        "latest": float(triangle.latest().sum()),
        "exposure": triangle.exposure,
        "notes": reading.notes,
        "warnings": reading.warnings,
    }


def _print_triangle(reading: Reading) -> None:
    triangle = reading.triangle
    latest = float(triangle.latest().sum())
    decimals = decimals_for(latest)
    rows = [[f"Cumulative {triangle.measure}", *map(str, triangle.ages)]]
    for origin, cells, future in zip(triangle.origins, as_cells(triangle.cumulative()), triangle.future(), strict=True):
        rows.append(
            [origin, *("" if ahead else number(cell, decimals) for cell, ahead in zip(cells, future, strict=True))]
        )
    print_table(rows)
    print(f"Latest diagonal: {number(latest, decimals)}")
    print_remarks("Note", reading.notes)
    print_remarks("Warning", reading.warnings)
