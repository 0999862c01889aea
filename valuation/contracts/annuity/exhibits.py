"""The tables and plots: the strategies side by side, and the first one's accounts."""

import numpy as np

from valuation.contracts.annuity.appraisal import Appraisal
from valuation.contracts.annuity.comparing import (
    Appraisals,
    against_shift,
    column,
    compared,
    cumulative,
    risk_and_return,
    statistics,
)
from valuation.contracts.annuity.measures import distribution, duration_and_convexity
from valuation.contracts.annuity.rate_paths import RatePaths, sampling_error
from valuation.contracts.annuity.terms import AnnuityTerms
from valuation.contracts.outcome import Exhibit, Plot, Trace
from valuation.formatting import percent
from valuation.workings import Figure, Series, Workings


def exhibits(terms: AnnuityTerms, paths: RatePaths, appraisals: Appraisals) -> tuple[Exhibit, ...]:
    return (
        _values(terms, appraisals),
        _present_values(appraisals),
        _returns("spread", "Σ earnings ÷ Π(1 + one-year rate + spread) = price", appraisals),
        _returns("yield", "Σ earnings ÷ (1 + yield)^t = price", appraisals),
        _price_curve(terms, appraisals),
        _liabilities(terms, appraisals),
        _capital(terms, appraisals),
        _value_added(terms, appraisals),
        _accounts(appraisals[0]),
        _rates(terms, paths),
    )


def sensitivity(terms: AnnuityTerms, appraisal: Appraisal, of: str) -> tuple[float | None, float | None]:
    values = {shift: getattr(each, of) for shift, each in appraisal.by_shift.items()}
    return duration_and_convexity(values, terms.duration_shift)


def _values(terms: AnnuityTerms, appraisals: Appraisals) -> Exhibit:
    table = (
        column(appraisals, "OAVDE", "today.oavde"),
        Series.of("Sampling error", "", (sampling_error(each.values) for each in appraisals)),
        column(appraisals, "Price", "price"),
        column(appraisals, "Net value", "net_value", formula="OAVDE − price"),
        column(appraisals, "Risk-adjusted value", "risk_adjusted_value", formula="−R·ln mean exp(−net value ÷ R)"),
    )
    points = [(each.name, distribution(each.values).deviation, each.net_value) for each in appraisals]
    bars = tuple(
        Trace(name=each.name, x=(place,), y=(each.risk_adjusted_value,)) for place, each in enumerate(appraisals, 1)
    )
    plots = (
        risk_and_return("Net value", "amount", points),
        Plot(title="Risk-adjusted value", shape="bars", across="Strategy", up="Risk-adjusted value", traces=bars),
    )
    discount = "(1 + yield)^t" if terms.discount_at == "yield" else "Π(1 + one-year rate + spread)"
    figures = (
        Figure(label=terms.discount_at.capitalize(), value=terms.hurdle, kind="rate"),
        Figure(label="Risk tolerance R", value=terms.risk_tolerance * terms.premium),
    )
    note = "Strategies need different amounts at issue, so compare their net values."
    if terms.generalised:
        note += " A negative balance is discounted at the one-year rate after tax."
    formula = f"OAVDE = the mean over the paths of Σ distributable earnings ÷ {discount}"
    return compared("Strategies", appraisals, Workings(formula=formula, figures=figures, table=table, note=note), plots)


def _present_values(appraisals: Appraisals) -> Exhibit:
    samples = {each.name: each.values - each.price for each in appraisals}
    formula = "Net value on a path = the present value of its distributable earnings − price"
    workings = Workings(formula=formula, figures=(), table=statistics(samples, "amount"))
    return compared("Net value by path", appraisals, workings, (cumulative("Net value", "amount", samples),))


