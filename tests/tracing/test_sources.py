import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.utils import timezone
from playwright.sync_api import expect

from fairvalue_site.demo.simulated import extract
from portfolios.api.tokens.services import create_token
from portfolios.books.versions import save_data
from portfolios.imports.services import import_file
from portfolios.runs.valuations import current_valuation
from portfolios.tracing import services
from portfolios.tracing.models import Lookup
from portfolios.tracing.tasks import answer_lookup
from portfolios.uploads.services import store
from tests.browser import serious_faults
from tests.imports.conftest import FALLING, PAID, Importing, text_of, workbook_of
from tests.insurer import MARCH, YEAR_END

PLACE = {"origin": "2022", "age": 24}
BOOK = workbook_of(
    Paid=[["Motor"], [], *PAID], Incurred=[PAID[0], *([row[0], *(2 * x for x in row[1:])] for row in PAID[1:])]
)


@pytest.fixture
def imported(client_of, line):
    def saved(content=BOOK, name="claims.xlsx", **answers):
        page = Importing(client_of("actuary"), f"/lines/{line.pk}/import/", content, name)
        (page.answer(**answers) if answers else page).save()
        return line.latest("paid")

    return saved


@pytest.fixture
def source(client_of):
    auditor = client_of("auditor")
    return lambda version, **query: auditor.get(f"/triangles/{version.pk}/source/", PLACE | query).text


@pytest.fixture
def edited(people, line):
    def saved(version, row, column, amount):
        amounts = [list(each) for each in version.triangle().amounts]
        amounts[row][column] = amount
        return save_data(people["actuary"], line, version.triangle().changed(amounts=amounts), based_on=version.number)

    return saved


@pytest.fixture
def large(imported, monkeypatch):
    version = imported()
    monkeypatch.setattr(services, "LARGE", 1)
    return version


def test_each_triangle_of_a_workbook_leads_to_its_own_sheet(imported, source, line):
    assert "From claims.xlsx: Paid!C5, which holds “1700”." in source(imported())
    assert "From claims.xlsx: Incurred!C3, which holds “3400”." in source(line.latest("incurred"))


def test_every_triangle_of_an_extract_leads_to_its_own_row_and_column(people, portfolio, source):
    content = extract(MARCH, noisy=True).replace(",Net,", ",XS2,")
    answers = {"means:XS2": "net", "valuation_date": str(YEAR_END)}
    versions = import_file(people["actuary"], portfolio, "q.csv", content, answers=answers)
    rows = [row.split(",") for row in content.splitlines()]
    for version in versions[8:16]:
        labels = ["Property", "EUR", "XS2" if version.is_net else "Gross", "2022", "2023-12-31"]
        row = [row[:5] for row in rows].index(labels)
        column = {"paid": 5, "incurred": 6, "reported_count": 7, "premium": 8}[version.quantity]
        cell = f"{'ABCDEFGHI'[column]}{row + 1}, in column “{rows[0][column]}”, which holds “{rows[row][column]}”"
        assert f"From q.csv: {cell}" in source(version)


