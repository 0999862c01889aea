"""Inputs of every kind that the workbook lays out differently."""

from datetime import date

from tests.examples import LONG_TAIL, SHORT_TAIL, line_of, published, selected, triangle
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.inputs import Inputs
from valuation.margins.capital import Entered, OpeningAmount, OwnRisk, Ratio, StandardFormula
from valuation.margins.methods import default_methods
from valuation.reserving.sources import PatternedReserve, TypedPayments

PAID = [[100, 180, 220, 240, 246], [110, 205, 245, 262], [130, 230, 290], [120, 240], [150]]
INCURRED = [[200, 240, 250, 252, 251], [215, 260, 275, 272], [240, 300, 310], [250, 305], [280]]
NET = [[80, 140, 170, 180, 183], [90, 160, 190, 200], [100, 175, 215], [95, 180], [115]]
GAPS = [[None, 180, 220, 240, 246], [110, 205, None, None], [0, 230, 290], [None, None], [150]]
PREMIUMS = [320, 340, 380, 400, 450]

SPOT = Curve(terms=(1, 2, 3.5), rates=(0.02, 0.03, 0.034), premium=0.005)
BY_AGE = Pattern(kind="development", shares=(0.3, 0.3, 0.2, 0.1, 0.0998), first_age=9)
RUN_OFF = Pattern(kind="run_off", shares=(0.4, 0.3, 0.2, 0.1), grain="half")
ADJUSTED = {
    "earned_share": 0.8,
    "unearned": {"premium": 200, "loss_ratio": 0.7},
    "inflation": {"first_year": 2025, "rates": [0.01, 0.03, 0.02]},
    "loadings": [
        {"name": "Courts", "scenarios": [{"probability": 0.02, "effect": 0.1}, {"probability": 0.1, "effect": 0.3}]},
        {"name": "Prices", "on_inflation": True, "scenarios": [{"probability": 0.2, "effect": 0.04}]},
    ],
    "handling_expense": 0.03,
}
CHOICES = {
    "2021": {"ultimate": {"amount": 260, "reason": "One open claim"}},
    "2022": {"weights": {"incurred_chain_ladder": 0.5, "paid_chain_ladder": 0.5}},
    "2023": {"weights": {"paid_cape_cod": 0.4, "incurred_cape_cod": 0.6}},
    "2024": {"weights": {"incurred_bornhuetter_ferguson": 0.7, "expected_loss": 0.3}, "loss_ratio": 0.9},
    "2025": {"weights": {"paid_bornhuetter_ferguson": 1}, "premium": 500},
}
METHODS = default_methods() | {
    "fixed_factor": {},
    "sst-split": {"title": "Split", "market": 0.2, "new_business": 0.1},
    "cea-own": {"title": "Own", "cost": 0.05, "first_year": 2, "lag": 0, "decay": 0.8, "floor": 0.6, "growth": 0.02},
    "cea-now": {"title": "Now", "decay": 0},
    "total_funds-own": {"title": "Funds", "funds": 0.4, "spread": 0.05},
}


def inputs_of(*lines, **basis):
    return Inputs(lines=lines, **{"curve": Curve.flat(0.04)} | basis)


def one(data, capital=0.25, line=None, **basis):
    return inputs_of(line_of(data, capital, **line or {}), **basis)


def several(correlation=0.25, **basis):
    lines = [
        line_of(
            triangle(PAID), StandardFormula(segment="1"), "Motor", adjustments=ADJUSTED, reinsurance={"share": 0.3}
        ),
        line_of(LONG_TAIL, StandardFormula(segment="5", unearned_premium=90), "Liability", variation=0.2),
        line_of(SHORT_TAIL, Ratio(ratio=0.3, diversified=True), "Property", variation=0.1),
        line_of(triangle(INCURRED), OpeningAmount(amount=40), "Marine", variation=0.3),
    ]
    matrix = correlation and [[1 if i == j else correlation for j in range(4)] for i in range(4)]
    return inputs_of(*lines, correlation=matrix, **basis)


def developing(rows=PAID, **development):
    return one(selected(rows, development=development))


