from django.http import Http404, HttpResponse

from portfolios.accounts.requests import Request


def download(request: Request, pk: int, kind: str) -> HttpResponse:
    raise Http404("There is no such report.")


def draft(request: Request, pk: int, kind: str) -> HttpResponse:
    raise Http404("There is no such report.")
