"""The options that say on what basis to value: interest, timing, cost of capital and capital."""

import argparse

from fairvalue_site.command.arguments import content_of, naming
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.margins.capital import CapitalBasis, OpeningAmount, Ratio
from valuation.reading.lists.curves import read_curve
from valuation.reading.typed import typed_number, typed_rate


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


def curve_from(arguments: argparse.Namespace) -> tuple[Curve, tuple[str, ...]]:
    """The curve, and the reader's notes on it."""
    if arguments.curve is None:
        with naming("--rate"):
            return Curve.flat(_rate(arguments.rate)), ()
    with naming(arguments.curve):
        reading = read_curve(content_of(arguments.curve))
    return reading.curve, tuple(reading.notes)


def spread_from(arguments: argparse.Namespace) -> float:
    with naming("--spread"):
        spread = _rate(arguments.spread)
        if not 0 <= spread <= 1:
            raise InputError(f"The spread is {spread:.1%}: it must be from 0% to 100%.")
    return spread


def capital_from(arguments: argparse.Namespace) -> CapitalBasis:
    if arguments.opening_capital is not None:
        with naming("--opening-capital"):
            return OpeningAmount.checked(amount=typed_number(arguments.opening_capital))
    with naming("--capital"):
        return Ratio.checked(ratio=_rate(arguments.capital, largest_bare=5))


def _rate(text: str, largest_bare: float = 1) -> float:
    """A bare `4` is refused: as a decimal it is 400%, which nobody means."""
    rate = typed_rate(text)
    if rate > largest_bare and "%" not in text:
        raise InputError(f"{text} would be {rate:.0%}. Write {text}% or {rate / 100:g}, or {rate:.0%} if you mean it.")
    return rate
