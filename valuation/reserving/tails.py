"""Development past the triangle's last age."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from valuation.documents import Floats, Mask
from valuation.errors import InputError
from valuation.reserving.selections import FittedTail, TypedFactor
from valuation.reserving.triangle import Triangle

CURVE_NAMES = {"exponential": "exponential", "inverse_power": "inverse power"}

# A factor counts as 1 where its excess over 1 is under this share of each neighbour's: its log would steer the fit.
NEGLIGIBLE = 0.01

_MOST_APART, _LEAST_GAP = 3, 1e-4


@dataclass(frozen=True)
class TailCurve:
    """ln(f − 1) = intercept + slope·x. x is a step's starting age in periods, or its log for an inverse power."""

    curve: str
    months: int
    intercept: float
    slope: float
    fitted_to: Mask

    def factors(self, ages: ArrayLike) -> Floats:
        return 1 + np.exp(self.intercept + self.slope * _abscissa(self.curve, ages, self.months))


def tail_steps(
    tail: TypedFactor | FittedTail | None, triangle: Triangle, factors: Floats
) -> tuple[Floats, TailCurve | None]:
    """A factor for each period past the last age, and the curve that gave them."""
    if not isinstance(tail, FittedTail):
        return np.array([tail.factor] if tail and tail.factor != 1 else []), None
    curve = fit(tail, triangle, factors)
    return curve.factors(triangle.ages[-1] + np.arange(0, 12 * tail.years, curve.months)), curve


def fit(tail: FittedTail, triangle: Triangle, factors: Floats) -> TailCurve:
    """By least squares. Factors of 1 or less, and those next to 1, are left out; the others keep their ages."""
    ages, months = np.array(triangle.ages[:-1]), triangle.step()
    chosen = (ages >= (tail.first_age or 0)) & (ages <= (tail.last_age or np.inf))
    fitted_to = chosen & _above_one(factors) & (np.diff(triangle.ages) == months)
    name = f"The {CURVE_NAMES[tail.curve]} tail of the {triangle.measure} triangle"
    if fitted_to.sum() < 2:
        raise InputError(f"{name} needs two factors above 1 among its ages, and has {fitted_to.sum()}.")
    slope, intercept = np.polyfit(_abscissa(tail.curve, ages[fitted_to], months), np.log(factors[fitted_to] - 1), 1)
    if slope > -1e-9:
        raise InputError(f"{name} never dies away, since the factors at its ages do not fall. Choose other ages.")
    return TailCurve(tail.curve, months, float(intercept), float(slope), fitted_to)


def disagreements(curve: TailCurve, triangle: Triangle, factors: Floats) -> Iterator[str]:
    """Sets the curve against the triangle's last year of development, or its last two steps if those are longer."""
    steps = np.flatnonzero(np.diff(triangle.ages) == curve.months)[-max(2, 12 // curve.months) :]
    ages = np.array(triangle.ages)
    fitted, selected = float(curve.factors(ages[steps]).prod()), float(factors[steps].prod())
    less, more = sorted((fitted - 1, selected - 1))
    if more > _MOST_APART * less and more - less > _LEAST_GAP:
        advice = "If development has stopped, use no tail" if fitted > selected else "Fit it to other ages"
        yield (
            f"The {CURVE_NAMES[curve.curve]} tail disagrees with the last factors. From {ages[steps[0]]} to "
            f"{ages[steps[-1] + 1]} months its curve gives {fitted:.4f}, and they give {selected:.4f}. "
            f"{advice}, or give a manual factor."
        )


def _above_one(factors: Floats) -> Mask:
    excess = np.pad(factors - 1, 1, constant_values=np.inf)
    least = NEGLIGIBLE * np.minimum(excess[:-2], excess[2:]) if len(factors) > 1 else 0
    return (factors > 1) & (factors - 1 >= least)


def _abscissa(curve: str, ages: ArrayLike, months: int) -> Floats:
    periods = np.asarray(ages, dtype=float) / months
    return periods if curve == "exponential" else np.log(periods)
