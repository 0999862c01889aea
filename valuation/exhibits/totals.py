"""A run in total: gross, ceded and net by line, its exchange rates and curves, and its reporting bases."""

from collections.abc import Sequence

from valuation.bases import REGIMES
from valuation.discounting.curves import Curve
from valuation.exhibits.tables import Cell, Column, Row, Table
from valuation.formatting import as_given, difference, listed
from valuation.inputs import Inputs, curve_label
from valuation.periods import in_words
from valuation.results import BasisFigures, Result, Valued

SIDES = ("Gross", "Ceded", "Net")

Figures = Sequence[float | None]


def side_columns(group: str = "") -> list[Column]:
    return [Column(side, group=group) for side in SIDES]


def with_ceded(gross: Figures, net: Figures) -> list[float | None]:
    """Gross, ceded and net of each figure in turn. Each side is valued in full, and the ceded is their difference."""
    pairs = zip(gross, net, strict=True)
    return [figure for before, after in pairs for figure in (before, difference(before, after), after)]


def converted(amount: float | None, rate: float) -> float | None:
    return None if amount is None else amount * rate


def closing_rates(inputs: Inputs) -> str:
    rates = [f"1 {each} = {inputs.exchange_rates[each]:.10g} {inputs.currency}" for each in inputs.foreign_currencies]
    return listed(rates, len(rates))


def conversion_note(inputs: Inputs) -> str:
    """What to say under a table that has every line in the reporting currency."""
    return f"In {inputs.money()}, at the closing rate of {closing_rates(inputs)}." if inputs.foreign_currencies else ""


def gross_ceded_net(inputs: Inputs, result: Result, decimals: int = 0, method: str = "") -> Table:
    """In the reporting currency. With a `method`, also each line's share of the total's margin."""
    rows: list[Row] = [[line.name, *_of_line(result, place, method)] for place, line in enumerate(result.lines)]
    sides = result.total, result.total_on(net=True)
    total: Row = ["Total", *with_ceded(*(_of_total(each, method) for each in sides))]
    notes = [conversion_note(inputs), _unreinsured(result)]
    if method and inputs.correlation:
        notes.append("A line's margin is its share of the diversified total.")
    columns = [Column("Line", "text"), *_columns(inputs, method)]
    return Table("Gross, ceded and net by line", columns, rows, [total], decimals, " ".join(filter(None, notes)))


def in_own_currencies(inputs: Inputs, result: Result, decimals: int = 0, method: str = "") -> Table | None:
    """The same figures before conversion, for the lines that are in another currency."""
    rows: list[Row] = [
        [
            line.name,
            inputs.money(line.currency),
            *(converted(each, 1 / line.exchange_rate) for each in _of_line(result, place, method)),
        ]
        for place, line in enumerate(result.lines)
        if line.currency
    ]
    columns = [Column("Line", "text"), Column("Amounts in", "text"), *_columns(inputs, method)]
    return Table("Lines in their own currencies", columns, rows, decimals=decimals) if rows else None


def _columns(inputs: Inputs, method: str) -> list[Column]:
    groups = ["Undiscounted best estimate", "Discounted best estimate"]
    if method:
        groups.append(f"{inputs.methods[method].label} margin")
    return [column for group in groups for column in side_columns(group)]


def _of_line(result: Result, place: int, method: str) -> list[float | None]:
    gross, sides = result.lines[place], []
    for line, total in ((gross, result.total), (gross.net or gross, result.total_on(net=True))):
        figures = [converted(amount, line.exchange_rate) for amount in (line.undiscounted, line.discounted)]
        if method:
            shares = total.margins[method].by_line
            figures.append(shares[place] if shares else None)
        sides.append(figures)
    return with_ceded(*sides)


def _of_total(total: Valued, method: str) -> Figures:
    return [total.undiscounted, total.discounted, *([total.margins[method].margin] if method else [])]


