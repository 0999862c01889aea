"""The movement from one booked run to a later one.

The opening lines are rolled forward as expected, and then given, one at a time, the actual payments, the new
estimate, the new origins and the new curve. Each position is valued by the opening method.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from valuation import engine
from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.errors import NoValue, finite_figures
from valuation.formatting import decimals_for, listed, number, percent
from valuation.inputs import Inputs, LineInputs
from valuation.liabilities import stored_book
from valuation.margins.aggregation import Book
from valuation.margins.liability import Liability
from valuation.results import Result
from valuation.review.movement import steps
from valuation.review.movement.origins import PartEarned, Parted, parted
from valuation.review.movement.report import LineMovement, Movement
from valuation.review.movement.rolling import forward, later, rolled
from valuation.review.movement.steps import Position
from valuation.review.submission import Booking

_NOTHING = CashFlows.by_period([])


@dataclass(frozen=True)
class Booked:
    date: date
    inputs: Inputs
    result: Result
    booking: Booking


@finite_figures()
def movement(opening: Booked, closing: Booked) -> Movement:
    notes: list[str] = []
    chain = [(steps.OVERRIDES, steps.calculated(opening.booking))]
    afresh = opening
    if opening.result.engine_version != closing.result.engine_version:
        afresh = replace(opening, result=engine.value(opening.inputs))
    analysis = _Analysis(afresh, closing, chain[-1][1], notes)
    if afresh is not opening:
        chain.append((steps.ENGINE, analysis.reach(stored_book(afresh.inputs, afresh.result, afresh.booking.net))))
    chain += analysis.chain()
    chain += [(steps.BASIS, steps.calculated(closing.booking)), (steps.OVERRIDES, steps.booked(closing.booking))]
    if opening.booking.net != closing.booking.net:
        notes.append(f"The change between gross and net is in “{steps.BASIS}”.")
    found = steps.along(opening.date, steps.booked(opening.booking), chain, notes)
    return found.changed(lines=tuple(_by_line(opening, closing, analysis)))


def _by_line(opening: Booked, closing: Booked, analysis: "_Analysis") -> Iterator[LineMovement]:
    opened, closed = _best_estimates(opening), _best_estimates(closing)
    for key, (name, _) in (opened | closed).items():
        start, end = (lines[key][1] if key in lines else 0.0 for lines in (opened, closed))
        yield steps.of_line(name, start, [*analysis.chain_of_line(key), (steps.BASIS, end)])


def _best_estimates(booked: Booked) -> dict[object, tuple[str, float]]:
    by_line = zip(booked.inputs.lines, booked.result.side(booked.booking.net)[0], strict=True)
    return {line.id or line.name: (line.name, result.discounted or 0.0) for line, result in by_line}


@dataclass(frozen=True)
class _Line:
    """An opening line: its payments at each stage of the analysis, all timed from the closing date."""

    name: str
    liability: Liability
    expected: CashFlows
    experienced: CashFlows
    re_estimated: CashFlows
    closing: CashFlows
    claims_paid: tuple[float, float] | None

    @property
    def expected_paid(self) -> float:
        return self.liability.flows.total - self.expected.total


@dataclass
class _Analysis:
    opening: Booked
    closing: Booked
    position: Position
    notes: list[str] = field(default_factory=list)

    @property
    def years(self) -> float:
        return steps.years_between(self.opening.date, self.closing.date)

    @cached_property
    def closing_lines(self) -> dict[object, tuple[LineInputs, Liability]]:
        return self._lines(self.closing)

    @cached_property
    def opening_lines(self) -> dict[object, _Line]:
        return {key: self._line(key, *pair) for key, pair in self._lines(self.opening).items()}

    @cached_property
    def forward_curve(self) -> Curve:
        return forward(self.opening.inputs.curve, self.years)

    def _lines(self, booked: Booked) -> dict[object, tuple[LineInputs, Liability]]:
        book = stored_book(booked.inputs, booked.result, self.opening.booking.net)
        return {line.id or line.name: (line, each) for line, each in zip(booked.inputs.lines, book.lines, strict=True)}

    def chain(self) -> Iterator[tuple[str, Position]]:
        start, lines, curve = self.position, list(self.opening_lines.values()), self.forward_curve
        added = [liability for key, (_, liability) in self.closing_lines.items() if key not in self.opening_lines]
        expected = self.reach(self._book(lines, "expected", curve))
        paid = sum(line.expected_paid for line in lines)
        interest = start.margin * (1 / float(self.opening.inputs.curve.discount(self.years)) - 1)
        yield steps.EXPECTED, Position(start.best_estimate - paid, expected.margin - interest)
        yield steps.UNWINDING, expected
        yield steps.EXPERIENCE, self.reach(self._book(lines, "experienced", curve))
        yield steps.RE_ESTIMATION, self.reach(self._book(lines, "re_estimated", curve))
        for label, on in ((steps.NEW_ORIGINS, curve), (steps.CURVE, self.closing.inputs.curve)):
            alone = [Book([_on(liability, on)]) for liability in added]
            yield label, self.reach(self._book(lines, "closing", on), *alone)
        self.notes += self._about(lines)

    def chain_of_line(self, key: object) -> Iterator[tuple[str, float]]:
        """Of its discounted best estimate alone, which adds up over the lines as a diversified margin does not."""
        if line := self.opening_lines.get(key):
            yield steps.ENGINE, line.liability.best_estimate
            yield steps.EXPECTED, line.liability.best_estimate - line.expected_paid
            yield steps.UNWINDING, line.expected.present_value(self.forward_curve)
            yield steps.EXPERIENCE, line.experienced.present_value(self.forward_curve)
            yield steps.RE_ESTIMATION, line.re_estimated.present_value(self.forward_curve)
        flows = self.closing_lines[key][1].flows if key in self.closing_lines else _NOTHING
        yield steps.NEW_ORIGINS, flows.present_value(self.forward_curve)
        yield steps.CURVE, flows.present_value(self.closing.inputs.curve)

    def _book(self, lines: list[_Line], stage: str, curve: Curve) -> Book:
        liabilities = [_on(rolled(line.liability, getattr(line, stage), curve, self.years), curve) for line in lines]
        return Book(liabilities, self.opening.inputs.correlation, self.opening.inputs.seed)

    def reach(self, *books: Book) -> Position:
        method = self.opening.inputs.methods[self.opening.booking.method]
        try:
            margin = sum(book.margin(method) for book in books if book.flows.amounts.any())
        except NoValue as why:
            margin = self.position.margin
            self.notes.append(f"At some step {method.label} has no value ({why}), so the next step holds its change.")
        self.position = Position(sum(book.best_estimate for book in books), margin)
        return self.position

    def _line(self, key: object, line: LineInputs, liability: Liability) -> _Line:
        before, timing = parted(self.opening.inputs, line, liability.flows), self.opening.inputs.timing
        old, unearned = (later(flows, self.years, timing) for flows in (before.old, before.new))
        expected = CashFlows.combined((old, unearned))
        if key not in self.closing_lines:
            self.notes.append(f"{line.name} is no longer valued: its removal is in “{steps.RE_ESTIMATION}”.")
            return _Line(line.name, liability, expected, expected, _NOTHING, _NOTHING, None)
        line, closing = self.closing_lines[key]
        last = before.triangle.as_at if before.triangle else date.max
        after = parted(self.closing.inputs, line, closing.flows, last, before.part_earned)
        claims = self._claims_paid(before, after)
        if claims and (newest := before.part_earned):
            self.notes.append(_part_earned(line.name, newest, after))
        if claims and old.total > 0 and before.projected.total > 0:
            surprise = (claims[1] - claims[0]) * before.old.total / before.projected.total
            old = old.scaled(max(1 - surprise / old.total, 0.0))
        experienced, re_estimated = (CashFlows.combined((flows, unearned)) for flows in (old, after.old))
        return _Line(line.name, liability, expected, experienced, re_estimated, closing.flows, claims)

    def _claims_paid(self, before: Parted, after: Parted) -> tuple[float, float] | None:
        """Expected and actual, gross, on the origins that both triangles hold."""
        if before.triangle is None or after.triangle is None or before.triangle.dated != after.triangle.dated:
            return None
        shared = max(before.triangle.starts[0], after.triangle.starts[0]), before.triangle.as_at
        expected = before.projected.total - later(before.projected, self.years, self.opening.inputs.timing).total
        actual = after.paid_on(*shared) - before.paid_on(*shared)
        if newest := before.part_earned:
            actual -= (1 - newest.of_payments) * after.paid_since(newest)
        return expected, actual

    def _about(self, lines: list[_Line]) -> Iterator[str]:
        if known := [line.claims_paid for line in lines if line.claims_paid]:
            expected, actual = (sum(each) for each in zip(*known, strict=True))
            decimals = decimals_for(expected)
            yield (
                f"The earlier origins paid {number(actual, decimals)} in gross claims, against "
                f"{number(expected, decimals)} expected. “{steps.EXPERIENCE}” takes the difference from the reserve, "
                "with the ultimates unchanged."
            )
        if unknown := [line.name for line in lines if line.claims_paid is None and line.closing is not _NOTHING]:
            yield f"No triangle gives the payments or origins of {listed(unknown)}, so all its change is re-estimation."


def _part_earned(name: str, newest: PartEarned, after: Parted) -> str:
    paid = after.paid_since(newest)
    whole, old = (number(amount, decimals_for(paid)) for amount in (paid, paid * newest.of_payments))
    return (
        f"{name}: {percent(newest.share)} of its newest origin was earned at the opening. Of the {whole} that it then "
        f"paid, {old} counts as the earlier origins'. What it has earned since is in “{steps.NEW_ORIGINS}”."
    )


def _on(liability: Liability, curve: Curve) -> Liability:
    return replace(liability, curve=curve, illiquidity=curve.premium)
