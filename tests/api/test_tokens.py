import json
import re
from datetime import UTC, datetime

from django.test import Client
from django.utils import timezone

from fairvalue_site.demo import accounts
from portfolios.accounts.services import update_user
from portfolios.api.models import Token
from portfolios.audit.models import Entry


def status_with(secret):
    return Client().get("/api/v1/", headers={"Authorization": f"Bearer {secret}"}).status_code


def test_a_token_is_shown_once_stored_hashed_and_revoked(client_of):
    client = client_of("actuary")
    made = client.post("/tokens/", {"name": "Quarter-end", "days": "30"})
    secret = re.search(r"fv_\w+", made.text).group()
    assert "no-store" in made["Cache-Control"]
    assert secret not in client.get("/tokens/").text + str([*Token.objects.values(), *Entry.objects.values()])
    assert "already have" in client.post("/tokens/", {"name": "Quarter-end"}).text
    assert status_with(secret) == 200
    client.post(f"/tokens/{Token.objects.get().pk}/revoke/")
    assert status_with(secret) == 401
    assert [entry.action for entry in Entry.objects.all()][-2:] == ["token.created", "token.revoked"]


def test_a_token_expires(api_of):
    api = api_of("actuary", days=7)
    assert api("GET", "")["user"] == "actuary"
    Token.objects.update(expires_at=timezone.now())
    assert "expired" in api("GET", "", status=401)["errors"][0]["message"]


def test_a_token_stays_dead_when_its_user_is_reactivated(api, people):
    update_user(people["reviewer"], people["actuary"], is_active=False)
    update_user(people["reviewer"], people["actuary"], is_active=True)
    assert status_with(api.token) == 401


def test_a_read_only_token_changes_nothing(api_of, portfolio):
    api = api_of("actuary", read_only=True)
    api.refused("PATCH", f"portfolios/{portfolio.pk}/", {"name": "Other"}, 403)
    assert api("GET", f"portfolios/{portfolio.pk}/")["name"] == "UK commercial"


def test_a_session_is_no_token(client_of):
    response = client_of("actuary").get("/api/v1/portfolios/")
    assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")
    assert response.json()["errors"][0]["code"] == "not_authenticated"


def test_the_rate_limit_is_counted_in_the_database_by_the_minute(api, settings, monkeypatch):
    settings.API_REQUESTS_A_MINUTE = 2
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 1, 9, 0, 45, tzinfo=UTC))
    *allowed, last = [api.send("GET", "") for _ in range(3)]
    assert [each.status_code for each in allowed] == [200, 200]
    assert (last.status_code, last["Retry-After"], last.json()["errors"][0]["code"]) == (429, "15", "throttled")
    assert Token.objects.get().requests == 2
    monkeypatch.setattr(timezone, "now", lambda: datetime(2030, 1, 1, 9, 1, 0, tzinfo=UTC))
    assert status_with(api.token) == 200


def test_the_demo_accounts_have_tokens(db, tmp_path):
    accounts.install(tmp_path)
    kept = json.loads((tmp_path / "demo-accounts.json").read_text())
    assert [status_with(account["token"]) for account in kept.values()] == [200] * 3
