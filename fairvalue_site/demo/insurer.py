"""Four lines of one US insurer, from the Casualty Actuarial Society's loss reserving database."""

from importlib.resources import files

from portfolios.accounts.models import User
from portfolios.books.models import Line, Portfolio
from portfolios.books.services import create_line, create_portfolio
from portfolios.books.versions import save_data
from portfolios.runs.choices import Ceding
from portfolios.runs.correlations import as_pairs
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import draft, save_valuation
from valuation.margins.capital import StandardFormula
from valuation.margins.standard_formula import correlations
from valuation.reading.options import ReadingOptions
from valuation.reading.triangles import read_triangle

CREDIT = "Casualty Actuarial Society, from NAIC Schedule P: company 715. Its incurred amounts include IBNR."

# Each line's class and Solvency II segment. These, and the reinsurance, are made up for the demo.
_LINES = {
    "Private passenger auto": ("Motor", "1"),
    "Commercial auto": ("Motor", "1"),
    "Other liability": ("Liability", "5"),
    "Workers' compensation": ("Liability", "H3"),
}


def valuation(actuary: User) -> Valuation:
    portfolio = create_portfolio(actuary, name="US insurer", currency="USD", unit=Portfolio.Unit.THOUSANDS)
    choices = {}
    for name, (business_class, segment) in _LINES.items():
        line = create_line(actuary, portfolio, name=name, business_class=business_class, source=Line.Source.TRIANGLE)
        _enter_triangles(actuary, line)
        ceding = Ceding(form="share", share=0.25, bad_debt=0.02) if name == "Other liability" else None
        choices[line] = {"segment": segment, "capital": StandardFormula(segment=segment), "ceding": ceding}
    basis = draft(portfolio)
    basis.simulations = 10_000
    basis.correlations = as_pairs(correlations([segment for _, segment in _LINES.values()]), list(choices))
    return save_valuation(actuary, basis, choices)


def _enter_triangles(actuary: User, line: Line) -> None:
    content = files(__package__).joinpath("schedule-p.csv").read_bytes()
    for measure in ("paid", "incurred"):
        options = ReadingOptions(where={"line": line.name}, value_column=measure, basis="cumulative")
        save_data(actuary, line, read_triangle(content, options).triangle, based_on=0, note=CREDIT)
