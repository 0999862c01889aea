from typing import Any, Self

import numpy as np
from pydantic import model_validator

from valuation.contracts import distributable, terms
from valuation.contracts.contract import Contract, Market, term
from valuation.contracts.distributable import Block, Direct
from valuation.contracts.exhibits import agreement, by_year, over_years, returns_on, warnings_that_apply
from valuation.contracts.outcome import Answer, Exhibit, Outcome
from valuation.contracts.terms import annual_rate, optional_yearly, yearly
from valuation.contracts.yearly import opening_values, or_zeros
from valuation.documents import Amount, Floats
from valuation.errors import InputError
from valuation.workings import Figure, Series, Workings

_DEBT = "Debt"
_HIERARCHY = "1 is a quoted price for the same item, 2 another observable input, and 3 an unobservable one."


def _level(of: str, default: int) -> Any:
    return term(f"Level of the {of}", "count", default, _HIERARCHY, "SFAS 157 levels", ge=1, le=3)


class Appraisal(Contract):
    """The example has the paper's rates and opening balances, and runs for five years where the paper's has one."""

    key = "appraisal"
    name = "Appraisal value"
    paper = "LaSorella (2008)"
    summary = "The liability that distributable earnings imply, reconciled to a direct value, with deferred tax."
    order = 3
    row_heading = "Input"
    meanings = {
        "Fair value": "FVL: the cash flows and the required profit, discounted at the return on assets.",
        "Best estimate": "The cash flows alone, discounted at the return on assets.",
        "Margin": "The fair value − the best estimate.",
        "Distributable earnings": "DE: what can be paid to shareholders in a year, after tax and any assets released.",
        "Discounted distributable earnings": "DDE: their value at the cost of capital, which is the equity.",
        "Deferred tax liability": "DTL: the tax that is still to come on the gap between fair and tax values.",
        "Required profit": "RP: what must be added to a year's cash flow for the equity to earn its cost.",
        "SFAS 157 level": "How observable the inputs are: 1 is a quoted price, and 3 is not observable.",
    }
    example_name = "Closed block"
    example = {
        "cash_flows": (260, 240, 210, 170, 130),
        "assets": (1000, 760, 530, 315, 140),
        "tax_assets": (1000, 760, 530, 315, 140),
        "tax_liabilities": (950, 720, 500, 295, 130),
        "cost_of_capital": 0.1,
        "rate": 0.06,
        "tax_rate": 0.4,
    }

    cash_flows: tuple[Amount, ...] = yearly("Cash flows", "L, the expected net payments at each year's end.")
    assets: tuple[Amount, ...] = yearly("Assets", "FVA, at fair value at each year's start, with required capital.")
    tax_assets: tuple[Amount, ...] = yearly("Tax value of assets", "TVA, at each year's start.")
    tax_liabilities: tuple[Amount, ...] = yearly("Tax value of liabilities", "TVL, at each year's start.")
    cost_of_capital: float = term("Cost of capital", "rate", about="k, the return on equity after tax.", ge=0, le=10)
    rate: float = annual_rate("Return on assets", "i, before tax. SFAS 157 presumes a risk-free rate.")
    tax_rate: float = terms.rate_of_tax()

    debt: tuple[Amount, ...] = optional_yearly("Debt", "D, at each year's start, invested on top of the assets.", _DEBT)
    debt_rate: float | None = annual_rate("Cost of debt", "d, before tax.", None, _DEBT)

    cash_flows_level: int = _level("cash flows", 3)
    assets_level: int = _level("assets", 3)
    tax_level: int = _level("tax values and rate", 3)
    cost_of_capital_level: int = _level("cost of capital", 3)
    rate_level: int = _level("return on assets", 2)
    debt_level: int = _level("debt and its cost", 2)

    @model_validator(mode="after")
    def _fits_its_years(self) -> Self:
        terms.require_as_long_as(self, "cash_flows", "assets", "tax_assets", "tax_liabilities", "debt")
        terms.require_not_negative(self, "debt")
        if bool(self.debt) != (self.debt_rate is not None):
            raise InputError(f"Give both {terms.named(self, 'debt')} and {terms.named(self, 'debt_rate')}, or neither.")
        return self

    @property
    def block(self) -> Block:
        return Block(
            cash_flows=np.array(self.cash_flows),
            assets=np.array(self.assets),
            tax_assets=np.array(self.tax_assets),
            tax_liabilities=np.array(self.tax_liabilities),
            cost_of_capital=self.cost_of_capital,
            rate=self.rate,
            tax_rate=self.tax_rate,
            debt=or_zeros(self.debt, len(self.cash_flows)),
            debt_rate=self.debt_rate or 0.0,
        )

    def value(self, market: Market) -> Outcome:
        block = self.block
        equity, indirect = distributable.discounted_earnings(block), distributable.indirect_value(block)
        direct = distributable.direct_value(block)
        deferred = distributable.deferred_tax(block, direct.liabilities)
        five, six = distributable.truncated_formula_5(block), distributable.truncated_formula_6(block)
        value, best_estimate = direct.liabilities[0], opening_values(block.cash_flows, self.rate)[0]
        size = np.array((*self.cash_flows, *self.assets, *self.tax_assets, *self.tax_liabilities)) / (1 - self.tax_rate)
        surplus, income = block.assets - direct.liabilities - deferred, distributable.net_income(block, indirect)
        return Outcome(
            answer=Answer(label="Fair value", amount=value, best_estimate=best_estimate),
            figures={
                "discounted_earnings": equity[0],
                "deferred_tax": deferred[0],
                "indirect_value": indirect[0],
                "direct_value": value,
                "best_estimate": best_estimate,
                "liabilities": tuple(direct.liabilities),
                "required_profit": tuple(direct.required_profit),
                "debt_cost": opening_values(block.debt_term, self.cost_of_capital)[0],
                "truncated_5_value": five.liabilities[0],
                "truncated_5_error": five.liabilities[0] - value,
                "truncated_6_value": six.liabilities[0],
                "truncated_6_error": six.liabilities[0] - value,
                "level": max(self._levels().values()),
            },
            headlines=(
                Figure(label="Discounted distributable earnings", value=equity[0]),
                Figure(label="Deferred tax liability", value=deferred[0]),
                Figure(label="SFAS 157 level", value=max(self._levels().values()), kind="count"),
            ),
            exhibits=(
                _earnings(block, equity),
                _indirect(block, equity, indirect),
                _direct(block, direct, indirect),
                _truncated(direct, five, six),
                self._hierarchy(),
            ),
            agreements=(
                agreement("The direct value equals the indirect, in every year", direct.liabilities, indirect, size),
                agreement("Equity on the balance sheet equals the discounted earnings", surplus, equity, size),
                agreement("Net income is the cost of capital on equity", income, self.cost_of_capital * equity, size),
            ),
            warnings=_warnings(block, equity, value - best_estimate),
        )

    def _levels(self) -> dict[str, int]:
        levels = {
            "Cash flows": self.cash_flows_level,
            "Assets, with required capital": self.assets_level,
            "Tax values and rate": self.tax_level,
            "Cost of capital": self.cost_of_capital_level,
            "Return on assets": self.rate_level,
        }
        return levels | ({"Debt and its cost": self.debt_level} if self.debt else {})

    def _hierarchy(self) -> Exhibit:
        levels = self._levels()
        workings = Workings(
            formula="The value takes the level of its least observable input",
            figures=(),
            table=(Series.of("Level", "", levels.values(), "count"),),
            note=_HIERARCHY,
        )
        return Exhibit(title="SFAS 157 level of each input", workings=workings, rows=tuple(levels))


