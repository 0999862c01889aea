"""The analysis of change of each reporting basis, gross and net.

Each step values the lines again with one thing changed, so it is the difference between two valuations. Until the
step for capital and method, every one is by the opening method; until that for exchange rates, at the opening rates.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from valuation.bases import on_basis
from valuation.discounting.cash_flows import CashFlows
from valuation.discounting.curves import Curve
from valuation.errors import NoValue, finite_figures
from valuation.inputs import Inputs, LineInputs
from valuation.liabilities import stored_book
from valuation.margins.aggregation import Book
from valuation.margins.liability import Liability
from valuation.results import Result
from valuation.review.booking import LineFigures, calculated_lines, with_override
from valuation.review.movement import steps
from valuation.review.movement.chain import Chain, Position, origin_movements
from valuation.review.movement.claims import ByOrigin
from valuation.review.movement.period import Key, Period, date_of, keys_of
from valuation.review.movement.report import Movement, OriginMovement
from valuation.review.movement.rolling import capital_later, forward
from valuation.review.submission import BookedBasis, Booking


@finite_figures()
def analysed(
    period: Period,
    opening: Result,
    closing: Result,
    signed: Sequence[BookedBasis],
    bases: Sequence[BookedBasis],
    since: str,
) -> list[BookedBasis]:
    """The closing `bases`, each with its analysis of change from what was `signed` in the submission `since`."""
    found = []
    for basis in bases:
        earlier = predecessor(basis, bases, signed)
        start, end = _End.of(period.opening, opening, earlier or signed[0]), _End.of(period.closing, closing, basis)
        sides = [basis.booking.net, not basis.booking.net] if closing.net_total else [basis.booking.net]
        booked, *other = [_Analysis(period, start, end, net, is_new=earlier is None).movement(since) for net in sides]
        found.append(basis.model_copy(update={"movement": booked, "other_side": other[0] if other else None}))
    return found


def predecessor(basis: BookedBasis, bases: Sequence[BookedBasis], signed: Sequence[BookedBasis]) -> BookedBasis | None:
    """The signed basis of the same name, if any.

    A booking without a name is continued by the first basis that has its method, or else by the first of all;
    and it continues one in the same way.
    """
    if same := [each for each in signed if each.name.casefold() == basis.name.casefold()]:
        return same[0]
    if not basis.name:
        return _by_method(signed, basis)
    return signed[0] if not signed[0].name and _by_method(bases, signed[0]) is basis else None


def _by_method(bases: Sequence[BookedBasis], like: BookedBasis) -> BookedBasis:
    return next((each for each in bases if each.booking.method == like.booking.method), bases[0])


@dataclass(frozen=True)
class _End:
    """The opening or the closing valuation, on one basis's curves."""

    inputs: Inputs
    result: Result
    name: str
    booking: Booking

    @classmethod
    def of(cls, inputs: Inputs, result: Result, basis: BookedBasis) -> "_End":
        return cls(*on_basis(inputs, result, basis.name), basis.name, basis.booking)

    @cached_property
    def lines(self) -> dict[Key, LineInputs]:
        return dict(zip(keys_of(self.inputs), self.inputs.lines, strict=True))

    def curve(self, key: Key) -> Curve:
        return self.inputs.curve_of(self.lines[key])

    def rate(self, key: Key) -> float:
        return self.inputs.rate_of(self.lines[key])

    def liabilities(self, net: bool) -> dict[Key, Liability]:
        return dict(zip(self.lines, stored_book(self.inputs, self.result, net).lines, strict=True))

    def calculated(self, net: bool) -> Position:
        return dict(zip(self.lines, calculated_lines(self.inputs, self.result, self.booking.method, net), strict=True))

    def booked(self, net: bool) -> Position:
        """An override belongs to the side that is booked."""
        calculated = self.calculated(net)
        if net != self.booking.net:
            return calculated
        return dict(zip(calculated, with_override(list(calculated.values()), self.booking), strict=True))

    def margins(self, lines: Mapping[Key, Liability]) -> dict[Key, float]:
        """The lines' shares of their margin by this valuation's method and correlation. Raises `NoValue`."""
        places = {key: place for place, key in enumerate(self.lines) if key in lines}
        matrix = self.inputs.correlation
        correlation = matrix and tuple(tuple(matrix[row][each] for each in places.values()) for row in places.values())
        book = Book([lines[key] for key in places], correlation, self.inputs.seed)
        return dict(zip(places, book.shares(self.inputs.methods[self.booking.method]), strict=True)) if places else {}


