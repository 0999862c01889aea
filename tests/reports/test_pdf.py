import io
import re

import numpy as np
import pytest
from django.urls import reverse
from pypdf import PdfReader

from portfolios.books.versions import save_data
from portfolios.review.deciding import decide
from portfolios.review.models import Verdict
from portfolios.review.proposals import Opening
from portfolios.runs.choices import Ceding
from portfolios.runs.methods import add_method
from portfolios.runs.valuations import current_valuation, draft, save_valuation
from tests.examples import published, triangle, year_end
from tests.reports.reading import HOSTILE, address, pages_of
from valuation.margins.methods import all_methods
from valuation.reserving.sources import TypedPayments
from valuation.review.submission import Override
from valuation.review.verifying.verification import verify

SECTIONS = (
    "The close by line",
    "Assumptions and checks",
    "Methods compared",
    "Fair value factors",
    "Run-off",
    "Sensitivities",
    "Analysis of change",
    "Implied percentile",
    "Limits",
    "Sign-off and record",
)


@pytest.fixture
def pdf(client_of):
    return lambda submission: client_of("auditor").get(address(submission, "pdf"))


@pytest.fixture
def draft_of(client_of):
    return lambda run: client_of("auditor").get(reverse("reports:draft", args=[run.pk, "pdf"]))


def test_a_signed_report_leads_with_the_answer_and_has_every_part(signed, pdf):
    first, *rest = pages_of(pdf(signed))
    body = " ".join(rest)
    assert f"Margin {signed.document.booking.amount:,.0f}" in first
    assert re.search(r"Signed on \d+ \w+ \d{4} by reviewer", first)
    assert "As before." in first
    assert "Implied percentile" in first and "% of the discounted best estimate" in first and "onfidence" not in first
    assert all(section in body for section in SECTIONS)
    assert "18,680,856" in body and "2,447,095" in body  # The reserve and its error in Mack (1993).
    assert "A percentile is a model's figure" in body
    assert all(each in body for each in (signed.hash, signed.run.input_hash, signed.run.result_hash))
    assert "DRAFT" not in first + body and "override" not in first + body


def test_what_is_not_signed_is_a_draft_on_every_page(people, submitted, pdf, draft_of):
    reports = [pages_of(draft_of(submitted.run)), pages_of(pdf(submitted))]
    decide(people["reviewer"], submitted, Verdict.RETURNED, "Look at the tail.")
    reports.append(pages_of(pdf(submitted)))
    assert all("DRAFT: NOT SIGNED" in page for pages in reports for page in pages)
    assert "awaits approval" in reports[1][0] and "was returned" in reports[2][0]
    assert "Look at the tail." in " ".join(reports[2])


def test_an_override_is_named_wherever_its_amount_appears(run, submit_run, approve, pdf):
    opening = Opening(date=year_end(run.date.year - 1), best_estimate=15e6, margin=1e6)
    override = Override(amount=1_234_567, reason="A court ruling.")
    text = " ".join(pages_of(pdf(approve(submit_run(run, override=override, opening=opening)))))
    around = [text[found.start() - 80 : found.end() + 20] for found in re.finditer("1,234,567", text)]
    assert len(around) > 8 and [each for each in around if "override" not in each] == []
    assert "A court ruling." in text and "up 234,567" in text and "(booked)" not in text


def test_a_net_booking_gives_net_figures(people, portfolio, line, calculated, submit_run, approve, pdf):
    save_data(people["actuary"], line, TypedPayments(amounts=[104_000]), based_on=0)
    line.source = "cash_flows"
    line.save()
    valuation = draft(portfolio, year_end(2025))
    valuation.timing, valuation.curve, valuation.flat_rate = "end", None, 0.04
    save_valuation(people["actuary"], valuation, {line: {"ceding": Ceding(form="share", share=0.25)}})
    pages = pages_of(pdf(approve(submit_run(calculated(valuation), net=True))))
    assert "Discounted best estimate 75,000" in pages[0]
    assert all("net of reinsurance" in page for page in pages)
    assert "There is no implied percentile" in " ".join(pages)


def test_a_net_triangle_is_shown_beside_the_gross(people, line, valuation, calculated, draft_of):
    gross = published("taylor-ashe")
    net = gross.changed(amounts=[[cell and cell / 2 for cell in row] for row in gross.amounts])
    save_data(people["actuary"], line, net, based_on=0, net=True)
    save_valuation(people["actuary"], valuation, {line: {"ceding": Ceding(form="net_triangle")}})
    text = " ".join(pages_of(draft_of(calculated(valuation))))
    assert "paid triangle, gross" in text and "paid triangle, net" in text
    assert "18,680,856 9,340,428 9,340,428" in text.partition("gross, ceded and net by origin")[2]


