"""Inputs of a quarterly close: inside the year, gross and net, in two currencies and on several reporting bases."""

from datetime import date

import numpy as np

from tests.examples import LONG_TAIL, line_of, triangle
from tests.reports.workbook.cases import ADJUSTED, BY_AGE, RUN_OFF, SPOT, inputs_of, several
from valuation.discounting.curves import Curve
from valuation.margins.capital import Entered, OwnRisk, StandardFormula
from valuation.reserving.sources import Triangles

MARCH = date(2026, 3, 31)
METHODS = {"solvency2": {}, "straw_man": {}, "percentile": {}}


def quarterly(measure, by_quarter, noise=0.0, levels=(1000, 1100, 1250, 1300)):
    """Accident years 2023 to 2026 at every quarter-end to March 2026."""
    random = np.random.default_rng(len(measure) + int(levels[0]))
    steps = np.diff(by_quarter, prepend=0)
    rows = [
        (level * (steps * random.uniform(1 - noise, 1 + noise, 13)).cumsum())[: 13 - 4 * row].tolist()
        for row, level in enumerate(levels)
    ]
    return triangle(rows, first_year=2023, ages=list(range(3, 42, 3)), measure=measure)


PAID_BY = (0.02, 0.07, 0.15, 0.26, 0.36, 0.44, 0.5, 0.55, 0.59, 0.62, 0.64, 0.655, 0.665)
INCURRED_BY = (0.1, 0.25, 0.42, 0.6, 0.66, 0.68, 0.69, 0.695, 0.7, 0.7, 0.702, 0.703, 0.703)
EARNED_BY = (0.2, 0.45, 0.72, *[1] * 10)
RETAINED = (800, 820, 1050, 950)


def side(levels=(1000, 1100, 1250, 1300), earned_by=EARNED_BY, without=(), **fields):
    triangles = {
        "triangle": quarterly("paid", PAID_BY, 0.2, levels),
        "incurred": quarterly("incurred", INCURRED_BY, 0.1, levels),
        "premium": quarterly("premium", earned_by, 0.05, levels),
    }
    return Triangles.checked(**{"earning": {}} | triangles | dict.fromkeys(without) | fields)


def motor(net=None, net_method="follows_gross", line=None, **gross):
    reinsurance = {"net": net or side(RETAINED, earning=None), "net_method": net_method, "bad_debt": 0.01}
    return line_of(side(**gross), name="Motor", reinsurance=reinsurance, **line or {})


def close(*lines, **fields):
    return inputs_of(*lines, **{"valuation_date": MARCH, "currency": "EUR", "methods": METHODS} | fields)


def on(method, **fields):
    return close(motor(selections={"method": method, "loss_ratio": 0.72}, **fields))


def abroad(inputs, *places, rate=1.15, **fields):
    lines = [line.changed(currency="GBP") if place in places else line for place, line in enumerate(inputs.lines)]
    in_sterling = {"curves": {"GBP": Curve(terms=(1, 4), rates=(0.045, 0.05))}, "exchange_rates": {"GBP": rate}}
    return inputs.changed(**{"currency": "EUR", "lines": lines} | in_sterling | fields)


BASES = (
    {"name": "Solvency II", "regime": "solvency2", "method": "solvency2", "net": True},
    {"name": "IFRS 17", "regime": "ifrs17", "method": "percentile", "curve": SPOT},
    {"name": "Board", "method": "straw_man", "net": True, "curves": {"GBP": SPOT.changed(premium=0.01)}},
)


def on_bases(correlation=None, **fields):
    lines = motor(), motor(line={"capital": StandardFormula(segment="1")}).changed(name="UK motor")
    return abroad(close(*lines, correlation=correlation), 1, **{"bases": BASES} | fields)


def manual(factor=1.4, ultimate=800, tail=1.03, premium=290, **fields):
    selections = {
        "paid": {"by_step": {12: {"factor": factor}}, "tail": {"factor": tail}, "average": {"drop_high_low": True}},
        "incurred": {"by_step": {27: {"factor": 1.0}, 30: {"factor": 0.99}}},
        "origins": {
            "2024": {"ultimate": {"amount": ultimate}},
            "2025": {"weights": {"paid_chain_ladder": 0.5, "incurred_chain_ladder": 0.5}},
            "2026": {"weights": {"paid_bornhuetter_ferguson": 1}, "premium": premium, "loss_ratio": 0.7},
        },
    }
    return close(motor(selections=selections, **fields))


NET_INCURRED = Triangles(triangle=quarterly("incurred", INCURRED_BY, 0.1, RETAINED))
GROSS_INCURRED = {"triangle": quarterly("incurred", INCURRED_BY, 0.1), "incurred": None}
CLOSES = {
    "a share by premium": close(motor()),
    "a share by time": close(motor(without=["premium"]), timing="end"),
    "a typed share": on("paid_bornhuetter_ferguson", earning={"shares": {"2026": 0.3, "2025": 0.95}}),
    "nothing earned": on("paid_cape_cod", earning={"shares": {"2026": 0}}),
    "a share among the adjustments": close(motor(earning=None, line={"adjustments": ADJUSTED})),
    "a share of format 2": close(
        motor(earning=None, net_method="own_selections", line={"adjustments": ADJUSTED}), format_version=2
    ),
    "underwriting years": close(motor(without=["premium"], earning={"origins": "underwriting"})),
    "a whole year's premium": on("expected_loss", earned_by=[1] * 13, earning={"premium": "whole_period"}),
    "the incurred chain ladder": on("incurred_chain_ladder"),
    "Cape Cod": on("incurred_cape_cod"),
    "on a development pattern": close(motor(pattern=BY_AGE)),
    "on a run-off pattern": close(motor(pattern=RUN_OFF)),
    "an earlier quarter": close(motor(), valuation_date=date(2025, 9, 30)),
    "manual selections": manual(),
    "net without premium": manual(net=side(RETAINED, without=["premium", "incurred"])),
    "net incurred alone": manual(net=NET_INCURRED),
    "incurred alone": close(motor(net=NET_INCURRED, **GROSS_INCURRED)),
    "a net-to-gross ratio": manual(net_method="net_to_gross_ratio"),
    "net on its own selections": manual(
        net=side(RETAINED, earning={"shares": {"2026": 0.22}}), net_method="own_selections"
    ),
    "one line abroad": abroad(close(line_of(LONG_TAIL, Entered(amounts=[90, 50, 20]))), 0),
    "lines abroad that diversify": abroad(several(curve=SPOT, target_return=0.11), 0, 2, 3, rate=0.006),
    "own risk abroad": abroad(
        close(motor(), motor(line={"capital": OwnRisk()}).changed(name="UK"), correlation=[[1, 0.5], [0.5, 1]]), 1
    ),
    "reporting bases": on_bases(),
    "reporting bases that diversify": on_bases([[1, 0.25], [0.25, 1]]),
}
