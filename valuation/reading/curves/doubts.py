"""Warnings that a curve may not be the risk-free curve, or may hold a slip."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from valuation.reading.curves import words

REAL = "These are real rates, net of inflation: they suit only cash flows that leave inflation out."
SHOCKED = "These rates are shocked: they are not the risk-free curve."

_LOWEST, _HIGHEST, _LARGEST_JUMP = -0.02, 0.5, 0.02


def doubts_on_rates(terms: Sequence[float], rates: Sequence[float], wording: Sequence[str]) -> Iterator[str]:
    """`wording` is the rates' own heading, then any titles."""
    heading = next(filter(None, wording), "")
    if words.REAL.found_in(heading):
        yield REAL
    elif words.SHOCKED.found_in(heading):
        yield SHOCKED
    elif not words.SPOT.found_in(heading) and (words.INFLATION.found_in(heading) or words.SPREAD.found_in(heading)):
        yield f"The heading “{heading[:60]}” names inflation or a spread, but the figures were read as spot rates."
    if words.NOT_ANNUAL.found_in(heading):
        yield f"The rates under “{heading[:60]}” were read as rates a year. Convert any that are for shorter periods."
    odd = [at for at, rate in enumerate(rates) if not _LOWEST <= rate <= _HIGHEST] or _spikes(rates)
    for at in odd[:1]:
        yield f"The rate at term {terms[at]:g} is {rates[at]:.3%}. Check it, and the unit of the others."


def _spikes(rates: Sequence[float]) -> list[int]:
    """Rates far from both of their neighbours, on the same side."""
    changes = [later - earlier for earlier, later in pairwise(rates)]
    turns = enumerate(pairwise(changes), 1)
    return [at for at, (into, out) in turns if into * out < 0 and min(abs(into), abs(out)) > _LARGEST_JUMP]
