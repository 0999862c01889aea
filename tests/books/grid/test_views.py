from datetime import date

import pytest
from django.urls import reverse

from portfolios.books.grid.sheets import Sheet
from portfolios.books.models import DataVersion, Line
from portfolios.books.versions import save_data


def url(name, *args):
    return reverse(f"books:{name}", args=args)


def save(client, line, triangle, based_on=0, **changes):
    sent = {"sheet": Sheet.of(triangle).model_dump() | changes, "based_on": based_on, "note": "<b>Q4</b>"}
    return client.post(url("save_triangle", line.pk), sent, "application/json")


def paste(client, line, text, **answers):
    return client.post(url("paste_triangle", line.pk), {"text": text, "answers": answers}, "application/json")


def test_a_blank_sheet_ends_at_the_last_year_end():
    sheet = Sheet.blank(date(2026, 3, 5), "paid")
    assert (sheet.origins[0], sheet.origins[-1], sheet.ages[-1]) == ("2016", "2025", 120)
    assert sheet.changed(cells=[[1] + [None] * 9] * 10).triangle("paid").as_at == date(2025, 12, 31)


def test_a_save_keeps_zero_unknown_future_and_exposure(client_of, line, small):
    triangle = small.changed(amounts=((0, None, 0.1 + 0.2), (1, 2, None), (3, None, None)), exposure=(9, None, 7))
    reply = save(client_of("actuary"), line, triangle).json()
    assert line.latest("paid").triangle() == triangle
    assert reply["number"] == 1
    assert "&lt;b&gt;Q4" in reply["history"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cells": [[1, "12", 3], [1, 2, None], [1, None, None]]}, "Origin 2021 at age 24: “12” is not a number"),
        ({"cells": [[1, 2, 3], [1, 2, 3], [1, None, None]]}, "Origin 2022 has an amount at age 36, in the future"),
        ({"cells": [[None] * 3] * 3}, "empty"),
        ({"cells": [[float("nan")] * 3] * 3}, "finite"),
        ({"cells": [[1e300, None, None]] * 3}, "too large"),
        ({"cells": [[1]]}, "Each origin needs"),
        ({"measure": "incurred"}, "incurred"),
        ({"as_at": 10**9}, "as at"),
        ({"ages": list(range(1, 602))}, "at most 600"),
    ],
)
def test_the_server_checks_a_save_again(client_of, line, small, changes, words):
    reply = save(client_of("actuary"), line, small, **changes)
    assert reply.status_code == 400
    assert words in reply.json()["error"]
    assert not line.versions.exists()


def test_a_note_that_postgresql_could_not_store_is_refused(client_of, line, small):
    body = {"sheet": Sheet.of(small).model_dump(mode="json"), "based_on": 0, "note": "a\0b"}
    reply = client_of("actuary").post(url("save_triangle", line.pk), body, "application/json")
    assert (reply.status_code, "null character" in reply.json()["error"]) == (400, True)


def test_a_save_over_a_newer_version_is_caught(client_of, line, small, saved):
    reply = save(client_of("actuary"), line, small)
    assert reply.status_code == 409
    assert reply.json()["newer"] == {"number": 1, "url": url("triangle_version", saved.pk)}


@pytest.mark.parametrize(
    ("name", "read", "write"), [("reviewer", 200, 403), ("auditor", 200, 403), ("outsider", 404, 404)]
)
def test_only_actuaries_write(client_of, line, small, saved, name, read, write):
    client = client_of(name)
    for page in (client.get(url("triangle", line.pk)), client.get(url("triangle_version", saved.pk))):
        assert page.status_code == read
        assert "grid-save" not in page.text
        assert "Save as a payment pattern" not in page.text
    assert save(client, line, small, 1).status_code == write
    assert paste(client, line, "1").status_code == write
    assert client.post(url("restore_triangle", saved.pk, 1)).status_code == write
    assert line.versions.count() == 1


def test_the_signed_out_are_sent_to_sign_in(client, line, small, saved):
    pages = [client.get(url("triangle", line.pk)), client.get(url("triangle_version", saved.pk))]
    for reply in [*pages, save(client, line, small, 1), paste(client, line, "1")]:
        assert reply.url.startswith(reverse("accounts:sign_in"))


@pytest.mark.parametrize("archived", ["line", "portfolio"])
def test_what_is_archived_is_read_only(client_of, line, small, saved, archived):
    thing = line if archived == "line" else line.portfolio
    thing.archived = True
    thing.save()
    client = client_of("actuary")
    assert client.get(url("triangle", line.pk)).context["editable"] is False
    assert save(client, line, small, 1).status_code == 403


def test_an_old_version_is_restored_as_a_new_one(client_of, people, line, small, saved):
    save_data(people["actuary"], line, small.changed(basis="incremental"), based_on=1)
    client = client_of("actuary")
    assert url("restore_triangle", saved.pk, 2) in client.get(url("triangle_version", saved.pk)).text
    assert "while you were editing" in client.post(url("restore_triangle", saved.pk, 1), follow=True).text
    client.post(url("restore_triangle", saved.pk, 2))
    assert (line.latest("paid").number, line.latest("paid").triangle()) == (3, small)


def test_a_bare_paste_comes_back_as_a_block(client_of, line):
    assert paste(client_of("actuary"), line, "1,200.5\t0\n\ttbc").json() == {"block": [[1200.5, 0], [None, "tbc"]]}


def test_an_answer_that_is_no_option_is_refused(client_of, line):
    assert paste(client_of("actuary"), line, "1", basis="sideways").status_code == 400


@pytest.mark.parametrize("kind", DataVersion.TRIANGLES)
def test_any_triangle_of_the_set_is_saved_exported_and_pasted_back(client_of, line, small, kind):
    client, triangle = client_of("actuary"), small.changed(measure=kind.quantity)
    sent = {"sheet": Sheet.of(triangle).model_dump(), "based_on": 0}
    client.post(f"{url('save_triangle', line.pk)}?kind={kind}", sent, "application/json")
    version = line.versions.get()
    assert (version.kind, version.triangle()) == (kind, triangle)
    exported = {"text": client.get(url("triangle_csv", version.pk)).content.decode("utf-8-sig")}
    pasted = client.post(f"{url('paste_triangle', line.pk)}?kind={kind}", exported, "application/json").json()
    assert Sheet(**pasted["sheet"]).triangle(kind.quantity) == triangle


def test_amounts_are_labelled_in_the_lines_currency(client_of, line, saved):
    Line.objects.update(currency="USD")
    address = url("triangle", line.pk)
    assert "Amounts in USD" in client_of("auditor").get(address).text
    assert "Numbers of claims" in client_of("actuary").get(f"{address}?kind=net_closed_count").text


def test_the_grid_stays_on_the_later_data_when_an_old_date_is_restated(client_of, people, line, small, saved):
    save_data(people["actuary"], line, small.cut_off(date(2022, 12, 31)), based_on=1, restatement=True)
    opening = client_of("actuary").get(url("triangle", line.pk)).context["opening"]
    assert (opening["number"], opening["basedOn"], len(opening["sheet"]["origins"])) == (1, 2, 3)


def test_an_old_version_is_shown_in_the_currency_that_it_was_saved_in(client_of, line, saved):
    line.currency = "USD"
    line.save()
    page = client_of("auditor").get(f"/triangles/{line.latest('paid').pk}/").text
    assert "Amounts in GBP" in page and "in GBP (the line is now in USD)" in page and "Amounts in USD" not in page