def reinsured(capital, **reinsurance):
    line = {"adjustments": ADJUSTED, "reinsurance": {"bad_debt": 0.05, **reinsurance}}
    return one(triangle(PAID), capital, line, curve=SPOT)


CASES = {
    "Taylor and Ashe": one(published("taylor-ashe")),
    "every method": one(LONG_TAIL, line={"variation": 0.3, "fixed_factor": -0.1}, methods=METHODS, timing="end"),
    "quarterly cash flows": one(TypedPayments(amounts=SHORT_TAIL, grain="quarter"), curve=SPOT, target_return=0.12),
    "Smith-Wilson": one(LONG_TAIL, curve=SPOT.changed(smith_wilson={"ultimate_forward_rate": 0.035, "alpha": 0.1})),
    "late recoveries": one([100, 50, -80, 10], StandardFormula(segment="2"), methods=METHODS),
    "a negative reserve": one([-100, 20], methods=METHODS),
    "nothing to pay": one(triangle([[100], [120]])),
    "increments": one(triangle([[100, 80, None, 5], [110, 90, -4], [130, 95], [120]], basis="incremental")),
    "unknown cells": one(triangle(GAPS)),
    "unknown cells, by premium": one(
        selected(triangle(GAPS, exposure=PREMIUMS), method="expected_loss", loss_ratio=0.8)
    ),
    "quarters": one(triangle(PAID, grain="quarter"), line={"adjustments": ADJUSTED}, timing="end"),
    "uneven ages": one(triangle([[50, 90, 120, 130], [60, 100, 135], [70]], ages=[3, 12, 15, 27])),
    "cut off": one(triangle(PAID), valuation_date=date(2024, 12, 31)),
    "simple averages": developing(GAPS, average={"weighting": "simple", "latest": 4}),
    "chosen factors": developing(
        average={"drop_high_low": True},
        by_step={24: {"weighting": "simple"}, 36: {"factor": 1.1, "reason": "Smoothed"}},
        origins_left_out=["2022"],
        tail={"factor": 1.05},
    ),
    "exponential tail": developing(tail={"curve": "exponential", "first_age": 24, "years": 5}),
    "inverse power tail": developing(tail={"curve": "inverse_power"}),
    "a tail past a factor barely above 1": developing(
        tail={"curve": "exponential"}, by_step={36: {"factor": 1.000002, "reason": "Nothing moved"}}
    ),
    "each origin's method": one(
        selected(triangle(PAID, exposure=PREMIUMS), INCURRED, origins=CHOICES, loss_ratio=0.75),
        line={"adjustments": ADJUSTED},
    ),
    "large falls": one(
        selected(triangle([[100, 200, 110], [90, 170], [80]], exposure=[150] * 3), method="paid_cape_cod")
    ),
    "a triangle on a development pattern": one(selected(PAID, pattern=BY_AGE), line={"adjustments": ADJUSTED}),
    "a triangle on a run-off pattern": one(selected(PAID, pattern=RUN_OFF), line={"adjustments": ADJUSTED}),
    "an amount on a pattern": one(
        PatternedReserve(unpaid=[{"amount": 900}], pattern=RUN_OFF), Ratio(ratio=0.2, growth=0.1)
    ),
    "amounts by age": one(
        PatternedReserve(unpaid=[{"amount": 90, "age": age} for age in (0, 18, 99)], pattern=BY_AGE),
        line={"adjustments": ADJUSTED | {"earned_share": None}},
        valuation_date=date(2024, 5, 31),
    ),
    "a share ceded": reinsured(OwnRisk(), share=0.4),
    "entered capital": reinsured(Entered(amounts=[90, 70, 50, 30, 20, 10, 5]), share=0.4),
    "a net triangle": reinsured(OwnRisk(), net=selected(NET, development={"tail": {"factor": 1.02}})),
    "no capital": one(SHORT_TAIL, OwnRisk()),
    "simulations": one(published("taylor-ashe"), simulations=1000),
    "lines that add": several(None),
    "lines that diversify": several(curve=SPOT, methods=METHODS, target_return=0.11),
    "an incurred triangle alone": inputs_of(
        line_of(triangle(INCURRED, measure="incurred"), name="Reported"), line_of(SHORT_TAIL)
    ),
}
