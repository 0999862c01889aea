"""The spreadsheet functions that the workbook uses. Excel, LibreOffice and ironcalc have them all."""

import math
from collections.abc import Callable, Iterable
from functools import reduce
from operator import add
from statistics import NormalDist
from typing import Any

import numpy as np

from portfolios.reports.workbook.terms import Operand, Term, term_of

ZERO, ONE = term_of(0), term_of(1)
NA = Term("NA()", math.nan)

# What a cell shows where it has no figure.
NONE = "none"

# What the engine takes as zero but for rounding.
SPECK = 1e-12


def _call(name: str, value: Any, *arguments: Operand) -> Term:
    terms = [term_of(argument) for argument in arguments]
    return Term(f"{name}({','.join(term.text for term in terms)})", value, any(term.on_stored for term in terms))


def _numeric(name: str, apply: Callable[..., Any]) -> Callable[..., Term]:
    return lambda *arguments: _call(name, apply(*(term_of(each).number for each in arguments)), *arguments)


ABS = _numeric("ABS", np.abs)
EXP = _numeric("EXP", np.exp)
LN = _numeric("LN", np.log)
SQRT = _numeric("SQRT", np.sqrt)
ROUND = _numeric("ROUND", lambda number, decimals: np.round(number, int(decimals)))
MAX = _numeric("MAX", lambda *numbers: np.hstack(numbers).max())
MIN = _numeric("MIN", lambda *numbers: np.hstack(numbers).min())
AND = _numeric("AND", lambda *conditions: math.prod(conditions))
SUM = _numeric("SUM", np.sum)
SUMPRODUCT = _numeric("SUMPRODUCT", lambda *ranges: np.sum(math.prod(ranges)))
LOOKUP = _numeric("LOOKUP", lambda key, keys, found: found[np.searchsorted(keys, key, "right") - 1])
NORMSINV = _numeric("NORMSINV", NormalDist().inv_cdf)
NORMSDIST = _numeric("NORMSDIST", lambda score: math.erfc(-score / math.sqrt(2)) / 2)


def IF(condition: Term, then: Operand, otherwise: Operand) -> Term:
    chosen = term_of(then if condition.value else otherwise).value
    return _call("IF", math.nan if math.isnan(condition.value) else chosen, condition, then, otherwise)


def ISNUMBER(cell: Term) -> Term:
    return _call("ISNUMBER", float(cell.value is not None and math.isfinite(cell.number)), cell)


def given_or(cell: Term, otherwise: Operand) -> Term:
    return IF(ISNUMBER(cell), cell, otherwise)


def sum_where(keys: Term, key: Operand, amounts: Term) -> Term:
    return _call("SUMIF", amounts.value[keys.value == term_of(key).value].sum(), keys, key, amounts)


def count_flagged(flags: Term, amounts: Term) -> Term:
    """Of the amounts that are not zero."""
    return _call("COUNTIFS", float(np.count_nonzero(amounts.value[flags.value == 1])), flags, 1, amounts, "<>0")


def sum_above(keys: Term, least: Term, amounts: Term) -> Term:
    above = Term(f'">"&{least.text}', None)
    return _call("SUMIF", amounts.value[keys.value > least.value].sum(), keys, above, amounts)


def sum_of_rises(amounts: Term) -> Term:
    return _call("SUMIF", np.maximum(amounts.value, 0).sum(), amounts, ">0")


def added(terms: Iterable[Term]) -> Term:
    terms = list(terms)
    return reduce(add, terms) if terms else ZERO
