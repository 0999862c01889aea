import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from fairvalue_site.demo.simulated import extract
from portfolios.books.models import DataVersion
from tests.insurer import JUNE, MARCH, YEAR_END


@pytest.fixture
def upload(api, portfolio):
    def sent(content, status=201, by=api, **fields):
        form = {"file": SimpleUploadedFile("extract.csv", content.encode()), **fields}
        response = by.client.post(f"/api/v1/portfolios/{portfolio.pk}/imports/", form)
        assert response.status_code == status, response.content
        return response.json()

    return sent


def saved(api, draft, **body):
    return api("POST", f"imports/{draft['id']}/save/", {"reading": draft["reading"], "seen": draft["seen"]} | body)


def test_an_extract_is_previewed_answered_and_saved_and_the_next_asks_nothing(api, upload, portfolio):
    draft = upload(extract(YEAR_END).replace(",Net,", ",XS2,"))
    path, option = f"imports/{draft['id']}/", draft["findings"][0]["question"]["option"]
    assert api.refused("POST", f"{path}save/", {}) == option == "means:XS2"
    api("PATCH", path, {"answers": {option: "net"}})
    targets = {"property": {"line": "out"}, "uk motor": {"name": "British", "business_class": "Other motor"}}
    assert len(saved(api, api("PATCH", path, {"targets": targets}), note="Q4")["versions"]) == 16
    lines = api("GET", f"portfolios/{portfolio.pk}/lines/")["results"]
    assert [(line["name"], line["business_class"], line["currency"]) for line in lines] == [
        ("Motor liability", "Motor vehicle liability", "EUR"),
        ("British", "Other motor", "GBP"),
    ]
    assert api.refused("POST", f"{path}save/", {}, 409) is None

    content = extract(MARCH).replace(",Net,", ",XS2,")
    draft = upload(content)
    assert [each["line"] for each in draft["findings"]] == [lines[0]["id"], "out", lines[1]["id"]]
    net = next(each for each in draft["findings"][2]["triangles"] if each["kind"] == "net")
    rows = [row.split(",") for row in content.splitlines() if row.startswith("UK motor,GBP,XS2") and str(MARCH) in row]
    assert (net["latest_total"], net["restated_count"]) == (pytest.approx(sum(float(row[5]) for row in rows)), 0)
    assert len(saved(api, draft)["versions"]) == 16 and saved(api, upload(content))["versions"] == []


def test_an_older_file_needs_a_confirmation_and_a_stale_preview_is_a_conflict(api, upload):
    saved(api, upload(extract(MARCH)))
    draft = upload(extract(YEAR_END))
    path = f"imports/{draft['id']}/save/"
    assert [each["code"] for each in draft["confirmations"]] == ["older"] == [api.refused("POST", path, {})]
    saved(api, upload(extract(JUNE)))
    assert api.refused("POST", path, {"seen": draft["seen"], "confirmed": {"older": "restate"}}, 409) == "seen"
    versions = api("POST", path, {"confirmed": {"older": "restate"}})["versions"]
    assert api("GET", f"data/{versions[0]}/")["restatement"]


def test_what_is_wrong_is_named(api, api_of, upload, line):
    draft = upload(extract(MARCH), answers=json.dumps({"valuation_date": str(YEAR_END)}))
    path = f"imports/{draft['id']}/"
    assert draft["findings"][0]["triangles"][0]["as_at"] == str(YEAR_END)
    faults = [{"fire": {}}, {"property": {"line": 999}}, {"property": {"business_class": "Pets"}}]
    fields = [api.refused("PATCH", path, {"targets": each}) for each in faults]
    assert fields == ["targets.fire", "targets.property.line", "business_class"]
    api("PATCH", path, {"targets": {key: {"line": line.pk} for key in ("property", "uk motor")}})
    assert "More than one paid triangle" in api("POST", f"{path}save/", {}, 400)["errors"][0]["message"]
    assert "repeats row" in upload(extract(MARCH) + extract(MARCH).splitlines()[-1])["findings"][0]["error"]
    assert not DataVersion.objects.exists()
    upload("1", 403, by=api_of("auditor"))
    api_of("reviewer").refused("GET", path, status=404)


def test_any_triangle_and_a_lines_currency_are_written_and_read(api, upload, line):
    [*_, premium] = saved(api, upload(extract(MARCH)))["versions"]
    triangle = api("GET", f"data/{premium}/")["document"]
    assert api("POST", f"lines/{line.pk}/triangles/", {"triangle": triangle, "net": True}, 201)["kind"] == "net_premium"
    assert api("PATCH", f"lines/{line.pk}/", {"currency": "CHF"})["currency"] == "CHF"
