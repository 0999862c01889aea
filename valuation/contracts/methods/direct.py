from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import model_validator

from valuation.contracts import cost_of_capital, statement_exhibits, terms
from valuation.contracts.contract import Contract, Market, term
from valuation.contracts.cost_of_capital import Basis, Change, Statements
from valuation.contracts.exhibits import agreement, by_year, over_years, warnings_that_apply
from valuation.contracts.outcome import Agreement, Answer, Exhibit, Outcome
from valuation.contracts.terms import annual_rate, optional_yearly, yearly
from valuation.contracts.yearly import internal_rates, opening_values, or_zeros
from valuation.documents import Amount, Floats
from valuation.formatting import percent
from valuation.workings import Figure, Series

_ISSUE = "Premium, expenses and dividends"
_CHANGE = "A change in mid-life"
_LEFT = "For each year after the change. Left out, they stay as they were."
_NEW_LISTS = ("new_cash_flows", "new_expenses", "new_dividends")


class Direct(Contract):
    key = "direct"
    name = "Direct method"
    paper = "American Academy of Actuaries (2002)"
    summary = "Expected cash flows at a rate that pays for the capital held, with the statements that follow."
    order = 1
    meanings = {
        "Fair value": "The expected cash flows, discounted at the liability rate.",
        "Best estimate": "The same cash flows, discounted at the risk-free rate.",
        "Margin": "The fair value − the best estimate.",
        "Liability rate": "The return on assets, less what it costs to hold the capital.",
        "Gain at issue, after tax": "The premium, less the expense at issue and the fair value, after tax.",
        "Return on capital": "The internal rate of return of the capital put in and released.",
        "Market value margin": "What is added to a cash flow so that the risk-free rate gives the fair value.",
        "Surplus": "The shareholders' capital: the assets − the liability.",
    }
    example_name = "Term insurance"
    example = {
        "cash_flows": (50, 55, 60, 65, 70),
        "asset_return": 0.07,
        "required_return": 0.1,
        "capital_ratio": 0.12,
        "tax_rate": 0.35,
        "risk_free": 0.07,
        "initial_expense": 35,
        "expenses": (5, 5.5, 6, 6.5, 7),
    }

    cash_flows: tuple[Amount, ...] = yearly("Cash flows", "Expected payments at each year's end, less any premiums.")
    asset_return: float = annual_rate("Return on assets", "r_A, the total return expected, before tax.")
    required_return: float = annual_rate("Required return on equity", "r_E, after tax.")
    capital_ratio: float = term("Capital ratio", "percent", about="e, equity as a share of the liability.", ge=0, le=10)
    tax_rate: float = terms.rate_of_tax()
    risk_free: float = annual_rate("Risk-free rate", "r_f, at which the best estimate is discounted.")

    premium: Amount | None = term(
        "Single premium", "amount", None, "Left out, it is the premium that gives no gain at issue.", _ISSUE, ge=0
    )
    initial_expense: Amount = term("Expense at issue", "amount", 0.0, "Paid out of the premium.", _ISSUE, ge=0)
    expenses: tuple[Amount, ...] = optional_yearly("Expenses", "At each year's end, on top of the cash flows.", _ISSUE)
    dividends: tuple[Amount, ...] = optional_yearly(
        "Policyholder dividends", "For participating business: projected at r_A, on top of the cash flows.", _ISSUE
    )

    change_year: int | None = terms.year_of_change(_CHANGE)
    new_asset_return: float | None = annual_rate("New return on assets", "For a move in interest rates.", None, _CHANGE)
    new_required_return: float | None = annual_rate(
        "New required return", "Left out, it moves as far as the return on assets does.", None, _CHANGE
    )
    new_cash_flows: tuple[Amount, ...] = optional_yearly("New cash flows", _LEFT, _CHANGE)
    new_expenses: tuple[Amount, ...] = optional_yearly("New expenses", _LEFT, _CHANGE)
    new_dividends: tuple[Amount, ...] = optional_yearly("New dividends", _LEFT, _CHANGE)
    asset_value_change: float | None = annual_rate(
        "Change in the assets' value", "Left out, they move with interest rates as the liability does.", None, _CHANGE
    )

    @model_validator(mode="after")
    def _fits_its_years(self) -> Self:
        years = len(self.cash_flows)
        terms.require_as_long_as(self, "cash_flows", "expenses", "dividends")
        rates = ("new_asset_return", "new_required_return", "asset_value_change")
        terms.require_dated_change(self, self.change_year, years, *rates, *_NEW_LISTS)
        terms.require_lengths(self, years - (self.change_year or 0), "the years left after the change", *_NEW_LISTS)
        return self

    @property
    def basis(self) -> Basis:
        return Basis(self.asset_return, self.required_return, self.capital_ratio, self.tax_rate)

    @property
    def expected(self) -> Floats:
        """All that is to be paid in each year, as seen today."""
        years = len(self.cash_flows)
        return np.array(self.cash_flows) + or_zeros(self.expenses, years) + or_zeros(self.dividends, years)

    def value(self, market: Market) -> Outcome:
        rate = self.basis.liability_rate
        liabilities = cost_of_capital.by_adjusted_rate(self.expected, self.basis)
        answer = Answer(
            label="Fair value", amount=liabilities[0], best_estimate=opening_values(self.expected, self.risk_free)[0]
        )
        premium = answer.amount + self.initial_expense if self.premium is None else self.premium
        accounts = cost_of_capital.statements(self.expected, self.basis, premium, self.initial_expense, self._change())
        rates = internal_rates(accounts.capital_released) if self.capital_ratio else []
        internal_rate = rates[0] if len(rates) == 1 else None
        return Outcome(
            answer=answer,
            figures={
                "liability_rate": rate,
                "fair_value": answer.amount,
                "margin": answer.margin,
                "liabilities": tuple(liabilities),
                "best_estimate": answer.best_estimate,
                "market_value_margins": tuple(self._adjustments(self.risk_free)),
                "premium": premium,
                "gain_at_issue": accounts.net_gain[0],
                "capital_released": tuple(accounts.capital_released),
                "internal_rate_of_return": internal_rate,
            },
            headlines=(
                Figure(label="Liability rate", value=rate, kind="rate"),
                Figure(label="Gain at issue, after tax", value=accounts.net_gain[0]),
                Figure(label="Return on capital", value=internal_rate, kind="rate"),
            ),
            exhibits=(
                self._by_rate(liabilities),
                self._by_cash_flows("By adjusted cash flows", "Market value margin", "r_f", self.risk_free),
                self._by_cash_flows("As participating business", "Adjustment", "r_A", self.asset_return),
                statement_exhibits.income_statement(accounts, self._outgo(), self._note_of_change()),
                statement_exhibits.balance_sheet(accounts, internal_rate),
            ),
            agreements=self._agreements(liabilities, accounts),
            warnings=self._warnings(liabilities, rates),
        )

    def _outgo(self) -> dict[str, Floats]:
        """What is paid at issue and in each year, once any change has been made."""
        years = len(self.cash_flows)

        def paid(at_issue: float, first: tuple[float, ...], later: tuple[float, ...]) -> Floats:
            return np.array((at_issue, *or_zeros(first, years)[: years - len(later)], *later))

        outgo = {
            "Claims": paid(0.0, self.cash_flows, self.new_cash_flows),
            "Expenses": paid(self.initial_expense, self.expenses, self.new_expenses),
        }
        if self.dividends or self.new_dividends:
            outgo["Dividends"] = paid(0.0, self.dividends, self.new_dividends)
        return outgo

    def _change(self) -> Change | None:
        if self.change_year is None:
            return None
        basis = self.basis.shifted(0 if self.new_asset_return is None else self.new_asset_return - self.asset_return)
        if self.new_required_return is not None:
            basis = replace(basis, required_return=self.new_required_return)
        remaining = np.sum(list(self._outgo().values()), axis=0)[self.change_year + 1 :]
        return Change(self.change_year, basis, remaining, self.asset_value_change)

    def _note_of_change(self) -> str:
        if not (change := self._change()):
            return ""
        return (
            f"The assumptions change at the end of year {change.year}, after which the liability rate is "
            f"{percent(change.basis.liability_rate, 2)}. That year's investment income includes any change in the "
            "assets' value. Today's fair value does not foresee the change."
        )

    def _adjustments(self, rate: float) -> Floats:
        return cost_of_capital.cash_flow_adjustments(self.expected, self.basis, rate)

    def _adjusted_value(self, rate: float) -> Floats:
        return cost_of_capital.by_adjusted_cash_flows(self.expected, self.basis, rate)

    def _by_rate(self, liabilities: Floats) -> Exhibit:
        best = opening_values(self.expected, self.risk_free)
        run_off = {"Fair value": np.append(liabilities, 0.0), "Best estimate": np.append(best, 0.0)}
        return by_year(
            "By an adjusted discount rate",
            "r_L = r_A − e(r_E/(1 − T) − r_A)",
            Series.of("Cash flow", "C_t", self.expected, summed=True),
            Series.of("Opening liability", "(C_t + L_t)/(1 + r_L)", liabilities),
            Series.of("Opening best estimate", "at r_f", best),
            Series.of("Opening margin", "", liabilities - best),
            figures=[Figure(label="Liability rate, r_L", value=self.basis.liability_rate, kind="rate")],
            plot=over_years("The liability as it runs off", "Liability", run_off),
        )

    def _by_cash_flows(self, title: str, addition: str, symbol: str, rate: float) -> Exhibit:
        added = self._adjustments(rate)
        return by_year(
            title,
            f"L_(t−1) = (C_t + M_t + L_t)/(1 + {symbol})",
            Series.of("Cash flow", "C_t", self.expected, summed=True),
            Series.of(addition, f"M_t = L_(t−1)({symbol} − r_L)", added, summed=True),
            Series.of("Adjusted cash flow", "C_t + M_t", self.expected + added, summed=True),
            Series.of("Opening liability", "L_(t−1)", self._adjusted_value(rate)),
            figures=[Figure(label=f"Discount rate, {symbol}", value=rate, kind="rate")],
        )

    def _agreements(self, liabilities: Floats, accounts: Statements) -> tuple[Agreement, ...]:
        rates = {"the risk-free rate": self.risk_free, "the return on assets": self.asset_return}
        same = "The adjusted rate gives the same value as adjusted cash flows at"
        return (
            *(
                agreement(f"{same} {at}", liabilities, self._adjusted_value(r), self.expected)
                for at, r in rates.items()
            ),
            statement_exhibits.balances(accounts),
        )

    def _warnings(self, liabilities: Floats, internal: list[float]) -> tuple[str, ...]:
        raised = {
            "The liability rate is above the risk-free rate, so the margin is negative: the value takes credit for "
            "default risk, illiquidity or risk passed to policyholders.": self.basis.liability_rate > self.risk_free,
            "The liability is negative in some years, and so is the capital that is held as a share of it. The cost "
            "of capital then lowers the value.": (liabilities < 0).any(),
            "The capital released has no internal rate of return.": not internal,
            "The capital released has several internal rates of return, so none is shown.": len(internal) > 1,
        }
        return warnings_that_apply(raised)
