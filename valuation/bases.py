"""Reporting bases: several curves and margins on one best estimate, each in its regime's words."""

from dataclasses import dataclass

from valuation.inputs import Inputs, Regime, ReportingBasis
from valuation.results import Result

__all__ = ["REGIMES", "Regime", "RegimeWords", "ReportingBasis", "on_basis"]


@dataclass(frozen=True)
class RegimeWords:
    """What a regime calls the discounted best estimate, the margin, their sum and the capital."""

    name: str
    best_estimate: str
    margin: str
    total: str
    capital: str = "Capital"


REGIMES: dict[Regime, RegimeWords] = {
    "solvency2": RegimeWords("Solvency II", "Best estimate", "Risk margin", "Technical provisions", "SCR"),
    "ifrs17": RegimeWords(
        "IFRS 17", "Present value of future cash flows", "Risk adjustment", "Liability for incurred claims"
    ),
    "management": RegimeWords("Management", "Discounted best estimate", "Margin", "Fair value"),
}


def on_basis(inputs: Inputs, result: Result, name: str) -> tuple[Inputs, Result]:
    """A run's documents as if it had been calculated on that basis's curves. An empty name is the valuation's own."""
    if not name:
        return inputs, result
    return inputs.on_basis(name), result.on_basis(name)
