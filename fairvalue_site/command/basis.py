"""The options that say on what basis to value: interest, timing, cost of capital and capital."""

import argparse

from fairvalue_site.command.arguments import naming, rate_of
from fairvalue_site.command.curve import add_curve_options, adjusted, curve_in, reading_options
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis, OpeningAmount, Ratio
from valuation.reading.options import NO_OPTIONS
from valuation.reading.results import Remarks
from valuation.reading.typed import typed_number

_PREFIX = "curve-"


def add_basis_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("basis", "A rate is written 4% or 0.04.")
    interest = group.add_mutually_exclusive_group()
    interest.add_argument("--rate", default="4%", help="a flat risk-free rate (%(default)s)")
    interest.add_argument("--curve", metavar="FILE", help="a curve of spot rates")
    group.add_argument("--timing", choices=("mid", "end"), default="mid", help="when in its period a payment falls")
    group.add_argument("--spread", default="8%", help="the target return over risk-free (%(default)s)")
    capital = group.add_mutually_exclusive_group()
    capital.add_argument("--capital", default="25%", help="as a ratio to the discounted reserve (%(default)s)")
    capital.add_argument("--opening-capital", metavar="AMOUNT", help="runs off with the discounted reserve")
    add_curve_options(parser, _PREFIX)


def curve_from(arguments: argparse.Namespace) -> tuple[Curve, Remarks]:
    remarks = Remarks()
    if arguments.curve is not None:
        return adjusted(curve_in(arguments.curve, arguments, remarks, _PREFIX), arguments), remarks
    if arguments.smith_wilson is not None or reading_options(arguments, _PREFIX) != NO_OPTIONS:
        raise InputError("--smith-wilson and the --curve-… options need --curve FILE.")
    with naming("--rate"):
        flat = Curve.flat(rate_of(arguments.rate))
    return adjusted(flat, arguments), remarks


def spread_from(arguments: argparse.Namespace) -> float:
    with naming("--spread"):
        spread = rate_of(arguments.spread)
        if not 0 <= spread <= 1:
            raise InputError(f"The spread is {spread:.1%}: it must be from 0% to 100%.")
    return spread


def capital_from(arguments: argparse.Namespace) -> CapitalBasis:
    if arguments.opening_capital is not None:
        with naming("--opening-capital"):
            return OpeningAmount.checked(amount=typed_number(arguments.opening_capital))
    with naming("--capital"):
        return Ratio.checked(ratio=rate_of(arguments.capital, largest_bare=5))