def _debt_column(block: Block) -> list[Series]:
    return [Series.of("Debt term", "(d − i)D", block.debt_term, summed=True)] if block.debt.any() else []


def _earnings(block: Block, equity: Floats) -> Exhibit:
    return by_year(
        "Distributable earnings",
        "DE = investment income − cash flow − any debt term − tax + assets released",
        Series.of("Investment income", "i × FVA", block.rate * block.assets, summed=True),
        Series.of("Cash flow", "L", block.cash_flows, summed=True),
        *_debt_column(block),
        Series.of("Current tax", "", distributable.current_tax(block), summed=True),
        Series.of("Assets released", "−ΔFVA", -distributable.increase(block.assets), summed=True),
        Series.of("Distributable earnings", "DE", distributable.distributable_earnings(block), summed=True),
        Series.of("Opening value", "DDE, at k", equity),
    )


def _indirect(block: Block, equity: Floats, liabilities: Floats) -> Exhibit:
    deferred, income = distributable.deferred_tax(block, liabilities), distributable.net_income(block, liabilities)
    shares = {"Liability": liabilities, "Deferred tax": deferred, "Equity": equity}
    return by_year(
        "The indirect value",
        "DDE = FVA − FVL − DTL, where DTL = T((FVA − TVA) − (FVL − TVL))",
        Series.of("Assets", "FVA", block.assets),
        Series.of("Equity", "DDE", equity),
        Series.of("After-tax liability", "FVA − DDE", block.assets - equity),
        Series.of("Deferred tax", "DTL", deferred),
        Series.of("Liability", "FVL", liabilities),
        Series.of("Net income", "at fair value", income, summed=True),
        Series.of("Return on equity", "", returns_on(income, equity), "percent"),
        note="Balances are at the year's start.",
        plot=over_years("How the assets are shared, at each year's start", "Amount", shares, 1, "bars"),
    )


