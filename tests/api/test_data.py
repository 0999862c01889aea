import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.examples import published

TRIANGLE = published("taylor-ashe").model_dump(mode="json")
PATTERN = {"kind": "run_off", "shares": [0.5, 0.5]}


def upload(api, line, content, **options):
    fields = {"file": SimpleUploadedFile("paid.csv", content)} | options
    return api.client.post(f"/api/v1/lines/{line.pk}/triangles/", fields)


def test_a_portfolio_with_its_members_rules_and_lines(api, api_of, people):
    at = f"portfolios/{api('POST', 'portfolios/', {'name': 'Marine', 'currency': 'usd', 'unit': 1000}, 201)['id']}/"
    assert api.refused("POST", "portfolios/", {"name": "marine", "currency": "USD"}) == "name"
    api_of("auditor").refused("POST", "portfolios/", {"name": "Mine", "currency": "USD"}, 403)
    member = api("POST", at + "members/", {"username": "reviewer", "role": "auditor"}, 201)
    assert api("PATCH", f"{at}members/{member['user']}/", {"role": "reviewer"})["role"] == "reviewer"
    api_of("reviewer").refused("PATCH", at, {"name": "Hull"}, 403)
    api.refused("DELETE", f"{at}members/{people['actuary'].pk}/")
    api("DELETE", f"{at}members/{member['user']}/", status=204)
    assert api("PATCH", at + "rules/", {"approvals": 2})["approvals"] == 2
    assert api.refused("PATCH", at + "rules/", {"approvals": 0}) == "approvals"
    assert api.refused("POST", at + "lines/", {"name": "Hull", "business_class": "Nonesuch"}) == "business_class"
    line = api("POST", at + "lines/", {"name": "Hull", "business_class": "Liability"}, 201)
    assert api("PATCH", f"lines/{line['id']}/", {"archived": True}) == line | {"archived": True}
    assert api("PATCH", at, {"archived": True}).items() >= {"archived": True, "currency": "USD", "unit": 1000}.items()
    api.refused("PATCH", at, {"name": "Hull"}, 403)
    assert api("GET", "portfolios/?archived=false")["count"] == 0


def test_a_triangle_is_saved_only_over_the_newest_version(api, line):
    at = f"lines/{line.pk}/triangles/"
    saved = api("POST", at, {"triangle": TRIANGLE}, 201)
    assert api("GET", f"data/{saved['id']}/")["document"] == TRIANGLE
    assert api.refused("POST", at, {"triangle": TRIANGLE}, 409) == "based_on"
    assert api("POST", at, {"triangle": TRIANGLE, "based_on": 1}, 201)["number"] == 2
    net = api("POST", at, {"triangle": TRIANGLE | {"measure": "premium"}, "net": True}, 201)
    assert (net["kind"], net["as_at"]) == ("net_premium", TRIANGLE["as_at"])
    assert api.refused("POST", at, {"triangle": TRIANGLE | {"origins": ["A"] * 10}}) == "triangle.origins"
    assert api.refused("POST", at, {"triangle": TRIANGLE | {"amounts": [[True]]}}) == "triangle.amounts.0.0"


def test_a_doubt_about_a_file_names_the_option_that_settles_it(api, line):
    content = b"Year;12;24\n2023;1.100;1.500\n2024;1.200;\n"
    [doubt] = upload(api, line, content, basis="cumulative").json()["errors"]
    assert (doubt["code"], doubt["field"], set(doubt["choices"])) == ("ambiguous", "decimal", {"point", "comma"})
    saved = upload(api, line, content, basis="cumulative", decimal="comma").json()
    assert saved["document"]["amounts"] == [[1100, 1500], [1200, None]]
    assert api.send("GET", f"data/{saved['id']}/file/").content == content
    assert upload(api, line, content, decimal="dot").json()["errors"][0]["field"] == "decimal"


