"""Every route in the resolver, with every method. A new route is walked, or fails until `filled` knows it."""

import re
from copy import deepcopy
from html.parser import HTMLParser

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import resolve

from portfolios.api.tokens.services import create_token
from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.books.services import create_portfolio
from portfolios.books.versions import save_data
from portfolios.imports.services import start_import
from portfolios.uploads.services import store
from tests.examples import published
from tests.site.routes import routes
from valuation.discounting.curves import Curve
from valuation.discounting.patterns import Pattern

METHODS = ("GET", "POST", "PATCH", "PUT", "DELETE", "HEAD", "OPTIONS")
API = "api/v1/"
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
UPLOADED = b"<script>alert('uploaded')</script>"
SECRETS = ("UK commercial", "Employers", "private.html", "Private token", "Guaranteed contract")
PARAMETER = re.compile(r"([\w-]+)[/.]<(?:\w+:)?(\w+)>|<(?:\w+:)?(\w+)>")


@pytest.fixture
def filled(people, portfolio, line, signed, contract_run):
    """An address for a route. A `pk` is known by the word before it, and any other parameter by its name."""
    actuary = people["actuary"]
    type(actuary).objects.filter(pk=actuary.pk).update(is_superuser=True)
    create_portfolio(people["outsider"], name="Elsewhere", currency="EUR")
    create_token(actuary, "Private token")
    private, shared = (store(actuary, SimpleUploadedFile(name, UPLOADED)) for name in ("private.html", "curve.html"))
    data = save_data(actuary, line, published("taylor-ashe"), based_on=1, upload=private)
    curve = create_assumption(actuary, "curve", "Flat", Curve.flat(0.03), upload=shared)
    objects = {
        "portfolios": portfolio,
        "lines": line,
        "data": data,
        "triangles": data,
        "imports": start_import(actuary, portfolio, private),
        "valuations": signed.run.valuation,
        "runs": signed.run,
        "contracts": contract_run.contract,
        "contract-runs": contract_run,
        "submissions": signed,
        "tokens": actuary.tokens.get(),
        "versions": curve,
        "curves": curve,
        "patterns": create_assumption(actuary, "pattern", "At once", Pattern(kind="run_off", shares=[1])),
        "companies": signed.run.valuation.company,
    }
    named = {"line": line.pk, "user_pk": people["reviewer"].pk, "user_id": people["reviewer"].pk, "place": 1}
    named |= {"method": "direct"}
    named |= {"based_on": 2, "kind": "xlsx", "name": "input", "key": "cea", "step": "cea", "token": "guess"}

    def fill(found):
        word, name = found[1], found[2] or found[3]
        assert word in objects if name == "pk" else name in named, f"Say how to fill in {found[0]} in {found.string}"
        if name == "line" and "runs/" in found.string:
            name = "place"  # A run numbers its own lines.
        return found[0].partition("<")[0] + str(objects[word].pk if name == "pk" else named[name])

    def address(route):
        path = "/" + PARAMETER.sub(fill, route)
        assert resolve(path).route == route, f"Say how to reach {route}"
        return path

    return address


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
    for route in routes():
        for method in METHODS:
            response = ask(client, method, filled(route))
            assert_learns_and_changes_nothing(response, (method, route))
            if route.startswith("users/"):
                assert response.status_code in (403, 405), (method, route)
            elif "<" in route and route not in PUBLIC and not route.startswith(SHARED):
                assert response.status_code in (404, 405), (method, route)


def test_the_same_addresses_are_real_for_a_member(filled, with_token):
    """Without this, a 404 for an outsider would prove nothing."""
    client, downloads = with_token("actuary"), 0
    for route in set(routes()) - PUBLIC:
        answers = (ask(client, method, filled(route)) for method in METHODS)
        first = next(answer for answer in answers if answer.status_code != 405)
        assert first.status_code != 404 or "<" not in route, route
        downloads += first.body == UPLOADED
    assert downloads >= 4


def test_a_number_too_large_for_the_database_is_no_server_error(filled, with_token):
    client = with_token("actuary")
    for route in (route for route in routes() if route.count("<int:") > 1):
        path = re.sub(r"\d+(?=\D*$)", "9" * 30, filled(route))
        assert {ask(client, method, path).status_code for method in ("GET", "POST")} <= {200, 302, 404, 405}, route


def test_a_route_that_is_not_known_fails(filled):
    with pytest.raises(AssertionError, match="Say how to fill in"):
        filled("treaties/<int:pk>/")
