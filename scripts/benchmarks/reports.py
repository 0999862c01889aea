"""Each report of the demo's simulated insurer at its first download, and the verifying of its pack."""

import json
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from scripts.benchmarks.measuring import Measurement, seconds
from tests.site.serving import COMMAND, serving


def measure() -> Iterator[Measurement]:
    with TemporaryDirectory() as scratch, serving(folder := Path(scratch, "data"), "--demo") as server:
        account = json.loads((folder / "demo-accounts.json").read_text())["auditor"]
        home = server.sign_in(account["username"], account["password"])
        signed = re.findall(r'href="([^"]+)\.zip"', home)[0]
        saved = Path(scratch, "download")
        for report, address in (
            ("PDF", f"{signed}.pdf"),
            ("Workbook", f"{signed}.xlsx"),
            ("Audit pack, after those", f"{signed}.zip"),
        ):
            taken = seconds(lambda address=address: saved.write_bytes(server.open(address).read()))
            yield Measurement(f"{report}: first download, four lines gross and net", taken, "s", most=3)
        taken = seconds(lambda: subprocess.run([COMMAND, "verify", saved], check=True, capture_output=True))
        yield Measurement("fairvalue verify, four lines", taken, "s")
