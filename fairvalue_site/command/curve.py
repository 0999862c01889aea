"""`fairvalue curve`, and the curve options that `value` shares under the prefix `curve-`."""

import argparse
from collections.abc import Mapping

from fairvalue_site.command.arguments import content_of, iso_date, naming, option, rate_of
from fairvalue_site.command.output import print_json, print_remarks, print_table
from valuation.discounting.curves import HIGHEST_PREMIUM, Curve
from valuation.discounting.smith_wilson import SmithWilson
from valuation.errors import Ambiguity, InputError, finite_figures
from valuation.formatting import number, percent
from valuation.reading.curves.reader import read_curve
from valuation.reading.options import ReadingOptions
from valuation.reading.results import Remarks
from valuation.reading.typed import typed_number

# Each reading option's flag, with its values or its placeholder.
_FLAGS = {
    "sheet": ("sheet", "NAME"),
    "curve_name": ("name", "NAME"),
    "curve_date": ("date", "YYYY-MM-DD"),
    "rate_unit": ("unit", "percent|decimal|factor"),
    "term_unit": ("terms", "year|month"),
    "curve_issuer": ("issuer", "us_treasury|bank_of_england|other"),
    "date_order": ("dates", "day_first|month_first"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the curve, or - for standard input")
    add_curve_options(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON document")


def add_curve_options(parser: argparse.ArgumentParser, prefix: str = "") -> None:
    group = parser.add_argument_group("curve", "The first seven are needed only where the file does not settle them.")
    for name, (flag, values) in _FLAGS.items():
        group.add_argument(f"--{prefix}{flag}", dest=f"of_curve_{name}", metavar=values)
    group.add_argument(
        "--smith-wilson", metavar="UFR,ALPHA[,LLP]", help="extrapolate, such as 3.3%%,0.1 or 3.3%%,0.1,20"
    )
    group.add_argument("--illiquidity-premium", metavar="RATE", help="added to every spot rate")


def run(arguments: argparse.Namespace) -> int:
    remarks = Remarks()
    curve = adjusted(curve_in(arguments.file, arguments, remarks), arguments)
    years = curve.whole_years()
    with finite_figures():
        spot, factors = curve.spot(years).tolist(), curve.discount(years).tolist()
    if arguments.json:
        rates = {"spot": dict(zip(map(str, years), spot, strict=True))}
        described = curve.model_dump(mode="json", exclude={"terms", "rates"})
        print_json(rates | described | {"notes": remarks.notes, "warnings": remarks.warnings})
        return 0
    rows = zip(map(str, years), (percent(rate, 3) for rate in spot), (number(each, 6) for each in factors), strict=True)
    print_table([("Term", "Spot rate", "Discount factor"), *rows])
    for label, fact in {"Date": curve.as_at, "Currency": curve.currency, "Source": curve.source}.items():
        print_remarks(label, [str(fact)] if fact else [])
    print_remarks("Note", remarks.notes)
    print_remarks("Warning", remarks.warnings)
    return 0


def reading_options(arguments: argparse.Namespace, prefix: str) -> ReadingOptions:
    given = {name: getattr(arguments, f"of_curve_{name}") for name in _FLAGS}
    return ReadingOptions.checked(**given | {"curve_date": option(f"--{prefix}date", given["curve_date"], iso_date)})


def curve_in(file: str, arguments: argparse.Namespace, remarks: Remarks, prefix: str = "") -> Curve:
    return curve_of(file, reading_options(arguments, prefix), remarks, flags(prefix))


def curve_of(file: str, options: ReadingOptions, remarks: Remarks, advice: Mapping[str, str]) -> Curve:
    """`advice` has the flag that gives each reading option."""
    with naming(file):
        try:
            return read_curve(content_of(file), options, remarks).curve
        except Ambiguity as ambiguity:
            raise InputError(f"{ambiguity} Give {advice[ambiguity.option]}.") from ambiguity


def flags(prefix: str) -> dict[str, str]:
    return {name: f"--{prefix}{flag} {values}" for name, (flag, values) in _FLAGS.items()}


def adjusted(curve: Curve, arguments: argparse.Namespace) -> Curve:
    if arguments.smith_wilson is not None:
        with naming("--smith-wilson"):
            curve = curve.changed(smith_wilson=_smith_wilson(arguments.smith_wilson))
    return curve.shifted(option("--illiquidity-premium", arguments.illiquidity_premium, _premium) or 0.0)


def _smith_wilson(text: str) -> SmithWilson:
    rate, *others = text.split(",")
    if len(others) not in (1, 2):
        raise InputError("Give the ultimate forward rate, alpha and perhaps the last liquid point: 3.3%,0.1,20.")
    numbers = dict(zip(("alpha", "last_liquid_point"), map(typed_number, others), strict=False))
    return SmithWilson.checked(ultimate_forward_rate=rate_of(rate), **numbers)


def _premium(text: str) -> float:
    premium = rate_of(text)
    if not 0 <= premium <= HIGHEST_PREMIUM:
        raise InputError(f"The premium is {premium:.2%}: it must be from 0% to {HIGHEST_PREMIUM:.0%}.")
    return premium
