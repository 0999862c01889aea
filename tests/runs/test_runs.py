import hashlib
import time

from django.urls import reverse

from portfolios.books.versions import save_data
from portfolios.runs.models import Run
from portfolios.runs.services import freeze_run, start_run
from portfolios.runs.valuations import current_valuation
from portfolios.runs.work.computing import compute
from portfolios.runs.work.sweeping import resume_unfinished
from tests.examples import triangle, year_end
from valuation.reserving.sources import TypedPayments


def ended(run):
    deadline = time.monotonic() + 30
    while run.under_way and time.monotonic() < deadline:
        time.sleep(0.02)
        run.refresh_from_db()
    return run


def test_a_worker_computes_the_run(worker, people, valuation):
    run = ended(start_run(people["actuary"], valuation))
    assert round(run.result.total.undiscounted) == 18_680_856
    assert run.input_hash == hashlib.sha256(run.input_json.encode()).hexdigest()
    assert run.result_hash == hashlib.sha256(run.result_json.encode()).hexdigest()


def test_runs_left_by_a_stopped_server_are_finished(worker, people, valuation):
    waiting, running = (freeze_run(people["actuary"], valuation) for _ in range(2))
    running.parts.filter(place=0).update(state="running")
    resume_unfinished()
    assert [ended(run).state for run in (waiting, running)] == ["finished", "finished"]


def test_a_second_delivery_changes_nothing(run):
    compute(run.pk)
    assert Run.objects.get().ended_at == run.ended_at


def test_a_run_keeps_its_inputs_and_says_that_they_have_changed(people, line, run, client_of):
    page = reverse("runs:run", args=[run.pk])
    assert "has changed since" not in client_of("actuary").get(page).text
    save_data(people["actuary"], line, triangle([[1, 2], [3]], first_year=2009), based_on=1)
    text = client_of("actuary").get(page).text
    assert "has changed since" in text
    assert "18,680,856" in text


def test_a_failed_run_says_why_and_can_be_tried_again(people, line, valuation, calculated, client_of):
    line.source = "cash_flows"
    line.save()
    save_data(people["actuary"], line, TypedPayments(amounts=[1e6] * 600), based_on=0)
    valuation.flat_rate = -0.9999
    failed = calculated(valuation)
    text = client_of("actuary").get(reverse("runs:run", args=[failed.pk])).text
    assert "too large to compute" in text
    assert "Try again" in text
    client_of("actuary").post(reverse("runs:calculate", args=[valuation.pk]))
    compute(Run.objects.first().pk)
    assert list(Run.objects.values_list("number", "state")) == [(2, "finished"), (1, "failed")]


def test_a_fault_in_the_engine_fails_the_run_and_is_logged(valuation, calculated, monkeypatch, caplog):
    monkeypatch.setattr("valuation.engine.value_place", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in calculated(valuation).error
    assert "Traceback" in caplog.text


def test_a_new_diagonal_starts_a_new_valuation_on_the_same_basis(people, portfolio, line, valuation):
    valuation.flat_rate = 0.02
    valuation.save()
    save_data(people["actuary"], line, triangle([[1, 2], [3]], first_year=2010), based_on=1)
    following = current_valuation(people["actuary"], portfolio)
    assert (valuation.date, following.date, following.flat_rate) == (year_end(2010), year_end(2011), 0.02)