def test_a_column_picks_one_of_a_files_triangles(api, line):
    cells = [(2023, 12, 10), (2023, 24, 15), (2024, 12, 12)]
    rows = [f"{name},{year},{age},{paid * size}" for name, size in (("A", 1), ("B", 2)) for year, age, paid in cells]
    content = "\n".join(["Line,Origin,Development,Paid", *rows]).encode()
    [doubt] = upload(api, line, content, basis="cumulative").json()["errors"]
    saved = upload(api, line, content, basis="cumulative", **{doubt["field"]: "B"}).json()
    assert saved["document"]["amounts"] == [[20, 30], [24, None]]


def test_other_kinds_of_data_need_a_line_of_their_kind(api, line):
    at, flows = f"lines/{line.pk}/", {"cash_flows": {"amounts": [60, 40]}}
    api.refused("POST", at + "cash-flows/", flows)
    api("PATCH", at, {"source": "cash_flows"})
    assert api("POST", at + "cash-flows/", flows, 201)["document"]["amounts"] == [60, 40]
    api("PATCH", at, {"source": "pattern"})
    reserve = {"unpaid": [{"amount": 100}], "pattern": api("GET", "companies/")["results"][0]["id"]}
    assert api.refused("POST", at + "reserves/", reserve) == "pattern"
    pattern = api("POST", "patterns/", {"name": "Halves", "document": PATTERN}, 201)["id"]
    assert api("POST", at + "reserves/", reserve | {"pattern": pattern}, 201)["pattern"] == pattern


def test_assumptions_are_revised_by_those_who_may(api, api_of):
    curve = {"terms": [1, 5], "rates": [0.03, 0.04]}
    at = f"curves/{api('POST', 'curves/', {'name': 'Gilts', 'document': curve}, 201)['id']}/"
    api_of("auditor").refused("POST", at + "revisions/", {"document": curve, "based_on": 1}, 403)
    assert api.refused("POST", at + "revisions/", {"document": curve}, 409) == "based_on"
    for name, wrong in (("premium", 0.5), ("terms", [1, 1e300]), ("currency", "Sterling")):
        assert api.refused("POST", at + "revisions/", {"document": curve | {name: wrong}}) == f"document.{name}"
    api("POST", at + "revisions/", {"document": curve | {"premium": 0.001}, "based_on": 1}, 201)
    assert api("GET", at)["superseded"]
    [built_in, *_] = api("GET", "companies/")["results"]
    api.refused("POST", f"companies/{built_in['id']}/revisions/", {"document": built_in["document"]}, 403)
    assert api("POST", "companies/", {"name": "Copy", "document": built_in["document"]}, 201)["number"] == 1


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ("{", None),
        ("[]", None),
        (b"\xff", None),
        ('{"note": "\\ud800"}', None),
        ('{"note": "\\u0000"}', "note"),
        ('{"based_on": NaN}', None),
        ('{"triangle": {"ages": [' + "9" * 30 + "]}}", "triangle.ages.0"),
        pytest.param('{"based_on": ' + "9" * 5000 + "}", None, id="digits"),
        pytest.param('{"note": ' + "[" * 100_000, None, id="nesting"),
    ],
)
def test_bodies_that_cannot_be_read(api, line, body, field):
    assert api.refused("POST", f"lines/{line.pk}/triangles/", body) == field


def test_every_error_has_one_shape(api, portfolio, settings):
    api.refused("GET", "nothing/", status=404)
    api.refused("DELETE", f"portfolios/{portfolio.pk}/members/{10**30}/", status=404)
    api.refused("DELETE", "portfolios/", status=405)
    for query in ("sate=failed", "state=lost", f"portfolio={10**30}", "page_size=201"):
        assert api.refused("GET", f"runs/?{query}") == query.partition("=")[0]
    assert api.client.post("/api/v1/portfolios/", "name=A", "text/plain").status_code == 415
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    api.refused("POST", "portfolios/", {"name": "Longer than that"}, 413)
