"""The worked examples of the American Academy of Actuaries (2002) and LaSorella (2008)."""

from typing import Any

from scripts.validation.comparing import Example, Row
from valuation.contracts.engine import ContractInputs, value_contract
from valuation.contracts.methods import contract_class
from valuation.contracts.outcome import Outcome

_AAA = "American Academy of Actuaries (2002)"


def examples() -> list[Example]:
    return [_single_payments(), _term_insurance(), _changed_assumptions(), _deferred_annuity(), _appraisal()]


def _outcome(method: str, **changes: Any) -> Outcome:
    """Each method's own example is the paper's."""
    terms = contract_class(method).example | changes
    return value_contract(ContractInputs(method=method, terms=terms)).outcome


def _figures(method: str, **changes: Any) -> dict[str, Any]:
    return _outcome(method, **changes).figures


def _single_payments() -> Example:
    shared = {"asset_return": 0.06, "risk_free": 0.05, "initial_expense": 0, "expenses": ()}
    guaranteed = _figures("direct", cash_flows=(0, 1000), required_return=0.09, capital_ratio=0.08, **shared)
    claim = _figures("direct", cash_flows=(525,), required_return=0.12, capital_ratio=0.25, **shared)
    return Example(
        f"{_AAA}, the guaranteed contract and the one-year claim",
        "The direct method, with assets earning 6%, a risk-free rate of 5% and tax of 35%. The contract pays 1,000 in "
        "two years, with capital of 8% that requires 9%. The claim is 525, with capital of 25% that requires 12%.",
        [
            Row("Contract: liability rate", "5.37%", guaranteed["liability_rate"]),
            Row("Contract: fair value", "900.63", guaranteed["fair_value"]),
            Row("Claim: liability rate", "2.885%", claim["liability_rate"]),
            Row("Claim: fair value", "510.28", claim["fair_value"]),
            Row("Claim: margin added to the payment", "10.79", claim["market_value_margins"]),
        ],
    )


def _term_insurance() -> Example:
    first, second = _figures("direct"), _figures("direct", required_return=0.08)
    margins = first["market_value_margins"]
    misprint = "a misprint. The opening liability × (7% − the liability rate) is"
    return Example(
        f"{_AAA}, exhibits 1 and 2",
        "The direct method on five years of claims and expenses, from 55 to 77, with assets earning 7%, capital of 12% "
        "and tax of 35%. Capital requires 10% in exhibit 1, and 8% in exhibit 2.",
        [
            Row("Exhibit 1: liability rate", "5.99%", first["liability_rate"]),
            Row("Exhibit 1: liability, by year", "275.37 236.87 190.57 135.99 72.65", first["liabilities"]),
            Row("Exhibit 2: liability rate", "6.36%", second["liability_rate"]),
            Row("Exhibit 2: liability, by year", "272.47 234.80 189.24 135.29 72.39", second["liabilities"]),
            Row("Endnote 40: margins of years 2 to 4", "2.77 2.38 1.92", margins[:3]),
            Row("Endnote 40: margins of years 5 and 6", "1.39 0.94", margins[3:], "1.37 0.73", misprint),
        ],
    )


def _changed_assumptions() -> Example:
    def last_two(**changes: Any) -> tuple[float, ...]:
        exhibits = _outcome("direct", change_year=3, **changes).exhibits
        balance_sheet = next(each.workings.table for each in exhibits if each.title.startswith("Balance sheet"))
        return next(series.values[3:5] for series in balance_sheet if series.label == "Liability")

    return Example(
        f"{_AAA}, exhibits 3 to 5",
        "Exhibit 1's liability with two years and one year left, after a change of assumptions.",
        [
            Row("Exhibit 3: returns of 8% and 11%", "134.21 72.01", last_two(new_asset_return=0.08)),
            Row("Exhibit 4: capital requires 12%", "136.71 72.90", last_two(new_required_return=0.12)),
            Row(
                "Exhibit 5: claims rise by 1",
                "138.01 73.68",
                last_two(new_cash_flows=(66, 71), new_expenses=(6.6, 7.1)),
            ),
        ],
    )


def _deferred_annuity() -> Example:
    figures = _figures("option_pricing")
    return Example(
        f"{_AAA}, the deferred annuity",
        "Option pricing of a deposit of 1,000 credited with 5% for four years, on a binomial tree of short rates.",
        [
            Row("Value with fixed lapses", "996.85", figures["static_value"]),
            Row("Value with lapses that follow rates", "998.17", figures["fair_value"]),
        ],
    )


def _appraisal() -> Example:
    figures = _figures("appraisal")
    return Example(
        "LaSorella (2008), the one-year example",
        "The appraisal method on a claim of 910, with assets of 1,000 earning 6%, a tax reserve of 950, tax of 40% "
        "and a cost of capital of 10%.",
        [
            Row("Discounted distributable earnings", "100", figures["discounted_earnings"]),
            Row("Deferred tax", "33.33", figures["deferred_tax"]),
            Row("Fair value, indirectly", "866.67", figures["indirect_value"]),
            Row("Fair value, directly", "866.67", figures["direct_value"]),
        ],
    )
