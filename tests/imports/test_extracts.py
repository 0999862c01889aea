"""One file into every line's set, quarter after quarter."""

import csv
from dataclasses import replace
from io import StringIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from fairvalue_site.demo.simulated import LINES, extract
from portfolios.audit.models import Entry
from portfolios.books.models import DataVersion
from portfolios.books.services import change_line, set_line_archived
from portfolios.imports import saving
from portfolios.imports.services import import_file
from portfolios.runs.freezing import freeze
from portfolios.runs.valuations import draft, save_valuation
from tests.insurer import JUNE, MARCH, YEAR_END
from valuation.errors import Ambiguity, InputError

NAMES = ["Motor liability", "Property", "UK motor"]
AMOUNTS = ("Paid", "Incurred", "Earned premium")


def rows_of(day, **options):
    return list(csv.DictReader(StringIO(extract(day, **options))))


def written(rows):
    writer = csv.DictWriter(text := StringIO(), rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def where(rows, line, basis=None, year=None, day=None):
    wanted = {"Line of business": line, "Basis": basis, "Accident year": year, "Valuation date": day}
    return [row for row in rows if all(row[name] == str(value) for name, value in wanted.items() if value)]


def scaled(rows, factor):
    return [row | {name: f"{float(row[name]) * factor:.5f}" for name in AMOUNTS} for row in rows]


def dates(portfolio, kind="paid"):
    return {line.name: line.current(kind).as_at for line in portfolio.lines.filter(archived=False)}


@pytest.fixture
def load(people, portfolio):
    return lambda content, name="extract.csv", **more: import_file(people["actuary"], portfolio, name, content, **more)


def test_the_preview_ties_to_the_file_and_one_save_fills_every_set(into_portfolio, portfolio):
    rows = rows_of(MARCH, noisy=True)
    page = into_portfolio(written(rows))
    for shown, name in zip(page.response.context["preview"].rows, NAMES, strict=True):
        totals = [
            sum(float(row[column]) for row in where(rows, name, basis, day=MARCH))
            for basis in ("Gross", "Net")
            for column in ("Paid", "Incurred", "Reported claim count", "Earned premium")
        ]
        assert shown[0] == name and shown[-8:] == pytest.approx(totals)
    assert not portfolio.lines.exists()
    page.save(t3_business_class="Other motor")
    assert (reverse("runs:latest", args=[portfolio.pk]), 302) in page.response.redirect_chain
    assert [
        (line.name, line.business_class, line.currency, line.versions.count()) for line in portfolio.lines.all()
    ] == [
        ("Motor liability", "Motor vehicle liability", "EUR", 8),
        ("Property", "Fire and other damage to property", "EUR", 8),
        ("UK motor", "Other motor", "GBP", 8),
    ]
    net = portfolio.lines.get(name="UK motor").current("net_incurred").triangle()
    assert net.latest().tolist() == [float(row["Incurred"]) for row in where(rows, "UK motor", "Net", day=MARCH)]


def test_the_empty_first_line_becomes_the_files_first(load, portfolio):
    portfolio.lines.create(name="All claims", business_class="Liability")
    portfolio.lines.create(name="Marine", business_class="Liability")
    load(extract(MARCH))
    assert sorted(line.name for line in portfolio.lines.all()) == ["Marine", *NAMES]
    assert portfolio.lines.first().business_class == "Motor vehicle liability"


def test_an_archived_line_is_neither_filled_nor_in_the_way(load, people, portfolio):
    load(extract(YEAR_END))
    set_line_archived(people["actuary"], archived := portfolio.lines.get(name="Property"), True)
    load(extract(MARCH))
    assert dates(portfolio) == dict.fromkeys(NAMES, MARCH) and archived.current("paid").as_at == YEAR_END


def test_next_quarter_asks_nothing_and_updates_the_same_lines(into_portfolio, people, portfolio):
    def file(day):
        return extract(day).replace(",Net,", ",XS2,")

    page = into_portfolio(file(YEAR_END))
    assert "One question" in page.text
    page.answer(**{"means:XS2": "net"}).save(t2_line="out")
    change_line(people["actuary"], portfolio.lines.get(name="UK motor"), name="British motor")
    page = into_portfolio(file(MARCH).replace("\n", ",x\n").replace("premium,x", "premium,Comment"))
    assert "question" not in page.text and "Nothing is restated" in page.text and "As last time" in page.text
    page.save()
    assert dates(portfolio, "net") == {"Motor liability": MARCH, "British motor": MARCH}


def test_answers_do_not_reach_a_file_with_other_headings(load, into_portfolio):
    load(extract(YEAR_END), answers={"where:Line of business": "Property"})
    page = into_portfolio("Class,Year,Age,Paid,Incurred\nFire,2023,12,5,9\nFire,2023,24,8,9\nFire,2024,12,6,9")
    assert page.goes_to() == ["new"] and "Use them again" in page.text


def test_restatements_and_new_and_missing_lines_are_shown(load, into_portfolio):
    load(extract(YEAR_END))
    rows = rows_of(MARCH, lines=[*LINES[:2], replace(LINES[2], name="Marine")])
    for row in where(rows, "Property", "Gross", 2024)[-3:]:
        row["Paid"] = f"{float(row['Paid']) + 5000:.2f}"
    page = into_portfolio(written(rows))
    assert page.response.context["restatements"].rows == [["Property", "Gross paid", "2024", 2, pytest.approx(5000)]]
    assert "New in this file: Marine." in page.text and "Missing from this import: UK motor." in page.text


def test_the_open_years_premium_may_grow_but_a_closed_years_is_a_restatement(load, into_portfolio):
    def as_known_now(day, extra=0):
        rows = rows_of(day, lines=LINES[:1])
        now = {(row["Basis"], row["Accident year"]): float(row["Earned premium"]) for row in rows}
        now["Gross", "2025"] += extra
        return written([row | {"Earned premium": now[row["Basis"], row["Accident year"]]} for row in rows])

    load(as_known_now(MARCH))
    assert "Nothing is restated" in into_portfolio(as_known_now(JUNE)).text
    [row] = into_portfolio(as_known_now(JUNE, 700)).response.context["restatements"].rows
    assert row[1:] == ["Gross earned premium", "2025", 5, pytest.approx(700)]


def test_a_triangle_that_the_file_no_longer_has_is_named(load, into_portfolio):
    load(extract(YEAR_END))
    rows = rows_of(MARCH)
    page = into_portfolio(written([row for row in rows if row not in where(rows, "Property", "Net")]))
    assert "Property: this import has no net paid, net incurred" in page.text and "at 31 December 2025" in page.text


def test_the_same_file_twice_changes_nothing_even_after_a_later_one(load, into_portfolio):
    load(extract(YEAR_END))
    load(extract(MARCH))
    before = DataVersion.objects.count(), Entry.objects.count()
    for day in (MARCH, YEAR_END):
        page = into_portfolio(extract(day), name="again.csv")
        assert "saving adds no version" in page.text and "Nothing has changed" in page.save().text
    assert (DataVersion.objects.count(), Entry.objects.count()) == before


@pytest.mark.parametrize(("answer", "standing"), [("restate", JUNE), ("replace", MARCH)])
def test_an_older_file_is_asked_about(load, into_portfolio, portfolio, answer, standing):
    load(extract(JUNE))
    page = into_portfolio(extract(MARCH))
    assert "This file is at 31 March 2026, which is older than the data at 30 June 2026" in page.text
    assert "Nothing is restated" in page.text
    assert "Answer this before you save" in page.save().text and DataVersion.objects.count() == 24
    page.save(older=answer)
    assert dates(portfolio) == dict.fromkeys(NAMES, standing)
    assert DataVersion.objects.filter(as_at=MARCH, restatement=answer == "restate").count() == 24


@pytest.mark.parametrize(
    ("factor", "words"), [(1000, r"are 1,0\d\d times the last"), (0.001, r"are 1/9\d\d of the last")]
)
def test_amounts_in_another_unit_are_asked_about(load, portfolio, factor, words):
    load(extract(YEAR_END))
    content = written(scaled(rows_of(MARCH), factor))
    with pytest.raises(Ambiguity, match=f"paid amounts of Motor liability {words}"):
        load(content)
    assert dates(portfolio) == dict.fromkeys(NAMES, YEAR_END)
    assert len(load(content, confirmed={"scale": "accept"})) == 24


def test_a_changed_currency_is_asked_about_and_never_mixes_with_the_old(load, portfolio):
    load(extract(YEAR_END))
    content = written([row for row in rows_of(MARCH) if row["Basis"] == "Gross"]).replace("GBP", "USD")
    with pytest.raises(Ambiguity, match="UK motor in USD, not GBP"):
        load(content)
    load(content, confirmed={"currency": "accept"})
    line = portfolio.lines.get(name="UK motor")
    assert line.currency == "USD" and {version.as_at for version in line.current_versions().values()} == {MARCH}


def test_a_file_that_names_no_currency_is_in_each_lines_own(load, into_portfolio):
    load(extract(YEAR_END))
    page = into_portfolio(written([{name: row[name] for name in row if name != "Currency"} for row in rows_of(MARCH)]))
    assert [row[2] for row in page.response.context["preview"].rows] == ["EUR", "EUR", "GBP"]
    assert "question" not in page.text


def test_an_earlier_date_cannot_be_given_another_currency(load):
    load(extract(JUNE))
    with pytest.raises(Ambiguity) as asked:
        load(extract(MARCH).replace("GBP", "USD"), confirmed={"older": "restate", "currency": "accept"})
    assert list(asked.value.choices) == ["replace"]


def test_a_save_that_fails_part_way_changes_no_line(load, into_portfolio, portfolio, monkeypatch):
    load(extract(YEAR_END, lines=LINES[:2]))
    page, save_data = into_portfolio(extract(MARCH)), saving.save_data

    def failing(user, line, *arguments, **options):
        if line.name == "UK motor":
            raise InputError("No room.")
        return save_data(user, line, *arguments, **options)

    monkeypatch.setattr(saving, "save_data", failing)
    assert "No room." in page.save().text and dates(portfolio) == dict.fromkeys(NAMES[:2], YEAR_END)
    monkeypatch.undo()
    page.save()
    assert dates(portfolio) == dict.fromkeys(NAMES, MARCH)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: [*rows, rows[-1]], "UK motor: Row 920 repeats row 919"),
        (lambda rows: [*rows[:-1], rows[-1] | {"Currency": "USD"}], "UK motor: The line is in two currencies"),
        (lambda rows: [row for row in rows if row not in where(rows, "Property", day=MARCH)], "end at different dates"),
    ],
)
def test_a_faulty_extract_is_named_and_cannot_be_saved(into_portfolio, spoil, message):
    page = into_portfolio(written(spoil(rows_of(MARCH))))
    assert message in page.text and 'name="save"' not in page.text


