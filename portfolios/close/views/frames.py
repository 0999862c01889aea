"""What the close and its scenarios share: the heading, the scale of their amounts, and calculating."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from portfolios.accounts.requests import Request
from portfolios.close.state import Close
from portfolios.runs.models import Valuation
from portfolios.runs.services import start_run
from portfolios.runs.views.amounts import chosen_scale
from portfolios.runs.views.navigation import valuation_frame
from valuation.errors import InputError
from valuation.exhibits.scale import Scale
from valuation.periods import in_words


def frame(request: Request, close: Close, route: str) -> dict[str, Any]:
    run = close.run
    scale, scales = chosen_scale(request, run, run.decimals) if run else (Scale(close.valuation.money), [])
    dates = [
        (in_words(each.date), reverse(route, args=[each.pk]), each.pk == close.valuation.pk)
        for each in close.valuations
    ]
    return valuation_frame(close.valuation, run, route) | {
        "close": close,
        "scale": scale,
        "scales": scales,
        "dates": dates,
    }


def calculate(request: Request, valuation: Valuation, route: str) -> HttpResponse:
    try:
        start_run(request.user, valuation)
    except InputError as error:
        messages.warning(request, f"It is saved, but not yet calculated. {error}")
    return redirect(route, valuation.pk)
