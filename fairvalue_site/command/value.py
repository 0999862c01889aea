"""`fairvalue value`."""

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

from fairvalue_site.command import basis, read, selection
from fairvalue_site.command.arguments import naming
from fairvalue_site.command.output import print_json, print_remarks, print_table
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.formatting import decimals_for, number, percent
from valuation.inputs import Inputs, LineInputs
from valuation.reading.results import Reading
from valuation.reading.typed import typed_number
from valuation.reserving.report import Reserve
from valuation.reserving.sources import BestEstimate, Triangles, TypedPayments
from valuation.results import LineResult


class Valued(NamedTuple):
    inputs: Inputs
    result: LineResult
    reading: Reading | None
    notes: tuple[str, ...]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="the triangle, or - for standard input")
    parser.add_argument("--cash-flows", metavar="100,75,50", help="payments by year, or by --grain, in place of a file")
    read.add_reading_options(parser)
    selection.add_selection_options(parser)
    basis.add_basis_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    if (arguments.file is None) == (arguments.cash_flows is None):
        raise InputError("Give either a file that holds a triangle, or --cash-flows.")
    if arguments.by and arguments.file is None:
        raise InputError("--by splits a file, and cannot be used with --cash-flows.")
    valued = _valuer(arguments)
    if not arguments.by:
        found = valued(None if arguments.file is None else read.read_file(arguments))
        if arguments.json:
            print_json(_as_json(found))
        else:
            _print_result(found.inputs, found.result)
            print_remarks("Note", found.notes)
            print_remarks("Warning", found.result.warnings)
    elif arguments.json:
        print_json(read.segments_as_json(read.each_segment(arguments, valued), _as_json))
    else:
        _print_segments(read.each_segment(arguments, valued))
    return 0


def _valuer(arguments: argparse.Namespace) -> Callable[[Reading | None], Valued]:
    """The basis is read once, for every segment. With no reading, the typed cash flows are valued."""
    curve, of_curve = basis.curve_from(arguments)
    capital, spread = basis.capital_from(arguments), basis.spread_from(arguments)
    selections, simulation = selection.selections_from(arguments), selection.simulation_from(arguments)

    def valued(reading: Reading | None) -> Valued:
        data: BestEstimate = (
            Triangles(triangle=reading.triangle, selections=selections) if reading else _payments(arguments)
        )
        warnings = (*(reading.warnings if reading else ()), *of_curve.warnings)
        line = LineInputs(name="", best_estimate=data, capital=capital, warnings=warnings)
        inputs = Inputs.checked(curve=curve, timing=arguments.timing, spread=spread, lines=(line,), **simulation)
        return Valued(inputs, value_line(inputs, line), reading, (*(reading.notes if reading else ()), *of_curve.notes))

    return valued


def _as_json(found: Valued) -> dict[str, Any]:
    as_read = {"triangle": read.as_json(found.reading)} if found.reading else {}
    return found.result.model_dump(mode="json", exclude={"name"}) | as_read | {"notes": found.notes}


def _print_segments(outcomes: read.Outcomes[Valued]) -> None:
    first = next(outcome for _, outcome in outcomes if isinstance(outcome, Valued))
    methods = {key: first.inputs.methods[key].name for key in first.result.margins}

    def figures(found: Valued) -> list[str]:
        result = found.result
        amounts = [result.reserve.latest if result.reserve else None, result.undiscounted, result.discounted]
        amounts += [result.margins[key].margin for key in methods]
        return [number(amount, decimals_for(result.undiscounted or 0.0)) for amount in amounts]

    headings = ["Latest diagonal", "Undiscounted", "Discounted", *methods.values()]
    read.print_segments(outcomes, headings, figures, lambda found: (found.notes, found.result.warnings))


def _payments(arguments: argparse.Namespace) -> TypedPayments:
    amounts = []
    for period, text in enumerate(arguments.cash_flows.split(","), start=1):
        with naming(f"--cash-flows, amount {period}"):
            amounts.append(typed_number(text))
    with naming("--cash-flows"):
        return TypedPayments.checked(amounts=amounts, grain=arguments.grain or "year")


def _of_reserve(reserve: Reserve) -> dict[str, float | None]:
    return {
        "Latest diagonal": reserve.latest,
        "Chain ladder reserve": reserve.total,
        f"Mack's standard error (last sigma: {reserve.sigma_rule})": reserve.mack_se,
        "One-year standard error": reserve.one_year_se,
    }


def _print_result(inputs: Inputs, result: LineResult) -> None:
    reserve = result.reserve
    decimals = decimals_for(reserve.total if reserve else result.undiscounted or 0.0)
    figures = {
        **(_of_reserve(reserve) if reserve else {}),
        "Undiscounted best estimate": result.undiscounted,
        "Discounted best estimate": result.discounted,
        "Opening capital": result.capital[0] if result.capital else None,
    }
    print_table([[label, number(amount, decimals)] for label, amount in figures.items()])
    if simulated := result.distribution:
        sides = {"Undiscounted": simulated.undiscounted, "Discounted": simulated.discounted}
        by_side = [[side, *(number(x, decimals) for x in (s.mean, s.sd, s.p75, s.p995))] for side, s in sides.items()]
        print_table([["Bootstrap", "Mean", "Standard deviation", "75%", "99.5%"], *by_side])
    rows = [["Method", "Margin", "Fair value", "Fair value factor"]]
    for key, margin in result.margins.items():
        amounts = number(margin.margin, decimals), number(margin.fair_value, decimals)
        rows.append([inputs.methods[key].name, *amounts, percent(margin.fair_value_factor)])
    print_table(rows)
