"""The whole run in formulas: each line, the totals, and each reporting basis that has curves of its own."""

from dataclasses import dataclass

from portfolios.reports.workbook.assumptions import Assumptions, assumptions_of
from portfolios.reports.workbook.estimates import Estimated, Paying, estimated
from portfolios.reports.workbook.lines import Line, Valuer
from portfolios.reports.workbook.methods import Written, written
from portfolios.reports.workbook.sheets import BasisName, Book
from portfolios.reports.workbook.totals import Total, total_of
from valuation.inputs import Inputs
from valuation.results import Result


@dataclass(frozen=True)
class Sides:
    """A line, gross and net. They are the same where it has no reinsurance."""

    paying: Paying
    gross: Line
    net: Line

    def side(self, net: bool) -> Line:
        return self.net if net else self.gross


class Calculation:
    """`lines` has None for one without payments, and there are then no `totals`. Those are by whether they are net."""

    def __init__(self, book: Book, inputs: Inputs, result: Result) -> None:
        self._assumptions, self._result = assumptions_of(book, inputs), result
        self._methods = written(self._assumptions.sheet, inputs.methods)
        self.estimates: list[Estimated] = []
        self.lines = [self._line(place) for place in range(len(inputs.lines))]
        self._valued = [line for line in self.lines if line]
        sides = (False, True) if result.net_total else (False,)
        self.totals = {net: self._total(net) for net in sides if all(self.lines)}

    def _line(self, place: int) -> Sides | None:
        stored = self._result.lines[place]
        self.estimates.append(estimated(self._assumptions, place, stored))
        if (found := self.estimates[-1].paying) is None:
            return None
        valuer = Valuer(self._assumptions, self._methods, found)
        gross = valuer.gross(stored)
        return Sides(found, gross, valuer.net(stored, gross))

    def _total(self, net: bool) -> Total:
        lines = [line.side(net) for line in self._valued]
        return total_of(self._assumptions, self._methods, lines, self._result.side(net)[1], net)

    def total_on(self, name: str, method: str, net: bool) -> Total:
        """The total behind a booking on the reporting basis of that `name`. An empty name is the valuation's own."""
        net = net and True in self.totals
        if name not in self._result.on_bases:
            return self.totals[net]
        names = [basis.name for basis in self._assumptions.inputs.bases]
        assumptions = self._assumptions.on_basis(BasisName(names.index(name) + 1, name))
        methods = {method: self._methods[method]}
        lines = [self._line_on(assumptions, methods, line, net) for line in self._valued]
        return total_of(assumptions, methods, lines, self._result.on_basis(name).side(net)[1], net)

    def _line_on(self, assumptions: Assumptions, methods: dict[str, Written], line: Sides, net: bool) -> Line:
        """A line whose curve the basis leaves alone is not worked again."""
        stored = self._result.lines[line.paying.place].on_bases.get(assumptions.basis.name)
        if stored is None:
            return line.side(net)
        valuer = Valuer(assumptions, methods, line.paying)
        gross = valuer.gross(stored)
        return valuer.net(stored, gross) if net else gross
