"""The worked examples of the GIRO Risk Margin Working Party (2006), section 9.8."""

from valuation.discounting.patterns import Pattern
from valuation.margins.company import ReferenceCompany

LONG_TAIL_PAYMENTS = (100.0,) * 5 + (50.0,) * 5 + (25.0,) * 5
SHORT_TAIL_PAYMENTS = (100.0, 75.0, 50.0, 10.0, 5.0)

RISK_FREE_RATE = 0.04

REFERENCE_COMPANY = ReferenceCompany(
    rating="A", spread=0.08, tax_rate=0.3, capital_ratios={"Liability": 0.25, "Motor": 0.15}
)


def _as_pattern(payments: tuple[float, ...]) -> Pattern:
    return Pattern(kind="run_off", shares=tuple(payment / sum(payments) for payment in payments))


LONG_TAIL = _as_pattern(LONG_TAIL_PAYMENTS)
SHORT_TAIL = _as_pattern(SHORT_TAIL_PAYMENTS)
