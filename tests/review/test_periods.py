"""Sign-off over several periods, and in other orders than the usual one."""

import pytest
from django.core.exceptions import PermissionDenied

from portfolios.books import services
from portfolios.books.versions import save_data
from portfolios.review.deciding import decide
from portfolios.review.models import Submission, Verdict
from portfolios.runs.choices import Ceding
from portfolios.runs.models import Valuation
from portfolios.runs.valuations import choices_of, draft, save_choices, save_valuation
from tests.examples import SMALL, published, triangle, year_end
from tests.tabs import Fields, Tab
from valuation.reserving.diagonals import with_diagonal
from valuation.reserving.sources import TypedPayments


@pytest.fixture
def run_at(people, portfolio, calculated):
    def run(year):
        stored = portfolio.valuations.filter(date=year_end(year)).first()
        return calculated(stored or save_valuation(people["actuary"], draft(portfolio, year_end(year))))

    return run


def failed(submission):
    return {check.name: check.figures for check in submission.document.checks if check.outcome == "failed"}


@pytest.mark.parametrize("undated", [False, True])
def test_amounts_without_a_date_are_not_signed_at_two(people, line, run_at, submit_run, approve, undated):
    old, new = TypedPayments(amounts=[500, 300, 200]), TypedPayments(amounts=[300, 200])
    if undated:
        old, new = (triangle(rows, first_year=1, dated=False) for rows in (SMALL, [*SMALL[:2], [410]]))
    else:
        line.source = "cash_flows"
        line.save()
    name = f"{line}: date of the amounts"
    save_data(people["actuary"], line, old, based_on=0)
    assert name not in failed(approve(submit_run(run_at(2023))))
    assert name not in failed(approve(submit_run(run_at(2023), supersede_reason="Again")))
    assert "signed at 31 December 2023" in failed(approve(submit_run(run_at(2024))))[name]
    save_data(people["actuary"], line, new, based_on=1)
    assert name not in failed(approve(submit_run(run_at(2024), supersede_reason="Brought up to date")))
    assert "signed at 31 December 2024" in failed(submit_run(run_at(2023), supersede_reason="Restated"))[name]


def test_a_diagonal_is_not_stored_at_a_later_date_than_the_valuations(signed, line, client_of):
    tab = Tab(client_of("actuary"), f"/submissions/{signed.pk}/next/")
    tab.send({"date": "2011-03-31", f"diagonal-{line.pk}-paid": "\n".join(["4000000"] * 11)})
    assert "next diagonal is at 31 December 2011, after the valuation date" in tab.text
    assert (line.versions.count(), Valuation.objects.count()) == (1, 1)


def test_a_diagonal_is_not_dropped_for_one_that_a_colleague_has_added(people, signed, line, client_of):
    tab = Tab(client_of("actuary"), f"/submissions/{signed.pk}/next/")
    save_data(people["actuary"], line, with_diagonal(published("taylor-ashe"), [5e6] * 11), based_on=1)
    tab.send({f"diagonal-{line.pk}-paid": "\n".join(["4000000"] * 11)})
    assert "saved elsewhere" in tab.text and "4000000" in tab.text and Valuation.objects.count() == 1


def test_a_movement_says_that_a_period_was_signed_after_it_was_made(valuation, run_at, submit_run, approve, client_of):
    approve(submit_run(run_at(2008)))
    between, last = submit_run(run_at(2009)), submit_run(run_at(2010))
    assert "has since been" not in client_of("reviewer").get(last.get_absolute_url()).text
    approve(between)
    assert "has since been signed" in client_of("reviewer").get(last.get_absolute_url()).text


@pytest.mark.parametrize("change", ["class", "archive", "unit", "name"])
def test_whoever_changed_what_is_valued_cannot_approve(people, portfolio, line, valuation, run_at, submit_run, change):
    reviewer = people["reviewer"]
    spare = portfolio.lines.create(name="Spare", business_class="Liability", archived=change != "archive")
    services.set_member(people["actuary"], portfolio, reviewer, "actuary")
    settings = {"name": line.name, "business_class": "Liability", "source": "triangle"}
    if change == "archive":
        services.set_line_archived(reviewer, spare, True)
    elif change == "unit":
        services.change_portfolio(reviewer, portfolio, name=portfolio.name, currency="GBP", unit=1000, decimals=None)
    else:
        changed = {"business_class": "Motor"} if change == "class" else {"name": "Renamed"}
        services.change_line(reviewer, line, **settings | changed)
    services.set_member(people["actuary"], portfolio, reviewer, "reviewer")
    submission = submit_run(run_at(2010))
    if change == "name":
        assert decide(reviewer, submission, Verdict.APPROVED).closes
    else:
        with pytest.raises(PermissionDenied, match="edited its inputs"):
            decide(reviewer, submission, Verdict.APPROVED)


@pytest.fixture
def no_net_percentile(people, line, valuation):
    """The net triangle has amounts for one origin only, so Mack's method gives it no error."""
    gross = published("taylor-ashe")
    amounts = [gross.amounts[0], *([None if cell is None else 0.0 for cell in row] for row in gross.amounts[1:])]
    save_data(people["actuary"], line, gross.changed(amounts=amounts), based_on=0, net=True)
    save_choices(people["actuary"], valuation, line, 0, ceding=Ceding(form="net_triangle"))


def test_a_method_with_no_net_value_is_refused_beside_its_field(no_net_percentile, run_at, client_of):
    run = run_at(2010)
    assert run.result.net_total.margins["percentile"].margin is None
    tab = Tab(client_of("actuary"), f"/runs/{run.pk}/submit/")
    tab.send({"method": "percentile", "side": "net", "reasons": "A long argument", "submit": ""})
    assert "no value net" in tab.text and "A long argument" in tab.text and not Submission.objects.exists()
    tab = Tab(client_of("actuary"), f"/runs/{run.pk}/submit/?side=net")
    assert tab.send({"method": "percentile", "side": "gross"}).context["document"].booking.method == "percentile"


def test_a_slip_in_one_field_keeps_the_booking_and_the_explanations(run, line, client_of):
    tab = Tab(client_of("actuary"), f"/runs/{run.pk}/submit/")
    typed = {"method": "sst", f"ledger{line.pk}": "1", f"explain-ledger-{line.pk}": "Old years", "amount": "7o0"}
    assert tab.send(typed).context["document"].booking.method == "sst"
    assert "Old years" in tab.text and Fields(tab.text).sent["amount"] == ["7o0"]


def test_a_line_added_since_the_signing_takes_its_choices_into_the_next_period(people, signed, portfolio, client_of):
    added, client = portfolio.lines.create(name="Motor", business_class="Motor"), client_of("actuary")
    save_data(people["actuary"], added, published("taylor-ashe"), based_on=0)
    Tab(client, f"/lines/{added.pk}/adjustments/").send({"form": "share", "share": "40", "save": ""})
    Tab(client, f"/submissions/{signed.pk}/next/").send()
    assert choices_of(Valuation.objects.get(date=year_end(2011)), added).choices.ceding.share == 0.4
