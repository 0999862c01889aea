import re
from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from portfolios.audit import guards
from portfolios.books.services import create_portfolio
from portfolios.books.versions import save_data
from portfolios.imports import findings
from portfolios.imports.models import Import
from portfolios.runs.valuations import current_valuation
from portfolios.uploads.models import Upload
from tests.examples import with_diagonal
from tests.imports.conftest import FALLING, PAID, long_table, text_of, workbook_of

NEXT_YEAR = [["Year", 12, 24, 36, 48], [2021, 1000, 500, 250, 90], [2022, 1100, 650, 300], [2023, 1200, 700], [2024, 5]]


def test_nothing_is_saved_until_the_user_has_seen_it(into_line, line, client_of):
    page = into_line(text_of(PAID), name="<b>Q4.csv")
    assert "4,650" in page.text and '<td class="amount">1750</td>' in page.text and "<b>Q4" not in page.text
    assert not line.versions.exists()
    page.save()
    version = line.latest("paid")
    assert version.triangle().amounts == ((1000, 1500, 1750), (1100, 1700, None), (1200, None, None))
    assert client_of("auditor").get(f"/triangles/{version.pk}/original/").content.decode() == text_of(PAID)


def test_an_ambiguity_is_a_question_whose_answer_the_line_remembers(into_line, line):
    page = into_line(text_of(FALLING))
    assert "One question" in page.text and "--incremental" not in page.text
    page.answer(basis="incremental", valuation_date="2023-12-31").save()
    assert line.latest("paid").triangle().latest().tolist() == [1750, 1700, 1200]

    page = into_line(text_of(NEXT_YEAR))
    assert "read with the choices made" in page.text
    assert page.response.context["triangle"].latest().tolist() == [1840, 2050, 1900, 5]
    assert page.response.context["restated_cells"].rows == [(line.name, "Gross paid", "2022", 24, 1700, 1750, 50)]
    assert "One question" in page.show(page.client.post(page.address + "forget/", follow=True)).text


def test_an_inference_can_be_overruled_and_the_answer_taken_back(into_line):
    page = into_line(text_of(PAID)).answer(basis="incremental", measure="paid")
    assert page.response.context["finding"].to_date == 8250
    assert Import.objects.get().choices.for_all == {"basis": "incremental"}
    assert page.answer(basis="").response.context["finding"].to_date == 4650


def test_one_file_fills_several_lines_paid_and_incurred(into_portfolio, portfolio, line):
    into_portfolio(long_table("Motor", "EMPLOYERS' LIABILITY")).save()
    totals = {
        (each.line.name, each.kind): each.triangle().latest().sum()
        for one in portfolio.lines.all()
        for each in one.versions.all()
    }
    assert totals == {
        ("Motor", "paid"): 4650,
        ("Motor", "incurred"): 6150,
        (line.name, "paid"): 9300,
        (line.name, "incurred"): 10800,
    }


def test_a_triangle_goes_where_it_went_last_time_gross_or_net(into_portfolio, line):
    gross, net = str(line.pk), f"{line.pk}:net"
    into_portfolio(workbook_of(First=PAID, Second=PAID)).save(t1_line=gross, t2_line=net)
    assert into_portfolio(workbook_of(Second=PAID, First=PAID)).goes_to() == [net, gross]


def test_a_workbook_with_the_same_sheets_asks_nothing_again(into_portfolio):
    content = workbook_of(Motor_paid=PAID, Property_paid=FALLING)
    into_portfolio(content).answer("one", "2/", basis="incremental").save()
    assert "saving adds no version" in (text := into_portfolio(content).text) and "question" not in text


def test_an_answer_for_one_sheet_leaves_the_others_alone(into_portfolio):
    page = into_portfolio(workbook_of(Motor_paid=PAID, Property_paid=FALLING))
    assert page.response.context["row"].place == 2
    page.answer("one", "2/", basis="incremental")
    assert [row.finding.triangle.basis for row in page.response.context["targets"].rows] == [
        "cumulative",
        "incremental",
    ]


def test_two_triangles_cannot_take_one_place(into_portfolio, line):
    page = into_portfolio(workbook_of(Motor=PAID, Property=PAID)).save(t1_line=str(line.pk), t2_line=str(line.pk))
    assert "More than one paid triangle" in page.text and not line.versions.exists()


def test_too_many_triangles_are_narrowed_by_a_question(into_portfolio, monkeypatch):
    monkeypatch.setattr(findings, "MOST_AT_ONCE", 4)
    page = into_portfolio(long_table("Motor", "Marine", "Fire")).separately()
    assert "Which Line do you want?" in page.text
    assert [
        row.finding.to_date for row in page.answer(**{"where:Line": "Marine"}).response.context["targets"].rows
    ] == [9300, 10800]


