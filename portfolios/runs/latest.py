"""“Latest” means at the latest valuation date. A restatement of an earlier date, however recent, is not the latest."""

from collections.abc import Iterable

from django.db.models import F, OuterRef, Subquery

from portfolios.books.models import Portfolio
from portfolios.runs.models import Run, Valuation


def latest_valuation(portfolio: Portfolio) -> Valuation | None:
    return portfolio.valuations.order_by("-date").first()


def latest_results(portfolios: Iterable[Portfolio]) -> dict[Portfolio, Run | None]:
    """For each portfolio, the newest finished run at the latest date that has one.

    A run's date does not count once its valuation has been moved back from it.
    """
    portfolios = list(portfolios)
    finished = Run.objects.finished().of_reserves().filter(date__lte=F("valuation__date"))
    newest = finished.filter(portfolio=OuterRef("pk")).order_by("-date", "-number").values("pk")[:1]
    chosen = Portfolio.objects.filter(pk__in=[portfolio.pk for portfolio in portfolios]).values(run=Subquery(newest))
    runs = {run.portfolio_id: run for run in Run.objects.light().filter(pk__in=chosen).select_related("portfolio")}
    return {portfolio: runs.get(portfolio.pk) for portfolio in portfolios}


def latest_result(portfolio: Portfolio) -> Run | None:
    return latest_results([portfolio])[portfolio]
