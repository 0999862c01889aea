"""Against oidc-provider-mock, a real provider on loopback."""

import base64
import hashlib
import socket
from urllib.parse import parse_qsl, urlencode, urlsplit

import flask
import pytest
import requests
from django.test import Client
from django.urls import reverse
from oidc_provider_mock import run_server_in_thread
from playwright.sync_api import expect

from portfolios.accounts.models import Identity, User
from portfolios.audit.models import Entry
from tests.browser import serious_faults
from tests.site.serving import fairvalue

pytestmark = pytest.mark.filterwarnings("ignore:get_jwt_config")

START, SIGN_IN = reverse("accounts:to_provider"), reverse("accounts:sign_in")
VERIFIED = {"email": "Pricing@example.com", "email_verified": True}


@pytest.fixture(scope="module")
def server():
    with run_server_in_thread(require_nonce=True) as server:
        yield server


@pytest.fixture(autouse=True)
def issuer(server, settings, db):
    settings.OIDC_ISSUER = f"http://localhost:{server.server_port}"
    settings.OIDC_CLIENT_ID, settings.OIDC_CLIENT_SECRET = "fairvalue", "secret"
    return settings.OIDC_ISSUER


@pytest.fixture
def user(user):
    User.objects.filter(pk=user.pk).update(email="pricing@example.com")
    return user


def way_back(address, subject="s-1", action="", **claims):
    origin = "{}://{}".format(*urlsplit(address))
    requests.put(f"{origin}/users/{subject}", json=claims).raise_for_status()
    return requests.post(address, {"sub": subject, "action": action}, allow_redirects=False).headers["Location"]


def through_provider(client, subject="s-1", **claims):
    return client.get(way_back(client.get(START).url, subject, **claims))


def who(client):
    return User.objects.filter(pk=client.session.get("_auth_user_id")).first()


def assert_refused(response, words):
    assert response.status_code == 403
    assert words in response.text
    assert who(response.client) is None


def test_a_newcomer_gets_an_account_with_nothing_in_it(client, issuer, portfolio):
    through_provider(client, preferred_username="motor desk", given_name="Motor", **VERIFIED)
    new = who(client)
    assert (new.username, new.first_name, new.email) == ("motordesk", "Motor", VERIFIED["email"])
    assert not (new.may_create or new.has_usable_password())
    created, linked = list(Entry.objects.all())[-2:]
    assert (created.action, linked.action) == ("user.created", "user.linked")
    assert linked.after == {"issuer": issuer, "subject": "s-1", "linked_by": "first sign-in"}
    home = client.get("/").text
    assert not any(words in home for words in (portfolio.name, ">Password<", "Link account"))
    assert client.get(reverse("accounts:change_password")).status_code == 403


def test_a_verified_address_links_once_and_then_only_the_subject_counts(client, user):
    through_provider(client, **VERIFIED)
    assert who(client) == user
    through_provider(again := Client(), email="renamed@example.com")
    assert who(again) == user
    assert_refused(through_provider(Client(), "s-2", **VERIFIED), "already linked")


@pytest.mark.parametrize("verified", [{}, {"email_verified": False}, {"email_verified": "false"}])
def test_an_unverified_address_opens_nothing(client, user, verified):
    assert_refused(through_provider(client, email="pricing@example.com", **verified), "has not verified it")
    assert not Identity.objects.exists()


def test_a_shared_address_opens_nothing(client, user):
    User.objects.create_user("colleague", email="pricing@example.com")
    assert_refused(through_provider(client, **VERIFIED), "more than one account")


def test_a_matching_username_or_another_issuers_subject_is_someone_else(client, user):
    Identity.objects.create(user=user, issuer="https://former.example.com", subject="s-1")
    through_provider(client, preferred_username="pricing", email="unverified@example.com")
    assert (who(client).username, who(client).email) == ("pricing-2", "")


def test_a_deactivated_user_stays_out(client, user):
    through_provider(client, **VERIFIED)
    User.objects.update(is_active=False)
    assert client.get("/").status_code == 302
    assert_refused(through_provider(Client()), "deactivated")


def test_new_accounts_can_be_left_to_administrators(client, settings):
    settings.OIDC_CREATES_USERS = False
    assert_refused(through_provider(client, **VERIFIED), "no account here")


