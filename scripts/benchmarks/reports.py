"""Each report of the demo's four lines, at its first download from a new server, and the verifying of the pack."""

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
        newer, older = dict.fromkeys(re.findall(r'href="([^"]+)\.zip"', home))
        saved = Path(scratch, "download")
        for report, address in (
            ("PDF", f"{older}.pdf"),
            ("Workbook", f"{older}.xlsx"),
            ("Audit pack, with its PDF and workbook", f"{newer}.zip"),
        ):
            taken = seconds(lambda address=address: saved.write_bytes(server.open(address).read()))
            yield Measurement(f"{report}: first download, four lines", taken, "s", most=3)
        taken = seconds(lambda: subprocess.run([COMMAND, "verify", saved], check=True, capture_output=True))
        yield Measurement("fairvalue verify, four lines, 10,000 simulations each", taken, "s")