def _direct(block: Block, direct: Direct, indirect: Floats) -> Exhibit:
    on_surplus = (block.cost_of_capital - block.rate) * (block.assets - direct.liabilities)
    tax_term = direct.required_profit - on_surplus - block.debt_term
    return by_year(
        "The direct value, reconciled",
        "FVL_(t−1) = (L + RP + FVL_t)/(1 + i)",
        Series.of("Cash flow", "L", block.cash_flows, summed=True),
        Series.of("Capital term", "(k − i)(FVA − FVL)", on_surplus, summed=True),
        Series.of("Tax term", "kT/(1 − T) × (TVA − TVL)", tax_term, summed=True),
        *_debt_column(block),
        Series.of("Required profit", "RP", direct.required_profit, summed=True),
        Series.of("Direct value", "opening", direct.liabilities),
        Series.of("Indirect value", "opening", indirect),
        Series.of("Difference", "", direct.liabilities - indirect),
    )


def _truncated(direct: Direct, five: Direct, six: Direct) -> Exhibit:
    return by_year(
        "The truncated forms",
        "Each leaves the deferred tax term out of the required profit",
        Series.of("Full value", "opening", direct.liabilities),
        Series.of("Formula 5, truncated", "RP = (k/(1 − T) − i)(FVA − FVL)", five.liabilities),
        Series.of("Error of formula 5", "", five.liabilities - direct.liabilities),
        Series.of("Formula 6, truncated", "RP = (k − i)(FVA − FVL)", six.liabilities),
        Series.of("Error of formula 6", "", six.liabilities - direct.liabilities),
    )


def _warnings(block: Block, equity: Floats, margin: float) -> tuple[str, ...]:
    rounding = 1e-9 * np.abs(block.assets).max()
    raised = {
        "Distributable earnings are negative in some years. The value assumes that shareholders pay these in, and "
        "discounts them at the cost of capital.": (distributable.distributable_earnings(block) < -rounding).any(),
        "Equity is negative at the start of some years: the assets do not cover the liability and its deferred tax.": (
            equity < -rounding
        ).any(),
        "The margin is negative: the value is below the cash flows discounted at the return on assets.": (
            margin < -rounding
        ),
    }
    return warnings_that_apply(raised)
