import hashlib
from threading import Barrier, Thread

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied
from django.db import connection

from portfolios.books.versions import save_data
from portfolios.review import tasks
from portfolios.review.deciding import decide, set_rules
from portfolios.review.models import Decision, Submission, Verdict
from portfolios.runs.models import Run
from tests.examples import published
from valuation.errors import InputError
from valuation.review.submission import Override

EVERYONE = ("actuary", "reviewer", "auditor", "outsider", None)
FORM = {"method": "straw_man", "side": "gross", "reasons": "Policy", "submit": ""}


def state(submission):
    return Submission.objects.with_state().get(pk=submission.pk).state


@pytest.fixture
def second(django_user_model, portfolio):
    user = django_user_model.objects.create_user("second", email="second@example.test", is_superuser=True)
    portfolio.members.create(user=user, role="reviewer")
    return user


@pytest.mark.parametrize(
    ("address", "posted", "allowed"),
    [
        ("/submissions/{s}/", None, "actuary reviewer auditor"),
        ("/submissions/{s}.json", None, "actuary reviewer auditor"),
        ("/portfolios/{p}/sign-off/", None, "actuary reviewer auditor"),
        ("/portfolios/{p}/sign-off/", {"approvals": 2}, "actuary"),
        ("/runs/{r}/submit/", None, "actuary"),
        ("/runs/{r}/submit/", FORM, "actuary"),
        ("/submissions/{s}/decide/", {"verdict": "approved"}, "reviewer"),
        ("/submissions/{s}/decide/", {"verdict": "returned", "reason": "No"}, "reviewer"),
        ("/submissions/{s}/decide/", {"verdict": "withdrawn"}, "actuary"),
        ("/submissions/{s}/comment/", {"text": "Why?"}, "actuary reviewer"),
        ("/submissions/{s}/next/", {}, "actuary"),
    ],
)
def test_every_action_as_everyone(submitted, client_of, client, address, posted, allowed):
    address = address.format(s=submitted.pk, p=submitted.portfolio_id, r=submitted.run_id)
    for name in EVERYONE:
        whose = client_of(name) if name else client
        response = whose.get(address) if posted is None else whose.post(address, posted)
        if name is None:
            assert response.url.startswith("/sign-in/")
        elif name in allowed.split():
            assert response.status_code in (200, 302), name
        else:
            assert response.status_code == (404 if name == "outsider" else 403), name


def test_an_archived_portfolio_takes_no_comment(submitted, portfolio, client_of):
    type(portfolio).objects.update(archived=True)
    assert client_of("reviewer").post(f"/submissions/{submitted.pk}/comment/", {"text": "Why?"}).status_code == 403
    assert not submitted.comments.exists()


def test_a_failed_check_and_an_override_each_need_words(run, line, client_of):
    client, page = client_of("actuary"), f"/runs/{run.pk}/submit/"
    typed = FORM | {f"ledger{line.pk}": "30,000,000", "amount": "-5"}
    refused = client.post(page, typed)
    assert set(refused.context["form"].errors) == {f"explain-ledger-{line.pk}", "explain-sign", "override_reason"}
    assert "a difference of 4,358,090" in refused.text and not Submission.objects.exists()
    words = {f"explain-ledger-{line.pk}": "<b>Old years</b>", "explain-sign": "A test", "override_reason": "Asked for"}
    shown = client.post(page, typed | words, follow=True).text
    assert "&lt;b&gt;Old years" in shown and "Override" in shown
    submission = Submission.objects.get()
    assert submission.hash == hashlib.sha256(submission.document_json.encode()).hexdigest()
    assert (submission.document.booking.amount, round(submission.document.booking.calculated)) == (-5, 762_191)
    assert "overridden" in client_of("reviewer").get("/").text


def test_the_checks_against_last_time(people, line, valuation, signed, calculated, submit_run):
    amounts = [list(row) for row in published("taylor-ashe").amounts]
    amounts[0][0] += 1
    save_data(people["actuary"], line, published("taylor-ashe").changed(amounts=amounts), based_on=1)
    valuation.date = valuation.date.replace(year=2011)
    valuation.save()
    document = submit_run(calculated(valuation), method="cte", ledger={line.pk: 34_358_000}).document
    outcomes = {check.key.rstrip("-0123456789"): check.outcome for check in document.checks}
    assert [key for key, outcome in outcomes.items() if outcome == "failed"] == [
        "diagonal",
        "past",
        "share",
        "percentile",
    ]
    assert (outcomes["ledger"], outcomes["curve-date"], outcomes["warning"]) == ("passed", "warned", "warned")
    assert "paid 2001 at 12 months, from 357,848 to 357,849" in document.checks[2].figures
    assert document.movement.since == signed.hash


