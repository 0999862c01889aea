"""The sheet of assumptions: every input that is neither a line's data nor a selection."""

from dataclasses import dataclass, field, replace

from portfolios.reports.workbook.curve import Rates, rates_of
from portfolios.reports.workbook.sheets import BasisName, Book, Cell, Input, Section, Sheet
from portfolios.reports.workbook.tables import Cells, Table, grid
from portfolios.reports.workbook.terms import Term
from valuation.discounting.curves import Curve
from valuation.formatting import Kind
from valuation.inputs import Inputs, LineInputs
from valuation.margins.method import Method, limits_of
from valuation.reserving.adjustments import Adjustments, Inflation


@dataclass(frozen=True)
class Assumptions:
    """`target` is the spread over risk-free, or the whole return where the inputs give that.

    `curves` and `exchange_rates` are by currency. The reporting currency has no exchange rate.
    """

    inputs: Inputs
    sheet: Sheet
    curves: dict[str, Rates]
    exchange_rates: dict[str, Cell]
    target: Cell
    correlation: list[Cells] | None
    basis: BasisName = field(default_factory=BasisName)

    def rates_of(self, line: LineInputs) -> Rates:
        return self.curves[self.inputs.currency_of(line)]

    def converted(self, line: LineInputs, amount: Term) -> Term:
        """From the line's currency into the reporting one."""
        return amount * self.exchange_rates[line.currency] if self.inputs.is_foreign(line) else amount

    def unconverted(self, line: LineInputs, amount: Term) -> Term:
        return amount / self.exchange_rates[line.currency] if self.inputs.is_foreign(line) else amount

    def section(self, place: int, net: bool = False) -> Section:
        line = self.inputs.lines[place]
        return Section(self.sheet.book, place + 1, line.name, line.currency, net, self.basis)

    def on_basis(self, basis: BasisName) -> "Assumptions":
        """Lays out the curves in which that reporting basis differs from the valuation."""
        inputs = self.inputs.on_basis(basis.name)
        usual = _curves(self.inputs)
        own = {
            currency: rates_of(self.sheet, curve, f"{basis.name}, {currency}" if currency else basis.name)
            for currency, curve in _curves(inputs).items()
            if curve != usual[currency]
        }
        return replace(self, inputs=inputs, curves=self.curves | own, basis=basis)


@dataclass(frozen=True)
class Prices:
    """By calendar year: the rate of inflation, and the index at the year's start."""

    inflation: Inflation
    rates: Cells
    index: list[Cell]


@dataclass(frozen=True)
class LineAssumptions:
    """A line's `given` figures by name, where it has them; and each loading's probabilities and effects."""

    line: LineInputs
    given: dict[str, Cell]
    prices: Prices | None
    scenarios: list[tuple[Cells, Cells]]


def assumptions_of(book: Book, inputs: Inputs) -> Assumptions:
    sheet = book.sheet("Assumptions", "Assumptions")
    curves = {
        currency: rates_of(sheet, curve, currency if inputs.foreign_currencies else "")
        for currency, curve in _curves(inputs).items()
    }
    sheet.note(f"Payments fall {'in the middle' if inputs.timing == 'mid' else 'at the end'} of their period.")
    exchange_rates = _exchange_rates(sheet, inputs)
    sheet.section("The reference company")
    if inputs.target_return is None:
        target = sheet.figure("Target return over risk-free, e", Input(inputs.spread), "rate")
    else:
        target = sheet.figure("Target return, before tax", Input(inputs.target_return), "rate")
    return Assumptions(inputs, sheet, curves, exchange_rates, target, _correlation(sheet, inputs))


def _curves(inputs: Inputs) -> dict[str, Curve]:
    return {inputs.currency_of(line): inputs.curve_of(line) for line in inputs.lines}


