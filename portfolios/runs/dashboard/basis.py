"""A run's inputs in words."""

from dataclasses import dataclass

from django.urls import reverse

from portfolios.runs.models import Valuation
from valuation.formatting import figure, number, percent
from valuation.inputs import Inputs, LineInputs, Reference
from valuation.margins.capital import Ratio
from valuation.margins.method import Method, limits_of

_PAGES = {"assumption": "assumptions:version", "data": "books:version"}


@dataclass(frozen=True)
class Fact:
    label: str
    text: str
    link: str = ""


def basis_facts(inputs: Inputs) -> list[Fact]:
    flat = not any(reference.label == "Yield curve" for reference in inputs.references)
    return [
        *([Fact("Interest", f"{percent(inputs.curve.rates[0], 2)} flat")] if flat else []),
        *map(_referred, inputs.references),
        Fact("Payments fall", Valuation.Timing(inputs.timing).label.lower()),
    ]


def method_facts(inputs: Inputs) -> list[Fact]:
    target = Fact("Target return", f"{percent(inputs.spread, 2)} over risk-free")
    return [target, *(Fact(method.name, _parameters(method)) for method in inputs.methods.values())]


def line_facts(line: LineInputs, decimals: int) -> list[Fact]:
    if isinstance(line.capital, Ratio):
        capital = f"{percent(line.capital.ratio)} of the discounted reserve"
    else:
        capital = f"{number(line.capital.amount, decimals)} at the start, running off with the discounted reserve"
    return [*map(_referred, line.references), Fact("Capital", capital)]


def _referred(reference: Reference) -> Fact:
    link = reverse(_PAGES[reference.kind], args=[reference.id]) if reference.kind else ""
    return Fact(reference.label, reference.name, link)


def _parameters(method: Method) -> str:
    fields = type(method).model_fields
    given = [(fields[name], chosen) for name, chosen in method if chosen is not None]
    stated = "; ".join(f"{field.title}: {figure(chosen, limits_of(field)[0])}" for field, chosen in given)
    return stated or "As the reference company's target return"
