"""Sign-off over several periods, and in other orders than the usual one."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from portfolios.books import services
from portfolios.books.versions import save_data
from portfolios.review.deciding import decide
from portfolios.review.models import Submission, Verdict
from portfolios.runs.choices import Ceding
from portfolios.runs.models import Valuation
from portfolios.runs.named_data import choices_of
from portfolios.runs.newer_data import take_newer_data
from portfolios.runs.valuations import draft, save_choices, save_valuation
from tests.examples import SMALL, published, triangle, with_diagonal, year_end
from tests.tabs import Fields, Tab
from valuation.errors import InputError
from valuation.reading.triangles import read_triangle
from valuation.reserving.selections import Selections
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
    for each in Valuation.objects.all():
        take_newer_data(people["actuary"], each, [line])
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


@pytest.mark.parametrize("typed", ["3,950", "3.950"])
def test_last_years_totals_settle_the_mark_in_a_pasted_diagonal(
    people, line, run_at, submit_run, approve, client_of, typed
):
    save_data(people["actuary"], line, triangle([[3000, 3500], [3100]], first_year=2022), based_on=0)
    tab = Tab(client_of("actuary"), f"/submissions/{approve(submit_run(run_at(2023))).pk}/next/")
    tab.send({f"diagonal-{line.pk}-paid": "\n".join([typed] * 3)})
    assert line.latest("paid").triangle().latest().tolist() == [3950] * 3


def test_a_new_origin_on_another_method_than_the_last_is_pointed_out(people, line, run_at, submit_run, approve):
    save_data(people["actuary"], line, published("taylor-ashe"), based_on=0)
    typed = Selections(origins={"2009": {"ultimate": {"amount": 5e6, "reason": "Priced"}}})
    save_choices(people["actuary"], run_at(2009).valuation, line, 0, selections=typed)
    approve(submit_run(run_at(2009)))
    checks = {check.key: check for check in submit_run(run_at(2010)).document.checks}
    assert "2010 is on “Chain ladder, paid”. Last time the newest, 2009" in checks[f"newest-{line.pk}"].figures


def test_a_triangle_inside_the_year_is_asked_for_and_not_compared_cell_by_cell(
    people, portfolio, line, run_at, submit_run, approve, calculated, client_of
):
    save_data(people["actuary"], line, triangle(SMALL), based_on=0)
    approve(submit_run(run_at(2023)))
    march = save_valuation(people["actuary"], draft(portfolio, date(2024, 3, 31)))
    assert (
        "Import its paid triangle as at 31 March 2024"
        in client_of("actuary").get(f"/portfolios/{portfolio.pk}/lines/").text
    )
    later = read_triangle("Year,3,15,27,39\n2021,20,115,155,165\n2022,40,230,310\n2023,80,460\n2024,90").triangle
    save_data(people["actuary"], line, later, based_on=1)
    checks = {check.key: check.outcome for check in submit_run(calculated(march)).document.checks}
    assert (checks[f"diagonal-{line.pk}"], checks[f"past-{line.pk}"]) == ("passed", "warned")


def test_an_incurred_triangle_that_has_fallen_behind_can_be_left_out(people, line, valuation, calculated, client_of):
    behind = published("taylor-ashe").cut_off(year_end(2009)).changed(measure="incurred")
    save_data(people["actuary"], line, behind, based_on=0)
    assert "leave the incurred one out" in calculated(valuation).error
    Tab(client_of("actuary"), f"/lines/{line.pk}/settings/").send({"left_out": "incurred"})
    assert round(calculated(valuation).result.total.undiscounted) == 18_680_856  # Mack (1993).


def test_the_booked_method_leads_its_run(run, submit_run, client_of):
    submit_run(run, method="solvency2")
    page = client_of("auditor").get(run.get_absolute_url())
    assert [key for key, *_ in page.context["margins"]] == ["solvency2", "straw_man", "cea", "sst"]
    assert client_of("auditor").get(f"/runs/{run.pk}/workings/").context["method"].name == "Solvency II"


def test_an_earlier_date_is_not_quietly_restated_on_a_later_ones_amounts(people, line, run_at, submit_run, approve):
    actuary = people["actuary"]
    services.change_line(actuary, line, name=line.name, source="cash_flows")
    save_data(actuary, line, TypedPayments(amounts=[500, 400]), based_on=0)
    approve(submit_run(run_at(2023)))
    save_data(actuary, line, TypedPayments(amounts=[400]), based_on=1)
    run_at(2024)
    restated = submit_run(run_at(2023), supersede_reason="The curve")
    assert (restated.document.booking.undiscounted, failed(restated)) == (900, {})

    decide(actuary, restated, Verdict.WITHDRAWN)
    take_newer_data(actuary, restated.run.valuation, [line])
    restated = submit_run(run_at(2023), supersede_reason="The curve")
    assert f"{line} has other amounts" in failed(restated)["The lines, and amounts that have no date"]


@pytest.mark.parametrize("year", [2008, 2009], ids=["restated", "in between"])
def test_only_an_analysis_that_opens_on_what_stands_signed_is_approved(
    people, valuation, run_at, submit_run, approve, client_of, year
):
    approve(submit_run(run_at(2008)))
    waiting = submit_run(run_at(2010))
    since = approve(submit_run(run_at(year), supersede_reason="Restated"))
    with pytest.raises(InputError, match=f"at 31 December {year}, has been signed since"):
        decide(people["reviewer"], waiting, Verdict.APPROVED, "The change is small.")
    assert 'value="approved"' not in client_of("reviewer").get(waiting.get_absolute_url()).text
    decide(people["reviewer"], waiting, Verdict.RETURNED, "It opens on other figures.")
    assert approve(submit_run(waiting.run)).opens_from == since


def test_an_archived_lines_correlations_outlast_a_save_of_the_others(people, portfolio, line, valuation, client_of):
    old, new = (
        portfolio.lines.create(name=name, business_class="Motor", archived=name == "Old") for name in ("Old", "New")
    )
    save_data(people["actuary"], new, published("taylor-ashe"), based_on=0)
    Valuation.objects.update(correlations={f"{line.pk}-{old.pk}": 0.3})
    Tab(client_of("actuary"), f"/valuations/{valuation.pk}/correlation/").send(
        {f"{line.pk}-{new.pk}": "0.5", "do": "save"}
    )
    assert Valuation.objects.get().correlations == {f"{line.pk}-{old.pk}": 0.3, f"{line.pk}-{new.pk}": 0.5}


def test_an_empty_incurred_grid_has_the_paid_triangles_origins(valuation, line, client_of):
    sheet = client_of("actuary").get(f"/lines/{line.pk}/triangle/?kind=incurred").context["opening"]["sheet"]
    assert (sheet["origins"][0], sheet["measure"], set(sheet["cells"][0])) == ("2001", "incurred", {None})
