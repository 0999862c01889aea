"""A contract's run through sign-off, the reports and `fairvalue verify`."""

import json
import zipfile
from datetime import date

import pytest
from django.core.management import call_command
from django.urls import reverse

from fairvalue_site.command.main import main
from portfolios.contracts.services import save_contract
from portfolios.review.access import submission_for
from portfolios.review.deciding import why_not
from portfolios.review.models import Notice, Submission, Verdict
from portfolios.review.proposals import ContractProposal
from portfolios.review.submitting import Incomplete, drafted, submit
from portfolios.runs.models import ContractValuation
from tests.reports.reading import HOSTILE, address, pages_of, unzipped
from tests.reports.test_verify import edit, hash_again
from tests.reports.workbook.recalculation import Recalculated
from valuation.contracts.methods import all_contracts
from valuation.contracts.outcome import Agreement
from valuation.review.submission import Override

# The liability rate is 8% − 10% × (12% / 0.75 − 8%) = 7.2%, so the value is 1,000 and the best estimate 1,072 / 1.08.
TERMS = {"cash_flows": [1072], "asset_return": 0.08, "required_return": 0.12, "capital_ratio": 0.1}
TERMS |= {"tax_rate": 0.25, "risk_free": 0.08}


@pytest.fixture
def valued(people, portfolio, calculated):
    portfolio.decimals = 1
    portfolio.save()

    def run_of(name="Annuity", day=date(2025, 12, 31), method="direct", terms=TERMS):
        contract = portfolio.contracts.filter(name=name).first() or ContractValuation(portfolio=portfolio, name=name)
        contract.date, contract.method, contract.terms = day, method, terms
        return calculated(save_contract(people["actuary"], contract, contract.revision))

    return run_of


@pytest.fixture
def propose(people):
    def proposed(run, **words):
        made = submit(people["actuary"], run, ContractProposal(**{"reasons": "As priced."} | words))
        return submission_for(people["actuary"], made.pk)

    return proposed


