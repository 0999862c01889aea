from django.http import HttpResponse
from django.shortcuts import render

from portfolios.accounts.requests import Request


def home(request: Request) -> HttpResponse:
    return render(request, "base.html")
