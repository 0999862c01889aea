"""Choosing some of a file's triangles, at a date, and having that kept."""

from portfolios.imports import findings
from portfolios.imports.models import Import
from tests.imports.conftest import FALLING, PAID, long_table, workbook_of

THREE = long_table("Motor", "Marine", "Fire")


def test_what_was_typed_outlasts_answers_a_refused_answer_and_a_look_at_another_triangle(into_portfolio, line):
    page = into_portfolio(THREE).separately()
    typed = page.filled_in(t1_name="Fleet", t3_line="out", t4_line="out", t5_line=f"{line.pk}:net", note="Q4")
    typed |= {"t2-name": "Fleet", "t3-business_class": "Motor", "t6-line": "out"}
    assert page.answer(valuation_date="soon", **typed).filled_in() == typed
    page.answer(valuation_date="2022-12-31", **page.filled_in()).answer("one", "3/", basis="cumulative")
    page.show(page.client.post(page.address + "2/", page.filled_in(note="Year-end"), follow=True))
    assert page.response.context["row"].place == 2
    assert page.filled_in() == typed | {"reading": 4, "note": "Year-end"}
    page.save()
    assert line.portfolio.lines.get(name="Fleet").latest("paid").note == "Year-end"
    assert line.portfolio.lines.count() == 2 and line.latest("net")


def test_a_choice_stays_with_its_line_when_an_answer_moves_the_rows(into_portfolio):
    page = into_portfolio(THREE).separately()
    page.answer(value_column="Cumulative incurred", **page.filled_in(t3_line="out", t4_line="out"))
    assert page.goes_to() == ["new", "out", "new"]


def test_rows_typed_for_an_earlier_reading_are_not_put_on_this_one(into_portfolio):
    page = into_portfolio(THREE).separately()
    stale = page.filled_in(t2_line="out")
    assert page.answer(value_column="Cumulative incurred").answer(basis="cumulative", **stale).goes_to() == ["new"] * 3


def test_what_was_left_out_stays_out_until_it_is_taken(into_portfolio):
    into_portfolio(THREE).save(t2_line="out")
    page = into_portfolio(long_table("Marine", "Aviation"))
    assert page.goes_to() == ["out", "new"] and page.text.count("As last time") == 1
    page.save(t1_line="new")
    assert not {"out", "new"} & set(into_portfolio(THREE).goes_to())


def test_one_lines_import_leaves_nothing_out_of_the_portfolios(into_line, into_portfolio, line):
    into_line(THREE).save(t1_line=str(line.pk))
    assert into_portfolio(THREE).goes_to() == [str(line.pk), "new", "new"]


def test_a_cut_off_is_in_view_and_is_for_every_triangle(into_portfolio):
    page = into_portfolio(workbook_of(Motor_paid=PAID, Property_paid=FALLING))
    assert page.text.count('name="valuation_date"') == 1
    assert "Cut off at" in page.text.partition("Tell the reader more")[2].partition("</details>")[2]
    page.answer("one", "2/", basis="incremental", valuation_date="2022-12-31")
    assert [each.to_date for each in Import.objects.get().findings] == [1500 + 1100, 1000 + 500 + 1100]


def test_a_cut_off_that_leaves_nothing_can_be_taken_back(into_line):
    page = into_line(workbook_of(Paid=PAID)).answer(valuation_date="1999-12-31")
    assert "notice error" in page.text and 'value="1999-12-31"' in page.text
    assert page.answer(valuation_date="").response.context["finding"].to_date == 4650


def test_choices_are_in_natural_order(into_portfolio, monkeypatch):
    monkeypatch.setattr(findings, "MOST_AT_ONCE", 4)
    page = into_portfolio(long_table("fund 10", "1066", "Fund 2", "86", "Aviation")).separately()
    offered = [label for _, label in page.response.context["answers"].question().field.choices]
    assert offered == ["86", "1066", "Aviation", "Fund 2", "fund 10"]