def test_two_approvals_must_be_two_peoples(people, portfolio, run, second, submit_run):
    set_rules(people["actuary"], portfolio, approvals=2)
    submission = submit_run(run)
    set_rules(people["actuary"], portfolio, approvals=1)
    decide(people["reviewer"], submission, Verdict.APPROVED)
    with pytest.raises(InputError, match="someone else's"):
        decide(people["reviewer"], submission, Verdict.APPROVED)
    assert state(submission) == "waiting"
    decide(second, submission, Verdict.APPROVED)
    assert state(submission) == "signed"


@pytest.mark.parametrize("part", ["submitted", "data", "earlier data", "choices"])
def test_nobody_approves_what_they_had_a_hand_in(
    people, portfolio, line, valuation, second, calculated, submit_run, part
):
    if "data" in part:
        save_data(second, line, published("taylor-ashe"), based_on=1)
    if part == "earlier data":
        save_data(people["actuary"], line, published("taylor-ashe"), based_on=2)
    if part == "choices":
        valuation.editors.add(second)
    submission = submit_run(calculated(valuation))
    portfolio.members.update(role="reviewer")
    with pytest.raises(PermissionDenied, match="cannot approve"):
        decide(people["actuary"] if part == "submitted" else second, submission, Verdict.APPROVED)


def test_two_decisions_at_one_moment_give_one_result(transactional_db, people, submitted, second):
    together, refusals = Barrier(2), []

    def give(user, verdict):
        together.wait()
        try:
            decide(user, Submission.objects.get(), verdict, "Because")
        except InputError as error:
            refusals.append(str(error))
        connection.close()

    threads = [
        Thread(target=give, args=each) for each in ((people["reviewer"], Verdict.APPROVED), (second, Verdict.RETURNED))
    ]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    assert Decision.objects.count() == 1 and "already been" in refusals[0]


def test_a_signed_margin_is_superseded_with_a_reason_and_only_on_approval(run, signed, submit_run, approve):
    with pytest.raises(InputError, match="why this one supersedes"):
        submit_run(run)
    later = submit_run(run, supersede_reason="A late claim", override=Override(amount=8e5, reason="It is large"))
    with pytest.raises(InputError, match="still waiting"):
        submit_run(run, supersede_reason="Again")
    assert state(signed) == "signed"
    approve(later)
    assert (state(signed), list(Submission.objects.standing())) == ("superseded", [later])


def test_those_concerned_see_a_notice_and_get_mail(
    run, second, submit_run, client_of, settings, monkeypatch, django_capture_on_commit_callbacks
):
    settings.EMAIL_HOST = "127.0.0.1"
    monkeypatch.setattr(tasks.send_notice, "apply_async", lambda arguments, **_: tasks.send_notice(*arguments))
    with django_capture_on_commit_callbacks(execute=True):
        submission = submit_run(run)
    (sent,) = mail.outbox
    assert sent.to == [second.email] and submission.get_absolute_url() in sent.body and "762" not in sent.body
    reviewer = client_of("reviewer")
    assert "#notices" in reviewer.get("/").text and "#notices" not in client_of("auditor").get("/").text
    reviewer.get(submission.get_absolute_url())
    assert "#notices" not in reviewer.get("/").text


def test_the_next_period_has_the_signed_choices_and_the_new_diagonal(people, line, valuation, signed, client_of):
    valuation.timing = "end"
    valuation.save()
    client, page = client_of("actuary"), f"/submissions/{signed.pk}/next/"
    assert str(client.get(page).context["form"]["date"].value()) == "2011-12-31"
    diagonal = [f"{amount + 1000:,.0f}" for amount in published("taylor-ashe").latest()] + ["400,000"]
    typed = {"date": "2011-12-31", "flat_rate": "3", f"diagonal-{line.pk}-paid": "\n".join(diagonal)}
    assert "Give 11 amounts, for 2001 to 2011" in client.post(page, typed | {f"diagonal-{line.pk}-paid": "1\n2"}).text
    client.post(page, typed)
    inputs = Run.objects.first().inputs
    triangle = inputs.lines[0].best_estimate.triangle
    assert (inputs.timing, inputs.curve.rates, triangle.origins[-1], triangle.ages[-1]) == ("mid", (0.03,), "2011", 132)
    assert triangle.latest().sum() == 34_358_090 + 410_000
    assert "There is already a valuation at 31 December 2011" in client.get(page).text
