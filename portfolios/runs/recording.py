"""What the trail holds of a valuation, its lines' choices and its runs."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Any

from django.forms import model_to_dict

from portfolios.accounts.models import User
from portfolios.assumptions.models import AssumptionVersion
from portfolios.audit import trail
from portfolios.audit.changes import differences, record_change
from portfolios.books.models import DataVersion
from portfolios.runs.correlations import pair_key
from portfolios.runs.models import LineChoices, Run, Valuation

_SAVED = ["included", "versions", "line_settings", "document", "pattern", "revision", "unreviewed", "made_for"]


def record_basis(actor: User, valuation: Valuation, stored: Valuation | None) -> None:
    """`stored` is the valuation as it was before this save."""
    subject, portfolio = str(valuation), valuation.portfolio
    basis, correlations = _basis(valuation), _correlations(valuation)
    if stored is None:
        _, basis["methods"] = differences(_methods(Valuation(date=valuation.date)), basis["methods"])
        carried = valuation.carried
        source = {"choices of": carried.source, "scenarios": list(carried.scenarios)} if carried else {}
        trail.record(actor, "valuation.created", subject, portfolio=portfolio, after=source | basis | correlations)
        return
    before = _basis(stored)
    for key in [key for key in basis["methods"] if key not in before["methods"]]:
        method = basis["methods"].pop(key)
        trail.record(actor, "method.added", f"{subject}: {method['title']}", portfolio=portfolio, after=method)
    record_change(actor, "basis.changed", subject, before, basis, portfolio)
    record_change(actor, "correlation.changed", subject, _correlations(stored), correlations, portfolio)


def save_lines(actor: User, valuation: Valuation, lines: Sequence[LineChoices]) -> None:
    """A line's first choices in a valuation are recorded against the defaults, and all the lines' data in one entry."""
    stored = LineChoices.objects.in_bulk([line.pk for line in lines if line.pk])
    changed = [line for line in lines if line.pk and _saved(line) != _saved(stored[line.pk])]
    new = [line for line in lines if not line.pk]
    pairs = [(stored.get(line.pk) or LineChoices(), line) for line in (*changed, *new)]
    LineChoices.objects.bulk_update(changed, _SAVED)
    LineChoices.objects.bulk_create(new)
    _record_data(actor, valuation, pairs)
    for before, after in pairs:
        subject = f"{valuation}: {after.line}"
        record_change(actor, "choices.changed", subject, _choices(before), _choices(after), valuation.portfolio)


def _saved(line: LineChoices) -> dict[str, Any]:
    return model_to_dict(line, _SAVED)


def _record_data(actor: User, valuation: Valuation, pairs: Sequence[tuple[LineChoices, LineChoices]]) -> None:
    ids = {pk for pair in pairs for line in pair for pk in line.versions.values()}
    numbers = dict(DataVersion.objects.filter(pk__in=ids).values_list("pk", "number"))

    def named(line: LineChoices) -> dict[str, Any]:
        versions = {kind: numbers[line.versions[kind]] for kind in line.kinds}
        settings = line.settings.model_dump(include={"business_class", "currency"})
        return {"valued": line.is_valued, "versions": versions} | settings

    pairs = [(old, line) for old, line in pairs if line.versions]
    before = {line.line.name: named(old) for old, line in pairs if old.line_settings and not old.settings.archived}
    after = {line.line.name: named(line) for _, line in pairs if not line.settings.archived}
    record_change(actor, "valuation.data_named", str(valuation), before, after, valuation.portfolio)


def record_run(actor: User | None, run: Run, was: str | None = None) -> None:
    """Its request, or else its end, in the state that it has reached from `was`."""
    fields = ("state", "number", "input_hash", "result_hash", "engine_version", "error")
    trail.record(
        actor,
        f"run.{run.state if was else 'requested'}",
        f"{run}: {run.source}",
        portfolio=run.portfolio,
        before={"state": was} if was else None,
        after={name: value for name in fields if (value := getattr(run, name))},
    )


def _basis(valuation: Valuation) -> dict[str, Any]:
    plain = ("date", "money", "exchange_rates", "flat_rate", "timing", "capital_growth", "simulations", "seed")
    curves = valuation.curve_versions()
    bases = {
        basis.name: basis.model_dump(exclude={"name"}) | {"curves": _names(basis.curves, curves)}
        for basis in valuation.reporting_bases()
    }
    return {name: getattr(valuation, name) for name in plain} | {
        "curve": str(valuation.curve) if valuation.curve else None,
        "curves": _names(valuation.curves, curves),
        "company": str(valuation.company),
        "methods": _methods(valuation),
        "reporting_bases": bases,
        "booked_scenario": str(valuation.booked_scenario) if valuation.booked_scenario else None,
    }


def _names(chosen: Mapping[str, int], curves: Mapping[int, AssumptionVersion]) -> dict[str, str]:
    return {currency: str(curves[pk]) for currency, pk in chosen.items()}


def _methods(valuation: Valuation) -> dict[str, Any]:
    """With every parameter, so that a default is the same whether or not a form has spelt it out."""
    return {key: method.model_dump(mode="json") for key, method in valuation.every_method().items()}


def _correlations(valuation: Valuation) -> dict[str, Any]:
    pairs = combinations(valuation.portfolio.lines.all(), 2) if valuation.correlations else ()
    names = {pair_key(one, other): f"{one} with {other}" for one, other in pairs}
    return {"correlations": {names.get(key, key): value for key, value in valuation.correlations.items()}}


def _choices(stored: LineChoices) -> dict[str, Any]:
    return stored.choices.model_dump(mode="json") | {
        "pattern": str(stored.pattern) if stored.pattern else None,
        "to_be_reviewed": stored.unreviewed,
    }
