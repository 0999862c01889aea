"""A run's inputs in words."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from django.urls import reverse

from portfolios.runs.dashboard.ratios import development_in_words
from portfolios.runs.freezing import LINE_LEFT_OUT
from portfolios.runs.models import Valuation
from valuation.bases import REGIMES
from valuation.comparing import by_name
from valuation.discounting.curves import Curve
from valuation.exhibits.totals import curve_name
from valuation.formatting import as_given, listed, number
from valuation.inputs import Inputs, LineInputs, Reference, curve_label
from valuation.margins.capital import Ratio
from valuation.margins.method import Method, limits_of
from valuation.reserving.adjustments import Adjustments, Reinsurance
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
_DATA_FIELDS = (
    *(
        f"{side}.{name}"
        for side in ("best_estimate", "reinsurance.net")
        for name in ("triangle", "incurred", "premium")
    ),
    *(f"best_estimate.{name}" for name in ("amounts", "grain", "unpaid", "pattern")),
)
# A scenario adds to a stored curve's premium, so the curve's name does not say what that is.
_STORED_CURVE_FIELDS = [name for name in Curve.model_fields if name != "premium"]


@dataclass(frozen=True)
class Fact:
    """`fields` are the dotted paths of what it states, within the inputs or within a line's."""

    label: str
    text: str
    link: str = ""
    fields: Sequence[str] = ()


def basis_facts(inputs: Inputs) -> list[Fact]:
    curves = {curve_label(currency): currency for currency in ("", *inputs.foreign_currencies)}
    stored = {reference.label for reference in inputs.references}
    rates = {currency: inputs.exchange_rates[currency] for currency in inputs.foreign_currencies}
    left_out = [reference.name for reference in inputs.references if reference.label == LINE_LEFT_OUT]
    fields = {label: _curve_fields(currency, label in stored) for label, currency in curves.items()}
    return [
        *(
            Fact(label, curve_name(inputs, currency), fields=fields[label])
            for label, currency in curves.items()
            if label not in stored
        ),
        *(referred(each, fields.get(each.label, ())) for each in inputs.references if each.label != LINE_LEFT_OUT),
        *([Fact("Left out", listed(left_out, len(left_out)))] if left_out else []),
        *(
            Fact(f"Closing rate, {currency}", f"{rate:.10g} {inputs.currency}", fields=[f"exchange_rates.{currency}"])
            for currency, rate in rates.items()
        ),
        Fact("Payments fall", Valuation.Timing(inputs.timing).label.lower(), fields=["timing"]),
    ]


def _curve_fields(currency: str, is_stored: bool) -> list[str]:
    curve = f"curves.{currency}" if currency else "curve"
    return [f"{curve}.{name}" for name in _STORED_CURVE_FIELDS] if is_stored else [curve]


def reporting_facts(inputs: Inputs) -> Iterator[Fact]:
    for basis in inputs.bases:
        label, on_basis = f"Reporting basis {basis.name}", inputs.on_basis(basis.name)
        margin = f"{inputs.methods[basis.method].label}, {'net' if basis.net else 'gross'}"
        facts = [Fact(label, f"{REGIMES[basis.regime].margin} by {margin}", fields=["regime", "method", "net"])]
        for currency in [*([""] if basis.curve else []), *basis.curves]:
            name, fields = curve_name(on_basis, currency), _curve_fields(currency, bool(basis.references))
            facts.append(Fact(f"{label}: {currency or inputs.currency} curve", name, fields=fields))
        yield from _within(f"bases.{basis.name}", facts)


def method_facts(inputs: Inputs) -> list[Fact]:
    total = inputs.target_return
    target = f"{_rate(inputs.spread)} over risk-free" if total is None else f"{_rate(total)} in all, before tax"
    bootstrap = f"{number(inputs.simulations)} simulations from seed {inputs.seed}" if inputs.simulations else "Not run"
    return [
        Fact("Target return", target, fields=["spread", "target_return"]),
        Fact("Bootstrap", bootstrap, fields=["simulations", "seed"]),
        *([Fact("Correlation", _correlation(inputs), fields=["correlation"])] if len(inputs.lines) > 1 else []),
        *(
            Fact(method.label, _parameters(method), fields=[f"methods.{method.label}"])
            for method in inputs.methods.values()
            if method.parameters()
        ),
    ]


def _correlation(inputs: Inputs) -> str:
    if inputs.correlation is None:
        return "None: the lines' margins add"
    rows = (" ".join(f"{each:g}" for each in row[:place]) for place, row in enumerate(inputs.correlation) if place)
    return f"Below the diagonal: {'; '.join(rows)}"


def line_facts(line: LineInputs, decimals: int) -> list[Fact]:
    entered = {"variation": "Coefficient of variation", "fixed_factor": "Fixed factor"}
    diversified = ", already diversified" if isinstance(line.capital, Ratio) and line.capital.diversified else ""
    by_kind = {"data": _DATA_FIELDS, "assumption": ["best_estimate.pattern"]}
    return [
        *([Fact("Currency", line.currency, fields=["currency"])] if line.currency else []),
        *(referred(reference, by_kind.get(reference.kind, ())) for reference in line.references),
        Fact("Capital", line.capital.in_words(decimals) + diversified, fields=["capital", "other_capital"]),
        *(
            Fact(label, _rate(figure), fields=[field])
            for field, label in entered.items()
            if (figure := getattr(line, field)) is not None
        ),
        *best_estimate_facts(line, decimals),
    ]