def test_a_workbook_of_gross_and_net_sheets_is_one_line_and_leads_to_each(imported, source, line):
    net = [PAID[0], *([row[0], *(x // 2 for x in row[1:])] for row in PAID[1:])]
    imported(workbook_of(Gross_paid=PAID, Net_paid=net))
    assert "Net paid&#x27;!C3, which holds “850”" in source(line.latest("net"))
    assert "Gross paid&#x27;!C3, which holds “1700”" in source(line.latest("paid"))


def test_the_file_is_read_with_the_answers_that_were_given(imported, source):
    version = imported(text_of(FALLING), "<b>.csv", basis="incremental")
    assert "From &lt;b&gt;.csv: the sum of B3 and C3." in source(version)
    assert "C3, which holds “600”" in source(version, basis="incremental")


def test_an_edited_version_leads_back_to_the_import_or_names_the_change(imported, edited, source, client_of):
    first = imported()
    third = edited(edited(first, 1, 1, 1710), 0, 0, 990)
    assert "Paid!C4, which holds “1500”. It is unchanged since version 1." in source(third, origin="2021")
    changed = source(third)
    assert "Not from a file: it was changed in version 2 by actuary, from 1,700." in changed
    assert f"/triangles/{first.pk}/source/?origin=2022&amp;age=24" in changed and "Paid!" not in changed
    client_of("actuary").post(f"/triangles/{first.pk}/restore/over/3/")
    assert "Paid!C5, which holds “1700”.</p>" in source(first.line.latest("paid"))


def test_a_file_that_does_not_give_the_amount_is_said_not_to(imported, people, line, source):
    triangle = imported().triangle()
    for number, (content, said) in enumerate(
        [(text_of(PAID).replace("1700", "1701"), "gives 1,701 where 1,700 was saved"), ("Hello", "no longer be read")],
        1,
    ):
        upload = store(people["actuary"], content)
        page = source(save_data(people["actuary"], line, triangle, based_on=number, upload=upload))
        assert said in page and "Cells of the file" not in page


def test_what_has_no_amount_or_is_no_place(imported, source):
    version = imported()
    assert "no amount here to trace" in source(version, age=36)
    assert "This version has no origin “1999”." in source(version, origin="1999")
    assert "This version has no age “x”." in source(version, age="x")


def test_a_run_leads_to_the_version_that_it_used(imported, edited, people, portfolio, calculated, client_of):
    version = imported()
    run = calculated(current_valuation(people["actuary"], portfolio))
    edited(version, 1, 1, 1710)
    auditor, address = client_of("auditor"), f"/triangles/{version.pk}/source/"
    link = f'<a href="{address}?origin=2022&amp;age=24&amp;basis=cumulative">1,700'
    assert link in auditor.get(f"/runs/{run.pk}/lines/1/reserve/").text
    assert f'<a href="{address}">Trace the paid triangle' in auditor.get(f"/runs/{run.pk}/inputs/").text
    assert link in auditor.get(address).text


def test_the_api_traces_a_file_with_the_options_that_it_was_sent_with(people, line):
    client = Client(headers={"Authorization": f"Bearer {create_token(people['actuary'], 'Script')}"})
    cells = [(row[0], age, paid) for row in PAID[1:] for age, paid in zip(PAID[0][1:], row[1:], strict=False)]
    rows = [[name, *cell, 7] for name in ("Home", "O'Neil & Co.") for cell in cells]
    file = SimpleUploadedFile("long.csv", text_of([["Line", "Origin", "Age", "Paid", "Incurred"], *rows]).encode())
    sent = {"file": file, "based_on": 0, "where:Line": "O'Neil & Co.", "value_column": "Paid", "basis": "incremental"}
    address = client.post(f"/api/v1/lines/{line.pk}/triangles/", sent).json()["url"] + "source/"
    found = client.get(address, PLACE).json()
    assert (found["state"], found["file"], found["amount"]) == ("traced", "long.csv", 2800)
    assert [cell["address"] for cell in found["trace"]["cells"]] == ["D11", "D12"]
    assert client.get(address, PLACE | {"age": 13}).status_code == 400


def test_the_notes_of_version_0_1_0_still_give_the_options(imported, people, line, source):
    notes = ["The sheet “Paid” was read.", "Chosen: sheet Paid.", "Chosen: cell range B4:D6.", "Chosen: where {}."]
    triangle, upload = imported().triangle(), store(people["actuary"], SimpleUploadedFile("old.xlsx", BOOK))
    version = save_data(people["actuary"], line, triangle, based_on=1, upload=upload, notes=notes)
    assert "From old.xlsx: Paid!C5" in source(version)


def test_a_large_file_is_read_once_and_only_when_asked(large, source, client_of, monkeypatch):
    sent = []
    monkeypatch.setattr(services.broker, "send", lambda task, pk, queue: sent.append(pk))
    assert "is large" in client_of("auditor").get(f"/triangles/{large.pk}/source/brief/", PLACE).json()["text"]
    assert not sent
    assert "<progress" in source(large) and "<progress" in source(large) and len(sent) == 1
    Lookup.objects.update(queued_at=timezone.now() - services.KEPT)
    assert "<progress" in source(large) and len(sent) == 2
    answer_lookup(sent[0])
    assert "Paid!C5" in source(large)
    Lookup.objects.update(asked_at=timezone.now() - services.KEPT)
    assert "<progress" in source(large) and Lookup.objects.count() == 1


def test_repeated_deliveries_do_not_use_up_a_lookups_tries(large, source, monkeypatch):
    def delivered_again(*arguments):
        monkeypatch.setattr("portfolios.tracing.tasks.look_up", services.look_up)
        for _ in range(4):
            answer_lookup(Lookup.objects.get().pk)
        assert Lookup.objects.values_list("tries", "answer_json").get() == (1, "")
        return services.look_up(*arguments)

    monkeypatch.setattr("portfolios.tracing.tasks.look_up", delivered_again)
    monkeypatch.setattr(services.broker, "send", lambda task, pk, queue: task(pk))
    source(large)
    assert "Paid!C5" in source(large)


def test_the_auditor_chooses_an_amount_in_the_grid(page_of, worker, imported, monkeypatch):
    version, page = imported(), page_of("auditor")
    page.goto(f"/triangles/{version.pk}/")
    said = page.locator("#grid-source")
    page.locator(".grid-window tbody tr").nth(1).locator("td").nth(1).click()
    expect(said).to_contain_text("From claims.xlsx: Paid!C5, which holds “1700”.")
    page.keyboard.press("ArrowRight")
    expect(said).to_have_text("", use_inner_text=True)
    page.get_by_role("button", name="Incremental").click()
    page.keyboard.press("ArrowUp")
    expect(said).to_contain_text("Paid!D4, less Paid!C4")
    monkeypatch.setattr(services, "LARGE", 1)
    for key in ("Escape", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("row", name="Paid!C4")).to_contain_text("−1,500")
    assert Lookup.objects.get().tries == 1 and not serious_faults(page)