def test_a_report_keeps_the_name_and_unit_that_were_signed(signed, portfolio, pdf):
    portfolio.name, portfolio.currency, portfolio.unit, portfolio.decimals = "Renamed", "EUR", 1000, 3
    portfolio.save()
    first = pages_of(pdf(signed))[0]
    assert "UK commercial" in first and "Amounts in GBP, gross" in first
    assert f"Margin {signed.document.booking.amount:,.0f} " in first


def test_users_text_stays_text(people, portfolio, line, calculated, submit_run, pdf, client_of):
    actuary, reviewer = people["actuary"], people["reviewer"]
    for owner, field in ((portfolio, "name"), (line, "name"), (actuary, "first_name"), (reviewer, "first_name")):
        setattr(owner, field, f"{HOSTILE} {type(owner).__name__}")
        owner.save()
    data = published("raa")
    save_data(actuary, line, data.changed(origins=("#panic()", *data.origins[1:])), based_on=0)
    valuation = current_valuation(actuary, portfolio)
    add_method(actuary, valuation, all_methods()["cea"](title=f"{HOSTILE} method"))
    run = calculated(valuation)
    own = next(key for key, method in run.inputs.methods.items() if method.title)
    override = Override(amount=-5, reason=f"{HOSTILE} override")
    submission = submit_run(run, method=own, reasons=f"{HOSTILE} reasons\r\n\u202eAnd more.", override=override)
    decide(reviewer, submission, Verdict.APPROVED, f"{HOSTILE} approval")
    text = "".join(pages_of(pdf(submission))).replace(" ", "")
    for field in ("Portfolio", "Line", "User(actuary)", "User(reviewer)", "method", "override", "reasons", "approval"):
        assert HOSTILE.replace(" ", "") + field in text
    assert "#panic()" in text and "\u202e" not in text
    assert "hasnofont" not in text, "This test needs a font for Chinese, such as Debian's fonts-wqy-microhei."
    packed = verify(io.BytesIO(client_of("auditor").get(address(submission, "zip")).content))
    assert packed.holds and packed.submission.portfolio == f"{HOSTILE} Portfolio"


def test_a_character_that_no_font_has_is_owned_up_to(run, submit_run, pdf):
    assert "the server has no font" in pages_of(pdf(submit_run(run, reasons="Unassigned: \U00050001")))[0]


def test_a_wide_triangle_and_long_names_stay_on_the_page(people, portfolio, line, calculated, draft_of):
    for owner, name in ((portfolio, "Berufshaftpflicht" * 7), (line, "Employers' and public liability " * 3)):
        owner.name = name
        owner.save()
    square = np.random.default_rng(1).integers(10**7, 10**8, (40, 40)).cumsum(axis=1)
    rows = [square[row, : 40 - row].tolist() for row in range(40)]
    save_data(people["actuary"], line, triangle(rows, first_year=2010, grain="quarter"), based_on=0)
    response = draft_of(calculated(current_valuation(people["actuary"], portfolio)))
    words = set(" ".join(pages_of(response)).split())
    assert {f"{amount:,}" for row in rows for amount in row} <= words
    starts = []
    for page in PdfReader(io.BytesIO(response.content)).pages:
        page.extract_text(visitor_text=lambda text, matrix, *_: starts.append(matrix[4]) if text.strip() else None)
    assert 400 < max(starts) < 540  # The right margin of A4, in points.


@pytest.mark.parametrize(
    "data",
    [
        TypedPayments(amounts=[0]),
        TypedPayments(amounts=[-100, 20]),
        triangle([[100]]),
        triangle([[100, 150], [120]], measure="incurred"),
    ],
    ids=["nothing to pay", "a negative reserve", "one cell", "no payments"],
)
def test_a_run_with_figures_missing_still_has_a_report(people, portfolio, line, calculated, draft_of, data):
    line.source = getattr(data, "source", "triangle")
    line.save()
    save_data(people["actuary"], line, data, based_on=0)
    text = " ".join(pages_of(draft_of(calculated(current_valuation(people["actuary"], portfolio)))))
    assert "There is no implied percentile" in text
    assert not re.search(r"\b(nan|inf)\b", text)


def test_the_last_years_that_round_to_nothing_are_one_row(people, portfolio, line, calculated, draft_of):
    save_data(people["actuary"], line, TypedPayments(amounts=[900, 0, 100, *[0.04] * 20]), based_on=0)
    line.source = "cash_flows"
    line.save()
    portfolio.decimals = 0
    portfolio.save()
    valuation = draft(portfolio, year_end(2025))
    valuation.curve, valuation.flat_rate = None, 0.1
    save_valuation(people["actuary"], valuation, {line: {}})
    table = " ".join(pages_of(draft_of(calculated(valuation)))).partition("Year by year")[2]
    assert re.search(r" 1 900 .* 2 0 .* 3 100 [\d ]+ 4 and later 1 0 [0 ]+Total 1,001", table)
