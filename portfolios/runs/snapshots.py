"""A valuation's choices as they were when it was calculated, and a new valuation made from them."""

from datetime import date
from typing import Any

from django.forms import model_to_dict

from portfolios.runs.models import Carried, LineChoices, Run, Valuation

# Exchange rates are not among them: each date is given its own.
_CARRIED = (
    *("curve", "curves", "flat_rate", "company", "timing", "methods", "bases"),
    *("capital_growth", "correlations", "simulations", "seed"),
)


def snapshot(valuation: Valuation) -> dict[str, Any]:
    return {
        "basis": model_to_dict(valuation, _CARRIED),
        "exchange_rates": valuation.exchange_rates,
        "lines": list(valuation.line_choices.values("line_id", "included", "document", "pattern_id", "made_for")),
        "scenarios": dict(valuation.scenarios.values_list("name", "variation")),
        "booked_scenario": str(valuation.booked_scenario or ""),
    }


def copy_of(valuation: Valuation, day: date) -> Valuation:
    """Unsaved, with the draft choices of this one."""
    editors = list(valuation.editors.values_list("pk", flat=True))
    return _restored(valuation, snapshot(valuation), day, str(valuation), valuation.date, editors)


def copy_of_signed(run: Run, day: date) -> Valuation:
    """Unsaved, with the run's choices, whatever has been done to their draft since.

    A line that had no choices then has only draft ones, whose editors come with them.
    """
    valuation = Valuation.objects.get(pk=run.valuation_id or 0)
    valuation.portfolio, signed = run.portfolio, {line["line_id"] for line in run.choices["lines"]}
    edited = set(valuation.line_choices.filter(revision__gt=0).values_list("line_id", flat=True)) - signed
    later = [line for line in snapshot(valuation)["lines"] if line["line_id"] in edited]
    editors = list(valuation.editors.values_list("pk", flat=True)) if later else []
    choices = run.choices | {"lines": [*run.choices["lines"], *later]}
    return _restored(valuation, choices, day, f"{run}, which is signed", run.date, editors)


def _restored(
    old: Valuation, choices: dict[str, Any], day: date, source: str, made_at: date, editors: list[int]
) -> Valuation:
    """The runs of version 0.2.0 hold only a basis and lines."""
    portfolio, booked = old.portfolio, choices.get("booked_scenario", "")
    basis = {getattr(Valuation, name).field.attname: chosen for name, chosen in choices["basis"].items()}
    valuation = Valuation(portfolio=portfolio, date=day, currency=portfolio.currency, unit=portfolio.unit, **basis)
    valuation.unreviewed = ["interest", "booked_scenario"] if booked else ["interest"]
    valuation.carried = Carried(
        source=source,
        date=made_at,
        exchange_rates=choices.get("exchange_rates", {}),
        lines=[LineChoices(**line) for line in choices["lines"]],
        scenarios=choices.get("scenarios", {}),
        booked_scenario=booked,
        editors=editors,
    )
    return valuation