def test_a_colleagues_newer_version_is_caught(into_line, line, people):
    page = into_line(text_of(PAID))
    save_data(people["actuary"], line, page.response.context["triangle"], based_on=0)
    assert "has changed since this page was shown" in page.save().text
    assert line.versions.count() == 1


def test_what_was_read_again_in_another_tab_is_not_saved_unseen(into_line, line):
    page = into_line(text_of(PAID))
    page.client.post(page.address, {"basis": "incremental", "apply": "all"})
    assert "read again since this page was shown" in page.save().text and not line.versions.exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [(text_of(PAID).replace("1500", "tbc"), '<td class="bad">tbc</td>'), (b"%PDF-1.7 \x00\x01", "notice error")],
)
def test_a_file_that_cannot_be_read_says_why(into_line, content, message):
    page = into_line(content)
    assert message in page.text and 'name="save"' not in page.text


def test_a_draft_is_its_actuarys_alone(into_line, client_of, line):
    address = into_line(text_of(PAID)).address
    assert [client_of(name).get(address).status_code for name in ("reviewer", "outsider")] == [404, 404]
    starting = [client_of(name).post(f"/lines/{line.pk}/import/", {"text": "1"}) for name in ("auditor", "outsider")]
    assert [response.status_code for response in starting] == [403, 404]


def test_old_files_that_were_never_saved_are_discarded(into_line):
    into_line(text_of(PAID), name="saved.csv").save()
    into_line(text_of(PAID), name="abandoned.csv")
    with guards.lifted():
        Upload.objects.update(uploaded_at=timezone.now() - timedelta(days=8))
    into_line(text_of(PAID), name="new.csv")
    assert sorted(Upload.objects.values_list("name", flat=True)) == ["new.csv", "saved.csv"]


def test_a_line_is_not_given_a_guess_among_several(into_line, line):
    assert into_line(long_table("Motor", "Marine")).goes_to() == ["out", "out"]
    assert into_line(long_table("Motor", "employers'_liability")).goes_to() == ["out", str(line.pk)]


def test_a_new_line_is_offered_its_name_in_the_file(into_line, portfolio):
    into_line(long_table("motor_fleet", "Marine")).save(t1_line="new")
    assert portfolio.lines.get(name="Motor fleet").versions.count() == 2


def test_a_new_line_cannot_be_given_two_classes(into_portfolio, portfolio):
    page = into_portfolio(long_table("Fleet", "Marine")).separately().save(t2_business_class="Motor")
    assert (
        "“Fleet” is given two classes, Motor vehicle liability and Motor" in page.text and not portfolio.lines.exists()
    )


def test_a_new_line_is_offered_the_class_that_its_name_suggests(into_portfolio):
    page = into_portfolio(long_table("commercial_auto_liability", "Motor", "Scheme 7"))
    classes = [page.as_shown()[f"t{row}-business_class"] for row in (1, 2, 3)]
    assert classes == ["Motor vehicle liability", "Motor", "Liability"] and page.text.count("Check the class") == 1


def test_pasted_text_comes_back_to_be_corrected_in_its_own_portfolio_alone(client_of, portfolio, people):
    typed = text_of(PAID).replace("1500", "15OO")
    page = client_of("actuary").post(f"/portfolios/{portfolio.pk}/import/", {"text": typed}, follow=True)
    address = re.search(r'href="([^"]+)">Correct the text', page.text)[1]
    assert typed in client_of("actuary").get(address).text
    other = create_portfolio(people["outsider"], name="Elsewhere", currency="EUR")
    assert "15OO" not in client_of("outsider").get(address.replace(f"/{portfolio.pk}/", f"/{other.pk}/")).text


def test_an_edited_triangle_leads_back_to_its_file(into_line, line, people, client_of):
    into_line(text_of(PAID), name="ledger.csv").save()
    imported = line.latest("paid")
    edited = save_data(
        people["actuary"], line, with_diagonal(imported.triangle(), [1800, 1900, 1850, 1300]), based_on=1
    )
    page = client_of("auditor").get(reverse("books:triangle_version", args=[edited.pk])).text
    assert (
        f'{reverse("books:triangle_version", args=[imported.pk])}">version 1, which was imported from ledger.csv'
        in page
    )


def test_a_line_is_not_ready_until_its_incurred_triangle_is_up_to_date(into_line, line, portfolio, people, client_of):
    into_line(long_table("Motor")).save()
    grown = with_diagonal(line.latest("paid").triangle(), [1800, 1900, 1850, 1300])
    save_data(people["actuary"], line, grown, based_on=1)
    current_valuation(people["actuary"], portfolio)
    page = client_of("actuary").get(reverse("books:lines", args=[portfolio.pk])).text
    assert '?kind=incurred">Add its incurred diagonal at 31 December 2024' in page