def _returns(basis: str, formula: str, appraisals: Appraisals) -> Exhibit:
    samples = {each.name: getattr(each, f"{basis}s").by_path for each in appraisals}
    table = (
        column(appraisals, f"Option-adjusted {basis}", f"{basis}s.whole.rate", "rate"),
        column(appraisals, "Sampling error", f"{basis}s.whole.error", "rate"),
        *statistics(samples, "rate"),
        column(appraisals, "Paths with none", f"{basis}s.with_none", "count"),
        column(appraisals, "Paths with several", f"{basis}s.with_several", "count"),
    )
    summaries = {name: distribution(sample) for name, sample in samples.items()}
    points = [(name, each.deviation, each.mean) for name, each in summaries.items()]
    plots = (risk_and_return(basis.capitalize(), "rate", points), cumulative(basis.capitalize(), "rate", samples))
    note = (
        f"The option-adjusted {basis} gives the price over all the paths together. The statistics and the plots are "
        f"of each path's own {basis}, on the paths that have exactly one."
    )
    workings = Workings(formula=formula, figures=(), table=table, note=note)
    return compared(f"{basis.capitalize()} for the price", appraisals, workings, plots)


def _price_curve(terms: AnnuityTerms, appraisals: Appraisals) -> Exhibit:
    shifts = list(appraisals[0].by_shift)
    table = (
        *_sensitivities(terms, appraisals, "oavde", "OAVDE"),
        *(Series.of(_signed(shift), "", (each.by_shift[shift].oavde for each in appraisals)) for shift in shifts),
    )
    workings = Workings(
        formula="Duration = (V₋ − V₊) ÷ (2·Δ·V); convexity = (V₊ − 2V + V₋) ÷ (Δ²·V)",
        figures=(Figure(label="Shift Δ", value=terms.duration_shift, kind="rate"),),
        table=table,
        note="The curve moves in parallel just after the bonds and any cap are bought and the first rate is declared. "
        "A value of 0 or less has no duration.",
    )
    plot = against_shift("OAVDE", appraisals, "oavde")
    return compared("Duration, convexity and the price curve", appraisals, workings, (plot,))


def _liabilities(terms: AnnuityTerms, appraisals: Appraisals) -> Exhibit:
    table = (
        column(appraisals, "Assets", "today.assets"),
        column(appraisals, "Liabilities", "today.liabilities", formula="at the liability spread"),
        Series.of("Sampling error", "", (sampling_error(each.liability_values) for each in appraisals)),
        column(appraisals, "Surplus", "today.surplus", formula="assets − liabilities"),
        column(appraisals, "Liabilities at risk-free", "today.risk_free_liabilities"),
        column(appraisals, "Cost-of-funds spread", "cost_of_funds.rate", "rate"),
        _sensitivities(terms, appraisals, "assets", "Asset")[0],
        _sensitivities(terms, appraisals, "liabilities", "Liability")[0],
        *_sensitivities(terms, appraisals, "surplus", "Surplus"),
    )
    workings = Workings(
        formula="Liabilities = the mean over the paths of Σ (benefits + expenses) ÷ Π(1 + one-year rate + spread)",
        figures=(Figure(label="Liability spread", value=terms.liability_spread, kind="rate"),),
        table=table,
        note="At the cost-of-funds spread the liabilities equal the premium less the acquisition cost. This surplus "
        "leaves out tax and the cost of capital, so it is not the block's value.",
    )
    plots = (
        against_shift("Market value of surplus", appraisals, "surplus"),
        against_shift("Liabilities at the cost-of-funds spread", appraisals, "cost_of_funds_liabilities"),
    )
    return compared("Market value of liabilities", appraisals, workings, plots)


def _capital(terms: AnnuityTerms, appraisals: Appraisals) -> Exhibit:
    workings = Workings(
        formula="Capital on a path = the worst present value of net income to date, at the one-year rates after tax",
        figures=(Figure(label="Comfort level", value=terms.comfort_level, kind="percent"),),
        table=(
            column(appraisals, "Capital", "capital"),
            column(appraisals, "Share of the opening reserve", "capital_ratio", "rate"),
        ),
        note="It is enough on that share of the paths. The income leaves out the return on required surplus.",
    )
    return compared("Capital for interest-rate risk", appraisals, workings)


