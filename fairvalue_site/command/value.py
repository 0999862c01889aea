"""`fairvalue value`."""

import argparse
from collections.abc import Callable
from typing import Any, NamedTuple

from fairvalue_site.command import basis, read, selection
from fairvalue_site.command.arguments import naming
from fairvalue_site.command.output import print_json, print_remarks, print_table
from valuation import results
from valuation.engine import value_line
from valuation.errors import InputError
from valuation.formatting import decimals_for, number, percent
from valuation.inputs import Inputs, LineInputs
from valuation.margins.methods import LEADING
from valuation.reading.records import words
from valuation.reading.results import Reading
from valuation.reading.typed import typed_number
from valuation.reserving.earning import SHARE_SOURCES
from valuation.reserving.exposure import ages_of, months_to_earn
from valuation.reserving.report import Reserve
from valuation.reserving.selections import ORIGIN_METHODS, Selections
from valuation.reserving.sources import Triangles, TypedPayments
from valuation.reserving.triangle_set import TriangleSet
from valuation.results import LineResult

_OF_A_MARGIN = ("margin", "fair_value", "fair_value_factor")
_IMPLIED = ("implied_percentile", "implied_cost_of_capital", "implied_spread")
_PRINTED: dict[str, Any] = {
    **dict.fromkeys(("undiscounted", "discounted", "cash_flows", "capital", "reserve", "distribution"), True),
    "outcomes": {"source"},
    "margins": {"__all__": {*_OF_A_MARGIN, *_IMPLIED}},
}


class Valued(NamedTuple):
    inputs: Inputs
    result: LineResult
    reading: Reading | None
    notes: tuple[str, ...]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", nargs="?", help="the triangle, or - for standard input")
    parser.add_argument("--cash-flows", metavar="100,75,50", help="payments by year, or by --grain, in place of a file")
    read.add_reading_options(parser)
    read.add_by_option(parser)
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
            print_remarks("Note", _earned_shares(found.result))
            print_remarks("Note", found.notes)
            print_remarks("Warning", found.result.warnings_for(found.result.margins))
    elif arguments.json:
        print_json(read.segments_as_json(read.each_segment(arguments, lambda reading: _as_json(valued(reading)))))
    else:
        _print_segments(read.each_segment(arguments, valued))
    return 0


def _valuer(arguments: argparse.Namespace) -> Callable[[Reading | None], Valued]:
    """The basis is read once, for every segment. With no reading, the typed cash flows are valued."""
    curve, of_options = basis.curve_from(arguments)
    of_options.warnings += selection.unused_options(arguments)
    selections = selection.selections_from(arguments)
    # A line with nothing to pay, which each segment's data take the place of.
    blank = LineInputs(
        name="",
        best_estimate=TypedPayments(amounts=(0,)),
        capital=basis.capital_from(arguments),
        variation=basis.variation_from(arguments),
    )
    inputs = Inputs.checked(
        curve=curve,
        timing=arguments.timing,
        spread=basis.spread_from(arguments),
        methods=basis.methods_from(arguments),
        lines=(blank,),
        **selection.simulation_from(arguments),
    )

    def valued(reading: Reading | None) -> Valued:
        data = _triangles(arguments, reading, selections) if reading else _payments(arguments)
        line = blank.changed(
            best_estimate=data, warnings=(*(reading.warnings if reading else ()), *of_options.warnings)
        )
        result = value_line(inputs, line, brief=True)
        if isinstance(data, Triangles) and (whole := _projected_whole(data)):
            result = result.model_copy(update={"warnings": (*result.warnings, whole)})
        return Valued(inputs, result, reading, (*(reading.notes if reading else ()), *of_options.notes))

    return valued


