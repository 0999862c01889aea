"""The manual's script as 0.2.0 gave it, which must keep working: released_script.py SITE PORTFOLIO LINE FILE"""

import os
import sys
import time
import uuid
from pathlib import Path

import requests

site, portfolio_name, line_name, file = sys.argv[1:]


def call(method: str, path: str, who: str = "ACTUARY", key: str | None = None, **sent: object) -> requests.Response:
    headers = {"Authorization": f"Bearer {os.environ[who + '_TOKEN']}", "Idempotency-Key": key}
    response = requests.request(method, f"{site}/api/v1/{path}", headers=headers, timeout=60, **sent)
    if not response.ok:
        sys.exit(f"{method} {path}: {response.status_code} {response.text}")
    return response


def found(path: str, **filters: object) -> list[dict]:
    return call("GET", path, params=filters).json()["results"]


[portfolio] = found("portfolios/", name=portfolio_name)
[line] = found(f"portfolios/{portfolio['id']}/lines/", name=line_name)

# Load the paid triangle over its newest version, and value it at its latest diagonal.
versions = found(f"lines/{line['id']}/data/", kind="paid")
options = {"based_on": versions[0]["number"] if versions else 0, "measure": "paid", "basis": "cumulative"}
with Path(file).open("rb") as content:
    data = call("POST", f"lines/{line['id']}/triangles/", data=options, files={"file": content}).json()
basis = {"date": data["document"]["as_at"], "curve": None, "flat_rate": 0.04}
valuation = call("POST", f"portfolios/{portfolio['id']}/valuations/", json=basis).json()

run = call("POST", f"valuations/{valuation['id']}/runs/", key=str(uuid.uuid4())).json()
while run["state"] in ("waiting", "running"):
    time.sleep(0.5)
    run = call("GET", f"runs/{run['id']}/").json()
if run["state"] != "finished":
    sys.exit(run["error"])

# A failed check is for a person to explain, so stop at one.
proposal = {"method": "straw_man", "reasons": "The method of the last period."}
for check in call("POST", f"runs/{run['id']}/checks/", json=proposal).json()["checks"]:
    if check["outcome"] == "failed":
        sys.exit(f"{check['key']}: {check['figures']}")
submission = call("POST", f"runs/{run['id']}/submissions/", json=proposal).json()

# The reviewer's part, which is usually done in the pages.
call("POST", f"submissions/{submission['id']}/decisions/", who="REVIEWER", json={"verdict": "approved"})
Path("pack.zip").write_bytes(call("GET", f"submissions/{submission['id']}/reports/zip/").content)
print(f"Signed a margin of {submission['document']['booking']['calculated']:,.0f}. The audit pack is pack.zip.")
