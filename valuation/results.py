"""The result document. Pages and reports only format it. A figure that does not exist is None."""

from typing import Literal

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Document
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


class OriginReserve(Document):
    origin: str
    age: int | None
    latest: float
    to_ultimate: float | None
    ultimate: float
    reserve: float


class Reserve(Document):
    latest: float
    total: float
    ages: tuple[int, ...]
    factors: tuple[float, ...]
    origins: tuple[OriginReserve, ...]


class Valued(Document):
    """`payments` are by year; `run_off` and `capital` are at the start of each year."""

    name: str
    undiscounted: float | None = None
    discounted: float | None = None
    cash_flows: tuple[Payment, ...] = ()
    payments: tuple[float, ...] = ()
    run_off: tuple[float, ...] = ()
    capital: tuple[float, ...] = ()
    capital_ratio: float | None = None
    margins: dict[str, Margin]
    warnings: tuple[str, ...] = ()


class LineResult(Valued):
    reserve: Reserve | None = None
    discounting: Workings | None = None


class Result(Document):
    format_version: Literal[1] = 1
    engine_version: str
    lines: tuple[LineResult, ...]
    total: Valued


def payments_of(flows: CashFlows) -> tuple[Payment, ...]:
    dated = zip(flows.times.tolist(), flows.amounts.tolist(), strict=True)
    return tuple(Payment(time=time, amount=amount) for time, amount in dated)


def cash_flows_of(valued: Valued) -> CashFlows:
    payments = valued.cash_flows
    return CashFlows(
        np.array([payment.time for payment in payments]), np.array([payment.amount for payment in payments])
    )
