"""The options that select a triangle's factors and measure its uncertainty."""

import argparse

from fairvalue_site.command.arguments import naming
from valuation.errors import InputError
from valuation.reading.typed import typed_number
from valuation.reserving.selections import SIGMA_RULES, Average, Development, FittedTail, Selections, TypedFactor

_CURVES = {"exponential": "exponential", "inverse-power": "inverse_power"}
_FOR_TRIANGLES = ("average", "latest", "drop_high_low", "tail", "sigma_rule", "simulations")


def add_selection_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("selection")
    group.add_argument("--average", choices=("volume", "simple"), help="of the link ratios (volume)")
    group.add_argument("--latest", metavar="N", type=int, help="use each step's newest N ratios")
    group.add_argument("--drop-high-low", action="store_true", help="leave out each step's highest and lowest ratio")
    group.add_argument("--tail", metavar="1.05", help="a factor, or the curve to fit: exponential or inverse-power")
    group.add_argument("--sigma-rule", choices=list(SIGMA_RULES), help="for Mack's last sigma (mack)")
    group.add_argument("--simulations", metavar="N", type=int, default=0, help="of the bootstrap (%(default)s)")
    group.add_argument("--seed", metavar="N", type=int, default=1, help="of the bootstrap (%(default)s)")


def selections_from(arguments: argparse.Namespace) -> Selections:
    for name in _FOR_TRIANGLES:
        if arguments.file is None and getattr(arguments, name):
            raise InputError(f"--{name.replace('_', '-')} needs a triangle, and cannot be used with --cash-flows.")
    with naming("--latest"):
        average = Average.checked(
            weighting=arguments.average or "volume", latest=arguments.latest, drop_high_low=arguments.drop_high_low
        )
    with naming("--tail"):
        development = Development(average=average, tail=_tail(arguments.tail))
    return Selections(paid=development, incurred=development, sigma_rule=arguments.sigma_rule or "mack")


def simulation_from(arguments: argparse.Namespace) -> dict[str, int]:
    return {"simulations": arguments.simulations, "seed": arguments.seed}


def _tail(text: str | None) -> TypedFactor | FittedTail | None:
    if text is None:
        return None
    return (
        FittedTail.checked(curve=_CURVES[text]) if text in _CURVES else TypedFactor.checked(factor=typed_number(text))
    )
