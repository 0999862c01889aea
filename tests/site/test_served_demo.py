"""scripts/check-install also runs this against a wheel and a git URL."""

import json
import re

from tests.site.serving import serving


def test_the_demo_is_served_with_its_files_and_a_second_start_changes_nothing(tmp_path):
    folder = tmp_path / "data"
    with serving(folder, "--demo") as first:
        accounts = json.loads((folder / "demo-accounts.json").read_text())
        assert list(accounts) == ["actuary", "reviewer", "auditor"]
        assert (folder / "demo-accounts.json").stat().st_mode & 0o777 == 0o600
        assert not re.search("warning|error", first.printed.replace(str(folder), ""), re.IGNORECASE)
        home = first.sign_in("actuary", accounts["actuary"]["password"])
        assert "Taylor-Ashe" in home
        close = first.page(re.search(r"The demo opens at http://[^/]+(\S+)", first.printed)[1])
        for words in ("Valuation at 31 March 2026", "since 31 December 2025", "Submit for review"):
            assert words in close
        assert "auditor" in first.page("/users/")
        for address in re.findall(r'"(/static/[^"]+)"', home):
            assert first.page(address)
        assert "--accent" in first.page("/static/pages/site.css")
        with first.open("/static/plotly/plotly.min.js") as script:
            assert b"plotly.js" in script.read()[:200]
            assert "immutable" in script.headers["Cache-Control"]
        assert first.stop() == (0, "Fairvalue has stopped.\n")

    with serving(folder, "--demo") as second:
        for account in accounts.values():
            assert account["password"] in first.printed
            assert account["password"] in second.printed
        again = second.sign_in("actuary", accounts["actuary"]["password"])
        assert again.count("Taylor-Ashe") == home.count("Taylor-Ashe")
