from datetime import date
from itertools import product

import pytest
from pytest import approx

from portfolios.books.models import Portfolio
from portfolios.runs.dashboard.factor_grid import grid_table
from portfolios.runs.models import Run
from portfolios.runs.showing import Shown
from tests.examples import line_of, published
from valuation.discounting.curves import Curve
from valuation.engine import value
from valuation.errors import NoValue
from valuation.inputs import Inputs
from valuation.margins.capital import Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.methods import all_methods
from valuation.reserving.sources import Triangles

CAPITAL = [
    Ratio(ratio=0.3, growth=0.2),
    OpeningAmount(amount=9000),
    StandardFormula(segment="1"),
    OwnRisk(),
    Entered(amounts=[30_000, 2000, 1000]),
    Entered(amounts=[0, 2000]),
]


def run_of(line, **basis):
    inputs = Inputs(lines=[line], **{"curve": Curve.flat(0.04)} | basis)
    documents = {"input_json": inputs.canonical_json(), "result_json": value(inputs).canonical_json()}
    return Run(portfolio=Portfolio(), date=date(2025, 12, 31), **documents)


@pytest.mark.parametrize("capital", CAPITAL, ids=lambda basis: basis.basis)
def test_the_outlined_cell_is_the_runs_own_factor(capital):
    line = line_of(Triangles(triangle=published("raa"))).changed(
        capital=capital, reinsurance={"share": 0.3}, fixed_factor=0.05, currency="GBP"
    )
    sloping = Curve(terms=(1, 10), rates=(0.02, 0.05), premium=0.005)
    run = run_of(
        line,
        currency="EUR",
        exchange_rates={"GBP": 1.15},
        curves={"GBP": Curve.flat(0.03)},
        methods={key: method() for key, method in all_methods().items()},
        bases=[{"name": "IFRS 17", "method": "percentile", "curves": {"GBP": sloping}}],
        simulations=1000,
    )
    for net, basis, (key, method) in product((False, True), ("", "IFRS 17"), run.inputs.methods.items()):
        shown = Shown(run, net, basis=basis)
        for axes in [("capital", "rate"), *([("cost", "capital")] if method.lever else [])]:
            rows = grid_table(shown, 0, key, *axes, [], []).rows
            outlined = [cell.value for row in rows for cell in row[1:] if cell.style == "marked"]
            assert outlined == approx([shown.lines[0].margins[key].fair_value_factor]), (key, net, basis, axes)


def test_another_capital_ratio_scales_each_years_capital():
    run = run_of(line_of([100, 100]).changed(capital=Entered(amounts=[20, 50])), curve=Curve.flat(0))
    rows = grid_table(Shown(run), 0, "sst", "capital", "cost", [0.1, 0.3], [0.06]).rows
    assert [(row[1].value, row[1].style) for row in rows] == [
        (approx(0.06 * 50 / 200), "marked"),
        (approx(0.06 * 150 / 200), ""),
    ]


@pytest.mark.parametrize(
    ("line", "method", "why"),
    [
        (line_of([100]), "percentile", "has no distribution"),
        (line_of([100, -100]), "cea", "the payments add up to zero"),
        (line_of([100]).changed(capital=OwnRisk()), "cea", "one-year risk"),
    ],
)
def test_a_grid_without_figures_says_why(line, method, why):
    with pytest.raises(NoValue, match=why):
        grid_table(Shown(run_of(line)), 0, method, "cost", "rate", [], [])


def test_a_dash_among_figures_says_why():
    run = run_of(line_of([100, -60], variation=0.1))
    assert "a dash, the discounted best estimate is not above zero" in (
        grid_table(Shown(run), 0, "percentile", "rate", "cost", [-0.5, 0.04], []).note
    )
