"""The standard changes of assumption, each one way and the other."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from valuation.discounting.cash_flows import CashFlows
from valuation.documents import Document
from valuation.errors import InputError, NoValue
from valuation.margins.aggregation import Book
from valuation.margins.capital import CapitalBasis
from valuation.margins.liability import Liability
from valuation.margins.method import Method
from valuation.margins.percentiles import OnDistribution

POINT = 0.01
CAPITAL_STEP = 0.2
SPEED_STEP = 0.1
EXCHANGE_STEP = 0.1

_COST, _SPEED, _EXCHANGE = "Cost of capital", "Speed of payment", "Other currencies"


class Variant(Document):
    """The figures with one thing changed."""

    subject: str
    change: str
    discounted: float | None
    capital: float | None = None
    margins: dict[str, float | None]


def _interest(line: Liability, way: int) -> Liability:
    return replace(line, curve=line.curve.shifted(way * POINT))


def _capital(line: Liability, way: int) -> Liability:
    return replace(line, credit=line.credit * (1 + way * CAPITAL_STEP))


def _speed(line: Liability, way: int) -> Liability:
    """Each payment is shared between two dates a whole number of years from its own, so that its mean time moves.

    Capital is charged by whole years, so a payment that moved whole would add a year's charge or none.
    """
    times, amounts = line.flows.times, line.flows.amounts
    delays = way * SPEED_STEP * times
    whole = np.floor(delays.round(9))
    too_soon = times + whole <= 0
    earlier, on_later = times + np.where(too_soon, delays, whole), np.where(too_soon, 0.0, delays - whole).round(9)
    dates, parts = np.append(earlier, earlier + 1), np.append(amounts * (1 - on_later), amounts * on_later)
    paid = np.append(np.ones_like(too_soon), on_later > 0)
    return replace(line, flows=CashFlows.merged(dates[paid], parts[paid]))


def _speed_in_format_1(line: Liability, way: int) -> Liability:
    """Each payment moves whole. Stored runs are re-performed as they were calculated."""
    return replace(line, flows=CashFlows(line.flows.times * (1 + way * SPEED_STEP), line.flows.amounts))


def _inflation(line: Liability, way: int) -> Liability:
    return replace(line, flows=line.flows.scaled((1 + way * POINT) ** line.flows.times))


def _exchange_rate(line: Liability, way: int) -> Liability:
    return line.converted(1 + way * EXCHANGE_STEP) if line.foreign else line


_SHOCKS: dict[str, tuple[tuple[str, str], Callable[[Liability, int], Liability]]] = {
    "Interest": (("1 point lower", "1 point higher"), _interest),
    "Capital": (("20% less", "20% more"), _capital),
    _COST: (("1 point lower", "1 point higher"), lambda line, way: line),
    _SPEED: (("10% sooner", "10% later"), _speed),
    "Inflation": (("1 point lower", "1 point higher"), _inflation),
    _EXCHANGE: (("10% weaker", "10% stronger"), _exchange_rate),
}


def sensitivities(
    book: Book, methods: Mapping[str, Method], shares: Mapping[str, Sequence[float]], format_version: int
) -> Iterator[Variant]:
    """`shares` are the lines' shares of each margin that has a value. Each line keeps its diversification."""
    lines = book.diversified if any(methods[key].family == _COST for key in shares) else book.lines
    for subject, (changes, shock) in _SHOCKS.items():
        if subject == _EXCHANGE and not any(line.foreign for line in lines):
            continue
        if subject == _SPEED and format_version == 1:
            shock = _speed_in_format_1
        for way, change in zip((-1, 1), changes, strict=True):
            shocked, cost = [shock(line, way) for line in lines], way * POINT * (subject == _COST)
            margins = {
                key: _or_none(_shocked_margin, method, shocked, lines, shares[key], cost) if key in shares else None
                for key, method in methods.items()
            }
            discounted = _or_none(lambda each: sum(line.best_estimate for line in each), shocked)
            yield Variant(subject=subject, change=change, discounted=discounted, margins=margins)


def _shocked_margin(
    method: Method, shocked: Sequence[Liability], lines: Sequence[Liability], shares: Sequence[float], cost: float
) -> float:
    """A distribution keeps its shape, so its margins move in step with the best estimate."""
    if isinstance(method, OnDistribution):
        by_line = zip(shares, shocked, lines, strict=True)
        return sum(share * after.best_estimate / before.best_estimate for share, after, before in by_line if share)
    if not cost or method.family != _COST:
        return sum(method.margin(line) for line in shocked)
    settings = (max((method.setting(line) or 0.0) + cost, 0.0) for line in shocked)
    by_setting = zip(settings, shocked, strict=True)
    return sum(method.model_copy(update={method.lever: setting}).margin(line) for setting, line in by_setting)


def on_other_capital(line: Liability, basis: CapitalBasis, methods: Mapping[str, Method]) -> Variant:
    other = replace(line, capital_basis=basis)
    return Variant(
        subject=basis.name,
        change=basis.in_words(0),
        discounted=line.best_estimate,
        capital=_or_none(lambda: float(other.capital[0])),
        margins={key: _or_none(method.margin, other) for key, method in methods.items() if method.family == _COST},
    )


def _or_none(figure: Callable[..., float], *arguments: object) -> float | None:
    """A change can take a rate to −100%, or leave a method with no value; the table then shows a dash."""
    try:
        return figure(*arguments)
    except (NoValue, InputError):
        return None
