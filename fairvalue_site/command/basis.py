"""The options that say on what basis to value: interest, timing, cost of capital and capital."""

import argparse

from fairvalue_site.command.arguments import naming, rate_of
from fairvalue_site.command.curve import add_curve_options, adjusted, curve_in, reading_options
from valuation.discounting.curves import Curve
from valuation.errors import InputError
from valuation.formatting import as_given
from valuation.margins.capital import CapitalBasis, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.distributions import HIGHEST_VARIATION
from valuation.margins.method import Method, limits_of
from valuation.margins.methods import default_methods, method_class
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
    capital.add_argument(
        "--segment", metavar="1..12|H1..H4", help="by the standard formula; for a portfolio, also auto"
    )
    capital.add_argument("--capital-from-triangle", action="store_true", help="3 times each year's standard error")
    group.add_argument(
        "--percentile", default="75%", help="of the percentile and tail expectation margins (%(default)s)"
    )
    group.add_argument("--cov", help="the coefficient of variation, in place of the bootstrap's or Mack's")
    group.add_argument(
        "--set", metavar="METHOD.PARAMETER=VALUE", action="append", default=[], help="such as cea.cost=5%%"
    )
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
    if arguments.capital_from_triangle:
        if arguments.file is None:
            raise InputError("--capital-from-triangle needs a triangle, and cannot be used with --cash-flows.")
        return OwnRisk()
    if arguments.segment is not None:
        with naming("--segment"):
            return StandardFormula.checked(segment=arguments.segment.upper())
    if arguments.opening_capital is not None:
        with naming("--opening-capital"):
            return OpeningAmount.checked(amount=typed_number(arguments.opening_capital))
    with naming("--capital"):
        return Ratio.checked(ratio=rate_of(arguments.capital, largest_bare=5))


def variation_from(arguments: argparse.Namespace) -> float | None:
    if arguments.cov is None:
        return None
    with naming("--cov"):
        variation = rate_of(arguments.cov, largest_bare=5)
        if not 0 <= variation <= HIGHEST_VARIATION:
            raise InputError(f"The coefficient of variation must be from 0% to {HIGHEST_VARIATION:,.0%}.")
    return variation


def methods_from(arguments: argparse.Namespace) -> dict[str, Method]:
    methods = default_methods()
    with naming("--percentile"):
        level = rate_of(arguments.percentile)
        if not 0 < level < 1:
            raise InputError(f"The percentile is {level:.2%}: it must be above 0% and below 100%.")
        methods |= {key: methods[key].changed(level=level) for key in ("percentile", "cte")}
    for setting in arguments.set:
        with naming(f"--set {setting}"):
            target, _, text = setting.partition("=")
            key, _, name = target.partition(".")
            methods[key] = _with_parameter(methods.get(key) or method_class(key)(), name, text)
    return methods


def _with_parameter(method: Method, name: str, text: str) -> Method:
    parameters = method.parameters()
    if name not in parameters:
        raise InputError(f"The parameters of {method.key} are: {', '.join(parameters) or 'none'}.")
    kind, least, most = limits_of(parameters[name])
    given = rate_of(text) if kind in ("rate", "percent") else typed_number(text)
    if not least <= given <= most:
        raise InputError(f"It must be from {as_given(least, kind)} to {as_given(most, kind)}.")
    return method.changed(**{name: given})
