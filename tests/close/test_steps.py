"""The one next step, for each role, as a close goes on."""

from django.urls import reverse

from fairvalue_site.demo import simulated
from portfolios.books.versions import save_data
from portfolios.review.deciding import decide, set_rules
from portfolios.review.models import Verdict
from portfolios.runs.models import Run
from portfolios.runs.services import freeze_run
from portfolios.runs.valuations import save_choices, save_valuation
from portfolios.runs.work.endings import end_run
from tests.close.closing import Q1, Q4, cells
from tests.imports.conftest import Importing
from tests.insurer import import_quarter
from valuation.reserving.adjustments import Adjustments
from valuation.reserving.earning import Earning


def steps(opened):
    pages = [opened(role) for role in ("actuary", "reviewer", "auditor")]
    assert all(page.text.count('primary"') <= 1 for page in pages)
    return [page.context["step"].code for page in pages]


def states(page):
    return [row.get("Calculation", row.get("State Calculation")) for row in cells(page.context["lines"]).values()][:3]


def test_from_an_empty_portfolio_to_the_next_quarter(team, opened, client_of, people):
    assert steps(opened) == ["import", "wait", "wait"]

    team.load(Q4)
    page = opened()
    assert page.context["step"].action == "Set rates and curves"
    assert "closing rate from GBP to EUR at 31 December 2025, for “UK motor”" in page.text
    assert states(page) == ["Not yet", "Not yet", "Blocked"]

    team.value(Q4)
    page = opened()
    assert states(page) == ["Ready"] * 3
    client_of("actuary").post(page.context["step"].address)
    assert steps(opened) == ["calculating"] * 3

    team.work()
    assert steps(opened) == ["submit", "wait", "wait"]
    submission = team.submit(Run.objects.get())
    assert steps(opened) == ["wait", "review", "wait"]
    team.approve(submission)
    assert steps(opened) == ["import", "download", "download"]

    team.load(Q1)
    assert steps(opened) == ["next_quarter", "download", "download"]
    team.value(Q1)
    assert steps(opened) == ["calculate", "wait", "wait"]
    earlier = client_of("actuary").get(reverse("close:valuation", args=[submission.run.valuation_id]))
    assert earlier.context["step"].code == "open_latest"


def test_data_that_were_replaced_by_an_earlier_file_do_not_start_a_quarter(team, opened, people):
    team.load(Q1)
    import_quarter(people, team.portfolio, Q4, older="replace")
    team.sign(team.value(Q4))
    assert opened().context["step"].code == "import"


def test_a_change_since_the_run_asks_for_calculate_and_marks_the_figures(team, valuation, line, run, opened):
    save_choices(team.actuary, valuation, line, 0, adjustments=Adjustments(handling_expense=0.02))
    page = opened()
    assert (page.context["step"].title, states(page)[0]) == ("Calculate again", "Out of date")
    assert '<span class="badge warning">Out of date</span>' in page.text
    assert "these figures are from before the change" in opened("auditor").text


def test_a_failed_run_says_why_above_the_figures_that_finished(team, valuation, run, opened):
    valuation.flat_rate = 0.03
    save_valuation(team.actuary, valuation)
    end_run(freeze_run(team.actuary, valuation).pk, Run.State.FAILED, error="The worker ran out of memory.")
    page = opened()
    assert (page.context["step"].text, page.context["run"]) == ("The worker ran out of memory.", run)


def test_a_returned_submission_gives_the_reviewers_words(submitted, people, opened):
    decide(people["reviewer"], submitted, Verdict.RETURNED, "Explain the <tail>.")
    page = opened()
    assert page.context["step"].code == "submit"
    assert "Explain the &lt;tail&gt;." in page.text


def test_too_few_reviewers_and_a_reviewer_who_has_approved(people, portfolio, run, submit_run, approve, opened):
    set_rules(people["actuary"], portfolio, approvals=2)
    approve(submit_run(run))
    assert steps(opened) == ["add_reviewer", "wait", "wait"]


def test_calculating_the_same_inputs_again_leaves_them_signed(signed, valuation, calculated, opened):
    calculated(valuation)
    page = opened()
    assert (page.context["run"], page.context["stages"]["Signed"]) == (signed.run, True)


def test_a_correction_after_signing_is_offered_and_then_restated(team, year_end, opened, client_of):
    signed, line = team.sign(year_end), team.portfolio.lines.first()
    paid = line.current("paid").triangle()
    rows = [[None if cell is None else cell * 0.99 for cell in row] for row in paid.amounts]
    save_data(team.actuary, line, paid.changed(amounts=rows), based_on=1)
    step = opened().context["step"]
    assert step.code == "take_newer_data"

    client_of("actuary").post(step.address)
    team.work()
    page = opened()
    assert page.context["step"].title == "Submit the restatement"
    assert f'These figures are not signed. <a href="{signed.get_absolute_url()}">' in opened("auditor").text


def test_an_archived_portfolio_offers_no_work(run, portfolio, opened):
    portfolio.archived = True
    portfolio.save()
    assert steps(opened) == ["none"] * 3


def test_a_typed_earned_share_is_a_selection(team, opened):
    team.load(Q1)
    line = team.portfolio.lines.get(name="Property")
    save_choices(team.actuary, team.value(Q1), line, 0, earning=Earning(shares={"2026": 0.3}))
    assert ">Selected<" in opened().text


def test_a_line_of_a_later_quarter_is_not_on_a_signed_close(team, year_end, opened):
    team.sign(year_end)
    team.load(Q1, suffix=" of Spain")
    assert list(cells(opened().context["lines"])) == ["Motor liability", "Property", "UK motor", "Total"]


def test_a_restatement_leads_to_the_close_that_it_restates(team, year_end, client_of):
    team.sign(year_end)
    team.load(Q1)
    team.value(Q1)
    corrected = simulated.extract(Q4, noisy=True)
    page = Importing(client_of("actuary"), reverse("imports:new", args=[team.portfolio.pk]), corrected)
    page.save(older="restate")
    assert "Valuation at 31 December 2025" in page.text and "Take the newer data" in page.text


def test_a_lines_date_opens_the_data_of_that_date(team, year_end, opened):
    december = team.portfolio.lines.get(name="Property").current_data()
    team.load(Q1)
    assert f'href="{reverse("books:version", args=[december.pk])}"' in opened().text