def best_estimate_facts(line: LineInputs, decimals: int) -> list[Fact]:
    """The selections, the adjustments and the reinsurance."""
    data = line.best_estimate
    facts = _within("best_estimate", _projection(data, "", decimals)) if isinstance(data, Triangles) else []
    facts += _within("adjustments", _adjustments(line.adjustments, decimals))
    return facts + _within("reinsurance", _reinsurance(line.reinsurance, decimals) if line.reinsurance else [])


def _within(place: str, facts: Iterable[Fact]) -> list[Fact]:
    return [replace(fact, fields=[f"{place}.{field}" for field in fact.fields]) for fact in facts]


def _reinsurance(reinsurance: Reinsurance, decimals: int) -> Iterator[Fact]:
    by_share = f"{_share(reinsurance.share or 0)} of the claims"
    form = _NET_METHODS[reinsurance.net_method] if reinsurance.net else by_share
    text = f"{form}, with {_share(reinsurance.bad_debt)} bad debt"
    yield Fact("Recoveries", text, fields=["share", "net_method", "bad_debt"])
    if reinsurance.net and reinsurance.net_method == "own_selections":
        yield from _within("net", _projection(reinsurance.net, "Net ", decimals))


def _projection(data: Triangles, side: str, decimals: int) -> list[Fact]:
    earning = _earning(data.earning, side) if data.earning else []
    return _within("selections", _selections(data, side, decimals)) + _within("earning", earning)


def _selections(data: Triangles, side: str, decimals: int) -> Iterator[Fact]:
    selections = data.selections
    for measure in (triangle.measure for triangle in (data.triangle, data.incurred) if triangle):
        for label, text, field in development_in_words(selections.of(measure)):
            yield Fact(f"{side}{measure}: {label}".capitalize(), text, fields=[f"{measure}.{field}"])
    if selections.method:
        yield Fact(f"{side}method".capitalize(), ORIGIN_METHODS[selections.method], fields=["method"])
    if selections.loss_ratio is not None:
        yield Fact(f"{side}expected loss ratio".capitalize(), _share(selections.loss_ratio), fields=["loss_ratio"])
    for origin, choice in selections.origins.items():
        label = f"{side}origin".capitalize() + f" {origin}"
        yield Fact(label, "; ".join(_origin(choice, decimals)), fields=[f"origins.{origin}"])
    if selections.sigma_rule != "mack":
        yield Fact(f"{side}last".capitalize() + " σ", SIGMA_RULES[selections.sigma_rule], fields=["sigma_rule"])
    if selections.mack_on != "paid":
        yield Fact(f"{side}Mack's standard error", f"On the {selections.mack_on} triangle", fields=["mack_on"])


def _earning(earning: Earning, side: str) -> Iterator[Fact]:
    if earning.origins == "underwriting":
        yield Fact(f"{side}origins".capitalize(), "Underwriting periods", fields=["origins"])
    if earning.premium:
        yield Fact(f"{side}premium of an open origin".capitalize(), _PREMIUMS[earning.premium], fields=["premium"])
    for origin, share in earning.shares.items():
        label = f"{side}earned share".capitalize() + f" of {origin}"
        yield Fact(label, f"{_share(share)}, manual", fields=[f"shares.{origin}"])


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
        yield Fact("Earned share", f"{_share(adjustments.earned_share)} of the newest origin", fields=["earned_share"])
    if unearned := adjustments.unearned:
        text = f"{as_given(unearned.premium, 'amount', decimals)} at a loss ratio of {_share(unearned.loss_ratio)}"
        yield Fact("Unearned exposure", text, fields=["unearned"])
    if inflation := adjustments.inflation:
        rates = ", ".join(_rate(rate) for rate in inflation.rates)
        yield Fact("Future inflation", f"From {inflation.first_year}: {rates}, the last going on", fields=["inflation"])
    for name, loading in by_name((each.name, each) for each in adjustments.loadings).items():
        scenarios = "; ".join(
            f"{_share(each.probability)} chance of {_share(each.effect)}" for each in loading.scenarios
        )
        text = f"{scenarios} on {'yearly inflation' if loading.on_inflation else 'the reserve'}"
        yield Fact(f"ENID loading: {name}", text, fields=[f"loadings.{name}"])
    if expense := adjustments.handling_expense:
        yield Fact("Claims handling expense", f"{_rate(expense)} of gross payments", fields=["handling_expense"])


def referred(reference: Reference, fields: Sequence[str] = ()) -> Fact:
    link = reverse(_PAGES[reference.kind], args=[reference.id]) if reference.kind else ""
    return Fact(reference.label, reference.name, link, fields)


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
