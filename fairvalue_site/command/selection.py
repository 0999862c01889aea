"""The options that select the factors, the method and the earned share, and measure the uncertainty."""

import argparse
from collections.abc import Sequence

import numpy as np

from fairvalue_site.command.arguments import naming, rate_of
from valuation.errors import InputError
from valuation.reading.typed import typed_number
from valuation.reserving.chain_ladder import named_origins
from valuation.reserving.earning import Earning, OriginKind, PremiumKind
from valuation.reserving.exposure import exposure_of
from valuation.reserving.selections import SIGMA_RULES, Average, Development, FittedTail, Selections, TypedFactor
from valuation.reserving.sources import Triangles
from valuation.reserving.triangle_set import TriangleSet

_CURVES = {"exponential": "exponential", "inverse-power": "inverse_power"}
_METHODS = {
    "chain_ladder": "{}_chain_ladder",
    "bornhuetter_ferguson": "{}_bornhuetter_ferguson",
    "cape_cod": "{}_cape_cod",
    "expected_loss": "expected_loss",
}
_ON_A_LOSS_RATIO = ("bornhuetter_ferguson", "expected_loss")
_PREMIUM_KINDS: dict[str, PremiumKind] = {"earned-to-date": "earned_to_date", "whole-period": "whole_period"}
_FOR_TRIANGLES = (
    *("average", "latest", "drop_high_low", "tail", "sigma_rule", "simulations"),
    *("method", "on", "loss_ratio", "earned_share", "premium_kind", "origin_kind"),
)


def add_selection_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("selection")
    group.add_argument("--average", choices=("volume", "simple"), help="of the link ratios (volume)")
    group.add_argument("--latest", metavar="N", type=int, help="use each step's newest N ratios")
    group.add_argument("--drop-high-low", action="store_true", help="leave out each step's highest and lowest ratio")
    group.add_argument("--tail", metavar="1.05", help="a factor, or the curve to fit: exponential or inverse-power")
    group.add_argument("--sigma-rule", choices=list(SIGMA_RULES), help="for Mack's last sigma (mack)")
    group.add_argument("--simulations", metavar="N", type=int, default=0, help="of the bootstrap (%(default)s)")
    group.add_argument("--seed", metavar="N", type=int, default=1, help="of the bootstrap (%(default)s)")
    group = parser.add_argument_group("method")
    group.add_argument("--method", choices=list(_METHODS), help="of every origin's ultimate (chain_ladder)")
    group.add_argument("--on", choices=("paid", "incurred"), help="the triangle that is projected (paid)")
    group.add_argument("--loss-ratio", metavar="70%", help="expected, on earned premium")
    group.add_argument(
        "--earned-share",
        action="append",
        metavar="auto|SHARE|ORIGIN=SHARE",
        help="of an origin that has not ended; a bare share is the newest origin's",
    )
    group.add_argument("--premium-kind", choices=list(_PREMIUM_KINDS), help="of an origin that has not ended")
    group.add_argument("--origin-kind", choices=("accident", "underwriting"), help="where no heading says")


def selections_from(arguments: argparse.Namespace) -> Selections:
    """All but the method, which depends on the triangles that a line has."""
    for name in _FOR_TRIANGLES:
        if arguments.file is None and getattr(arguments, name):
            raise InputError(f"--{name.replace('_', '-')} needs a triangle, and cannot be used with --cash-flows.")
    with naming("--latest"):
        average = Average.checked(
            weighting=arguments.average or "volume", latest=arguments.latest, drop_high_low=arguments.drop_high_low
        )
    with naming("--tail"):
        development = Development(average=average, tail=_tail(arguments.tail))
    selections = Selections(
        paid=development.changed(tail=None) if arguments.on == "incurred" else development,
        incurred=development,
        sigma_rule=arguments.sigma_rule or "mack",
        mack_on=arguments.on or "paid",
    )
    if arguments.loss_ratio is None and arguments.method in _ON_A_LOSS_RATIO:
        raise InputError(f"--method {arguments.method} needs an expected loss ratio. Give --loss-ratio.")
    with naming("--loss-ratio"):
        ratio = None if arguments.loss_ratio is None else rate_of(arguments.loss_ratio, largest_bare=5)
        return selections.changed(loss_ratio=ratio)


def unused_options(arguments: argparse.Namespace) -> list[str]:
    if arguments.loss_ratio is None or arguments.method in _ON_A_LOSS_RATIO:
        return []
    return [f"--loss-ratio does nothing, since only --method {' and '.join(_ON_A_LOSS_RATIO)} take one."]


def asks_for_earning(arguments: argparse.Namespace) -> bool:
    return bool(arguments.earned_share or arguments.premium_kind or arguments.origin_kind)


def earning_from(arguments: argparse.Namespace, origins: Sequence[str], kind: OriginKind) -> Earning:
    """`kind` is what the file says of its origins."""
    shares = {}
    for text in arguments.earned_share or ():
        origin, _, share = (part.strip() for part in text.rpartition("="))
        with naming(f"--earned-share {text}"):
            if origin and origin not in origins:
                raise InputError(f"There is no origin {origin}. The newest is {origins[-1]}.")
            if share != "auto":
                shares[origin or origins[-1]] = _share(share)
    premium = _PREMIUM_KINDS[arguments.premium_kind] if arguments.premium_kind else None
    return Earning(origins=arguments.origin_kind or kind, premium=premium, shares=shares)


def to_project(
    arguments: argparse.Namespace, triangles: TriangleSet, net: bool, selections: Selections, earning: Earning | None
) -> Triangles:
    """What the method lacks is refused here, by the option that would give it."""
    held = triangles.net if net else triangles.gross
    on, method = arguments.on or ("paid" if "paid" in held else "incurred"), arguments.method or "chain_ladder"
    if on not in held:
        advice = " Name its column with --incurred-column." if on == "incurred" else ""
        raise InputError(f"--on {on}: there is no {on} triangle.{advice}")
    data = triangles.to_project(net, selections.changed(method=_METHODS[method].format(on)), earning)
    if method == "chain_ladder":
        return data
    exposure = exposure_of(data, data.triangle)
    if np.isnan(exposure.given).all():
        raise InputError(f"--method {method} needs premiums. Name their column with --premium-column.")
    if exposure.premium_in_doubt.any():
        raise InputError(
            f"{named_origins(data.triangle, exposure.premium_in_doubt)} is part-earned, and the data do not show what "
            f"its premium is. Give --premium-kind {' or '.join(_PREMIUM_KINDS)}."
        )
    return data


def _share(text: str) -> float:
    share = rate_of(text)
    if not 0 <= share <= 1:
        raise InputError(f"The share is {share:.1%}: it must be from 0% to 100%.")
    return share


def simulation_from(arguments: argparse.Namespace) -> dict[str, int]:
    return {"simulations": arguments.simulations, "seed": arguments.seed}


def _tail(text: str | None) -> TypedFactor | FittedTail | None:
    if text is None:
        return None
    return (
        FittedTail.checked(curve=_CURVES[text]) if text in _CURVES else TypedFactor.checked(factor=typed_number(text))
    )
