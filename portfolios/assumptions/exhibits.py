"""How each kind of assumption is shown: in a line, and as facts, a table and a chart."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from portfolios.assumptions.models import Assumption, AssumptionVersion
from portfolios.assumptions.services import Figures
from portfolios.pages.charts import ACCENT, NEUTRAL, Chart, axis, plain
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern
from valuation.exhibits.tables import Column, Table
from valuation.formatting import percent
from valuation.margins.company import ReferenceCompany
from valuation.periods import in_words

PERIOD_NAMES = {"year": "Year", "half": "Half-year", "quarter": "Quarter", "month": "Month"}

_TERMS_OF_A_FLAT_CURVE = (1.0, 2.0, 3.0, 5.0, 10.0, 20.0, 30.0)
_EVERY_YEAR_TO, _THEN_EVERY = 30, 10


@dataclass(frozen=True)
class Exhibit:
    summary: str
    facts: dict[str, str]
    table: Table
    chart: Chart | None = None


def exhibit_of(version: AssumptionVersion) -> Exhibit:
    readers: dict[str, Callable[[], Figures]] = {
        Assumption.Kind.PATTERN: version.pattern,
        Assumption.Kind.CURVE: version.curve,
        Assumption.Kind.COMPANY: version.company,
    }
    return figures_exhibit(readers[version.assumption.kind]())


def figures_exhibit(figures: Figures) -> Exhibit:
    if isinstance(figures, Pattern):
        return pattern_exhibit(figures)
    return _curve_exhibit(figures) if isinstance(figures, Curve) else _company_exhibit(figures)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or noun + 's'}"


def period_axis(title: str, periods: int) -> dict[str, object]:
    """Left to itself, Plotly would put ticks between a few whole periods."""
    return axis(title, dtick=1) if periods <= 10 else axis(title)


def pattern_exhibit(pattern: Pattern) -> Exhibit:
    period, run_off = PERIOD_NAMES[pattern.grain], pattern.kind == "run_off"
    summary = f"{'Run-off' if run_off else 'Development'} over {counted(len(pattern.shares), period.lower())}"
    whole = "The reserve at the valuation date" if run_off else "An origin's ultimate claims"
    periods, paid_by = list(range(1, len(pattern.shares) + 1)), pattern.paid_by().tolist()
    columns = [
        Column(period, "text"),
        Column("Months from valuation" if run_off else "Age in months", "count"),
        Column("Share paid", "rate"),
        Column("Cumulative", "rate"),
    ]
    rows = list(zip(map(str, periods), pattern.ages().tolist(), pattern.shares, paid_by, strict=True))
    traces = [
        {"type": "bar", "name": "In the period", "x": periods, "y": pattern.shares, "marker": {"color": ACCENT}},
        {"type": "scatter", "name": "Cumulative", "x": periods, "y": paid_by, "line": {"color": NEUTRAL}},
    ]
    layout = {"xaxis": period_axis(period, len(periods)), "yaxis": axis(tickformat=".0%", hoverformat=".2%")}
    chart = Chart("Share paid", f"{summary}, with {percent(pattern.shares[0])} paid in the first.", traces, layout)
    return Exhibit(summary, {"Kind": summary, "Shares of": whole}, Table("Shares by period", columns, rows), chart)


def _curve_exhibit(curve: Curve) -> Exhibit:
    terms = _terms_shown(curve)
    rates, given = curve.spot(terms).tolist(), dict(zip(curve.terms, curve.rates, strict=True))
    span = f"{percent(rates[0], 2)} at term {terms[0]:.4g} to {percent(rates[-1], 2)} at term {terms[-1]:.4g}"
    summary = f"Flat at {percent(rates[0], 2)}" if curve.is_flat else f"From {span}"
    adjusted = not curve.is_flat and bool(curve.premium or curve.smith_wilson)
    rows = [
        (f"{term:.4g}", *[given.get(term)] * adjusted, rate, factor)
        for term, rate, factor in zip(terms, rates, _discount_factors(terms, rates), strict=True)
    ]
    columns = [Column("Term in years", "text"), *[Column("As given", "rate")] * adjusted, Column("Spot rate", "rate")]
    beyond = "" if curve.is_flat or curve.smith_wilson else " Past the last term, the last forward rate continues."
    table = Table(
        "Spot rates", [*columns, Column("Discount factor", "factor")], rows, note=f"Compounded annually.{beyond}"
    )
    chart = None if curve.is_flat else _curve_chart(curve, summary, adjusted=adjusted)
    return Exhibit(summary, {"Rates": summary} | _curve_facts(curve), table, chart)


def _terms_shown(curve: Curve) -> tuple[float, ...]:
    if not curve.smith_wilson:
        return _TERMS_OF_A_FLAT_CURVE if curve.is_flat else curve.terms
    years = (year for year in curve.whole_years() if year <= _EVERY_YEAR_TO or year % _THEN_EVERY == 0)
    return tuple(sorted({*curve.terms, *years}))


def _curve_facts(curve: Curve) -> dict[str, str]:
    extrapolation = ""
    if fit := curve.smith_wilson:
        extrapolation = (
            f"Smith-Wilson from term {min(fit.last_liquid_point or curve.terms[-1], curve.terms[-1]):.4g}, "
            f"to an ultimate forward rate of {percent(fit.ultimate_forward_rate, 2)}, with alpha {fit.alpha:g}"
        )
    return {
        "Extrapolation": extrapolation,
        "Illiquidity premium": f"{percent(curve.premium, 2)}, included in the spot rates" if curve.premium else "",
        "Volatility adjustment": "Included in the rates as given" if curve.volatility_adjusted else "",
        "Date": in_words(curve.as_at) if curve.as_at else "",
        "Currency": curve.currency,
        "Source": curve.source,
    }


def _curve_chart(curve: Curve, summary: str, *, adjusted: bool) -> Chart:
    terms = sorted({*curve.terms, *(curve.whole_years() if curve.smith_wilson else ())})
    spot = {"name": "Spot rate", "x": terms, "y": curve.spot(terms).tolist(), "line": {"color": ACCENT}}
    given = {
        "name": "As given",
        "x": curve.terms,
        "y": curve.rates,
        "mode": "markers",
        "marker": {"color": NEUTRAL, "size": 4},
    }
    traces = [{"type": "scatter"} | trace for trace in ([spot, given] if adjusted else [spot])]
    layout = {"xaxis": axis("Term in years", rangemode="tozero"), "yaxis": axis(tickformat=".2%")}
    return Chart("Spot rate by term", summary, traces, layout)


def _discount_factors(terms: tuple[float, ...], rates: list[float]) -> list[float | None]:
    """A rate near −100% over a long term gives a factor too large to hold, which is left blank."""
    with np.errstate(over="ignore", divide="ignore"):
        factors = (1 + np.array(rates)) ** -np.array(terms)
    return [float(factor) if np.isfinite(factor) else None for factor in factors]


def _company_exhibit(company: ReferenceCompany) -> Exhibit:
    ratios = company.capital_ratios
    classes = counted(len(ratios), "class", "classes")
    target = f"{percent(company.spread, 2)} over risk-free"
    if company.after_tax_return is not None:
        target = f"{percent(company.after_tax_return, 2)} after tax, so {percent(company.target_return, 2)}"
    summary = f"Rated {company.rating}, {target}, {classes}"
    facts = {
        "Rating": company.rating,
        "Target return": f"{target}, before tax",
        "Tax rate": percent(company.tax_rate, 2),
    }
    columns = [Column("Class of business", "text"), Column("Capital ratio", "rate")]
    rows: list[list[str | float | None]] = [list(row) for row in ratios.items()]
    if company.fixed_factors:
        columns.append(Column("Fixed fair value factor", "rate"))
        rows = [[*row, company.fixed_factors.get(name)] for name, row in zip(ratios, rows, strict=True)]
    for name, how in company.derivations.items():
        facts[f"Ratio for {name}"] = f"{percent(how.factor, 2)} × {how.uplift:g} ÷ {percent(how.discounted_share, 2)}"
    table = Table("Capital ratios", columns, rows, note="A line's class of business picks its ratio.")
    bars = {"type": "bar", "orientation": "h", "x": list(ratios.values()), "y": [plain(name) for name in ratios]}
    layout = {"xaxis": axis(tickformat=".1~%"), "yaxis": axis(type="category", autorange="reversed")}
    chart = Chart("Capital ratio by class", f"Capital ratios of {classes}.", [bars], layout, 80 + 28 * len(ratios))
    return Exhibit(summary, facts, table, chart if len(ratios) > 2 else None)
