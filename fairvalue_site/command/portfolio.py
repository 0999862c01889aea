"""`fairvalue portfolio`."""

import argparse
from collections.abc import Sequence
from typing import Any

from fairvalue_site.command import basis, currencies, extract, read, selection
from fairvalue_site.command.arguments import naming, rate_of
from fairvalue_site.command.output import print_exhibit, print_json, print_remarks
from fairvalue_site.command.value import figures_as_json
from valuation import engine
from valuation.business_classes import proposed_class
from valuation.errors import InputError
from valuation.exhibits.ceded import headline_figures
from valuation.exhibits.earning import earned_shares
from valuation.exhibits.extracts import extract_preview
from valuation.exhibits.run_warnings import run_warnings
from valuation.exhibits.totals import gross_ceded_net, in_own_currencies, rates_and_curves
from valuation.formatting import decimals_for, listed
from valuation.inputs import Inputs, LineInputs
from valuation.margins.capital import CapitalBasis, OpeningAmount, Ratio, StandardFormula
from valuation.margins.correlation import Matrix
from valuation.margins.report import Margin
from valuation.margins.standard_formula import SEGMENTS
from valuation.reading.extracts.documents import Extract, ExtractLine
from valuation.reading.results import Remarks
from valuation.reserving.adjustments import NetMethod, Reinsurance
from valuation.reserving.selections import Selections
from valuation.results import LineResult, Result, Valued

