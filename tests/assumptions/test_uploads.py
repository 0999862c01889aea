from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from portfolios.assumptions.models import AssumptionVersion
from tests.browser import serious_faults
from tests.curve_files import TREASURY, eiopa, workbook

NEW_CURVE = reverse("assumptions:new", kwargs={"kind": "curve"})
EIOPA = eiopa()


@pytest.fixture
def submit(client_of):
    """Posts a page's form as it stands, with changes."""
    client = client_of("actuary")

    def post(page, file=None, **changes):
        page = client.get(page) if isinstance(page, str) else page
        held = {field.name: field.value() for field in page.context["form"] if field.value() and field.name != "file"}
        held |= {name: "on" for name, value in held.items() if value is True}
        chosen = {"file": SimpleUploadedFile("<i>ours.xlsx", file)} if file else {}
        return client.post(page.request["PATH_INFO"], {"based_on": 0} | held | changes | chosen, follow=True)

    return post


def test_an_upload_outlasts_a_question_and_a_fault_and_is_kept(submit, client_of):
    asked = submit(NEW_CURVE, EIOPA)
    assert "United Kingdom" in asked.text and not asked.context["form"].errors
    refused = submit(asked, curve_name="Euro", premium="lots", beyond="smith_wilson", alpha="0.1")
    assert set(refused.context["form"].errors) == {"premium", "ultimate_forward_rate"}
    saved = submit(refused, premium="0.5", ultimate_forward_rate="3.3")
    version = saved.context["version"]
    curve = version.curve()
    assert (version.assumption.name, curve.as_at, curve.currency) == ("EIOPA Euro", date(2024, 6, 30), "EUR")
    assert curve.spot(2) == pytest.approx(0.025) and saved.context["exhibit"].table.rows[-1][0] == "150"
    assert "Smith-Wilson from term 3" in saved.text and "<i>" not in saved.text
    revised = submit(reverse("assumptions:revise", args=[version.pk]), note="Checked").context["version"]
    assert (revised.number, revised.document) == (2, version.document)
    assert client_of("auditor").get(reverse("assumptions:file", args=[revised.pk])).content == EIOPA


def test_other_rates_are_shown_before_they_are_saved_and_bring_their_own_description(submit):
    shown = submit(submit(NEW_CURVE, EIOPA, name="Ours"), curve_name="Euro")
    adjusted = submit(shown, sheet="RFR_spot_with_VA")
    assert "Nothing is saved yet" in adjusted.text
    first = submit(adjusted).context["version"]
    assert (first.assumption.name, first.curve().rates[0], first.curve().volatility_adjusted) == ("Ours", 0.012, True)
    curve = submit(submit(reverse("assumptions:revise", args=[first.pk]), TREASURY.encode())).context["version"].curve()
    assert (curve.as_at, curve.currency, curve.volatility_adjusted) == (date(2024, 3, 4), "USD", False)


def test_a_refused_sheet_can_be_changed_and_a_file_removed(submit):
    refused = submit(submit(NEW_CURVE, EIOPA), sheet="VA")
    assert "not a curve" in refused.text and '<select name="sheet"' in refused.text
    assert submit(refused, remove="").context["form"].attached is None


def test_someone_elses_upload_is_not_read(submit, client_of):
    typed = submit(NEW_CURVE, EIOPA).context["form"].data
    assert "no longer here" in client_of("outsider").post(NEW_CURVE, typed).text


def test_a_pattern_is_uploaded(submit):
    file = workbook({"Patterns": [["Year", "Motor", "Marine"], [1, 60, 25], [2, 100, 100]]})
    shown = submit(submit(reverse("assumptions:new", kwargs={"kind": "pattern"}), file), value_column="Marine")
    assert "read as cumulative" in shown.text
    assert submit(shown, name="Marine").context["version"].pattern().shares == (0.25, 0.75)


def test_uploaded_cash_flows_are_overruled_and_their_file_is_private(submit, line, client_of):
    line.source = "cash_flows"
    line.save()
    shown = submit(reverse("books:line", args=[line.pk]), b"500\n800\n", calculate="")
    assert "1,300.0 over 2 years" in shown.text and not line.versions.exists()
    submit(submit(shown, basis="cumulative", preview=""))
    assert line.versions.get().typed_payments().amounts == (500, 300)
    address = reverse("books:original_file", args=[line.versions.get().pk])
    assert client_of("auditor").get(address).content == b"500\n800\n"
    assert client_of("outsider").get(address).status_code == 404


@pytest.mark.browser
def test_a_workbook_of_curves_is_uploaded_chosen_from_and_saved(page_of):
    page = page_of("actuary")
    page.goto(NEW_CURVE)
    page.get_by_label("Or upload a file").set_input_files({"name": "curves.xlsx", "mimeType": "", "buffer": EIOPA})
    page.get_by_label("United Kingdom").check()
    page.get_by_role("button", name="Continue").click()
    expect(page.locator(".scatterlayer .trace")).to_have_count(1)
    expect(page.get_by_label("Currency")).to_have_value("GBP")
    page.get_by_label("Curve", exact=True).select_option("Euro")
    expect(page.get_by_label("Name")).to_have_value("EIOPA Euro")
    assert serious_faults(page) == []
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("link", name="curves.xlsx")).to_be_visible()
    assert AssumptionVersion.objects.latest("pk").curve().rates == (0.01, 0.02, 0.03)
