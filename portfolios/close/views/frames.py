"""What the close and its scenarios share: the heading, the scale of their amounts, and calculating."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from portfolios.accounts.requests import Request
from portfolios.close.state import Close
from portfolios.pages.links import Link
from portfolios.runs.models import Valuation
from portfolios.runs.services import start_run
from portfolios.runs.views.navigation import valuation_frame
from valuation.errors import InputError
from valuation.exhibits.scale import Scale
from valuation.periods import in_words


def frame(request: Request, close: Close, route: str) -> dict[str, Any]:
    full = brief = Scale(close.valuation.money)
    if close.run and close.now:
        full = Scale(close.run.money, close.run.decimals)
        brief = Scale.brief(close.now.inputs, close.now.total(False) or 0.0, full.decimals)
    scale = full if request.GET.get("amounts") == "full" else brief
    dates = [
        (in_words(each.date), reverse(route, args=[each.pk]), each.pk == close.valuation.pk)
        for each in close.valuations
    ]
    return valuation_frame(close.valuation, close.run, route) | {
        "close": close,
        "scale": scale,
        "scales": _scales(request.path, brief, scale),
        "dates": dates,
    }


def _scales(path: str, brief: Scale, shown: Scale) -> list[Link]:
    if brief.divisor == 1:
        return []
    unit = brief.money.rpartition(" ")[2].capitalize()
    return [(unit, path, shown == brief), ("In full", f"{path}?amounts=full", shown != brief)]


def calculate(request: Request, valuation: Valuation, route: str) -> HttpResponse:
    try:
        start_run(request.user, valuation)
    except InputError as error:
        messages.warning(request, f"It is saved, but not yet calculated. {error}")
    return redirect(route, valuation.pk)