_NET_METHODS: dict[str, NetMethod] = {"follows-gross": "follows_gross", "ratio": "net_to_gross_ratio"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the extract, or - for standard input")
    read.add_reading_options(parser)
    extract.add_extract_options(parser)
    selection.add_selection_options(parser)
    basis.add_basis_options(parser)
    currencies.add_currency_options(parser)
    parser.add_argument("--net-method", choices=list(_NET_METHODS), default="follows-gross", help="(%(default)s)")
    parser.add_argument("--correlation", metavar="50%", help="between every two lines; without it, margins add")
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    found = extract.read_file(arguments)
    inputs, of_options = _inputs(arguments, found)
    lines = [engine.value_place(inputs, place) for place in range(len(inputs.lines))]
    result = _without_unknown_gross(found, engine.join(inputs, lines))
    notes = [*found.notes, *_notes_of_lines(found), *of_options.notes]
    warnings = [*found.warnings, *of_options.warnings, *_missing_sides(found), *_underwriting(arguments, found)]
    warnings += dict.fromkeys(run_warnings(result, True, list(inputs.methods)))
    if arguments.json:
        print_json(_as_json(found, inputs, result) | {"notes": notes, "warnings": warnings})
        return 0
    _print_tables(found, inputs, result)
    print_remarks("Note", notes)
    print_remarks("Warning", warnings)
    return 0


def _inputs(arguments: argparse.Namespace, found: Extract) -> tuple[Inputs, Remarks]:
    currency = currencies.reporting_currency(arguments, found)
    rates = currencies.exchange_rates(arguments, found, currency)
    curve, remarks = basis.curve_from(arguments)
    remarks.warnings += [*currencies.unused_options(arguments, found), *selection.unused_options(arguments)]
    selections = selection.selections_from(arguments)
    inputs = Inputs.checked(
        valuation_date=found.as_at,
        currency=currency,
        exchange_rates=rates,
        curve=curve,
        curves=currencies.foreign_curves(arguments, found, currency, curve, remarks),
        timing=arguments.timing,
        spread=basis.spread_from(arguments),
        methods=basis.methods_from(arguments),
        lines=[_line(arguments, line, selections) for line in found.lines],
        correlation=_correlation(arguments.correlation, len(found.lines)),
        **selection.simulation_from(arguments),
    )
    return _with_capital_shared(inputs), remarks


def _line(arguments: argparse.Namespace, line: ExtractLine, selections: Selections) -> LineInputs:
    """A line that has only net amounts is valued on those."""
    triangles, only_net = line.triangles, not line.triangles.has_claims(net=False)
    with naming(line.name):
        origins = triangles.to_project(only_net, selections, None).triangle.origins
        earning = selection.earning_from(arguments, origins, line.origins)
        data = selection.to_project(arguments, triangles, only_net, selections, earning)
    reinsurance = None
    if triangles.has_claims(net=True) and not only_net:
        net = triangles.to_project(True, Selections(), None)
        reinsurance = Reinsurance(net=net, net_method=_NET_METHODS[arguments.net_method])
    return LineInputs(
        name=line.name,
        currency=triangles.currency,
        best_estimate=data,
        reinsurance=reinsurance,
        capital=_capital(arguments, line),
        variation=basis.variation_from(arguments),
        warnings=line.warnings,
    )


def _capital(arguments: argparse.Namespace, line: ExtractLine) -> CapitalBasis:
    if arguments.segment != "auto":
        return basis.capital_from(arguments)
    proposed = proposed_class(line.name)
    for key, segment in SEGMENTS.items():
        if segment.name == proposed:
            return StandardFormula(segment=key)
    raise InputError(f"--segment auto: the name “{line.name}” suggests no class of business. Give --capital instead.")


def _correlation(text: str | None, lines: int) -> Matrix | None:
    if text is None:
        return None
    with naming("--correlation"):
        between = rate_of(text)
    return tuple(tuple(1.0 if row == column else between for column in range(lines)) for row in range(lines))


def _with_capital_shared(inputs: Inputs) -> Inputs:
    """An amount of capital is the whole portfolio's, and is shared out by the discounted gross reserves."""
    capital = inputs.lines[0].capital
    if not isinstance(capital, OpeningAmount):
        return inputs
    estimates = [(line, engine.estimates(inputs, line)[0]) for line in inputs.lines]
    total = sum(
        each.flows.present_value(inputs.curve_of(line)) * inputs.rate_of(line) for line, each in estimates if each.steps
    )
    with naming("--opening-capital"):
        if total <= 0:
            raise InputError("There is no reserve above zero, by which to share it among the lines.")
        ratio = Ratio.checked(ratio=capital.amount / total)
    return inputs.changed(lines=[line.changed(capital=ratio) for line in inputs.lines])


def _without_unknown_gross(found: Extract, result: Result) -> Result:
    """The engine took net amounts that stand alone for gross ones. Their gross, and the total's, are unknown."""
    if all(line.triangles.has_claims(net=False) for line in found.lines):
        return result
    none = dict.fromkeys(result.total.margins, Margin())
    lines = [
        line
        if own.triangles.has_claims(net=False)
        else LineResult(
            name=line.name, currency=line.currency, exchange_rate=line.exchange_rate, margins=none, net=line.as_net()
        )
        for own, line in zip(found.lines, result.lines, strict=True)
    ]
    as_net = LineResult(**dict(result.total)).as_net()
    total = Valued(name=result.total.name, margins=none)
    return result.changed(lines=lines, total=total, net_total=result.net_total or as_net)


def _missing_sides(found: Extract) -> list[str]:
    no_gross, no_net = (
        [line.name for line in found.lines if not line.triangles.has_claims(net)] for net in (False, True)
    )
    warnings = [f"There are no gross amounts for {listed(no_gross)}, so there is no gross total."] if no_gross else []
    if no_net:
        warnings.append(f"There are no net or ceded amounts for {listed(no_net)}, so the net is shown as the gross.")
    return warnings


def _underwriting(arguments: argparse.Namespace, found: Extract) -> list[str]:
    names = [line.name for line in found.lines if line.origins == "underwriting"]
    if not names or set(arguments.earned_share or ()) - {"auto"}:
        return []
    return [
        f"The origins of {listed(names)} are underwriting periods, which go on earning for a year after they end. "
        "Check each open origin's earned share, and give another with --earned-share ORIGIN=SHARE."
    ]


def _notes_of_lines(found: Extract) -> list[str]:
    """One that every line has is said once."""
    shared = [note for note in found.lines[0].notes if all(note in line.notes for line in found.lines)]
    return [*shared, *(f"{line.name}: {note}" for line in found.lines for note in line.notes if note not in shared)]


def _as_json(found: Extract, inputs: Inputs, result: Result) -> dict[str, Any]:
    lines: list[dict[str, Any]] = [
        {"name": line.name, "currency": inputs.currency_of(line) or None, "exchange_rate": inputs.rate_of(line)}
        for line in inputs.lines
    ]
    totals = {}
    for side, net in (("gross", False), ("net", True)):
        valued, total = result.side(net)
        totals[side] = figures_as_json(total)
        for place, line in enumerate(valued):
            shares = {key: _share(each.by_line, place, line.exchange_rate) for key, each in total.margins.items()}
            lines[place][side] = figures_as_json(line) | _as_read(found.lines[place], side) | {"allocated": shares}
    as_at = found.as_at.isoformat() if found.as_at else None
    return {"as_at": as_at, "currency": inputs.currency or None, "lines": lines, "total": totals}


def _share(by_line: Sequence[float], place: int, exchange_rate: float) -> float | None:
    return by_line[place] / exchange_rate if by_line else None


def _as_read(line: ExtractLine, side: str) -> dict[str, Any]:
    triangles = {measure: read.triangle_as_json(each) for measure, each in getattr(line.triangles, side).items()}
    lead = triangles.pop("paid", None) or triangles.pop("incurred", None)
    return {"triangle": lead and lead | {"others": triangles, "notes": line.notes, "warnings": line.warnings}}


def _print_tables(found: Extract, inputs: Inputs, result: Result) -> None:
    gross, net = result.total, result.total_on(net=True)
    decimals = decimals_for(gross.undiscounted or net.undiscounted or 0.0)
    tables = (
        extract_preview(found, inputs.currency),
        earned_shares(inputs, result, decimals),
        rates_and_curves(inputs),
        in_own_currencies(inputs, result, decimals),
        gross_ceded_net(inputs, result, decimals),
        headline_figures(gross, net, inputs.methods, decimals),
    )
    for table in filter(None, tables):
        print_exhibit(table)
