"""A run's link ratios and selections, to read."""

from collections.abc import Iterator

import numpy as np

from valuation.documents import Floats
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import as_given, listed, number
from valuation.periods import in_words
from valuation.reserving.chain_ladder import ChainLadder
from valuation.reserving.links import Links
from valuation.reserving.selections import Average, Development, FittedTail
from valuation.reserving.tails import CURVE_NAMES
from valuation.reserving.uncertainty.mack import over

_MOST_NAMED = 40


def shades(links: Links) -> Floats:
    """Each ratio's distance from its step's median, from −1 to 1."""
    gaps = np.zeros(links.ratios.shape)
    for step in np.flatnonzero((~np.isnan(links.ratios)).any(axis=0)):
        gaps[:, step] = np.nan_to_num(links.ratios[:, step] - np.nanmedian(links.ratios[:, step]))
    return over(gaps, np.abs(gaps).max(axis=0, initial=0.0))


def ratio_table(ladder: ChainLadder, factors: tuple[float, ...], tail: float | None) -> Table:
    """`factors` and `tail` are the stored result's; the ladder only says which ratios they rest on."""
    links, depths = ladder.links, shades(ladder.links)

    def cell(row: int, step: int) -> Cell | str:
        if not links.known[row, step]:
            return ""
        ratio = links.ratios[row, step]
        style = "" if ladder.used[row, step] else "unused"
        return Cell("from 0" if np.isnan(ratio) else float(ratio), style=style, shade=float(depths[row, step]))

    rows: list[Row] = [
        [origin, *(cell(row, step) for step in range(len(factors))), ""]
        for row, origin in enumerate(ladder.triangle.origins)
        if links.known[row].any()
    ]
    columns = [Column("Origin", "text"), *(Column(name, "factor") for name in (*links.step_names(), "Tail"))]
    title = f"Link ratios, {ladder.triangle.measure}"
    note = "Orange is above its column's median, and blue below. Those struck through are not in the selected average."
    return Table(title, columns, rows, [["Selected", *factors, tail]], note=note)


def development_in_words(development: Development) -> Iterator[tuple[str, str, str]]:
    """Each choice's label, its words, and the field that holds it."""
    yield "Average", str(development.average), "average"
    for age, choice in sorted(development.by_step.items()):
        chosen = str(choice) if isinstance(choice, Average) else _typed(choice.factor, choice.reason)
        yield f"Factor from {age} months", chosen, f"by_step.{age}"
    left_out = {
        "ratios": [f"{origin} from {age} months" for origin, age in development.ratios_left_out],
        "origins": list(development.origins_left_out),
        "periods": [in_words(day) for day in development.periods_left_out],
    }
    for what, names in left_out.items():
        if names:
            yield f"{what.capitalize()} excluded", listed(names, _MOST_NAMED), f"{what}_left_out"
    if isinstance(tail := development.tail, FittedTail):
        ages = f"from {tail.first_age or 'the first age'} to {tail.last_age or 'the last age'}"
        yield "Tail", f"An {CURVE_NAMES[tail.curve]} curve, fitted {ages} and run on for {tail.years} years", "tail"
    else:
        yield "Tail", _typed(tail.factor, tail.reason) if tail else "None", "tail"
    if risk := development.tail_risk:
        yield "Tail's risk", f"σ {number(risk.sigma, 4)}, S {number(risk.weight)}", "tail_risk"


def _typed(factor: float, reason: str) -> str:
    return f"{as_given(factor, 'factor')}, manual" + (f": {reason}" if reason else "")
