import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction
from django.urls import reverse

from portfolios.assumptions.services import create_assumption
from portfolios.audit.models import Entry
from portfolios.books.versions import save_data
from portfolios.reports import services
from portfolios.reports.models import Report
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import current_valuation, save_valuation
from portfolios.uploads.models import Upload
from tests.examples import published
from tests.reports.reading import HOSTILE, address, pages_of, unzipped
from valuation.discounting.curves import Curve
from valuation.review import pack

KINDS = ("pdf", "xlsx", "zip")


def test_every_member_gets_the_same_bytes_and_each_download_is_in_the_trail(signed, client_of):
    for kind in KINDS:
        responses = [client_of(role).get(address(signed, kind)) for role in ("actuary", "reviewer", "auditor")]
        assert len({response.content for response in responses}) == 1
        name = f"uk-commercial-{signed.date}-submission-1.{kind}"
        assert responses[0]["Content-Disposition"] == f'attachment; filename="{name}"'
        entries = list(Entry.objects.filter(action="report.downloaded"))[-3:]
        assert [entry.by for entry in entries] == ["actuary", "reviewer", "auditor"]
        assert entries[0].after["sha256"] == hashlib.sha256(responses[0].content).hexdigest()


def test_outsiders_and_visitors_get_nothing(signed, client_of, client):
    drafts = [reverse("reports:draft", args=[signed.run_id, kind]) for kind in KINDS[:2]]
    for each in (*drafts, *(address(signed, kind) for kind in KINDS)):
        assert client_of("outsider").get(each).status_code == 404
        assert client.get(each).url.startswith(reverse("accounts:sign_in"))
    assert not Report.objects.exists()


def test_drafts_are_linked_and_not_stored_and_have_no_pack(submitted, client_of):
    auditor = client_of("auditor")
    page = auditor.get(reverse("runs:inputs", args=[submitted.run_id])).text
    for kind in KINDS[:2]:
        link = reverse("reports:draft", args=[submitted.run_id, kind])
        assert f'href="{link}"' in page
        for each in (link, address(submitted, kind)):
            assert auditor.get(each)["Content-Disposition"].endswith(f'-draft.{kind}"')
    for each in (
        address(submitted, "zip"),
        address(submitted, "exe"),
        reverse("reports:draft", args=[submitted.run_id, "zip"]),
    ):
        assert auditor.get(each).status_code == 404
    assert not Report.objects.exists()
    assert Entry.objects.filter(action="report.downloaded").count() == 4


def test_an_unfinished_run_has_no_report(people, valuation, client_of):
    run = freeze_run(people["actuary"], valuation)
    assert client_of("actuary").get(reverse("reports:draft", args=[run.pk, "pdf"])).status_code == 404


def test_the_database_refuses_to_change_a_stored_report(signed, client_of):
    client_of("auditor").get(address(signed, "pdf"))
    for change in (lambda: Report.objects.update(content=b""), lambda: Report.objects.all().delete()):
        with pytest.raises(IntegrityError, match="never changed"), transaction.atomic():
            change()


@pytest.mark.django_db(transaction=True)
def test_two_first_downloads_at_once_get_the_same_bytes(signed, client_of, monkeypatch):
    both_made, make = Barrier(2, timeout=30), services.pdf_of

    def made_differently(subject):
        return make(subject) + b"\n" * both_made.wait()

    def download(client):
        try:
            return client.get(address(signed, "zip")).content
        finally:
            connection.close()

    monkeypatch.setattr(services, "pdf_of", made_differently)
    with ThreadPoolExecutor(2) as pool:
        one, other = pool.map(download, [client_of("auditor"), client_of("reviewer")])
    assert one == other
    assert unzipped(one)["report.pdf"] == client_of("actuary").get(address(signed, "pdf")).content
    assert Entry.objects.filter(action=pack.SEALED).count() == 1


