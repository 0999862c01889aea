from collections.abc import Sequence

import numpy as np

from valuation.contracts.contract import Contract, Market, term
from valuation.contracts.exhibits import agreement, by_year, over_years, warnings_that_apply
from valuation.contracts.outcome import Answer, Exhibit, Outcome
from valuation.contracts.terms import MOST_YEARS, annual_rate
from valuation.contracts.yearly import internal_rates
from valuation.documents import Amount, Floats
from valuation.formatting import listed, percent
from valuation.workings import Figure, Series


def present_value_balances(cash_flows: Sequence[float], hurdle_rate: float, financing_rate: float) -> Floats:
    """Becker's PVB at each time from today, with that time's amount. The first is the generalised net present value."""
    balances = np.array(cash_flows, dtype=float)
    for year in reversed(range(len(balances) - 1)):
        later = balances[year + 1]
        balances[year] += later / (1 + (hurdle_rate if later >= 0 else financing_rate))
    return balances


class GeneralisedNpv(Contract):
    key = "generalised_npv"
    name = "Generalised net present value"
    paper = "Becker"
    summary = "The value of earnings that change sign, where a later loss must be funded and cannot earn the hurdle."
    order = 5
    meanings = {
        "Generalised net present value": "Its value today, with negative balances discounted at the financing rate.",
        "Ordinary net present value": "The value today, with everything discounted at the hurdle rate.",
        "Balance": "The value at that time of its cash flow and all the later ones.",
    }
    example_name = "Earnings with a late loss"
    example = {"cash_flows": (-1600, 10000, -10000), "hurdle_rate": 0.23, "financing_rate": 0.05}

    cash_flows: tuple[Amount, ...] = term(
        "Cash flows",
        about="To the investor, a year apart. The first is today's, and an investment is negative.",
        min_length=1,
        max_length=MOST_YEARS + 1,
    )
    hurdle_rate: float = annual_rate("Hurdle rate", "Discounts a balance that is zero or more.")
    financing_rate: float = annual_rate("Financing rate", "Discounts a negative balance: what funds earn after tax.")

    def value(self, market: Market) -> Outcome:
        balances = present_value_balances(self.cash_flows, self.hurdle_rate, self.financing_rate)
        ordinary = present_value_balances(self.cash_flows, self.hurdle_rate, self.hurdle_rate)[0]
        rates = np.where(balances[1:] >= 0, self.hurdle_rate, self.financing_rate)
        factors = np.cumprod(np.append(1.0, 1 / (1 + rates)))
        values = factors * self.cash_flows
        internal = internal_rates(self.cash_flows)
        return Outcome(
            answer=Answer(label="Generalised net present value", amount=balances[0]),
            figures={
                "value": balances[0],
                "ordinary_value": ordinary,
                "balances": tuple(balances),
                "internal_rates_of_return": tuple(internal),
            },
            headlines=(Figure(label="Ordinary net present value", value=ordinary),),
            exhibits=(self._workings(balances, rates, values),),
            agreements=(agreement("The discounted amounts add up to the value", values.sum(), balances[0], values),),
            warnings=self._warnings(internal),
        )

    def _workings(self, balances: Floats, rates: Floats, values: Floats) -> Exhibit:
        amounts = {"Cash flow": np.array(self.cash_flows), "Balance": balances}
        return by_year(
            "Present value balances",
            "PVB_t = cash flow + PVB_(t+1)/(1 + r), from the last year backwards",
            Series.of("Cash flow", "", self.cash_flows, summed=True),
            Series.of("Balance", "PVB_t", balances),
            Series.of("Discounted at", "to the year before", (None, *rates), "rate"),
            Series.of("Value today", "", values, summed=True),
            first=0,
            note="A balance is discounted at the hurdle rate while it is zero or more, else at the financing rate.",
            plot=over_years("Cash flows and balances", "Amount", amounts, shape="bars"),
        )

    def _warnings(self, internal: list[float]) -> tuple[str, ...]:
        several = listed([percent(rate) for rate in internal])
        raised = {
            f"The cash flows have several internal rates of return, {several}, so none of them measures the "
            "return.": len(internal) > 1,
            "The financing rate is above the hurdle rate, so later losses weigh less than in the ordinary net "
            "present value.": self.financing_rate > self.hurdle_rate,
        }
        return warnings_that_apply(raised)