def _unreinsured(result: Result) -> str:
    names = [line.name for line in result.lines if line.net is None]
    if len(names) == len(result.lines):
        return "No line has reinsurance."
    return f"There is no reinsurance on {listed(names)}." if names else ""


def rates_and_curves(inputs: Inputs) -> Table:
    """A row for each currency in use, with a column for each reporting basis that has curves of its own."""
    own_curves = {basis.name: inputs.on_basis(basis.name) for basis in inputs.bases if basis.curve or basis.curves}
    rows: list[Row] = []
    for currency in dict.fromkeys(map(inputs.currency_of, inputs.lines)):
        lines = [line for line in inputs.lines if inputs.currency_of(line) == currency]
        curves = (curve_name(each, currency) for each in (inputs, *own_curves.values()))
        rate = Cell(inputs.rate_of(lines[0]), "amount", decimals=_decimals_of_rates(inputs))
        rows.append([currency or "Not named", listed([line.name for line in lines]), rate, *curves])
    columns = [Column("Currency", "text"), Column("Lines", "text"), Column("Closing rate", "factor")]
    columns += [Column("Yield curve", "text"), *(Column(f"Yield curve for {name}", "text") for name in own_curves)]
    note = f"A closing rate is one unit of the currency in {inputs.currency or 'the reporting currency'}."
    return Table("Exchange rates and yield curves", columns, rows, note=note)


def _decimals_of_rates(inputs: Inputs) -> int:
    """Four, or as many as it takes to show every rate as it was given."""
    rates = inputs.exchange_rates.values()
    return next((places for places in range(4, 10) if all(round(rate, places) == rate for rate in rates)), 10)


def curve_name(inputs: Inputs, currency: str = "") -> str:
    """The name under which that currency's curve is stored, or else what it is."""
    foreign = currency not in ("", inputs.currency)
    label = curve_label(currency if foreign else "")
    names = (reference.name for reference in inputs.references if reference.label == label)
    return next(names, "") or _in_words(inputs.curves[currency] if foreign else inputs.curve)


def _in_words(curve: Curve) -> str:
    premium = f" plus {as_given(curve.premium, 'rate')}" if curve.premium else ""
    if curve.is_flat:
        return f"{as_given(curve.rates[0], 'rate')} flat{premium}"
    dated = f" at {in_words(curve.as_at)}" if curve.as_at else ""
    return f"{curve.source or f'{len(curve.terms)} spot rates'}{dated}{premium}"


def reporting_bases(inputs: Inputs, result: Result, decimals: int = 0) -> Table:
    """A column for each basis, with its margin as calculated."""
    headings = ["Regime", "Reinsurance", "Yield curve", "Margin method", "Undiscounted best estimate"]
    headings += ["Discounted best estimate", "Margin", "Best estimate plus margin", "Implied percentile"]
    by_basis = [_of_basis(inputs, result, basis) for basis in result.bases]
    rows: list[Row] = list(zip(headings, *by_basis, strict=True)) if by_basis else []
    columns = [Column("Figure", "text"), *(Column(basis.name) for basis in inputs.bases)]
    regimes = dict.fromkeys(REGIMES[basis.regime] for basis in inputs.bases if basis.regime != "management")
    notes = [
        f"For {words.name} the margin is the {words.margin.lower()}, and the sum is the {words.total.lower()}."
        for words in regimes
    ]
    return Table("Reporting bases", columns, rows, decimals=decimals, note=" ".join(notes), terms_in_rows=True)


def _of_basis(inputs: Inputs, result: Result, basis: BasisFigures) -> Row:
    on_basis = inputs.on_basis(basis.name)
    curves = dict.fromkeys(curve_name(on_basis, inputs.currency_of(line)) for line in inputs.lines)
    return [
        REGIMES[basis.regime].name,
        "None" if result.net_total is None else "Net" if basis.net else "Gross",
        "; ".join(curves),
        basis.label,
        basis.undiscounted,
        basis.discounted,
        basis.margin,
        Cell(basis.total, style="strong"),
        Cell(basis.implied_percentile, "percent"),
    ]