def _exchange_rates(sheet: Sheet, inputs: Inputs) -> dict[str, Cell]:
    if inputs.foreign_currencies:
        sheet.section("Closing exchange rates", f"One unit, in {inputs.currency or 'the reporting currency'}.")
    return {
        currency: sheet.figure(currency, Input(inputs.exchange_rates[currency]), "text")
        for currency in inputs.foreign_currencies
    }


def _correlation(sheet: Sheet, inputs: Inputs) -> list[Cells] | None:
    if inputs.correlation is None or all(each == 1 for row in inputs.correlation for each in row):
        return None
    names = [line.name for line in inputs.lines]
    sheet.section("Correlation between lines", "The lower half mirrors the upper.")
    table, rows = grid(sheet, "Line", names, names), list[Cells]()
    for place, row in enumerate(inputs.correlation):
        mirrored = [earlier[place] for earlier in rows]
        rows.append(table.across(place, [*mirrored, 1.0, *map(Input, row[place + 1 :])], "factor"))
    return rows


def parameters_of(sheet: Sheet, method: Method) -> dict[str, Cell]:
    if method.parameters():
        sheet.section(f"Method: {method.label}")
    return {
        name: sheet.figure(
            field.title or name, Input(getattr(method, name)), limits_of(field)[0], field.description or ""
        )
        for name, field in method.parameters().items()
    }


def line_assumptions(sheet: Sheet, line: LineInputs) -> LineAssumptions:
    sheet.section(f"Line: {line.name}", sheet.book.amounts_in(line.currency) if line.currency else "")
    adjustments, reinsurance = line.adjustments, line.reinsurance
    unearned = adjustments.unearned
    figures: tuple[tuple[str, str, float | None, Kind], ...] = (
        ("variation", "Coefficient of variation", line.variation, "percent"),
        ("fixed_factor", "Fair value factor of its class", line.fixed_factor, "percent"),
        ("earned_share", "Earned share of the newest origin", adjustments.earned_share, "percent"),
        ("unearned_premium", "Unearned premium", unearned.premium if unearned else None, "amount"),
        ("unearned_loss_ratio", "Its loss ratio", unearned.loss_ratio if unearned else None, "percent"),
        ("handling_expense", "Claims handling expense", adjustments.handling_expense or None, "percent"),
        ("ceded_share", "Reinsurers' share", reinsurance.share if reinsurance else None, "percent"),
        ("bad_debt", "Bad debt", reinsurance.bad_debt if reinsurance else None, "percent"),
    )
    given = {name: sheet.figure(label, Input(value), kind) for name, label, value, kind in figures if value is not None}
    prices = _prices(sheet, adjustments.inflation) if adjustments.inflation else None
    return LineAssumptions(line, given, prices, _scenarios(sheet, adjustments))


def _prices(sheet: Sheet, inflation: Inflation) -> Prices:
    sheet.section("Its future inflation", "The excess over what the data hold. The last rate goes on.")
    table = Table(
        sheet, "Calendar year", [inflation.first_year + year for year in range(len(inflation.rates))], "count"
    )
    rates = table.add("Inflation", map(Input, inflation.rates), "rate")
    column = table.head("Opening index")
    index = [table.put(0, column, 1.0, "factor")]
    for row, rate in enumerate(rates[:-1], 1):
        index.append(table.put(row, column, index[-1] * (1 + rate), "factor"))
    return Prices(inflation, rates, index)


def _scenarios(sheet: Sheet, adjustments: Adjustments) -> list[tuple[Cells, Cells]]:
    found = []
    for loading in adjustments.loadings:
        scenarios = loading.scenarios
        sheet.section(f"Its ENID loading: {loading.name}")
        table = Table(sheet, "Scenario", range(1, len(scenarios) + 1), "count")
        probabilities = table.add("Probability", (Input(each.probability) for each in scenarios), "rate")
        heading = "Effect on inflation" if loading.on_inflation else "Effect"
        found.append((probabilities, table.add(heading, (Input(each.effect) for each in scenarios), "rate")))
    return found
