import re
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from datetime import timedelta
from threading import Barrier

import pytest
from django.contrib.messages import get_messages
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.db.models import F
from django.test import Client

from portfolios.books.models import Portfolio
from portfolios.imports.models import Import
from portfolios.receipts import services
from portfolios.receipts.models import Receipt
from portfolios.runs.models import Run
from tests.tabs import Fields

NEW = "/portfolios/new/"


@pytest.fixture
def actuary(client_of):
    return client_of("actuary")


def opened(client, address, **typed):
    return Fields(client.get(address).text).sent | typed


def token(client, address="/"):
    return {"form_token": opened(client, address)["form_token"][-1]}


def told(response):
    return [str(message) for message in get_messages(response.wsgi_request)]


def grow_old(**age):
    Receipt.objects.update(sent_at=F("sent_at") - timedelta(**age))


def test_sends_at_one_moment_save_once_and_all_get_its_answer(transactional_db, actuary):
    form, together = opened(actuary, NEW, name="Marine"), Barrier(4)

    def send(_):
        client = Client()
        client.cookies = deepcopy(actuary.cookies)
        together.wait()
        try:
            response = client.post(NEW, form)
            return response.status_code, response.get("Location")
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        ((status, location),) = set(pool.map(send, range(4)))
    assert (status, location) == (302, f"/lines/{Portfolio.objects.get().lines.get().pk}/")


@pytest.mark.parametrize("cookies_taken", [True, False])
def test_a_repeat_is_told_what_the_first_was_and_once(actuary, portfolio, cookies_taken):
    address = f"/portfolios/{portfolio.pk}/settings/"
    form, cookies = opened(actuary, address, name="Renamed"), deepcopy(actuary.cookies)
    first = actuary.post(address, form)
    if not cookies_taken:
        actuary.cookies = cookies
    again = actuary.post(address, form)
    assert again.url == first.url and told(again) == told(first) != []


def test_a_comment_is_made_once_and_a_late_repeat_is_told_so(actuary, submitted):
    address, form = f"/submissions/{submitted.pk}/comment/", token(actuary) | {"text": "See note 4."}
    actuary.post(address, form)
    grow_old(hours=1)
    assert "already sent" in actuary.post(address, form, follow=True).text
    assert submitted.comments.count() == 1
    actuary.post(address, form | {"text": "And note 5."})
    actuary.post(address, form | token(actuary))
    actuary.post(address, {"text": "From a script."})
    actuary.post(address, {"text": "From a script."})
    assert submitted.comments.count() == 5


def test_a_choice_can_be_changed_back_on_the_same_form(actuary, people, portfolio):
    member, form = portfolio.members.get(user=people["auditor"]), token(actuary)
    for role in ("reviewer", "actuary", "reviewer"):
        actuary.post(f"/portfolios/{portfolio.pk}/members/{member.user_id}/role/", form | {"role": role})
        member.refresh_from_db()
        assert member.role == role


def test_calculate_makes_one_run_until_something_else_is_saved(actuary, valuation):
    address, button = f"/valuations/{valuation.pk}/calculate/", token(actuary)
    assert actuary.post(address, button).url == actuary.post(address, button).url
    assert Run.objects.count() == 1
    basis = f"/valuations/{valuation.pk}/"
    actuary.post(basis, opened(actuary, basis, flat_rate="5", do="save"))
    actuary.post(address, button)
    assert Run.objects.count() == 2


def test_a_refusal_is_not_kept(actuary, portfolio):
    form = opened(actuary, NEW, name="")
    assert [actuary.post(NEW, form).status_code for _ in range(2)] == [200, 200]
    assert not Receipt.objects.exists()
    assert actuary.post(NEW, form | {"name": "Marine"}).status_code == 302


def test_a_file_is_known_by_its_bytes(actuary, portfolio):
    address, form = f"/portfolios/{portfolio.pk}/import/", token(actuary)
    files = [b"Year,12,24\n2023,10,15\n2024,%d,\n" % paid for paid in (11, 11, 12)]
    pages = [actuary.post(address, form | {"file": SimpleUploadedFile("paid.csv", each)}).url for each in files]
    assert pages[0] == pages[1] != pages[2]
    assert sorted(bytes(each.upload.content) for each in Import.objects.all()) == files[1:]


def test_a_save_in_the_grid_whose_answer_was_lost_is_no_conflict(actuary, valuation, line):
    page = actuary.get(f"/lines/{line.pk}/triangle/")
    opening, headers = page.context["opening"], {"X-Form-Token": token(actuary)["form_token"]}
    sent = {"sheet": opening["sheet"], "based_on": opening["basedOn"], "note": "Checked", "warnings": []}
    first, again = (
        actuary.post(f"/lines/{line.pk}/triangle/save/", sent, content_type="application/json", headers=headers)
        for _ in range(2)
    )
    assert again.json() == first.json() and first.json()["number"] == line.versions.count() == 2


def test_an_api_token_is_made_once_and_shown_twice_though_it_is_not_stored(actuary, people):
    form = opened(actuary, "/tokens/", name="Nightly")
    first, again = (re.search(r"fv_\w+", actuary.post("/tokens/", form).text)[0] for _ in range(2))
    assert first == again and not Receipt.objects.exists()
    actuary.post(f"/tokens/{people['actuary'].tokens.get().pk}/revoke/")
    assert "which is revoked" in actuary.post("/tokens/", form).text


def test_a_receipt_holds_nothing_that_was_typed(actuary, submitted):
    form = token(actuary) | {"text": "Confidential"}
    actuary.post(f"/submissions/{submitted.pk}/comment/", form)
    stored = str(Receipt.objects.values().get())
    assert not [typed for typed in form.values() if typed in stored]


def test_a_first_send_that_was_never_answered_holds_up_its_repeat_for_a_while(actuary, submitted, monkeypatch):
    monkeypatch.setattr(services, "PATIENCE", 0)
    address, form = f"/submissions/{submitted.pk}/comment/", token(actuary) | {"text": "See note 4."}
    actuary.post(address, form)
    Receipt.objects.update(answer=None)
    response = actuary.post(address, form)
    assert response.status_code == 409 and "may or may not have been saved" in response.text
    grow_old(minutes=6)
    assert actuary.post(address, form).status_code == 302


def test_a_page_that_one_user_opened_is_not_sent_as_another(actuary, client_of, submitted):
    response = client_of("reviewer").post(f"/submissions/{submitted.pk}/comment/", token(actuary) | {"text": "Mine."})
    assert response.status_code == 403 and not submitted.comments.exists()


@pytest.mark.parametrize(
    ("referrer", "then"), [("http://testserver/runs/1/?side=net", "/runs/1/?side=net"), ("", "/runs/1/lead/")]
)
def test_a_post_after_the_session_has_ended_leads_back_to_its_page(db, client, referrer, then):
    response = client.post("/runs/1/lead/", headers={"Referer": referrer}, follow=True)
    assert response.context["next"] == then


def test_a_decision_that_comes_too_late_gives_back_its_words(client_of, signed):
    response = client_of("reviewer").post(
        f"/submissions/{signed.pk}/decide/", {"verdict": "returned", "reason": "Why?"}
    )
    assert "already been approved" in response.text and "You had written: Why?" in response.text
