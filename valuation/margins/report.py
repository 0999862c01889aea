"""A book's margins as the result document holds them."""

from collections.abc import Callable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from valuation.documents import Document
from valuation.errors import NoValue
from valuation.margins.aggregation import Book
from valuation.margins.equivalents import implied_costs, implied_percentiles, implied_spreads
from valuation.margins.liability import fair_value_factor
from valuation.margins.method import Method
from valuation.workings import Workings

_EQUIVALENTS: dict[str, tuple[str, Callable[[Book, Sequence[float]], Sequence[float | None]]]] = {
    "implied_percentile": ("implied percentile", implied_percentiles),
    "implied_cost_of_capital": ("implied cost of capital", implied_costs),
    "implied_spread": ("implied spread", implied_spreads),
}


class Margin(Document):
    """`setting` is the value of the method's lever. `run_off` is the margin held at the start of each year.

    A total's margin is diversified: `stand_alone` is the sum of its lines' own, and `by_line` their shares of it.
    `cautions` concern this margin alone, and say why a figure is missing.
    """

    margin: float | None = None
    fair_value: float | None = None
    fair_value_factor: float | None = None
    implied_percentile: float | None = None
    implied_cost_of_capital: float | None = None
    implied_spread: float | None = None
    setting: float | None = None
    stand_alone: float | None = None
    by_line: tuple[float, ...] = ()
    run_off: tuple[float, ...] = ()
    workings: Workings | None = None
    cautions: tuple[str, ...] = ()


def margins_of(book: Book, methods: Mapping[str, Method], brief: bool = False) -> dict[str, Margin]:
    """`brief` leaves out the run-offs and the workings."""
    found = {key: _figures(book, method, brief) for key, method in methods.items()}
    valued = [figures for figures in found.values() if "margin" in figures]
    for field, (name, implied) in _EQUIVALENTS.items():
        try:
            equivalents, why = implied(book, [figures["margin"] for figures in valued]), "no spread gives the margin"
        except NoValue as none:
            equivalents, why = [None] * len(valued), str(none)
        for figures, equivalent in zip(valued, equivalents, strict=True):
            figures[field] = equivalent
            figures["cautions"] += [f"There is no {name}: {why}."] * (equivalent is None)
    return {key: Margin(**figures) for key, figures in found.items()}


def _figures(book: Book, method: Method, brief: bool) -> dict[str, Any]:
    try:
        figures = _of_line(book, method, brief) if len(book.lines) == 1 else _of_total(book, method)
    except NoValue as why:
        return {"cautions": [f"{method.label} has no value: {why}."]}
    if figures["margin"] < 0:
        figures["cautions"].append(f"{method.label} gives a negative margin.")
    fair_value = book.best_estimate + figures["margin"]
    return figures | {"fair_value": fair_value, "fair_value_factor": fair_value_factor(fair_value, book.flows)}


def _of_line(book: Book, method: Method, brief: bool) -> dict[str, Any]:
    (line,) = book.lines
    figures = {"margin": method.margin(line), "setting": method.setting(line), "cautions": [*method.cautions(line)]}
    return figures if brief else figures | {"run_off": method.run_off(line).tolist(), "workings": method.workings(line)}


def _of_total(book: Book, method: Method) -> dict[str, Any]:
    shares = book.shares(method)
    if method.family == "Percentile":
        by_line = zip(shares, book.lines, strict=True)
        run_offs = [share * line.run_off / line.best_estimate for share, line in by_line if share]
    else:
        run_offs = [
            method.run_off(line) for line in (book.lines if method.family == "Assumption" else book.diversified)
        ]
    cautions = [list(method.cautions(line)) for line in book.lines]
    settings = {method.setting(line) for line in book.lines}
    return {
        "margin": sum(shares),
        "stand_alone": sum(Book(book.lines).shares(method)),
        "by_line": shares,
        "setting": settings.pop() if len(settings) == 1 else None,
        "run_off": by_year(run_offs),
        "cautions": [each for each in cautions[0] if all(each in its_own for its_own in cautions)],
    }


def by_year(series: Sequence[Any]) -> list[float]:
    return [float(sum(year)) for year in zip_longest(*series, fillvalue=0.0)]
