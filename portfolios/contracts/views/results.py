"""A contract's run."""

from django.http import HttpResponse
from django.shortcuts import redirect

from portfolios.accounts.requests import Request
from portfolios.runs.access import run_for


def result(request: Request, pk: int) -> HttpResponse:
    return redirect("runs:document", run_for(request.user, pk).pk, "result")
