from typing import Any, Self

import numpy as np
from pydantic import model_validator

from valuation.contracts import terms
from valuation.contracts.contract import Contract, Market, TermsFault, term
from valuation.contracts.exhibits import agreement, by_year, over_years, warnings_that_apply
from valuation.contracts.outcome import Answer, Exhibit, Outcome
from valuation.contracts.risk_premium import (
    Policy,
    investment_income,
    liabilities,
    net_income,
    solve_risk_premium,
    value_of_benefits,
    value_of_premiums,
)
from valuation.contracts.terms import optional_yearly, yearly
from valuation.discounting.curves import Curve
from valuation.documents import Amount, Floats
from valuation.errors import InputError
from valuation.workings import Figure, Series

_LATER = "Later years"
_CHANGE = "A change in credit standing"


def _spread(title: str, default: float | None, about: str, group: str = "") -> Any:
    return term(title, "rate", default, about, group, ge=0, le=1)


class EntryPrice(Contract):
    """The example has the paper's first premium, acquisition cost and spread. Its other inputs are not printed."""

    key = "entry_price"
    name = "Entry price"
    paper = "Gutterman, Rogers, Rubin and Scheinerman"
    summary = "The risk premium that gives no gain at issue, and the liability and earnings with it held fixed."
    order = 4
    takes_curve = True
    meanings = {
        "Liability at issue": "Just after the first premium: that premium − the acquisition cost.",
        "Best estimate": "The benefits − the later premiums, at the spot rates alone.",
        "Margin": "The liability − the best estimate. It is net of the effect of own credit standing.",
        "Risk premium": "R: the spread at which later premiums are discounted so that there is no gain at issue.",
        "Effect of own credit standing": "How far the insurer's own risk of not paying lowers the liability.",
    }
    example_name = "Five-year term policy"
    example = {
        "premiums": (820, 770, 725, 685, 650),
        "benefits": (380, 470, 560, 660, 780),
        "acquisition_cost": 451,
        "spot_rates": (0.025, 0.032, 0.038, 0.042, 0.045),
        "credit_spread": 0.0055,
    }

    premiums: tuple[Amount, ...] = yearly("Premiums", "Expected at each year's start, after deaths and lapses.")
    benefits: tuple[Amount, ...] = yearly("Benefits", "Expected at each year's end, with any paid on surrender.")
    acquisition_cost: Amount = term("Acquisition cost", "amount", 0.0, "As allowed for in the price.", ge=0)
    spot_rates: tuple[float, ...] = optional_yearly(
        "Spot rates", "For 1, 2, … years, one for each year. A curve takes their place.", kind="rate"
    )
    credit_spread: float = _spread("Credit spread", 0.0, "For the insurer's own risk of not paying.")

    asset_spread: float | None = _spread(
        "Spread earned on assets", None, "Over forward rates. Left out, it is the credit spread.", _LATER
    )
    cash_values: tuple[Amount, ...] = optional_yearly(
        "Cash-value floor", "What those in force could take at each year's end. The last is 0.", _LATER
    )

    change_year: int | None = terms.year_of_change(_CHANGE)
    new_credit_spread: float | None = _spread("New credit spread", None, "The risk premium stays as it was.", _CHANGE)

    @model_validator(mode="after")
    def _fits_its_years(self) -> Self:
        terms.require_as_long_as(self, "premiums", "benefits", "spot_rates", "cash_values")
        terms.require_not_negative(self, "premiums", "cash_values")
        terms.require_dated_change(self, self.change_year, len(self.premiums), "new_credit_spread")
        if self.cash_values and self.cash_values[-1]:
            floor = terms.named(self, "cash_values")
            raise InputError(f"{floor} must end with 0: what is paid at maturity is among the benefits.")
        if self.spot_rates:
            try:
                Curve.checked(terms=range(1, len(self.spot_rates) + 1), rates=self.spot_rates)
            except InputError as error:
                raise InputError(f"{terms.named(self, 'spot_rates')}: {error}") from error
        return self

    def policy(self, curve: Curve | None) -> Policy:
        if not curve and not self.spot_rates:
            raise TermsFault(f"Give {terms.named(self, 'spot_rates')}, or a curve.", "spot_rates")
        spot_rates = curve.spot(range(1, len(self.premiums) + 1)) if curve else np.array(self.spot_rates)
        return Policy(np.array(self.premiums), np.array(self.benefits), self.acquisition_cost, spot_rates)

    def value(self, market: Market) -> Outcome:
        policy = self.policy(market.curve)
        risk_premium = solve_risk_premium(policy, self.credit_spread)
        benefits, premiums = value_of_benefits(policy, self.credit_spread), value_of_premiums(policy, risk_premium)
        riskless = value_of_benefits(policy, 0.0)
        answer = Answer(
            label="Liability at issue",
            amount=benefits - premiums + self.premiums[0],
            best_estimate=riskless - value_of_premiums(policy, 0.0) + self.premiums[0],
        )
        held = self._liabilities(policy, risk_premium)
        floored = np.maximum(held, self.cash_values) if self.cash_values else held
        investment = investment_income(policy, self.credit_spread if self.asset_spread is None else self.asset_spread)
        floor = [self._floor(policy, investment, held, floored)] if self.cash_values else []
        extrapolated = market.curve.extrapolation_warnings([len(self.premiums)]) if market.curve else ()
        return Outcome(
            answer=answer,
            figures={
                "risk_premium": risk_premium,
                "liability_at_issue": answer.amount,
                "best_estimate": answer.best_estimate,
                "own_credit_effect": benefits - riskless,
                "liabilities": tuple(floored),
                "liabilities_before_floor": tuple(held),
                "net_income": tuple(net_income(policy, investment, floored)),
            },
            headlines=(
                Figure(label="Risk premium", value=risk_premium, kind="rate"),
                Figure(label="Effect of own credit standing", value=benefits - riskless),
            ),
            exhibits=(
                self._at_issue(policy, risk_premium),
                _earnings(policy, investment, floored),
                self._own_credit(policy, risk_premium, held),
                *floor,
            ),
            agreements=(
                agreement(
                    "No gain at issue: the premiums are worth the benefits and the acquisition cost",
                    premiums,
                    benefits + self.acquisition_cost,
                    policy.premiums,
                ),
            ),
            warnings=(*_warnings(risk_premium, held, floored), *extrapolated),
        )

    def _liabilities(self, policy: Policy, risk_premium: float) -> Floats:
        held = liabilities(policy, risk_premium, self.credit_spread)
        if self.change_year and self.new_credit_spread is not None:
            later = slice(self.change_year - 1, None)
            held[later] = liabilities(policy, risk_premium, self.new_credit_spread)[later]
        return held

    def _at_issue(self, policy: Policy, risk_premium: float) -> Exhibit:
        times = np.arange(len(policy.premiums))
        growth = np.where(policy.premiums > 0, 1 + np.append(0.0, policy.spot_rates[:-1] + risk_premium), 1)
        benefits = policy.benefits * (1 + policy.spot_rates + self.credit_spread) ** -(times + 1)
        return by_year(
            "The price at issue",
            "Σ premium (1 + s + R)^−t = Σ benefit (1 + s + credit spread)^−t + acquisition cost",
            Series.of("Spot rate", "to the year's end", policy.spot_rates, "rate"),
            Series.of("Premium", "at its start", policy.premiums, summed=True),
            Series.of("Value of premium", "at s + R", policy.premiums * growth**-times, summed=True),
            Series.of("Benefit", "at its end", policy.benefits, summed=True),
            Series.of("Value of benefit", "at s + credit spread", benefits, summed=True),
            figures=[
                Figure(label="Risk premium, R", value=risk_premium, kind="rate"),
                Figure(label="Acquisition cost", value=self.acquisition_cost),
            ],
            note="The liability at issue is taken just after the first premium, and equals that premium less the "
            "acquisition cost. Its margin is net of the effect of own credit standing.",
        )

    def _own_credit(self, policy: Policy, risk_premium: float, held: Floats) -> Exhibit:
        riskless = liabilities(policy, risk_premium, 0.0)
        change = held - liabilities(policy, risk_premium, self.credit_spread)
        changed = [Series.of("Of which the change in standing", "", change)] if self.change_year else []
        return by_year(
            "Own credit standing, shown apart",
            "Effect = benefits at forward rates plus the credit spread, less benefits at forward rates",
            Series.of("Liability without own credit", "", riskless),
            Series.of("Effect of own credit", "", held - riskless),
            *changed,
            Series.of("Liability", "before any floor", held),
            note="At each year's end. The paper would show the effect as an allocation of capital, and keep a change "
            "in standing out of operating earnings; the net income above includes it.",
        )

    def _floor(self, policy: Policy, investment: Floats, held: Floats, floored: Floats) -> Exhibit:
        return by_year(
            "The cash-value floor",
            "Liability = the greater of the calculated value and the cash value",
            Series.of("Calculated liability", "", held),
            Series.of("Cash value", "", self.cash_values),
            Series.of("Added by the floor", "", floored - held),
            Series.of("Net income without it", "", net_income(policy, investment, held), summed=True),
            Series.of("Net income with it", "", net_income(policy, investment, floored), summed=True),
        )


