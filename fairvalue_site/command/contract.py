"""`fairvalue contract`."""

import argparse

from fairvalue_site.command.arguments import content_of, naming
from fairvalue_site.command.curve import add_curve_options, adjusted, curve_in, reading_options
from fairvalue_site.command.output import print_json, print_remarks, print_table, printable
from valuation.contracts.contract import Contract
from valuation.contracts.engine import ContractInputs, value_contract
from valuation.contracts.outcome import Exhibit, Outcome
from valuation.contracts.reading import read_contract
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.formatting import decimals_for, figure, number
from valuation.reading.options import NO_OPTIONS
from valuation.reading.results import Remarks
from valuation.workings import Figure

_PREFIX = "curve-"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE.toml", help="the method and its terms, or - for standard input")
    parser.add_argument("--curve", metavar="FILE", help="a curve of spot rates, for a method that takes one")
    add_curve_options(parser, _PREFIX)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def run(arguments: argparse.Namespace) -> int:
    remarks = Remarks()
    with naming(printable(arguments.file)):
        terms = read_contract(content_of(arguments.file))
    curve = _curve(terms, arguments, remarks)
    with naming(printable(arguments.file)):
        outcome = value_contract(ContractInputs(method=terms.key, terms=terms, curve=curve)).outcome
    warnings = [*outcome.warnings, *remarks.warnings]
    warnings += [f"This check fails: {each.name}." for each in outcome.agreements if not each.holds]
    if arguments.json:
        agreements = [each.model_dump() | {"holds": each.holds} for each in outcome.agreements]
        shown = outcome.model_dump(mode="json", include={"answer", "exhibits"}) | {"agreements": agreements}
        print_json({"method": terms.key} | outcome.figures | shown | {"notes": remarks.notes, "warnings": warnings})
        return 0
    print(f"{terms.name}: {terms.paper}\n")
    _print_outcome(outcome)
    print_remarks("Note", remarks.notes)
    print_remarks("Warning", warnings)
    return 0


def _curve(terms: Contract, arguments: argparse.Namespace, remarks: Remarks) -> Curve | None:
    if arguments.curve is None:
        adjustments = (arguments.smith_wilson, arguments.illiquidity_premium)
        if adjustments != (None, None) or reading_options(arguments, _PREFIX) != NO_OPTIONS:
            raise InputError("--smith-wilson, --illiquidity-premium and the --curve-… options need --curve FILE.")
        return None
    if not terms.takes_curve:
        raise InputError(f"--curve: the method “{terms.key}” takes no curve. Its rates are in its file.")
    return adjusted(curve_in(arguments.curve, arguments, remarks, _PREFIX), arguments)


def _print_outcome(outcome: Outcome) -> None:
    answer, decimals = outcome.answer, decimals_for(outcome.answer.amount or 1)
    leading = {answer.label: answer.amount, "Best estimate": answer.best_estimate, "Margin": answer.margin}
    amounts = [Figure(label=label, value=amount) for label, amount in leading.items() if amount is not None]
    _print_figures((*amounts, *outcome.headlines), decimals)
    for exhibit in outcome.exhibits:
        _print_exhibit(exhibit, decimals)
    for each in outcome.agreements:
        compared = f"{each.name} ({number(each.one, decimals)} and {number(each.other, decimals)})."
        print_remarks("Holds" if each.holds else "Fails", [compared])


def _print_figures(figures: tuple[Figure, ...], decimals: int) -> None:
    if figures:
        print_table([(each.label, figure(each.value, each.kind, decimals)) for each in figures])


def _print_exhibit(exhibit: Exhibit, decimals: int) -> None:
    workings = exhibit.workings
    print(*map(printable, filter(None, (exhibit.title.upper(), workings.formula, workings.note))), "", sep="\n")
    _print_figures(workings.figures, decimals)
    if not workings.table:
        return
    columns = [["", *exhibit.rows]] if exhibit.rows else []
    columns += [[each.label, *(figure(x, each.kind, decimals) for x in each.values)] for each in workings.table]
    rows = list(zip(*columns, strict=True))
    totals = ["" if each.total is None else figure(each.total, each.kind, decimals) for each in workings.table]
    if any(totals):
        rows.append(("Total", *(totals if exhibit.rows else totals[1:])))
    print_table(rows)
