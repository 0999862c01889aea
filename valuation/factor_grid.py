"""A line's fair value factor under one method, over any two of capital ratio, cost of capital and interest rate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

from pydantic.fields import FieldInfo

from valuation.discounting.curves import Curve
from valuation.errors import InputError, NoValue, finite_figures
from valuation.margins.capital import Ratio
from valuation.margins.liability import Liability
from valuation.margins.method import Method, limits_of

Axis = Literal["capital", "cost", "rate"]

_STEPS = {"rate": 0.01, "percent": 0.05, "factor": 0.25}
_STEPS_EACH_WAY = 3


@dataclass(frozen=True)
class Case:
    """A liability and a method. The `cost` axis is the method's lever.

    The `rate` axis is a flat curve's level, and a parallel shift of any other curve. The `capital` axis is the opening
    ratio, and later years' capital moves in proportion, so that it runs off as the line's own does.
    """

    liability: Liability
    method: Method

    @property
    def shifts_curve(self) -> bool:
        return not self.liability.curve.is_flat

    def position(self, axis: Axis) -> float:
        if axis == "capital":
            return self.liability.capital_ratio
        if axis == "cost":
            return self.method.setting(self.liability) or 0.0
        return 0.0 if self.shifts_curve else self.liability.curve.rates[0]

    def around(self, axis: Axis) -> list[float]:
        """The case's own position, with even steps to either side."""
        step_size, lowest, highest = self._scale(axis)
        steps = range(-_STEPS_EACH_WAY, _STEPS_EACH_WAY + 1)
        own = self.position(axis)
        positions = [round(own + step * step_size, 12) if step else own for step in steps]
        return [position for position in positions if lowest <= position <= highest or position == own]

    @property
    def lever(self) -> FieldInfo:
        if not self.method.lever:
            raise InputError(f"{self.method.label} has no parameter to vary.")
        return self.method.parameters()[self.method.lever]

    def _scale(self, axis: Axis) -> tuple[float, float, float]:
        """A step, the least and the most."""
        if axis != "cost":
            return (0.05, 0, 100) if axis == "capital" else (0.01, -0.99, 10)
        kind, least, most = limits_of(self.lever)
        return _STEPS[kind], least, most

    def at(self, axis: Axis, position: float) -> Self:
        if position == self.position(axis):
            return self
        if axis == "cost":
            return replace(self, method=self.method.changed(**{self.method.lever: position}))
        if axis == "capital":
            return replace(self, liability=self._with_capital(Ratio.checked(ratio=position)))
        return replace(self, liability=replace(self.liability, curve=self._curve_at(position)))

    def fair_value_factor(self) -> float | str:
        """Or why there is none."""
        try:
            factor = self.liability.fair_value_factor(self.method.margin(self.liability))
        except NoValue as why:
            return str(why)
        return "the payments add up to zero" if factor is None else factor

    def _with_capital(self, wanted: Ratio) -> Liability:
        """Capital that opens at nothing cannot be scaled, and gives way to a constant ratio."""
        liability = self.liability
        if liability.best_estimate <= 0 or liability.capital_ratio == 0:
            return replace(liability, capital_basis=wanted)
        return replace(liability, credit=liability.credit * wanted.ratio / liability.capital_ratio)

    def _curve_at(self, position: float) -> Curve:
        curve = self.liability.curve
        return curve.shifted(position) if self.shifts_curve else curve.changed(rates=(position,))


@finite_figures()
def factor_grid(
    case: Case, down: Axis, rows: Sequence[float], across: Axis, columns: Sequence[float]
) -> list[list[float | str]]:
    """A cell is a factor, or why there is none."""

    def cell(row: float, column: float) -> float | str:
        # The capital is set last, since an amount of it stands for another ratio at each interest rate.
        first, second = sorted([(down, row), (across, column)], key=lambda step: step[0] == "capital")
        return case.at(*first).at(*second).fair_value_factor()

    return [[cell(row, column) for column in columns] for row in rows]