@dataclass
class _Analysis:
    """Of one side of one basis. One that `is_new` opens on the signed reserve, and with no margin."""

    period: Period
    opening: _End
    closing: _End
    net: bool
    is_new: bool
    chain: Chain = field(init=False)
    notes: list[str] = field(default_factory=list)

    def movement(self, since: str) -> Movement:
        self._open()
        self._roll_forward()
        self._close()
        dropped = {key: line for key, line in self.opening.lines.items() if key not in self.closing.lines}
        names = {key: line.name for key, line in (self.closing.lines | dropped).items()}
        origins = {key: self._origins(key) for key in self.period.lines}
        notes = dict.fromkeys([*self._about_the_ends(), *self.period.notes, *self.notes])
        return self.chain.movement(date_of(self.opening.inputs), since, names, origins, list(notes))

    @cached_property
    def _opening_payments(self) -> dict[Key, ByOrigin]:
        return {key: line.opening(self.net) for key, line in self.period.lines.items()}

    @cached_property
    def _stages(self) -> dict[Key, dict[str, ByOrigin]]:
        return {key: line.stages(self.net) for key, line in self.period.lines.items()}

    @cached_property
    def _signed(self) -> dict[Key, Liability]:
        return self.opening.liabilities(self.net)

    @cached_property
    def _forward_curves(self) -> dict[Key, Curve]:
        by_currency = {key[1]: self.opening.curve(key) for key in self.period.lines}
        forwards = {currency: forward(curve, self.period.years) for currency, curve in by_currency.items()}
        return {key: forwards[key[1]] for key in self.period.lines}

    def _open(self) -> None:
        """From what was signed to the continuing lines, as they are worked out here from the opening's inputs."""
        opening = self.opening
        signed_side = opening.booking.net if self.net == self.closing.booking.net and not self.is_new else self.net
        self.chain = Chain(self._unless_new(opening.booked(signed_side)))
        self.chain.reach(steps.OVERRIDES, self._unless_new(opening.calculated(signed_side)))
        self.chain.reach(steps.SIDE, self._unless_new(opening.calculated(self.net)))
        if len(self._signed) > len(self.period.lines):
            self._value(steps.LINES, {key: self._signed[key] for key in self.period.lines})
        again = {
            key: replace(self._signed[key], flows=payments.flows.scaled(opening.rate(key)))
            for key, payments in self._opening_payments.items()
        }
        if self._engines_differ:
            self._value(steps.ENGINE, again)
        else:
            self.chain.reach(steps.UNEXPLAINED, self._position(again, self.chain.margins))

    def _roll_forward(self) -> None:
        start, expected = self.chain.position, self._at(steps.UNWINDING, self._forward_curves)
        end = self._position(expected, self._margins(self.opening, expected))
        self.chain.reach(steps.EXPECTED, {key: self._before_interest(key, start[key], end[key]) for key in end})
        self.chain.reach(steps.UNWINDING, end)
        valued = expected
        stages = [(label, label, self._forward_curves) for label in steps.AFTER_UNWINDING]
        closing_curves = {key: self.closing.curve(key) for key in self.period.lines}
        for label, stage, curves in (*stages, (steps.CURVE, steps.ADJUSTMENTS, closing_curves)):
            lines = self._at(stage, curves)
            if not all(_same(lines[key], valued[key]) for key in lines):
                self._value(label, lines)
                valued = lines

    def _close(self) -> None:
        """From the continuing lines at the opening rates to what is booked."""
        closing, lines = self.closing, self.closing.liabilities(self.net)
        continuing = {key: lines[key] for key in self.period.lines}
        unconverted = {
            key: line.converted(self.opening.rate(key) / closing.rate(key)) for key, line in continuing.items()
        }
        stale = closing.inputs.format_version < 3
        self.chain.reach(steps.ENGINE if stale else steps.UNEXPLAINED, self._position(unconverted, self.chain.margins))
        calculated = closing.calculated(self.net)
        converted = calculated
        if len(lines) > len(continuing):
            converted = self._position(continuing, self._margins(closing, continuing))
        at_opening_rates = converted
        if any(closing.rate(key) != self.opening.rate(key) for key in continuing):
            at_opening_rates = self._position(unconverted, self._margins(closing, unconverted))
        self.chain.reach(steps.NEW_BASIS if self.is_new else steps.BASIS, at_opening_rates)
        self.chain.reach(steps.EXCHANGE, converted)
        self.chain.reach(steps.LINES, calculated)
        self.chain.reach(steps.OVERRIDES, closing.booked(self.net))

    @property
    def _engines_differ(self) -> bool:
        then, now = self.opening, self.closing
        return then.result.engine_version != now.result.engine_version or then.inputs.format_version < 3

    def _at(self, stage: str, curves: Mapping[Key, Curve]) -> dict[Key, Liability]:
        """The continuing lines after that step, on the opening's capital and distribution."""
        lines = {}
        for key, stages in self._stages.items():
            signed, flows, expected = self._signed[key], stages[stage].flows, stages[steps.UNWINDING].flows.total
            growth = max(flows.total / expected, 0.0) if expected > 0 else 1.0
            lines[key] = replace(
                signed,
                flows=flows.scaled(self.opening.rate(key)),
                curve=curves[key],
                illiquidity=curves[key].premium,
                capital_basis=capital_later(signed, self.period.years, growth),
            )
        return lines

    def _before_interest(self, key: Key, start: LineFigures, end: LineFigures) -> LineFigures:
        """The payments leave at their face value. The margin is released by all that interest does not explain."""
        interest = 1 / float(self.opening.curve(key).discount(self.period.years)) - 1
        paid = start.undiscounted - end.undiscounted
        return LineFigures(end.undiscounted, start.best_estimate - paid, end.margin - interest * start.margin)

    def _value(self, label: str, lines: Mapping[Key, Liability]) -> None:
        self.chain.reach(label, self._position(lines, self._margins(self.opening, lines)))

    def _margins(self, end: _End, lines: Mapping[Key, Liability]) -> Mapping[Key, float]:
        if self.is_new and end is self.opening:
            return dict.fromkeys(lines, 0.0)
        try:
            return end.margins(lines)
        except NoValue as why:
            label = end.booking.label
            self.notes.append(f"At some step {label} has no value ({why}), so a later step holds its change.")
            return self.chain.margins

    @staticmethod
    def _position(lines: Mapping[Key, Liability], margins: Mapping[Key, float]) -> Position:
        return {key: LineFigures(line.flows.total, line.best_estimate, margins[key]) for key, line in lines.items()}

    def _unless_new(self, position: Position) -> Position:
        return {key: line._replace(margin=0.0) for key, line in position.items()} if self.is_new else position

    def _origins(self, key: Key) -> list[OriginMovement]:
        curves = self.opening.curve(key), self._forward_curves[key], self.closing.curve(key)
        return origin_movements(self._opening_payments[key], self._stages[key], *curves)

    def _about_the_ends(self) -> Iterator[str]:
        then, now = self.opening, self.closing
        if self.is_new:
            yield (
                f"Nothing was signed as “{now.name}” at the opening. The reserve opens on the signed one, "
                f"and the whole margin is in “{steps.NEW_BASIS}”."
            )
        elif then.name.casefold() != now.name.casefold():
            yield f"It opens on what was signed as {then.name or then.booking.label}."
        if then.booking.net != now.booking.net and not self.is_new:
            yield f"The opening was booked {then.booking.side}, and the closing is booked {now.booking.side}."
        if now.result.side(self.net)[1].margins[now.booking.method].margin is None:
            yield f"{now.booking.label} has no value on this side, so the closing margin is shown as zero."


def _same(one: Liability, other: Liability) -> bool:
    """Whether a step changed nothing, so that the margins need not be worked out again."""
    difference = CashFlows.combined((one.flows, other.flows.scaled(-1)))
    return one.curve == other.curve and abs(difference.amounts).sum() <= 1e-13 * abs(one.flows.amounts).sum()
