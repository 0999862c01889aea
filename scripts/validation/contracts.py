"""The worked examples of the American Academy of Actuaries (2002) and LaSorella (2008)."""

import csv
from collections.abc import Iterator
from itertools import compress
from pathlib import Path
from typing import Any

from scripts.validation.comparing import Example, Row
from valuation.contracts.engine import ContractInputs, value_contract
from valuation.contracts.methods import contract_class
from valuation.contracts.outcome import Outcome

_AAA = "American Academy of Actuaries (2002)"
_EXHIBITS: dict[str, dict[str, Any]] = {
    "As priced, with capital that requires 10%.": {},
    "The same premium, with capital that requires 8%.": {"premium": 310.3688021, "required_return": 0.08},
    "With two years left, returns rise to 8% and 11%.": {"change_year": 3, "new_asset_return": 0.08},
    "With two years left, capital requires 12%.": {"change_year": 3, "new_required_return": 0.12},
    "With two years left, claims rise by 1.": {
        "change_year": 3,
        "new_cash_flows": (66, 71),
        "new_expenses": (6.6, 7.1),
    },
}

LASORELLAS_YEAR = {"cash_flows": (910,), "assets": (1000,), "tax_assets": (1000,), "tax_liabilities": (950,)}


def examples() -> list[Example]:
    return [_single_payments(), _term_insurance(), *_exhibits(), _deferred_annuity(), _appraisal()]


def _outcome(method: str, **changes: Any) -> Outcome:
    """Each method's own example has the paper's rates."""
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
        f"{_AAA}, the term insurance",
        "The direct method on five years of claims and expenses, from 55 to 77, with assets earning 7%, capital of 12% "
        "and tax of 35%. The exhibits below are its statements, from the day of issue, without the paper's blanks.",
        [
            Row("Liability rate, where capital requires 10%", "5.99%", first["liability_rate"]),
            Row("Liability rate, where it requires 8%", "6.36%", second["liability_rate"]),
            Row("Endnote 40: margins of years 2 to 4", "2.77 2.38 1.92", margins[:3]),
            Row("Endnote 40: margins of years 5 and 6", "1.39 0.94", margins[3:], "1.37 0.73", misprint),
        ],
    )


def _exhibits() -> Iterator[Example]:
    _, *printed = csv.reader(Path(__file__).with_name("aaa-exhibits.csv").read_text(encoding="utf-8").splitlines())
    for number, (about, changes) in enumerate(_EXHIBITS.items(), 1):
        *_, income, balances = _outcome("direct", **changes).exhibits
        ours = {series.label: series.values for series in (*income.workings.table, *balances.workings.table)}
        rows = [
            Row(label, " ".join(filter(None, cells)), list(compress(ours[label], cells)))
            for exhibit, label, *cells in printed
            if exhibit == str(number)
        ]
        yield Example(f"{_AAA}, exhibit {number}", about, rows)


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
    figures = _figures("appraisal", **LASORELLAS_YEAR)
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
