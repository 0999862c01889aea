"""Members can be changed in an archived portfolio too, since people leave and auditors come later."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from portfolios.accounts.models import User
from portfolios.accounts.requests import Request
from portfolios.books import services
from portfolios.books.access import portfolio_for, require_actuary
from portfolios.books.forms.portfolios import NewMemberForm, RoleForm
from portfolios.books.models import Member, Portfolio, Role
from portfolios.pages.forms import errors_beside
from valuation.errors import InputError


def index(request: Request, pk: int) -> HttpResponse:
    portfolio = portfolio_for(request.user, pk)
    if request.method != "POST":
        return _page(request, portfolio, NewMemberForm(None, portfolio))
    require_actuary(portfolio)
    form = NewMemberForm(request.POST, portfolio)
    if form.is_valid():
        with errors_beside(form, "role"):
            return _role_set(request, services.set_member(request.user, portfolio, **form.cleaned_data))
    return _page(request, portfolio, form)


@require_POST
def change_role(request: Request, pk: int, user_pk: int) -> HttpResponse:
    portfolio, member = _member(request, pk, user_pk)
    form = RoleForm(request.POST)
    if form.is_valid():
        with errors_beside(form, "role"):
            return _role_set(request, services.set_member(request.user, portfolio, member.user, **form.cleaned_data))
    return _page(request, portfolio, NewMemberForm(None, portfolio), refused=member, reasons=form.errors["role"])


def confirm_removal(request: Request, pk: int, user_pk: int) -> HttpResponse:
    portfolio, member = _member(request, pk, user_pk)
    return render(request, "books/remove_member.html", {"portfolio": portfolio, "member": member})


@require_POST
def remove(request: Request, pk: int, user_pk: int) -> HttpResponse:
    portfolio, member = _member(request, pk, user_pk)
    try:
        services.remove_member(request.user, portfolio, member.user)
    except InputError as error:
        return _page(request, portfolio, NewMemberForm(None, portfolio), refused=member, reasons=[error])
    messages.success(request, f"{member.user} is no longer a member of {portfolio}.")
    return redirect("home") if member.user == request.user else redirect("books:members", pk)


def _member(request: Request, pk: int, user_pk: int) -> tuple[Portfolio, Member]:
    portfolio = portfolio_for(request.user, pk)
    require_actuary(portfolio)
    return portfolio, get_object_or_404(portfolio.members, user=get_object_or_404(User, pk=user_pk))


def _role_set(request: Request, member: Member) -> HttpResponse:
    messages.success(request, f"{member.user} now has the role of {member.role}.")
    return redirect("books:members", member.portfolio_id)


def _page(request: Request, portfolio: Portfolio, form: NewMemberForm, **refusal: object) -> HttpResponse:
    members = portfolio.members.select_related("user").order_by("user__username")
    context = {"portfolio": portfolio, "members": members, "roles": Role.choices, "form": form, **refusal}
    return render(request, "books/members.html", context)