def _value_added(terms: AnnuityTerms, appraisals: Appraisals) -> Exhibit:
    workings = Workings(
        formula="Value added = earnings + closing OAVDE − opening OAVDE − cost of capital × opening OAVDE",
        figures=(
            Figure(label="Change in rates", value=terms.rate_change, kind="rate"),
            Figure(label="Cost of capital", value=appraisals[0].first_year.cost_of_capital, kind="rate"),
        ),
        table=(
            column(appraisals, "Opening OAVDE", "first_year.opening"),
            column(appraisals, "Earnings", "first_year.earnings"),
            column(appraisals, "Closing OAVDE", "first_year.closing"),
            column(appraisals, "Income", "first_year.income", formula="earnings + closing − opening"),
            column(appraisals, "Value added", "first_year.added"),
            column(appraisals, "Total return", "first_year.total_return", "rate", "income ÷ opening"),
            column(
                appraisals,
                "Return on mean value",
                "first_year.return_on_mean_value",
                "rate",
                "2·income ÷ (opening + closing − income)",
            ),
        ),
        note="The year ends with today's curve plus the change, and the block is valued again on paths from there.",
    )
    return compared("Value added in the first year", appraisals, workings)


def _accounts(appraisal: Appraisal) -> Exhibit:
    means = appraisal.means
    years = range(len(means.earnings))
    amounts = {
        "Premiums": means.premiums,
        "Coupons": means.coupons,
        "Realised gains": means.gains,
        **({"Cap": means.hedge} if means.hedge.any() else {}),
        "Benefits": means.benefits,
        "Expenses": means.expenses,
        "Tax": means.tax,
        "Net income": means.net_income,
        "Distributable earnings": means.earnings,
    }
    table = (
        Series.of("Year", "", years, "count"),
        Series.of("Credited", "", (None, *means.credited[1:]), "rate"),
        Series.of("Lapses", "", (None, *means.lapse[1:]), "percent"),
        *(Series.of(label, "", line, summed=True) for label, line in amounts.items()),
        Series.of("Reserve", "", means.reserve),
        Series.of("Required surplus", "", means.surplus),
        Series.of("Bonds at book value", "", means.assets),
    )
    formula = "Distributable earnings = net income − the increase in required surplus"
    trace = Trace(name=appraisal.name, x=tuple(years), y=tuple(means.earnings))
    return Exhibit(
        title=f"Year by year: {appraisal.name}",
        workings=Workings(formula=formula, figures=(), table=table, note="Each figure is the mean over the paths."),
        plots=(Plot(title="Mean distributable earnings", shape="bars", across="Year", up="Earnings", traces=(trace,)),),
    )


def _rates(terms: AnnuityTerms, paths: RatePaths) -> Exhibit:
    years = range(1, terms.years + 1)
    discounts = 1 / np.cumprod(1 + paths.rates, axis=0)
    table = (
        Series.of("Year", "", years, "count"),
        Series.of("Mean one-year rate", "", paths.rates.mean(axis=1), "rate"),
        Series.of("Discount factor of the curve", "", paths.model.curve.discount(years), "factor"),
        Series.of("Mean of the paths", "1 ÷ Π(1 + one-year rate)", discounts.mean(axis=1), "factor"),
        Series.of("Sampling error", "", map(sampling_error, discounts), "factor"),
    )
    figures = (
        Figure(label="Paths", value=terms.paths, kind="count"),
        Figure(label="Volatility σ", value=terms.volatility, kind="rate"),
        Figure(label="Mean reversion a", value=terms.mean_reversion, kind="factor"),
    )
    traces = tuple(
        Trace(name=name, x=tuple(years), y=tuple(np.quantile(paths.rates, level, axis=1)))
        for name, level in (("95th percentile", 0.95), ("Median", 0.5), ("5th percentile", 0.05))
    )
    return Exhibit(
        title="Rate paths",
        workings=Workings(
            formula="dr = (θ(t) − a·r)·dt + σ·dW, with θ fitted to the curve", figures=figures, table=table
        ),
        plots=(Plot(title="The one-year rate", across="Year", up="Rate", up_kind="rate", traces=traces),),
    )


def _sensitivities(terms: AnnuityTerms, appraisals: Appraisals, of: str, label: str) -> tuple[Series, Series]:
    durations, convexities = zip(*(sensitivity(terms, each, of) for each in appraisals), strict=True)
    return Series.of(f"{label} duration", "", durations, "years"), Series.of(
        f"{label} convexity", "", convexities, "count"
    )


def _signed(shift: float) -> str:
    return f"{'+' if shift > 0 else ''}{percent(shift, 2)}" if shift else "No shift"