def test_the_pack_holds_the_documents_and_reports_byte_for_byte(signed, client_of):
    auditor = client_of("auditor")
    files = unzipped(auditor.get(address(signed, "zip")).content)
    assert files["report.pdf"] == auditor.get(address(signed, "pdf")).content
    assert files["workbook.xlsx"] == auditor.get(address(signed, "xlsx")).content
    hashes = json.loads(files.pop("manifest.json"))["files"]
    assert hashes == {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    assert (hashes["submission.json"], hashes["input.json"]) == (signed.hash, signed.run.input_hash)
    assert "submission.approved" in [entry["action"] for entry in json.loads(files["trail.json"])]


def test_a_pack_past_the_limit_is_refused_with_the_reason(signed, client_of, monkeypatch):
    monkeypatch.setattr(pack, "MOST_FILES", 3)
    assert "An audit pack unpacks to at most" in client_of("auditor").get(address(signed, "zip"), follow=True).text


@pytest.fixture
def uploaded(people):
    def upload(name, content):
        return Upload.objects.create(name=name, content=content, size=len(content), uploaded_by=people["actuary"])

    return upload


@pytest.fixture
def originals(calculated, submit_run, approve, client_of):
    def packed(valuation):
        files = unzipped(client_of("auditor").get(address(approve(submit_run(calculated(valuation))), "zip")).content)
        return {each["file"]: (files[each["file"]], each) for each in json.loads(files["uploads.json"])}

    return packed


def test_the_pack_holds_the_uploads_that_were_used_under_safe_names(people, portfolio, line, uploaded, originals):
    actuary, data = people["actuary"], published("raa")
    save_data(actuary, line, data, based_on=0, upload=uploaded("replaced.csv", b"old"))
    save_data(actuary, line, data, based_on=1, upload=uploaded(f"../../{HOSTILE}.csv", b"paid"))
    save_data(actuary, line, data, based_on=2, note="Edited in the grid")
    valuation = current_valuation(actuary, portfolio)
    valuation.curve = create_assumption(actuary, "curve", "Gilts", Curve.flat(0.03), upload=uploaded("..", b"rates"))
    found = originals(save_valuation(actuary, valuation))
    paid = "uploads/02-1_1_import_x_script_财产保险_a_b_.csv"
    assert {name: content for name, (content, _) in found.items()} == {"uploads/01-file": b"rates", paid: b"paid"}
    assert found[paid][1]["uploaded_as"] == f"../../{HOSTILE}.csv"
    assert found[paid][1]["used_for"] == ["Employers' liability: Paid triangle, Version 3, edited since version 2"]


def test_a_restored_version_descends_from_the_one_that_it_restores(
    people, portfolio, line, uploaded, originals, client_of
):
    actuary = people["actuary"]
    save_data(actuary, line, published("raa"), based_on=0, upload=uploaded("first.csv", b"first"))
    edited = save_data(actuary, line, published("raa"), based_on=1)
    save_data(actuary, line, published("taylor-ashe"), based_on=2, upload=uploaded("wrong.csv", b"wrong"))
    client_of("actuary").post(reverse("books:restore_triangle", args=[edited.pk, 3]))
    assert list(originals(current_valuation(actuary, portfolio))) == ["uploads/01-first.csv"]


def test_payments_past_the_curve_are_said_on_the_pages_and_in_the_pdf(
    people, valuation, calculated, submit_run, client_of
):
    valuation.curve = create_assumption(people["actuary"], "curve", "Short", Curve(terms=(1, 2), rates=(0.02, 0.03)))
    valuation.save()
    submission, client = submit_run(run := calculated(valuation)), client_of("auditor")
    for page in (f"/valuations/{valuation.pk}/close/", f"/runs/{run.pk}/", submission.get_absolute_url()):
        assert "last forward rate of 4.01%" in client.get(page).text, page
    assert "last forward rate of 4.01%" in " ".join(pages_of(client.get(address(submission, "pdf"))))
