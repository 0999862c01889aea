"""A valuation's choices as they were when it was calculated, and a new valuation made from them."""

from datetime import date
from typing import Any

from django.forms import model_to_dict

from portfolios.books.models import Portfolio
from portfolios.runs.models import LineChoices, Valuation
from portfolios.runs.valuations import BASIS


def snapshot(valuation: Valuation) -> dict[str, Any]:
    lines = list(valuation.line_choices.values("line_id", "document", "pattern_id", "made_for"))
    return {"basis": model_to_dict(valuation, BASIS), "lines": lines}


def restored(portfolio: Portfolio, choices: dict[str, Any], day: date) -> tuple[Valuation, list[LineChoices]]:
    """Unsaved."""
    basis = {getattr(Valuation, name).field.attname: chosen for name, chosen in choices["basis"].items()}
    valuation = Valuation(portfolio=portfolio, date=day, **basis)
    return valuation, [LineChoices(**line).carried_to(valuation) for line in choices["lines"]]
