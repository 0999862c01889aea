"""`fairvalue value`."""

import argparse

from fairvalue_site.command import basis, read
from fairvalue_site.command.arguments import naming
from fairvalue_site.command.output import print_json, print_remarks, print_table
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.formatting import decimals_for, number, percent
from valuation.inputs import BestEstimate, Inputs, LineInputs, Triangles
from valuation.reading.typed import typed_number
from valuation.reserving.sources import TypedPayments
from valuation.results import LineResult


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="the triangle, or - for standard input")
    parser.add_argument("--cash-flows", metavar="100,75,50", help="payments by year, or by --grain, in place of a file")
    read.add_reading_options(parser)
    basis.add_basis_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    if (arguments.file is None) == (arguments.cash_flows is None):
        raise InputError("Give either a file that holds a triangle, or --cash-flows.")
    curve, of_curve = basis.curve_from(arguments)
    reading = None if arguments.file is None else read.read_file(arguments)
    data: BestEstimate = Triangles(triangle=reading.triangle) if reading else _payments(arguments)
    warnings = (*(reading.warnings if reading else ()), *of_curve.warnings)
    line = LineInputs(name="", best_estimate=data, capital=basis.capital_from(arguments), warnings=warnings)
    inputs = Inputs(curve=curve, timing=arguments.timing, spread=basis.spread_from(arguments), lines=(line,))
    result = value_line(inputs, line)
    notes = (*(reading.notes if reading else ()), *of_curve.notes)
    if arguments.json:
        as_read = {"triangle": read.as_json(reading)} if reading else {}
        print_json(result.model_dump(mode="json", exclude={"name"}) | as_read | {"notes": notes})
    else:
        _print_result(inputs, result)
        print_remarks("Note", notes)
        print_remarks("Warning", result.warnings)
    return 0


def _payments(arguments: argparse.Namespace) -> TypedPayments:
    amounts = []
    for period, text in enumerate(arguments.cash_flows.split(","), start=1):
        with naming(f"--cash-flows, amount {period}"):
            amounts.append(typed_number(text))
    with naming("--cash-flows"):
        return TypedPayments.checked(amounts=amounts, grain=arguments.grain or "year")


def _print_result(inputs: Inputs, result: LineResult) -> None:
    reserve = result.reserve
    decimals = decimals_for(reserve.total if reserve else result.undiscounted or 0.0)
    figures = {
        **({"Latest diagonal": reserve.latest, "Chain ladder reserve": reserve.total} if reserve else {}),
        "Undiscounted best estimate": result.undiscounted,
        "Discounted best estimate": result.discounted,
        "Opening capital": result.capital[0] if result.capital else None,
    }
    print_table([[label, number(amount, decimals)] for label, amount in figures.items()])
    rows = [["Method", "Margin", "Fair value", "Fair value factor"]]
    for key, margin in result.margins.items():
        amounts = number(margin.margin, decimals), number(margin.fair_value, decimals)
        rows.append([inputs.methods[key].name, *amounts, percent(margin.fair_value_factor)])
    print_table(rows)
