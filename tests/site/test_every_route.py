"""Every route in the resolver, with every method. A new route is walked, or fails until `filled` knows it."""

import re
from copy import deepcopy
from html.parser import HTMLParser

import pytest
from django.db import transaction
from django.test import Client

from portfolios.api.tokens.services import create_token
from portfolios.audit.models import Entry
from tests.site.routes import UPLOADED, routes

METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE", "HEAD", "OPTIONS")
API = "api/v1/"
NO_SUCH_METHOD = (405, 303)  # A get is led to the nearest page.
PUBLIC = {
    "sign-in/",
    "sign-in/provider/",
    "sign-in/provider/back/",
    "sign-out/",
    "set-up/<str:token>/",
    "api/v1/schema/",
    "api/v1/docs/",
}
# Assumptions belong to the installation. Whatever else has an id in its address is private.
SHARED = ("assumptions/", "api/v1/patterns/", "api/v1/curves/", "api/v1/companies/")
SECRETS = ("UK commercial", "Employers", "private.html", "Private token", "Guaranteed contract")


class Scripts(HTMLParser):
    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag == "script" and found.get("type") != "application/json":
            assert found.get("src", "").startswith("/static/"), "an inline or outside script"
        for name, value in attributes:
            assert not name.startswith(("on", "hx-on")) and not (value or "").startswith("javascript:"), name


def ask(client, method, path):
    """Whatever the request changes is undone, and whatever it answers is checked."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        before = Entry.objects.count()
        response = client.generic(method, path)
        response.body = response.getvalue()
        response.recorded = Entry.objects.count() > before
        transaction.set_rollback(True)
    client.cookies = cookies
    assert response.status_code < 500, (method, path)
    if UPLOADED in response.body:
        assert response["Content-Disposition"].startswith("attachment"), path
        assert (response["Content-Type"], response["X-Content-Type-Options"]) == ("application/octet-stream", "nosniff")
    if response.get("Content-Type", "").startswith("text/html"):
        policy = dict(rule.split(" ", 1) for rule in response["Content-Security-Policy"].split("; "))
        assert policy.get("script-src", policy["default-src"]) == "'self'", path
        Scripts().feed(response.body.decode())
    return response


@pytest.fixture
def with_token(client_of, people):
    def client(name):
        signed_in = client_of(name)
        signed_in.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(people[name], 'Walk')}"
        return signed_in

    return client


def assert_learns_and_changes_nothing(response, asked):
    assert not response.recorded, asked
    assert not [secret for secret in SECRETS if secret.encode() in response.body], asked


def test_a_visitor_is_sent_to_sign_in(filled):
    client = Client()
    assert PUBLIC.issubset(routes())
    for route in routes():
        for method in METHODS:
            response = ask(client, method, filled(route))
            assert_learns_and_changes_nothing(response, (method, route))
            if route not in PUBLIC:
                answer = response.status_code, response.get("Location", "").partition("?")[0]
                assert answer == ((401, "") if route.startswith(API) else (302, "/sign-in/")), (method, route)


def test_a_member_of_another_portfolio_finds_nothing(filled, with_token):
    client = with_token("outsider")
    # Any actuary may retire an assumption, since it is no portfolio's.
    for route in (route for route in routes() if route != "assumptions/versions/<int:pk>/retire/"):
        for method in METHODS:
            response = ask(client, method, filled(route))
            assert_learns_and_changes_nothing(response, (method, route))
            if route.startswith("users/"):
                assert response.status_code in (403, *NO_SUCH_METHOD), (method, route)
            elif "<" in route and route not in PUBLIC and not route.startswith(SHARED):
                assert response.status_code in (404, *NO_SUCH_METHOD), (method, route)


@pytest.mark.parametrize("role", ["reviewer", "auditor"])
def test_a_member_who_is_no_actuary_is_refused_every_change(filled, with_token, role):
    """A page that only shows takes a post as it takes a get. Who may decide or comment is tested with the sign-off."""
    client, not_for_actuaries_alone = with_token(role), ("/decide/", "/comment/", "/decisions/", "/comments/")
    for route in routes():
        if "<" not in route or route in PUBLIC or route.startswith(SHARED) or route.endswith(not_for_actuaries_alone):
            continue
        for method in ("POST", "PATCH", "PUT", "DELETE") if route.startswith(API) else ("POST",):
            response = ask(client, method, filled(route))
            assert not response.recorded, (method, route)
            if response.status_code not in (403, 404, 405):
                assert not route.startswith(API), (method, route)
                assert ask(client, "GET", filled(route)).status_code == response.status_code, route


def test_the_same_addresses_are_real_for_a_member(filled, with_token):
    """Without this, a 404 for an outsider would prove nothing."""
    client, downloads = with_token("actuary"), 0
    for route in set(routes()) - PUBLIC:
        answers = (ask(client, method, filled(route)) for method in METHODS)
        first = next(answer for answer in answers if answer.status_code not in NO_SUCH_METHOD)
        assert first.status_code != 404 or "<" not in route, route
        downloads += first.body == UPLOADED
    assert downloads >= 4


def test_an_address_that_only_takes_posts_leads_to_a_page(filled, client_of):
    client = client_of("actuary")
    answers = {route: ask(client, "GET", filled(route)) for route in routes() if not route.startswith(API)}
    assert [route for route, answer in answers.items() if answer.status_code == 405] == []
    assert answers["submissions/<int:pk>/decide/"].url == filled("submissions/<int:pk>/")
    assert answers["triangles/<int:pk>/restore/over/<int:based_on>/"].url == filled("triangles/<int:pk>/")


def test_a_number_too_large_for_the_database_is_no_server_error(filled, with_token):
    client = with_token("actuary")
    for route in (route for route in routes() if route.count("<int:") > 1):
        path = re.sub(r"\d+(?=\D*$)", "9" * 30, filled(route))
        answers = {ask(client, method, path).status_code for method in ("GET", "POST")}
        assert answers <= {200, 302, 404, *NO_SUCH_METHOD}, route


def test_a_route_that_is_not_known_fails(filled):
    with pytest.raises(AssertionError, match="Say how to fill in"):
        filled("treaties/<int:pk>/")