def test_net_above_gross_is_named_before_it_is_saved_and_kept_with_the_line(into_portfolio, portfolio):
    rows = rows_of(MARCH)
    where(rows, "Property", "Net", 2026)[0]["Paid"] = "9000000"
    page = into_portfolio(written(rows))
    assert "<strong>Property.</strong> Net is above gross: paid for origin 2026" in page.text
    page.save()
    assert any("Net is above gross" in each for each in portfolio.lines.get(name="Property").current("net").warnings)


def test_a_warning_reaches_the_run_once_and_goes_when_the_file_is_corrected(load, people, portfolio):
    rows = rows_of(MARCH)
    where(rows, "Property", "Net", 2026)[0]["Paid"] = "9000000"
    load(written(rows))
    valuation = draft(portfolio)
    valuation.exchange_rates = {"EUR": 0.87}
    save_valuation(people["actuary"], valuation)
    assert [warning[:18] for warning in freeze(valuation).lines[1].warnings] == ["Net is above gross"]
    assert load(written(rows)) == []

    assert {version.line.name for version in load(extract(MARCH))} == {"Property"}
    assert freeze(valuation).lines[1].warnings == ()


def test_underwriting_years_reach_the_valuation(load, people, portfolio):
    load(extract(MARCH).replace("Accident year", "Underwriting year"))
    valuation = draft(portfolio)
    valuation.exchange_rates = {"EUR": 0.87}
    lines = freeze(save_valuation(people["actuary"], valuation)).lines
    assert {line.best_estimate.earning.origins for line in lines} == {"underwriting"}