def test_a_user_links_their_own_account_and_an_administrator_unlinks_it(client, user, chief):
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    assert "Link account" in client.get("/").text
    client.get(way_back(client.get(reverse("accounts:link")).context["address"]))
    through_provider(again := Client())
    assert who(again) == user
    taken = chief.get(way_back(chief.get(reverse("accounts:link")).context["address"]))
    assert "linked to another account" in taken.text
    assert "Unlink" in chief.get(reverse("accounts:edit_user", args=[user.pk])).text
    assert client.post(reverse("accounts:unlink", args=[user.pk])).status_code == 403
    chief.post(reverse("accounts:unlink", args=[user.pk]))
    assert not Identity.objects.exists()
    assert Entry.objects.last().action == "user.unlinked"


def test_the_code_is_redeemed_with_the_verifier_of_its_challenge(client, server):
    """This provider does not enforce PKCE, so the test compares what it receives, by RFC 7636."""
    address, received = client.get(START).url, {}
    with flask.request_started.connected_to(lambda app: received.update(flask.request.form.items()), server.app):
        client.get(way_back(address))
    asked = dict(parse_qsl(urlsplit(address).query))
    digest = base64.urlsafe_b64encode(hashlib.sha256(received["code_verifier"].encode()).digest())
    assert (asked["code_challenge_method"], asked["code_challenge"]) == ("S256", digest.decode().rstrip("="))


def test_the_answer_works_once_and_only_in_the_browser_that_asked(client):
    back = way_back(client.get(START).url)
    assert_refused(Client().get(back), "not begun in this browser")
    assert client.get(back).status_code == 302
    assert "used already" in client.get(back).text


def test_a_token_with_another_nonce_is_refused(client):
    address = client.get(START).url.replace("nonce=", "nonce=x")
    assert_refused(client.get(way_back(address)), "nonce")


def test_failures_say_what_happened(client, settings):
    assert_refused(through_provider(client, action="deny"), "cancelled")
    assert_refused(client.get(way_back(client.get(START).url).replace("code=", "code=x")), "invalid_grant")
    assert_refused(client.get(reverse("accounts:from_provider")), "not begun")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        settings.OIDC_ISSUER = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        assert_refused(client.get(START), "could not be reached")


@pytest.mark.parametrize(("wanted", "reached"), [("/trail/?page=2", "/trail/?page=2"), ("//example.com/", "/")])
def test_it_goes_on_only_to_our_own_pages(client, wanted, reached):
    assert client.get(way_back(client.get(f"{START}?{urlencode({'next': wanted})}").url)).url == reached


def test_passwords_can_be_turned_off(client, settings, user, sign_in, chief):
    settings.PASSWORD_SIGN_IN = False
    assert 'type="password"' not in client.get(SIGN_IN).text
    assert_refused(sign_in("pricing"), "Passwords are not used here")
    assert ">Password<" not in chief.get("/").text
    assert chief.get(reverse("accounts:set_password", args=[user.pk])).status_code == 403
    chief.post(reverse("accounts:new_user"), {"username": "motor", "email": "motor@example.com"})
    through_provider(client, email="motor@example.com", email_verified=True)
    assert who(client).username == "motor"


def test_without_an_issuer_it_is_not_offered(client, settings):
    settings.OIDC_ISSUER = ""
    assert START not in client.get(SIGN_IN).text
    assert client.get(START).status_code == 404


@pytest.mark.parametrize(
    ("variables", "words"),
    [
        ({"PASSWORD_SIGN_IN": "0"}, "OIDC_ISSUER must be set"),
        ({"OIDC_ISSUER": "https://id.example.com"}, "OIDC_CLIENT_ID must be set"),
        ({"OIDC_ISSUER": "http://id.example.com"}, "must begin with https://"),
    ],
)
def test_a_start_with_half_the_settings_is_refused(tmp_path, variables, words):
    assert words in fairvalue(tmp_path / "data", "manage", "check", **variables).stderr


@pytest.mark.browser
def test_in_a_browser_under_the_content_security_policy(page, issuer):
    # The provider's own page would fetch its styles from the internet.
    page.context.route(lambda url: urlsplit(url).hostname not in ("localhost", "127.0.0.1"), lambda way: way.abort())
    page.goto("/assumptions/")
    assert serious_faults(page) == []
    assert page.faults == []
    page.get_by_role("link", name="Sign in with your company account").click()
    page.locator("input[name=sub]").first.fill("casualty@example.com")
    page.faults.clear()
    page.keyboard.press("Enter")
    expect(page.get_by_role("group", name="Account")).to_contain_text("casualty")
    assert page.url.endswith("/assumptions/")
    page.faults[:] = [fault for fault in page.faults if not fault.startswith(f"asked for {issuer}")]
