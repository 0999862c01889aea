"""The result document. Pages and reports only format it. A figure that does not exist is None."""

from typing import Literal

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.documents import Document
from valuation.reserving.best_estimate import Estimate
from valuation.reserving.report import Reserve
from valuation.reserving.uncertainty.summaries import Bootstrapped
from valuation.workings import Workings


class Payment(Document):
    time: float
    amount: float


class Margin(Document):
    """`setting` is the value of the method's lever. `run_off` is the margin held at the start of each year."""

    margin: float | None = None
    fair_value: float | None = None
    fair_value_factor: float | None = None
    setting: float | None = None
    run_off: tuple[float, ...] = ()
    workings: Workings | None = None


class BridgeStep(Document):
    label: str
    undiscounted: float
    discounted: float


class Valued(Document):
    """`payments` are by year; `run_off` and `capital` are at the start of each year.

    The `bridge` adds up to the best estimate.
    """

    name: str
    undiscounted: float | None = None
    discounted: float | None = None
    bridge: tuple[BridgeStep, ...] = ()
    cash_flows: tuple[Payment, ...] = ()
    payments: tuple[float, ...] = ()
    run_off: tuple[float, ...] = ()
    capital: tuple[float, ...] = ()
    capital_ratio: float | None = None
    margins: dict[str, Margin]
    warnings: tuple[str, ...] = ()


class LineResult(Valued):
    """Gross of reinsurance. Where the line has any, `net` is valued in full beside it."""

    reserve: Reserve | None = None
    distribution: Bootstrapped | None = None
    discounting: Workings | None = None
    net: "LineResult | None" = None


class Result(Document):
    format_version: Literal[1] = 1
    engine_version: str
    lines: tuple[LineResult, ...]
    total: Valued
    net_total: Valued | None = None


def bridge_of(found: Estimate, curve: Curve) -> tuple[BridgeStep, ...]:
    return tuple(
        BridgeStep(label=label, undiscounted=flows.total, discounted=flows.present_value(curve))
        for label, flows in found.steps
    )


def payments_of(flows: CashFlows) -> tuple[Payment, ...]:
    dated = zip(flows.times.tolist(), flows.amounts.tolist(), strict=True)
    return tuple(Payment(time=time, amount=amount) for time, amount in dated)


def cash_flows_of(valued: Valued) -> CashFlows:
    payments = valued.cash_flows
    return CashFlows(
        np.array([payment.time for payment in payments]), np.array([payment.amount for payment in payments])
    )