@pytest.fixture
def verify(tmp_path, capsys):
    def verified(files):
        with zipfile.ZipFile(tmp_path / "pack.zip", "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return main(["verify", str(tmp_path / "pack.zip")]), capsys.readouterr().out

    return verified


def test_it_is_submitted_approved_downloaded_and_verified(valued, client_of, verify):
    actuary, reviewer, auditor = map(client_of, ("actuary", "reviewer", "auditor"))
    form = reverse("review:submit", args=[valued().pk])
    assert "This is needed" in actuary.post(form, {"submit": ""}).text
    page = actuary.post(form, {"submit": "", "reasons": "As priced."}).url
    assert "submitted the contract “Annuity”" in Notice.objects.get().text
    assert "Annuity: Fair value" in reviewer.get("/").text
    assert 'id="booked">1,000.0' in reviewer.get(page).text
    reviewer.post(page + "decide/", {"verdict": "approved"})
    signed = Submission.objects.standing().get()
    assert signed.document.booking.margin == pytest.approx(1000 - 1072 / 1.08)
    assert "Next quarter" not in actuary.get(page).text
    assert actuary.get(page + "next/").url == page
    assert address(signed, "zip") in auditor.get("/").text

    first, *rest = pages_of(auditor.get(address(signed, "pdf")))
    assert all(words in first for words in ("Annuity", "992.6", "7.4", "by reviewer", "As priced."))
    assert signed.hash in " ".join(rest) and "DRAFT" not in first
    status, said = verify(unzipped(auditor.get(address(signed, "zip")).content))
    assert status == 0 and "Fair value of 1,000" in said
    assert auditor.get(reverse("runs:document", args=[signed.run_id, "input"])).text == signed.run.input_json
    call_command("check_trail")


def test_a_changed_result_or_booking_is_named(valued, propose, approve, client_of, verify):
    files = unzipped(client_of("auditor").get(address(approve(propose(valued())), "zip")).content)
    for name, change, named in (
        ("result.json", lambda it: it["outcome"]["answer"].update(amount=1000.01), "answer / amount is 1,000.01"),
        ("input.json", lambda it: it["terms"].update(tax_rate=0.3), "figures / liability_rate is 0.072,"),
        ("submission.json", lambda it: it["booking"].update(calculated=9.0), "books 9.0 as the calculated amount"),
        ("submission.json", lambda it: it.update(contract="Other"), "calls the contract “Other”"),
    ):
        edit(changed := dict(files), name, change)
        hash_again(changed)
        status, said = verify(changed)
        assert status == 1 and "Integrity: holds" in said and named in said, said


def test_each_subject_has_its_own_sign_off(submitted, valued, propose, approve, submit_run, client_of):
    day = submitted.date
    one, other = propose(valued("One", day)), propose(valued("Other", day))
    margin, one, other = map(approve, (submitted, one, other))
    assert (one.supersedes, other.supersedes, margin.supersedes) == (None, None, None)
    with pytest.raises(Incomplete, match="supersedes"):
        propose(one.run)
    again = approve(propose(one.run, supersede_reason="Corrected."))
    assert again.supersedes == one
    assert set(Submission.objects.standing()) == {margin, other, again}
    assert submit_run(margin.run, supersede_reason="Again.").supersedes == margin
    assert "contract" not in json.loads(margin.document_json)
    history = client_of("actuary").get(reverse("review:history", args=[margin.portfolio_id]))
    assert history.context["latest"] == margin
    assert history.context["charts"][0].traces[0]["y"] == [margin.document.booking.amount]

    later = propose(valued("Other", day.replace(year=day.year + 1), terms=TERMS | {"cash_flows": [2144]}))
    assert later.opens_from == other
    page = client_of("reviewer").get(later.get_absolute_url())
    assert [row[0] for row in page.context["changed"].rows] == ["Valuation date", "Cash flows"]
    assert "+1,000.0" in page.text


def test_whoever_saved_the_terms_cannot_approve(people, contract, calculated, propose):
    save_contract(people["reviewer"], contract, contract.revision)
    assert "edited its inputs" in why_not(people["reviewer"], propose(calculated(contract)), Verdict.APPROVED)


def test_a_broken_agreement_fails_and_changed_terms_warn(people, valued, propose):
    run = valued()
    valued(terms=TERMS | {"tax_rate": 0.3})
    run.refresh_from_db()
    broken = Agreement(name="Two ways", one=1, other=2, within=0.5)
    outcome = run.contract_result.outcome.changed(agreements=[broken], warnings=["Mind."])
    run.contract_result = run.contract_result.changed(outcome=outcome)
    checks = {each.key: each.outcome for each in drafted(people["actuary"], run, ContractProposal()).checks}
    assert checks == {"agreement-1": "failed", "assumptions": "passed", "current": "warned", "warning-1": "warned"}
    with pytest.raises(Incomplete, match="Two ways"):
        propose(run)


def test_the_workbook_follows_its_inputs(valued, client_of):
    run = valued(terms=TERMS | {"cash_flows": [1000, 1149.184], "expenses": [72, 0]})
    book = Recalculated(client_of("auditor").get(reverse("reports:draft", args=[run.pk, "xlsx"])).content)
    book.assert_cached_values_hold()
    assert (book.verdict, book.at("Summary", "Fair value")) == ("All agree", pytest.approx(2000))
    book.change("Calculation", "Capital ratio", to=0)
    assert book.verdict == "SOME DIFFER"
    assert [book.at("Summary", each) for each in ("Liability rate", "Margin")] == pytest.approx([0.08, 0])


def test_an_override_is_named_and_users_text_stays_text(valued, propose, client_of):
    submission = propose(valued(HOSTILE), reasons=HOSTILE, override=Override(amount=1200, reason=HOSTILE))
    client = client_of("reviewer")
    for page in (client.get("/"), client.get(submission.get_absolute_url())):
        assert "&lt;script&gt;" in page.text and "<script> 财" not in page.text
    first = pages_of(client.get(address(submission, "pdf")))[0]
    assert all(
        words in first for words in ('=1+1 #import "x"', "1,200.0 is booked in place of 1,000.0", "207.4", "DRAFT")
    )
    book = Recalculated(client.get(address(submission, "xlsx")).content)
    assert book.at("Summary", "Rationale") == HOSTILE
    assert book.at("Summary", "Booked: an override", "Fair value") == 1200


@pytest.mark.parametrize("method", all_contracts().values(), ids=all_contracts())
def test_each_methods_example_gives_a_pack_that_verifies(method, valued, propose, approve, client_of, verify):
    signed = approve(propose(valued(method=method.key, terms=method.example)))
    files = unzipped(client_of("auditor").get(address(signed, "zip")).content)
    assert verify(files)[0] == 0
    assert Recalculated(files["workbook.xlsx"]).verdict == "All agree"
