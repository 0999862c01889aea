"""Reports of a submission that was superseded, and of the period after it."""

import io

import pytest
from python_calamine import CalamineWorkbook

from fairvalue_site.command.main import main
from portfolios.api.tokens.services import create_token
from tests.insurer import MARCH, YEAR_END
from tests.reports.reading import address, pages_of, unzipped
from valuation.periods import in_words
from valuation.review.submission import Override

KINDS = ("pdf", "xlsx", "zip")


def sheets_of(response):
    book = CalamineWorkbook.from_filelike(io.BytesIO(response.content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


@pytest.fixture
def verified(tmp_path, capsys):
    def said(content):
        (tmp_path / "pack.zip").write_bytes(content)
        assert main(["verify", str(tmp_path / "pack.zip")]) == 0
        return capsys.readouterr().out

    return said


def test_each_report_says_when_and_by_what_and_those_stored_before_are_kept(
    signed, submit_run, approve, client_of, verified
):
    auditor = client_of("auditor")
    before = {kind: auditor.get(address(signed, kind)).content for kind in KINDS}
    later = submit_run(signed.run, method="cea", supersede_reason="The policy changed.")
    assert auditor.get(address(signed, "pdf")).content == before["pdf"]
    today = in_words(approve(later).closed_at)
    pdf, workbook, pack = (auditor.get(address(signed, kind)) for kind in KINDS)
    said = (
        f"was superseded on {today} by submission 2, which reviewer approved. The reason given: “The policy changed.”"
    )

    assert said in pages_of(pdf)[0] and "superseded" in pdf["Content-Disposition"]
    assert all(f"SUPERSEDED on {today} by submission 2" in page for page in pages_of(pdf))
    sheets = sheets_of(workbook)
    assert all("SUPERSEDED" in rows[1][0] for rows in sheets.values()) and said in sheets["Summary"][2][0]
    facts = {row[0]: row[1] for row in sheets["Summary"]}
    assert (facts["Status"], facts["Approved"]) == ("Superseded", f"Signed on {today} by reviewer.")
    files = unzipped(pack.content)
    assert said in files["SUPERSEDED.txt"].decode() and files["report.pdf"] == pdf.content
    now, then = verified(pack.content), verified(before["zip"])
    assert f"Standing: SUPERSEDED on {today}" in now and "by submission 2" in now and "Verified, but SUPERSEDED" in now
    assert "cannot know whether it has been superseded" in then and "SUPERSEDED" not in then
    assert "SUPERSEDED" not in verified(auditor.get(address(later, "zip")).content)

    page = auditor.get(signed.get_absolute_url()).text
    for kind in KINDS:
        assert f'href="{address(signed, kind)}?edition=0"' in page
        assert auditor.get(address(signed, kind), {"edition": 0}).content == before[kind]
    assert client_of("outsider").get(address(signed, "pdf"), {"edition": 0}).status_code == 404
    assert {auditor.get(address(signed, "pdf"), {"edition": each}).status_code for each in (1, "x", "9" * 30)} == {404}


def test_lists_and_the_api_name_the_approver_and_the_successor(people, signed, submit_run, approve, client_of):
    auditor = client_of("auditor")
    auditor.defaults["HTTP_AUTHORIZATION"] = f"Bearer {create_token(people['auditor'], 'Reading')}"
    report = f"/api/v1/submissions/{signed.pk}/reports/xlsx/"
    first = auditor.get(report).content
    later = approve(submit_run(signed.run, supersede_reason="Again."))
    new, old = auditor.get("/api/v1/submissions/").json()["results"]
    assert (old["approved_by"], old["superseded_by"], new["superseded_by"]) == (["reviewer"], later.pk, None)
    assert old["superseded_at"] == new["closed_at"] is not None
    assert auditor.get(report, {"edition": 0}).content == first != auditor.get(report).content
    for page, name in (("/", "signed"), (f"/portfolios/{signed.portfolio_id}/sign-off/", "submissions")):
        table = auditor.get(page).context[name]
        column = [each.label for each in table.columns].index("Approved by")
        assert [row[column] for row in table.rows] == ["reviewer"] * 2


def test_the_period_after_a_restated_one_shows_its_change_against_what_now_stands(valued, closed, client_of, verified):
    auditor, year_end = client_of("auditor"), valued(YEAR_END, 1.2)
    closed(year_end, override=Override(amount=1000, reason="First"))
    march = closed(valued(MARCH, 1.15), override=Override(amount=1500, reason="Next"))
    assert "It is up 500 from 1,000" in pages_of(auditor.get(address(march, "pdf")))[0]
    closed(year_end, override=Override(amount=1700, reason="Corrected"), supersede_reason="A late claim.")

    pages = pages_of(auditor.get(address(march, "pdf")))
    assert "It is down 200 from 1,700" in pages[0] and "by submission 3" in pages[0] and "up 500" not in pages[0]
    assert "Analysis of change, since what now stands It opens on submission 3" in " ".join(pages)
    sheets = sheets_of(auditor.get(address(march, "xlsx")))
    for name, opening in (("Change since restated", 1700), ("Analysis of change", 1000)):
        assert next(row[3] for row in sheets[name] if row[0].startswith("Opening")) == pytest.approx(opening)
    assert "opens was superseded" in verified(auditor.get(address(march, "zip")).content)

    assert auditor.get(march.get_absolute_url()).context["headlines"][0].before.amount == 1700
    for query, opening in (({}, 1700), ({"since": "As submitted"}, 1000)):
        shown = auditor.get(f"/submissions/{march.pk}/change/", query).context["document"]
        assert shown.movement.opening.margin == pytest.approx(opening)
