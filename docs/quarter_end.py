"""A quarterly close through the API: python quarter_end.py SITE PORTFOLIO FILE [CURRENCY=RATE]..."""

import os
import sys
import time
import uuid
from pathlib import Path

import requests

site, portfolio_name, file, *rates = sys.argv[1:]


def call(method: str, path: str, who: str = "ACTUARY", key: str | None = None, **sent: object) -> requests.Response:
    headers = {"Authorization": f"Bearer {os.environ[who + '_TOKEN']}", "Idempotency-Key": key}
    response = requests.request(method, f"{site}/api/v1/{path}", headers=headers, timeout=60, **sent)
    if not response.ok:
        sys.exit(f"{method} {path}: {response.status_code} {response.text}")
    return response


def when_done(path: str) -> dict:
    while (record := call("GET", path).json())["state"] in ("reading", "waiting", "running"):
        time.sleep(0.5)
    return record


[portfolio] = call("GET", "portfolios/", params={"name": portfolio_name}).json()["results"]

# The save is refused if the reader has a question, or if the file is older or on another scale than the last.
with Path(file).open("rb") as content:
    draft = call("POST", f"portfolios/{portfolio['id']}/imports/", files={"file": content}).json()
when_done(f"imports/{draft['id']}/")
call("POST", f"imports/{draft['id']}/save/", json={})

# The date is the file's. The selections and the reporting bases are last quarter's, if there was one.
basis = {
    "exchange_rates": {currency: float(rate) for currency, rate in (each.split("=") for each in rates)},
    "curve": None,
    "curves": {},
    "flat_rate": 0.04,
}
valuation = call("POST", f"portfolios/{portfolio['id']}/next-quarter/", json=basis).json()
if valuation["bases"] == []:
    bases = [
        {"name": "Solvency II", "regime": "solvency2", "method": "solvency2", "net": True},
        {"name": "IFRS 17", "regime": "ifrs17", "method": "percentile"},
    ]
    call("PATCH", f"valuations/{valuation['id']}/", json={"bases": bases})

started = call("POST", f"valuations/{valuation['id']}/runs/", key=str(uuid.uuid4())).json()
run = when_done(f"runs/{started['id']}/")
if run["state"] != "finished":
    sys.exit(run["error"])

# A failed check is for a person to explain, so stop at one.
proposal = {"reasons": "The selections and methods of the last period."}
for check in call("POST", f"runs/{run['id']}/checks/", json=proposal).json()["checks"]:
    if check["outcome"] == "failed":
        sys.exit(f"{check['key']}: {check['figures']}")
submission = call("POST", f"runs/{run['id']}/submissions/", json=proposal).json()

# The reviewer's part, which is usually done in the pages.
call("POST", f"submissions/{submission['id']}/decisions/", who="REVIEWER", json={"verdict": "approved"})
Path("pack.zip").write_bytes(call("GET", f"submissions/{submission['id']}/reports/zip/").content)
for booked in call("GET", f"valuations/{valuation['id']}/close/").json()["bases"]:
    print(f"{booked['name']}: signed a margin of {booked['margin']:,.0f}.")
