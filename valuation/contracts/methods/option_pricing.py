from dataclasses import replace
from itertools import product

import numpy as np

from valuation.contracts.binomial_tree import Annuity, expected_payments, payments_on_path, rate_tree, rolled_back
from valuation.contracts.contract import Contract, Market, term
from valuation.contracts.exhibits import agreement, by_year, over_years, warnings_that_apply
from valuation.contracts.outcome import Answer, Exhibit, Outcome, Plot, Trace
from valuation.contracts.terms import MOST_YEARS, annual_rate
from valuation.documents import Amount, Floats
from valuation.workings import Figure, Series, Workings

_MOST_YEARS_OF_PATHS = 5
_MOST_MOVES_SHOWN = 10


class OptionPricing(Contract):
    key = "option_pricing"
    name = "Option pricing"
    paper = "American Academy of Actuaries (2002)"
    summary = "A deferred annuity on a binomial tree of interest rates, with lapses that depend on them."
    order = 2
    row_heading = "Path"
    meanings = {
        "Fair value": "The mean over the tree's paths of the payments, each discounted along its own path.",
        "Static value": "The same, if lapses took no notice of interest rates.",
        "Cost of the option to lapse": "The fair value − the static value.",
        "Lapse rate": "The share of policyholders who take their account in a year.",
    }
    example_name = "Deferred annuity"
    example = {
        "deposit": 1000,
        "credited_rate": 0.05,
        "years": 4,
        "short_rate": 0.05,
        "step": 1.2,
        "lapse_rate": 0.1,
        "lapse_sensitivity": 100,
    }

    deposit: Amount = term("Account value", about="Today's cash value. There is no surrender charge.", gt=0)
    credited_rate: float = annual_rate("Credited rate", "Guaranteed to maturity.")
    years: int = term(
        "Years to maturity", "count", about="All who remain then take their account.", ge=1, le=MOST_YEARS
    )
    short_rate: float = annual_rate("Short rate", "The risk-free rate for the first year.")
    step: float = term(
        "Step", "factor", about="Each year the rate is multiplied or divided by this: 1.2 for 20%.", ge=1, le=5
    )
    lapse_rate: float = term("Lapse rate", "percent", about="A year, when rates equal the credited rate.", ge=0, le=1)
    lapse_sensitivity: float = term(
        "Lapse sensitivity",
        "factor",
        about="Lapses rise by this × x × |x|, where x is next year's rate less the credited rate.",
        ge=0,
        le=1e9,
    )

    def value(self, market: Market) -> Outcome:
        tree = rate_tree(self.short_rate, self.step, self.years)
        annuity = Annuity(self.deposit, self.credited_rate, self.years, self.lapse_rate, self.lapse_sensitivity)
        static = replace(annuity, lapse_sensitivity=0)
        fair_value, static_value = rolled_back(annuity, tree), rolled_back(static, tree)
        option_cost = fair_value - static_value
        forwards = expected_payments(annuity, tree, discounted=True).sum()
        paths = [_paths(annuity, tree)] if 1 < self.years <= _MOST_YEARS_OF_PATHS else []
        return Outcome(
            answer=Answer(label="Fair value", amount=fair_value),
            figures={"fair_value": fair_value, "static_value": static_value, "option_cost": option_cost},
            headlines=(
                Figure(label="Static value", value=static_value),
                Figure(label="Cost of the option to lapse", value=option_cost),
            ),
            exhibits=(_payments(annuity, static, tree), _lapses(annuity, tree), *paths),
            agreements=(
                agreement("Rolling back agrees with valuing each payment", fair_value, forwards, self.deposit),
            ),
            warnings=self._warnings(fair_value),
        )

    def _warnings(self, fair_value: float) -> tuple[str, ...]:
        raised = {
            "The value is below the account value, which every policyholder could take now. No deposit floor is "
            "applied.": fair_value < self.deposit * (1 - 1e-12),
            "The short rate is zero or negative, and on this tree it can never become positive.": self.short_rate <= 0,
        }
        return warnings_that_apply(raised)


def _payments(annuity: Annuity, static: Annuity, tree: list[Floats]) -> Exhibit:
    paid, level = (expected_payments(each, tree, discounted=False) for each in (annuity, static))
    worth, level_worth = (expected_payments(each, tree, discounted=True) for each in (annuity, static))
    return by_year(
        "Expected payments",
        "Value = the mean over paths of the payments, each discounted along its own path",
        Series.of("Account value", "for each contract", map(annuity.account, range(1, annuity.years + 1))),
        Series.of("Static payment", "at level lapses", level, summed=True),
        Series.of("Static value", "", level_worth, summed=True),
        Series.of("Expected payment", "lapses follow rates", paid, summed=True),
        Series.of("Fair value", "", worth, summed=True),
        note="The value allows for interest-rate risk alone, and holds no margin for other risks.",
        plot=over_years("Payments by year", "Payment", {"Level lapses": level, "Following rates": paid}, 1, "bars"),
    )


def _lapses(annuity: Annuity, tree: list[Floats]) -> Exhibit:
    moves = min(annuity.years - 1, _MOST_MOVES_SHOWN)
    rates = np.unique(np.concatenate(tree[: moves + 1]))
    lapses = annuity.leaving(0, rates)
    table = (Series.of("Next year's rate", "", rates, "rate"), Series.of("Lapse rate", "", lapses, "rate"))
    note = f"These are the rates that the first {moves} moves can reach." if moves < annuity.years - 1 else ""
    formula = "Lapses = lapse rate + sensitivity × x × |x|, kept within 0 and 1"
    plot = Plot(
        title="Lapses against the short rate",
        across="Next year's rate",
        up="Lapse rate",
        across_kind="rate",
        up_kind="percent",
        traces=(Trace(name="Lapse rate", x=tuple(rates), y=tuple(lapses)),),
    )
    workings = Workings(formula=formula, figures=(), table=table, note=note)
    return Exhibit(title="Rates and lapses on the tree", workings=workings, plots=(plot,))


def _paths(annuity: Annuity, tree: list[Floats]) -> Exhibit:
    paths = list(product((True, False), repeat=annuity.years - 1))
    payments = np.array([payments_on_path(annuity, tree, ups) for ups in paths])
    table = tuple(Series.of(f"Year {year}", "", column) for year, column in enumerate(payments.T, start=1))
    return Exhibit(
        title="Payments on each path",
        workings=Workings(formula=f"Each path has a probability of 1/{len(paths)}", figures=(), table=table),
        rows=tuple(", ".join("up" if up else "down" for up in ups).capitalize() for ups in paths),
    )
