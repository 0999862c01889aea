import hashlib
from concurrent.futures import ThreadPoolExecutor

import requests
from django.db import connection
from django.test.utils import CaptureQueriesContext

from portfolios.assumptions.services import create_assumption
from portfolios.books.services import create_portfolio
from portfolios.books.versions import save_data
from portfolios.review.deciding import comment, decide
from portfolios.review.models import Verdict
from portfolios.runs.models import Run
from portfolios.runs.valuations import draft, save_valuation
from tests.examples import published
from valuation.discounting.curves import Curve

KEY = {"Idempotency-Key": "2026-Q4"}


def test_a_key_gives_one_run_of_one_valuation(api, valuation):
    started = api.send("POST", f"valuations/{valuation.pk}/runs/", **KEY)
    run = started.json()
    assert (started.status_code, started["Location"]) == (202, f"http://testserver/api/v1/runs/{run['id']}/")
    assert api("POST", f"valuations/{valuation.pk}/runs/", None, 202, **KEY) == run
    other = api("POST", f"portfolios/{valuation.portfolio_id}/valuations/", {"date": "2040-12-31"}, 201)
    assert api.refused("POST", f"valuations/{other['id']}/runs/", None, 409, **KEY) == "Idempotency-Key"
    assert Run.objects.count() == 1
    api.refused("GET", f"runs/{run['id']}/result/", status=409)
    assert api("POST", f"runs/{run['id']}/cancel/")["state"] == "cancelled"


def test_requests_that_race_with_one_key_get_one_run(live_server, api, valuation):
    address, headers = f"{live_server}/api/v1/valuations/{valuation.pk}/runs/", {"Authorization": f"Bearer {api.token}"}
    with ThreadPoolExecutor(6) as pool:
        answers = list(pool.map(lambda _: requests.post(address, headers=headers | KEY, timeout=60), range(6)))
    assert {(each.status_code, each.json()["id"]) for each in answers} == {(202, Run.objects.get().pk)}


def test_documents_have_the_runs_hashes(api, run):
    for name in ("input", "result"):
        content = api.send("GET", f"runs/{run.pk}/{name}/").content
        assert hashlib.sha256(content).hexdigest() == api("GET", f"runs/{run.pk}/")[f"{name}_hash"]


def test_from_a_proposal_to_the_next_period(api, api_of, run, line):
    at, reviewer = f"runs/{run.pk}/", api_of("reviewer")
    proposal = {"method": "cea", "reasons": "As before.", "ledger": {line.pk: 1}}
    reviewer.refused("POST", at + "submissions/", proposal, 403)
    assert api.refused("POST", at + "checks/", proposal | {"ledger": {10**6: 1}}) == "ledger.1000000"
    assert api.refused("POST", at + "checks/", proposal | {"method": "guess"}) == "method"
    assert api.refused("POST", at + "submissions/", proposal) == "explanations"
    checks = api("POST", at + "checks/", proposal)["checks"]
    proposal["explanations"] = {check["key"]: "Known." for check in checks if check["outcome"] == "failed"}
    at = f"submissions/{api('POST', at + 'submissions/', proposal, 201)['id']}/"
    assert api("GET", "submissions/?state=waiting")["count"] == 1
    api_of("auditor").refused("POST", at + "comments/", {"text": "Why?"}, 403)
    assert reviewer("POST", at + "comments/", {"text": "Why?"}, 201)["by"] == "reviewer"
    api.refused("POST", at + "decisions/", {"verdict": "approved"}, 403)
    api.refused("GET", at + "reports/zip/", status=404)
    assert reviewer.refused("POST", at + "decisions/", {"verdict": "returned"}) == "reason"
    reviewer("POST", at + "decisions/", {"verdict": "approved"}, 201)
    api.refused("POST", at + "decisions/", {"verdict": "withdrawn"}, 409)
    assert [api("GET", f"submissions/?state={state}")["count"] for state in ("waiting", "signed")] == [0, 1]
    assert api("GET", "trail/?action=submission.approved")["results"][0]["by"] == "reviewer"
    assert api("POST", at + "next-period/", {"date": "2040-12-31", "flat_rate": 0.03}, 201)["flat_rate"] == 0.03


def test_lists_take_no_more_queries_as_they_grow(api, people, signed, line, calculated, submit_run):
    actuary, portfolio = people["actuary"], signed.portfolio
    paths = ["portfolios/", "runs/", "submissions/", "trail/", "curves/", f"lines/{line.pk}/data/"]
    paths += [f"portfolios/{portfolio.pk}/{name}/" for name in ("lines", "members", "valuations")]
    paths += [f"submissions/{signed.pk}/comments/"]

    def grown(step):
        create_portfolio(actuary, name=f"P{step}", currency="GBP")
        create_assumption(actuary, "curve", f"C{step}", Curve.flat(0.01))
        save_data(actuary, line, published("taylor-ashe"), based_on=step)
        portfolio.lines.create(name=f"L{step}", archived=True)
        portfolio.members.create(user=type(actuary).objects.create_user(f"u{step}"), role="auditor")
        comment(actuary, signed, "Noted.")
        later = save_valuation(actuary, draft(portfolio, signed.date.replace(year=signed.date.year - step)))
        decide(actuary, submit_run(calculated(later)), Verdict.WITHDRAWN)
        with CaptureQueriesContext(connection) as queries:
            return [api("GET", path)["count"] for path in paths], len(queries)

    (few, before), (more, after) = grown(1), grown(2)
    assert all(one < other for one, other in zip(few, more, strict=True))
    assert after == before
    page = api("GET", "runs/?page_size=2&page=2")
    assert ([run["number"] for run in page["results"]], page["next"]) == ([1], None)