def _earnings(policy: Policy, investment: Floats, held: Floats) -> Exhibit:
    income = net_income(policy, investment, held)
    return by_year(
        "Liability and earnings",
        "Net income = premium + investment income − benefits − acquisition cost − increase in liability",
        Series.of("Premium", "", policy.premiums, summed=True),
        Series.of("Investment income", "forward rate + spread", investment, summed=True),
        Series.of("Benefits", "", policy.benefits, summed=True),
        Series.of("Acquisition cost", "", np.append(policy.acquisition_cost, np.zeros(len(held) - 1)), summed=True),
        Series.of("Closing liability", "R held fixed", held),
        Series.of("Increase in liability", "", np.diff(held, prepend=0.0), summed=True),
        Series.of("Net income", "", income, summed=True),
        note="Rates follow today's forward rates, and earnings stay invested.",
        plot=over_years("From year to year", "Amount", {"Closing liability": held, "Net income": income}, 1),
    )


def _warnings(risk_premium: float, held: Floats, floored: Floats) -> tuple[str, ...]:
    raised = {
        "The risk premium is negative: the premiums do not pay for the benefits and the acquisition cost, and "
        "calibrating to them defers a loss.": risk_premium < -1e-12,
        "The liability is negative at the end of some years: it counts premiums that policyholders need not pay.": (
            floored < 0
        ).any(),
        "The cash-value floor raises the liability in some years, which delays earnings.": (floored > held).any(),
    }
    return warnings_that_apply(raised)