def test_a_file_that_names_no_line_is_known_by_its_name_without_the_date(load, portfolio):
    def file(day):
        return "\n".join(row.partition(",")[2] for row in extract(day, lines=LINES[:1]).splitlines())

    for name, day in [("marine-2025Q4.csv", YEAR_END), ("fire-2025Q4.csv", YEAR_END), ("marine-2026Q1.csv", MARCH)]:
        load(file(day), name)
    assert list(dates(portfolio).values()) == [MARCH, YEAR_END]


def test_lines_that_were_imported_as_separate_triangles_are_found_again(into_portfolio, portfolio):
    into_portfolio(extract(YEAR_END, lines=LINES[:2])).separately().save()
    page = into_portfolio(extract(MARCH, lines=LINES[:2])).answer(reader="extract")
    assert page.goes_to() == [str(line.pk) for line in portfolio.lines.filter(name__endswith="Gross")]
    assert "Missing from this import: Motor liability, Net and Property, Net." in page.text


def test_the_preview_asks_the_database_no_more_than_once_for_each_line(load, into_portfolio):
    def queries(count):
        lines = [replace(LINES[0], name=f"Line {number}") for number in range(count)]
        load(extract(MARCH, lines=lines))
        with CaptureQueriesContext(connection) as captured:
            into_portfolio(extract(MARCH, lines=lines))
        return len(captured)

    assert -queries(2) + queries(8) <= 6


def test_a_lines_pages_show_its_whole_set(load, portfolio, client_of):
    rows = rows_of(MARCH)
    load(written(rows))
    line, auditor = portfolio.lines.get(name="UK motor"), client_of("auditor")
    table = auditor.get(reverse("books:triangle", args=[line.pk])).context["whole_set"]
    cell = table.rows[1][2]
    assert cell.value == pytest.approx(sum(float(row["Incurred"]) for row in where(rows, line.name, "Net", day=MARCH)))
    assert cell.link.endswith("?kind=net_incurred") and "at 31 March 2026, in GBP" in table.note
    listed = auditor.get(reverse("books:lines", args=[portfolio.pk])).text
    assert listed.count("Gross and net: paid, incurred, reported count, earned premium") == 3
