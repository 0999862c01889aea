"""Whether a page shows a run's large amounts in thousands or millions, or in full."""

from portfolios.accounts.requests import Request
from portfolios.books.models import Portfolio
from portfolios.pages.links import Link
from portfolios.runs.models import Run
from valuation.exhibits.scale import Scale


def chosen_scale(request: Request, run: Run, decimals: int) -> tuple[Scale, list[Link]]:
    """With a link to each scale, unless the amounts are too small for there to be a choice."""
    brief = Scale.brief(run.inputs, run.summary.total.undiscounted or 0.0, decimals)
    if brief.divisor == 1:
        return brief, []
    in_full, unit = request.GET.get("amounts") == "full", Portfolio.Unit(run.inputs.unit * brief.divisor)
    links = [(unit.label, _address(request, "brief"), not in_full), ("In full", _address(request, "full"), in_full)]
    return Scale(run.money, decimals) if in_full else brief, links


def _address(request: Request, amounts: str) -> str:
    query = request.GET.copy()
    query["amounts"] = amounts
    return f"{request.path}?{query.urlencode()}"
