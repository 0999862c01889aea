"""A run's inputs in words."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.urls import reverse

from portfolios.runs.dashboard.ratios import development_in_words
from portfolios.runs.freezing import LINE_LEFT_OUT
from portfolios.runs.models import Valuation
from valuation.bases import REGIMES
from valuation.exhibits.totals import curve_name
from valuation.formatting import as_given, listed, number
from valuation.inputs import Inputs, LineInputs, Reference, curve_label
from valuation.margins.capital import Ratio
from valuation.margins.method import Method, limits_of
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.earning import Earning
from valuation.reserving.selections import ORIGIN_METHODS, SIGMA_RULES, OriginChoice, weights_in_words
from valuation.reserving.sources import Triangles

_PAGES = {"assumption": "assumptions:version", "data": "books:version"}
_NET_METHODS = {
    "own_selections": "Gross less the net triangle",
    "follows_gross": "Gross less the net triangles, which follow the gross selections",
    "net_to_gross_ratio": "Gross less the gross reserve times each origin's net-to-gross ratio",
}
_PREMIUMS = {"earned_to_date": "Earned to date", "whole_period": "The whole period's"}


@dataclass(frozen=True)
class Fact:
    label: str
    text: str
    link: str = ""


def basis_facts(inputs: Inputs) -> list[Fact]:
    curves = {curve_label(currency): currency for currency in ("", *inputs.foreign_currencies)}
    stored = {reference.label for reference in inputs.references}
    rates = {currency: inputs.exchange_rates[currency] for currency in inputs.foreign_currencies}
    left_out = [reference.name for reference in inputs.references if reference.label == LINE_LEFT_OUT]
    return [
        *(Fact(label, curve_name(inputs, currency)) for label, currency in curves.items() if label not in stored),
        *(referred(reference) for reference in inputs.references if reference.label != LINE_LEFT_OUT),
        *([Fact("Left out", listed(left_out, len(left_out)))] if left_out else []),
        *(Fact(f"Closing rate, {currency}", f"{rate:.10g} {inputs.currency}") for currency, rate in rates.items()),
        Fact("Payments fall", Valuation.Timing(inputs.timing).label.lower()),
    ]


def reporting_facts(inputs: Inputs) -> Iterator[Fact]:
    for basis in inputs.bases:
        label, on_basis = f"Reporting basis {basis.name}", inputs.on_basis(basis.name)
        margin = f"{inputs.methods[basis.method].label}, {'net' if basis.net else 'gross'}"
        yield Fact(label, f"{REGIMES[basis.regime].margin} by {margin}")
        for currency in [*([""] if basis.curve else []), *basis.curves]:
            yield Fact(f"{label}: {currency or inputs.currency} curve", curve_name(on_basis, currency))


def method_facts(inputs: Inputs) -> list[Fact]:
    total = inputs.target_return
    target = f"{_rate(inputs.spread)} over risk-free" if total is None else f"{_rate(total)} in all, before tax"
    bootstrap = f"{number(inputs.simulations)} simulations from seed {inputs.seed}" if inputs.simulations else "Not run"
    return [
        Fact("Target return", target),
        Fact("Bootstrap", bootstrap),
        *([Fact("Correlation", _correlation(inputs))] if len(inputs.lines) > 1 else []),
        *(Fact(method.label, _parameters(method)) for method in inputs.methods.values() if method.parameters()),
    ]


def _correlation(inputs: Inputs) -> str:
    if inputs.correlation is None:
        return "None: the lines' margins add"
    rows = (" ".join(f"{each:g}" for each in row[:place]) for place, row in enumerate(inputs.correlation) if place)
    return f"Below the diagonal: {'; '.join(rows)}"


def line_facts(line: LineInputs, decimals: int) -> list[Fact]:
    entered = {"Coefficient of variation": line.variation, "Fixed factor": line.fixed_factor}
    diversified = isinstance(line.capital, Ratio) and line.capital.diversified
    return [
        *([Fact("Currency", line.currency)] if line.currency else []),
        *map(referred, line.references),
        Fact("Capital", line.capital.in_words(decimals) + (", already diversified" if diversified else "")),
        *(Fact(label, _rate(figure)) for label, figure in entered.items() if figure is not None),
        *best_estimate_facts(line, decimals),
    ]


def best_estimate_facts(line: LineInputs, decimals: int) -> list[Fact]:
    """The selections, the adjustments and the reinsurance."""
    facts = list(_selections(line.best_estimate, "", decimals)) if isinstance(line.best_estimate, Triangles) else []
    facts += _adjustments(line.adjustments, decimals)
    if reinsurance := line.reinsurance:
        by_share = f"{_share(reinsurance.share or 0)} of the claims"
        form = _NET_METHODS[reinsurance.net_method] if reinsurance.net else by_share
        facts.append(Fact("Recoveries", f"{form}, with {_share(reinsurance.bad_debt)} bad debt"))
        if reinsurance.net and reinsurance.net_method == "own_selections":
            facts += _selections(reinsurance.net, "Net ", decimals)
    return facts


def _selections(data: Triangles, side: str, decimals: int) -> Iterator[Fact]:
    selections = data.selections
    for triangle in filter(None, (data.triangle, data.incurred)):
        whose = f"{side}{triangle.measure}".capitalize()
        for label, text in development_in_words(selections.of(triangle.measure)):
            yield Fact(f"{whose}: {label.lower()}", text)
    if selections.method:
        yield Fact(f"{side}method".capitalize(), ORIGIN_METHODS[selections.method])
    if selections.loss_ratio is not None:
        yield Fact(f"{side}expected loss ratio".capitalize(), _share(selections.loss_ratio))
    for origin, choice in selections.origins.items():
        yield Fact(f"{side}origin".capitalize() + f" {origin}", "; ".join(_origin(choice, decimals)))
    if selections.sigma_rule != "mack":
        yield Fact(f"{side}last".capitalize() + " σ", SIGMA_RULES[selections.sigma_rule])
    if selections.mack_on != "paid":
        yield Fact(f"{side}Mack's standard error", f"On the {selections.mack_on} triangle")
    if data.earning:
        yield from _earning(data.earning, side)


def _earning(earning: Earning, side: str) -> Iterator[Fact]:
    if earning.origins == "underwriting":
        yield Fact(f"{side}origins".capitalize(), "Underwriting periods")
    if earning.premium:
        yield Fact(f"{side}premium of an open origin".capitalize(), _PREMIUMS[earning.premium])
    for origin, share in earning.shares.items():
        yield Fact(f"{side}earned share".capitalize() + f" of {origin}", f"{_share(share)}, manual")


def _origin(choice: OriginChoice, decimals: int) -> Iterator[str]:
    if choice.ultimate:
        yield f"An ultimate of {as_given(choice.ultimate.amount, 'amount', decimals)}, manual: {choice.ultimate.reason}"
    elif choice.weights:
        yield weights_in_words(choice.weights)
    if choice.premium is not None:
        yield f"premium {as_given(choice.premium, 'amount', decimals)}"
    if choice.loss_ratio is not None:
        yield f"loss ratio {_share(choice.loss_ratio)}"


def _adjustments(adjustments: Adjustments, decimals: int) -> Iterator[Fact]:
    if adjustments.earned_share is not None:
        yield Fact("Earned share", f"{_share(adjustments.earned_share)} of the newest origin")
    if unearned := adjustments.unearned:
        yield Fact(
            "Unearned exposure",
            f"{as_given(unearned.premium, 'amount', decimals)} at a loss ratio of {_share(unearned.loss_ratio)}",
        )
    if inflation := adjustments.inflation:
        rates = ", ".join(_rate(rate) for rate in inflation.rates)
        yield Fact("Future inflation", f"From {inflation.first_year}: {rates}, the last going on")
    for loading in adjustments.loadings:
        scenarios = "; ".join(
            f"{_share(each.probability)} chance of {_share(each.effect)}" for each in loading.scenarios
        )
        yield Fact(
            f"ENID loading: {loading.name}",
            f"{scenarios} on {'yearly inflation' if loading.on_inflation else 'the reserve'}",
        )
    if adjustments.handling_expense:
        yield Fact("Claims handling expense", f"{_rate(adjustments.handling_expense)} of gross payments")


def referred(reference: Reference) -> Fact:
    link = reverse(_PAGES[reference.kind], args=[reference.id]) if reference.kind else ""
    return Fact(reference.label, reference.name, link)


def _parameters(method: Method) -> str:
    """The lever, and any other parameter that is not at its default."""
    stated = [
        f"{field.title}: {'the reference company’s' if chosen is None else as_given(chosen, limits_of(field)[0])}"
        for name, field in method.parameters().items()
        if (chosen := getattr(method, name)) != field.default or name == method.lever
    ]
    return "; ".join([method.name, *stated] if method.title else stated)


def _share(share: float) -> str:
    return as_given(share, "percent")


def _rate(rate: float) -> str:
    return as_given(rate, "rate")