def _triangles(arguments: argparse.Namespace, reading: Reading, selections: Selections) -> Triangles:
    triangle, earning = reading.triangle, None
    if selection.asks_for_earning(arguments):
        inferred = (each.value for each in reading.inferences if each.option == "origin_column")
        underwriting = words.CONTRACT.found_in(f"{arguments.origin_column or next(inferred, '')} {triangle.origins[0]}")
        earning = selection.earning_from(arguments, triangle.origins, "underwriting" if underwriting else "accident")
    triangles = TriangleSet(gross={triangle.measure: triangle, **reading.others})
    return selection.to_project(arguments, triangles, False, selections, earning)


def _projected_whole(data: Triangles) -> str:
    if data.earning or ages_of(data.triangle)[-1] >= months_to_earn(data.triangle, None):
        return ""
    return f"To value only the claims incurred of origin {data.triangle.origins[-1]}, give --earned-share auto."


def figures_as_json(valued: results.Valued) -> dict[str, Any]:
    """What a line and a total have in common."""
    figures = valued.model_dump(mode="json", include=_PRINTED)
    if reserve := figures.get("reserve"):
        ultimates = [origin["ultimate"] for origin in reserve["origins"]]
        reserve |= {"ultimate": sum(ultimates), "ultimates": ultimates}
    return figures | {"warnings": valued.warnings_for(valued.margins)}


def _as_json(found: Valued) -> dict[str, Any]:
    as_read = {"triangle": read.as_json(found.reading)} if found.reading else {}
    return figures_as_json(found.result) | as_read | {"notes": found.notes}


def _print_segments(outcomes: read.Outcomes[Valued]) -> None:
    first = next(outcome for _, outcome in outcomes if isinstance(outcome, Valued))
    methods = {key: first.inputs.methods[key].label for key in LEADING}

    def figures(found: Valued) -> list[str]:
        result = found.result
        amounts = [result.reserve.latest if result.reserve else None, result.undiscounted, result.discounted]
        amounts += [result.margins[key].margin for key in methods]
        return [number(amount, decimals_for(result.undiscounted or 0.0)) for amount in amounts]

    headings = ["Latest diagonal", "Undiscounted", "Discounted", *methods.values()]
    read.print_segments(outcomes, headings, figures, lambda found: (found.notes, found.result.warnings_for(methods)))


def _payments(arguments: argparse.Namespace) -> TypedPayments:
    amounts = []
    for period, text in enumerate(arguments.cash_flows.split(","), start=1):
        with naming(f"--cash-flows, amount {period}"):
            amounts.append(typed_number(text))
    with naming("--cash-flows"):
        return TypedPayments.checked(amounts=amounts, grain=arguments.grain or "year")


def _of_reserve(reserve: Reserve) -> dict[str, float | None]:
    method = reserve.origins[-1].method
    name = "Chain ladder reserve" if method == ORIGIN_METHODS["paid_chain_ladder"] else f"Reserve ({method})"
    return {
        "Latest diagonal": reserve.latest,
        name: reserve.total,
        f"Mack's standard error (last sigma: {reserve.sigma_rule})": reserve.mack_se,
        "One-year standard error": reserve.one_year_se,
    }


def _earned_shares(result: LineResult) -> list[str]:
    return [
        f"Origin {each.origin} is {percent(each.earned_share)} earned ({SHARE_SOURCES[each.earned_from].lower()})."
        for each in (result.reserve.origins if result.reserve else ())
        if each.earned_from
    ]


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
    rows = [["Method", "Margin", "Fair value", "Factor", "As percentile", "As cost", "As spread"]]
    for key, margin in result.margins.items():
        amounts = number(margin.margin, decimals), number(margin.fair_value, decimals)
        implied = (
            percent(margin.implied_percentile),
            percent(margin.implied_cost_of_capital, 2),
            percent(margin.implied_spread, 2),
        )
        rows.append([inputs.methods[key].label, *amounts, percent(margin.fair_value_factor), *implied])
    print_table(rows)
    if result.outcomes:
        print_remarks("Note", [f"The percentiles are of {result.outcomes.source}."])
