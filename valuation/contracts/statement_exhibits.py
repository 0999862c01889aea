"""The direct method's statements, laid out like exhibits 1 to 5 of the American Academy of Actuaries (2002)."""

from collections.abc import Mapping

import numpy as np

from valuation.contracts.cost_of_capital import Statements
from valuation.contracts.exhibits import agreement, by_year, over_years, returns_on
from valuation.contracts.outcome import Agreement, Exhibit
from valuation.documents import Floats
from valuation.workings import Figure, Series


def return_on_equity(accounts: Statements) -> Series:
    returns = returns_on(accounts.net_gain[1:], accounts.surplus[:-1])
    return Series.of("Return on equity", "net gain / opening surplus", (None, *returns), "percent")


def income_statement(accounts: Statements, outgo: Mapping[str, Floats], note: str) -> Exhibit:
    return by_year(
        "Income statement",
        "Gain before tax = income − outgo − increase in liability",
        Series.of("Premium", "", accounts.premium, summed=True),
        Series.of("Investment income", "r_A × opening assets", accounts.investment_income, summed=True),
        Series.of("Total income", "", accounts.premium + accounts.investment_income, summed=True),
        *(Series.of(label, "", amounts, summed=True) for label, amounts in outgo.items()),
        Series.of("Increase in liability", "", accounts.increase_in_liability, summed=True),
        Series.of("Total disbursements", "", accounts.outgo + accounts.increase_in_liability, summed=True),
        Series.of("Gain before tax", "", accounts.gain_before_tax, summed=True),
        Series.of("Tax", "T × gain", accounts.tax, summed=True),
        Series.of("Net gain", "", accounts.net_gain, summed=True),
        return_on_equity(accounts),
        first=0,
        note=f"Year 0 is the day of issue. {note}".strip(),
    )


def balance_sheet(accounts: Statements, internal_rate: float | None) -> Exhibit:
    flows = {"Net gain": accounts.net_gain, "Capital released": accounts.capital_released}
    return by_year(
        "Balance sheet and release of capital",
        "Capital released = net gain − increase in surplus",
        Series.of("Assets", "L_t + E_t", accounts.assets),
        Series.of("Liability", "L_t", accounts.liability),
        Series.of("Surplus", "E_t = e × L_t", accounts.surplus),
        Series.of("Capital released", "", accounts.capital_released, summed=True),
        first=0,
        figures=[Figure(label="Internal rate of return on capital", value=internal_rate, kind="rate")],
        plot=over_years("Earnings and capital released", "Amount", flows, shape="bars"),
    )


def balances(accounts: Statements) -> Agreement:
    cash = accounts.premium + accounts.investment_income - accounts.outgo - accounts.tax - accounts.capital_released
    name = "The assets built up from cash equal the liability and surplus, in every year"
    return agreement(name, np.cumsum(cash), accounts.assets, np.append(accounts.outgo, accounts.premium))
