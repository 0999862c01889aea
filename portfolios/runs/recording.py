"""What the trail holds of a valuation, its lines' choices and its runs."""

from itertools import combinations
from typing import Any

from portfolios.accounts.models import User
from portfolios.audit import trail
from portfolios.audit.changes import differences, record_change
from portfolios.runs.correlations import pair_key
from portfolios.runs.models import LineChoices, Run, Valuation


def record_basis(actor: User, valuation: Valuation, stored: Valuation | None) -> None:
    """`stored` is the valuation as it was before this save."""
    subject, portfolio = str(valuation), valuation.portfolio
    basis, correlations = _basis(valuation), _correlations(valuation)
    if stored is None:
        _, basis["methods"] = differences(_methods(Valuation(date=valuation.date)), basis["methods"])
        trail.record(actor, "valuation.created", subject, portfolio=portfolio, after=basis | correlations)
        return
    before = _basis(stored)
    for key in [key for key in basis["methods"] if key not in before["methods"]]:
        method = basis["methods"].pop(key)
        trail.record(actor, "method.added", f"{subject}: {method['title']}", portfolio=portfolio, after=method)
    record_change(actor, "basis.changed", subject, before, basis, portfolio)
    record_change(actor, "correlation.changed", subject, _correlations(stored), correlations, portfolio)


def save_recorded(actor: User, choices: LineChoices) -> None:
    """A line's first choices in a valuation are recorded against the defaults."""
    before = _choices(LineChoices.objects.filter(pk=choices.pk).first() or LineChoices())
    choices.save()
    subject = f"{choices.valuation}: {choices.line}"
    record_change(actor, "choices.changed", subject, before, _choices(choices), choices.valuation.portfolio)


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
    plain = ("date", "flat_rate", "timing", "capital_growth", "simulations", "seed")
    return {name: getattr(valuation, name) for name in plain} | {
        "curve": str(valuation.curve) if valuation.curve else None,
        "company": str(valuation.company),
        "methods": _methods(valuation),
    }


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
