"""Spreadsheet expressions that carry their own value, so that a formula and its cached result are written once."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

Operand: TypeAlias = "Term | float | str"

_COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(5)


class Term:
    """`value` is a number, text, None for a blank, an array for a range, or NaN for an error.

    `on_stored` says that it rests on a figure which was copied from the run.
    """

    __slots__ = ("binding", "on_stored", "text", "value")

    def __init__(self, text: str, value: Any, on_stored: bool = False, binding: int = _ATOM) -> None:
        self.text, self.value, self.on_stored, self.binding = text, value, on_stored, binding

    @property
    def number(self) -> Any:
        """The value as arithmetic takes it."""
        return 0.0 if self.value is None else math.nan if isinstance(self.value, str) else self.value

    def __add__(self, other: Operand) -> "Term":
        return _joined(self, "+", other)

    def __radd__(self, other: float) -> "Term":
        return _joined(other, "+", self)

    def __sub__(self, other: Operand) -> "Term":
        return _joined(self, "-", other)

    def __rsub__(self, other: float) -> "Term":
        return _joined(other, "-", self)

    def __mul__(self, other: Operand) -> "Term":
        return _joined(self, "*", other)

    def __rmul__(self, other: float) -> "Term":
        return _joined(other, "*", self)

    def __truediv__(self, other: Operand) -> "Term":
        return _joined(self, "/", other)

    def __rtruediv__(self, other: float) -> "Term":
        return _joined(other, "/", self)

    def __pow__(self, other: Operand) -> "Term":
        return _joined(self, "^", other)

    def __lt__(self, other: Operand) -> "Term":
        return _joined(self, "<", other)

    def __gt__(self, other: Operand) -> "Term":
        return _joined(self, ">", other)

    def equals(self, other: Operand) -> "Term":
        return _joined(self, "=", other)

    def __neg__(self) -> "Term":
        # A spreadsheet's minus binds tighter than its power, so it is always bracketed.
        return Term(f"-{_bracketed(self, _ATOM)}", -self.number, self.on_stored, _SUM)


def term_of(operand: Operand) -> Term:
    """Text here is the workbook's own. A user's never enters a formula."""
    if isinstance(operand, Term):
        return operand
    if isinstance(operand, str):
        return Term(f'"{operand}"', operand)
    text = repr(float(operand)).removesuffix(".0").upper()
    return Term(text, float(operand), binding=_SUM if operand < 0 else _ATOM)


def _comparison(compare: Callable[[float, float], Any]) -> Callable[[float, float], float]:
    return lambda one, other: float(compare(one, other)) if math.isfinite(one + other) else math.nan


_OPERATORS: dict[str, tuple[int, Callable[[Any, Any], Any]]] = {
    "<": (_COMPARISON, _comparison(np.less)),
    ">": (_COMPARISON, _comparison(np.greater)),
    "=": (_COMPARISON, _comparison(np.equal)),
    "+": (_SUM, np.add),
    "-": (_SUM, np.subtract),
    "*": (_PRODUCT, np.multiply),
    "/": (_PRODUCT, np.divide),
    "^": (_POWER, np.power),
}


def _joined(one: Operand, sign: str, other: Operand) -> Term:
    (binding, apply), left, right = _OPERATORS[sign], term_of(one), term_of(other)
    text = f"{_bracketed(left, binding)}{sign}{_bracketed(right, binding + 1)}"
    return Term(text, apply(left.number, right.number), left.on_stored or right.on_stored, binding)


def _bracketed(term: Term, binding: int) -> str:
    return term.text if term.binding >= binding else f"({term.text})"
