"""A valuation's choices as they were when it was calculated, and a new valuation made from them."""

from datetime import date
from typing import Any, cast

from django.forms import model_to_dict

from portfolios.books.models import Portfolio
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
        "lines": list(valuation.line_choices.values(*LineChoices.CARRIED)),
        "scenarios": dict(valuation.scenarios.values_list("name", "variation")),
        "booked_scenario": str(valuation.booked_scenario or ""),
    }


def copy_of(valuation: Valuation, day: date) -> Valuation:
    """Unsaved, with the draft choices of this one."""
    choices, editors = snapshot(valuation), list(valuation.editors.values_list("pk", flat=True))
    lines = [LineChoices(**line) for line in choices["lines"]]
    carried = Carried(str(valuation), False, valuation.date, lines, choices["scenarios"], editors)
    return _restored(valuation.portfolio, choices, day, carried)


def copy_of_signed(run: Run, day: date) -> Valuation:
    """Unsaved, with the run's choices, whatever has been done to their draft since, and with today's scenarios.

    A line that the run did not value has only draft choices, whose editors come with them.
    """
    valuation = cast(Valuation, run.valuation)
    valued = {line.id for line in run.inputs.lines}
    edited = set(valuation.line_choices.filter(revision__gt=0).values_list("line_id", flat=True)) - valued
    now = snapshot(valuation)
    lines = [line for line in run.choices["lines"] if line["line_id"] not in edited]
    lines += [line for line in now["lines"] if line["line_id"] in edited]
    is_signed = all(line in run.choices["lines"] for line in lines)
    editors = [] if is_signed else list(valuation.editors.values_list("pk", flat=True))
    choices = [LineChoices(**line) for line in lines]
    carried = Carried(f"{run}, which is signed", True, run.date, choices, now["scenarios"], editors)
    return _restored(valuation.portfolio, run.choices, day, carried)


def _restored(portfolio: Portfolio, choices: dict[str, Any], day: date, carried: Carried) -> Valuation:
    """The runs of version 0.2.0 hold only a basis and lines."""
    basis = {getattr(Valuation, name).field.attname: chosen for name, chosen in choices["basis"].items()}
    valuation = Valuation(portfolio=portfolio, date=day, currency=portfolio.currency, unit=portfolio.unit, **basis)
    valuation.unreviewed = ["interest", "booked_scenario"] if choices.get("booked_scenario") else ["interest"]
    valuation.carried = carried
    return valuation
